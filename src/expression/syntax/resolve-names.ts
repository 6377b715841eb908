import { listNames } from '../../core/phrases.js';
import { type Assembly, assemble } from '../assembly/assembler.js';
import type { Bound } from '../assembly/bounds.js';
import type { NameEntry, Source } from '../assembly/source.js';
import { placeUnknowns } from '../assembly/unknowns.js';
import { countAtLeast } from '../lists.js';
import { Op } from '../operations.js';
import { ParseError } from '../parse-error.js';
import type { Tape } from '../tape.js';
import { canonicalName } from './characters.js';
import { NO_EQUATIONS, nearest, TITLE, unglue } from './hints.js';
import type { CountLine, LineNotes } from './layout.js';
import type { SymbolTable } from './symbols.js';

/** A text that has been read, but whose undeclared names have no meaning yet. */
export interface Reading extends Source {
  readonly symbols: SymbolTable;
  readonly countLine: CountLine | undefined;
  readonly notes: LineNotes;
  /** The names that the text defines or gives a rate. */
  readonly quantities: ReadonlySet<string>;
  readonly hasExponential: boolean;
  readonly exponentTails: ReadonlyMap<string, number>;
}

/** Equations in which every name has its meaning. */
export interface Resolved {
  readonly tape: Tape;
  readonly variableCount: number;
  /** Spelling out a large array's elements takes as long as compiling its equations, so it waits until it is needed. */
  names(): string[];
  readonly rates: boolean;
  readonly arrays: boolean;
  readonly bounds: readonly Bound[];
  readonly sizes: readonly number[];
}

const PI: RegExp = /^(?:pi|Pi|PI|π)$/;
const NOT_FINITE: RegExp = /^(?:nan|inf|infinity|undefined)$/i;
/** Three letters, or two of a script such as Chinese. */
const WORD: RegExp = /\p{L}{3}|\p{Lo}{2}/u;
const NUMBERED_TITLE: RegExp = /\p{L}+[-–]\d+[ \t]*$/muy;

function undeclared({ symbols }: Reading): NameEntry[] {
  return symbols.entries.filter((entry) => entry.op === Op.Name && entry.uses > 0);
}

function makeConstant(entry: NameEntry): void {
  const name = canonicalName(entry.spelling);
  entry.op = name === 'i' || name === 'I' ? Op.Imaginary : Op.Constant;
  entry.value = name === 'e' ? Math.E : PI.test(name) ? Math.PI : 0;
}

/** Refuses a line such as "Brusselator", "Lotka-Volterra" or "Lorenz-63", whose words are used nowhere else. */
function refuseTitles({ text, tape, symbols, notes }: Reading): void {
  for (const { row, offset } of notes.bare) {
    const start = tape.rowStart[row];
    const end = tape.rowStart[row + 1];
    NUMBERED_TITLE.lastIndex = offset;
    const numbered = notes.bare.length === 1 && NUMBERED_TITLE.test(text);
    // Among equations that all have "=", even a short name such as Q1 is a heading if it stands alone.
    const heading = notes.bare.length === 1 && tape.rows > 1 && end - start === 1;
    let words = 0;
    let k = start;
    for (; k < end; k++) {
      const op = tape.ops[k];
      if (op === Op.Name) {
        const entry = symbols.entries[tape.values[k]];
        if (entry.op !== Op.Name || entry.uses > 1) break;
        if (heading || WORD.test(entry.spelling)) words++;
      } else if (!numbered && op !== Op.Subtract && op !== Op.Negate && op !== Op.Divide) break;
    }
    if (k === end && words > 0 && (tape.rows > 1 || end - start === 1)) {
      throw new ParseError(
        `No other equation uses the names on this line. ${TITLE} If it is an equation, add "= 0".`,
        text,
        offset,
      );
    }
  }
  if (notes.numbersOnly !== undefined && !symbols.closed) {
    throw new ParseError('This equation holds only numbers. Remove it, or start it with #.', text, notes.numbersOnly);
  }
}

/**
 * Decides whether e, i and I are constants or unknowns. They are constants where the unknowns are listed; otherwise
 * they take the reading that makes the system square, and are refused if neither does.
 */
function settleConstants(reading: Reading, equations: number, elements: number, closed: boolean): void {
  const { countLine, text } = reading;
  const doubtful: NameEntry[] = [];
  let unknowns = elements;
  for (const entry of undeclared(reading)) {
    const name = canonicalName(entry.spelling);
    const imaginary = name === 'i' || name === 'I';
    if (!imaginary && name !== 'e' && !PI.test(name)) unknowns++;
    else if (closed || (name === 'e' ? reading.hasExponential : imaginary === Boolean(countLine))) {
      makeConstant(entry);
    } else doubtful.push(entry);
  }
  const missing = (countLine?.unknowns ?? equations) - unknowns;
  if (missing === doubtful.length || doubtful.length === 0) return;
  if (missing === 0) for (const entry of doubtful) makeConstant(entry);
  else if (!countLine) {
    const { spelling, offset } = doubtful[0];
    const constant = canonicalName(spelling) === 'e' ? "Euler's number" : 'the imaginary unit';
    const fix = `List the unknowns in "variables", with or without ${spelling}.`;
    throw new ParseError(`"${spelling}" could be ${constant} or an unknown. ${fix}`, text, offset);
  }
}

function failUndeclared({ text, symbols }: Reading, { spelling, offset }: NameEntry, product?: string): never {
  const declared = symbols.entries
    .filter(({ op }) => op === Op.Unknown || op === Op.Parameter || op === Op.Time)
    .map((entry) => entry.spelling);
  const guess = product ?? nearest(spelling, declared);
  const listed = listNames(declared);
  const fix = guess ? `Did you mean "${guess}"? If not, add` : `The declared names are: ${listed || 'none'}. Add`;
  throw new ParseError(`Unknown name "${spelling}". ${fix} it to "variables" or "parameters".`, text, offset);
}

function checkUnknowns(reading: Reading, unknowns: readonly NameEntry[]): void {
  const { text, symbols, countLine } = reading;
  const isKnown = (name: string): boolean => symbols.isInUse(name);
  for (const entry of unknowns) {
    const { spelling, offset } = entry;
    if (NOT_FINITE.test(spelling)) throw new ParseError(`"${spelling}" is not a finite number.`, text, offset);
    // PHCpack has no products without *, so a name there is always one name.
    const product = countLine ? undefined : unglue(canonicalName(spelling), isKnown);
    if (symbols.closed) failUndeclared(reading, entry, product);
    if (product) {
      const fix = `Write ${product}, or list "${spelling}" in "variables" if it is an unknown of its own.`;
      throw new ParseError(`"${spelling}" is ambiguous: it could be one name or ${product}. ${fix}`, text, offset);
    }
  }
  for (const [tail, offset] of countLine ? [] : reading.exponentTails) {
    if (!symbols.isInUse(tail)) continue;
    const fix = `Write *${tail} for a product, or ${tail[0]}+${tail.slice(1)} for a power of ten.`;
    throw new ParseError(`"${tail}" could be an exponent or the name ${tail}. ${fix}`, text, offset);
  }
}

/** The unknowns of a text that is its equations, written out. */
function resolvePlain(reading: Reading): Resolved {
  const { tape, symbols } = reading;
  settleConstants(reading, tape.rows, 0, symbols.closed);
  const found = undeclared(reading);
  checkUnknowns(reading, found);
  found.forEach((entry, index) => {
    entry.op = Op.Unknown;
    entry.value = index;
  });
  for (let k = 0; k < tape.length; k++) {
    if (tape.ops[k] !== Op.Name) continue;
    const entry = symbols.entries[tape.values[k]];
    tape.ops[k] = entry.op;
    tape.values[k] = entry.value;
  }
  const variables = symbols.entries.filter((entry) => entry.op === Op.Unknown).map((entry) => entry.spelling);
  return {
    tape,
    variableCount: variables.length,
    names: () => variables,
    rates: false,
    arrays: false,
    bounds: [],
    sizes: [],
  };
}

function resolveAssembled(reading: Reading, assembly: Assembly): Resolved {
  const { tape, usedAt, rates, sizes, cells } = assembly;
  const { entries, closed } = reading.symbols;
  const equations = tape.places.length > 0 ? tape.equations : 0;
  if (equations === 0) throw new ParseError(NO_EQUATIONS, reading.text, 0);
  // From here on, a name is in doubt only if an equation holds it, and it has no rate and is no element of an array.
  for (const entry of entries)
    if (entry.op === Op.Name && (usedAt[entry.id] < 0 || cells.arrayOf(entry.id))) entry.uses = 0;
  for (const cell of rates) if (cell < entries.length) entries[cell].uses = 0;
  const doubtful = undeclared(reading).length;
  const held = countAtLeast(usedAt, 0);
  settleConstants(reading, equations, held - doubtful, closed || rates.length > 0);
  checkUnknowns(reading, rates.length > 0 ? [] : undeclared(reading));
  return { tape, rates: rates.length > 0, arrays: cells.arrays.size > 0, sizes, ...placeUnknowns(reading, assembly) };
}

/** Gives every name its meaning, and works out definitions, families and sums. */
export function resolveNames(reading: Reading, parameterValues: ArrayLike<number>): Resolved {
  const { text, symbols, countLine, forms, statements, quantities } = reading;
  for (const entry of undeclared(reading)) {
    const name = canonicalName(entry.spelling);
    if (!countLine && PI.test(name) && !quantities.has(name)) makeConstant(entry);
  }
  refuseTitles(reading);
  const plain = forms.length === 0 && statements.size === 0;
  const resolved = plain ? resolvePlain(reading) : resolveAssembled(reading, assemble(reading, parameterValues));
  const { variableCount } = resolved;
  if (variableCount === 0) {
    throw new ParseError('The equations have no unknowns. Use a name that is not a parameter, such as x.', text, 0);
  }
  const announced = countLine?.unknowns ?? variableCount;
  // The file's author may have counted the names that are now declared as parameters.
  const others = symbols.entries.filter(({ op, uses }) => uses > 0 && (op === Op.Parameter || op === Op.Time)).length;
  if (countLine && (announced < variableCount || announced > variableCount + others)) {
    const reason = `The count line announces ${announced} unknowns, but there are ${variableCount}. Check the names.`;
    throw new ParseError(reason, text, countLine.offset);
  }
  return resolved;
}

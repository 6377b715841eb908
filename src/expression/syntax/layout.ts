import { counted } from '../../core/phrases.js';
import { formatLimit, LIMITS } from '../limits.js';
import { ParseError } from '../parse-error.js';
import type { Tape } from '../tape.js';
import { Token } from './characters.js';
import type { Scanner } from './scanner.js';
import type { StatementReader } from './statements.js';

/** What the first line of a file in PHCpack's format announces. */
export interface CountLine {
  readonly equations: number;
  /** Absent for a square system. */
  readonly unknowns: number | undefined;
  readonly offset: number;
}

/** What is noted about the lines of a text, to be judged once all its names are known. */
export interface LineNotes {
  /** The equations with no `=`, any of which may turn out to be a title. */
  readonly bare: { readonly row: number; readonly offset: number }[];
  /** Where the first equation without a name starts. */
  numbersOnly?: number;
}

const COUNT_LINE: RegExp = /(\d+)(?:[^\S\n\r]+(\d+))?[^\S\n\r]*(?:#.*)?[\n\r]\s*\S/y;
const SPACE: RegExp = /\s/y;

function skipSeparators(scanner: Scanner): void {
  while (scanner.kind === Token.Newline || scanner.kind === Token.Semicolon) scanner.next();
}

/** If the text opens with a count line, reads the polynomials that it announces and ignores the rest. */
export function readPhcpack(scanner: Scanner, reader: StatementReader): CountLine | undefined {
  const { text } = scanner;
  scanner.open(0, text.length);
  scanner.skipLines();
  const offset = scanner.start;
  COUNT_LINE.lastIndex = offset;
  const found = COUNT_LINE.exec(text);
  if (!found) return undefined;
  const equations = Number(found[1]);
  const announced = `The count line of PHCpack's format announces ${counted(equations, 'polynomial')}`;
  if (equations === 0) throw new ParseError(`${announced}. Give at least one.`, text, offset);
  scanner.joinLines = true;
  scanner.open(COUNT_LINE.lastIndex - 1, text.length);
  for (let row = 0, ends = offset; row < equations; row++) {
    ends = text.indexOf(';', ends) + 1;
    if (ends === 0) {
      const fix = 'End each with ";", correct the count, or remove this line.';
      throw new ParseError(`${announced}, but ${row} end with ";". ${fix}`, text, offset);
    }
    if (row > 0) scanner.next();
    reader.read();
    if (scanner.kind !== Token.Semicolon) scanner.fail('End this polynomial with ";".', scanner.previousEnd);
  }
  return { equations, unknowns: found[2] === undefined ? undefined : Number(found[2]), offset };
}

/** Reads equations that end at a line break or a semicolon, from the part of the text that the scanner has open. */
export function readLines(scanner: Scanner, reader: StatementReader, tape: Tape, notes: LineNotes): void {
  const firstRow = tape.rows;
  const dashes: number[] = [];
  // How the previous equation stood, if only a line break ended it.
  let previous: 'equation' | 'expression' | undefined;
  for (skipSeparators(scanner); scanner.kind !== Token.End; skipSeparators(scanner)) {
    const { kind, start, end } = scanner;
    if (tape.rows >= LIMITS.equations) {
      scanner.fail(`There are more equations than the limit of ${formatLimit(LIMITS.equations)}.`);
    }
    reader.read();
    const terminated = scanner.kind === Token.Semicolon;
    if (previous && (kind === Token.Plus || kind === Token.Minus) && !(previous === 'equation' && !reader.bare)) {
      const plainlyNew = previous === 'expression' && reader.bare && !terminated && kind === Token.Minus;
      if (!plainlyNew || scanner.matches(SPACE, end)) {
        const fix = 'To continue, move the sign to the end of that line; to start anew, end that line with ";".';
        scanner.fail(`This line could continue the one before, or be a new equation. ${fix}`, start);
      }
    }
    const row = tape.rows - 1;
    if (reader.numbersOnly) notes.numbersOnly ??= start;
    if (reader.bare) notes.bare.push({ row, offset: start });
    if (kind === Token.Minus && !terminated && scanner.matches(SPACE, end)) dashes.push(start);
    previous = terminated ? undefined : reader.bare ? 'expression' : 'equation';
  }
  if (dashes.length > 1 && dashes.length === tape.rows - firstRow) {
    scanner.fail('The dashes could be bullets or minus signs. Remove them, or remove the space after each.', dashes[0]);
  }
}

import { stateBounds } from '../assembly/bounds.js';
import { compileTape } from '../codegen/compile.js';
import { expand } from '../expand.js';
import { formatLimit, LIMITS } from '../limits.js';
import { Op } from '../operations.js';
import { ParseError } from '../parse-error.js';
import { Tape } from '../tape.js';
import type { ClearedEquations, CompiledEquations, NameOptions, ParsedEquations, Polynomial } from '../types.js';
import { NO_EQUATIONS } from './hints.js';
import { type LineNotes, readLines, readPhcpack } from './layout.js';
import { Parser } from './parser.js';
import { type Reading, type Resolved, resolveNames } from './resolve-names.js';
import { Scanner } from './scanner.js';
import { StatementReader } from './statements.js';
import { surveyText } from './survey.js';
import { SymbolTable } from './symbols.js';

function describe(value: unknown): string {
  if (ArrayBuffer.isView(value)) return 'binary data: decode it first';
  return value === null || value === undefined ? String(value) : `of type ${typeof value}`;
}

function checkInput(input: string | readonly string[]): readonly string[] {
  const parts: unknown = typeof input === 'string' ? [input] : input;
  if (!Array.isArray(parts)) {
    throw new TypeError(`The equations must be a string or an array of strings, but are ${describe(input)}.`);
  }
  let characters = 0;
  for (const [index, part] of parts.entries()) {
    if (typeof part !== 'string')
      throw new TypeError(`Equation ${index + 1} must be a string, but is ${describe(part)}.`);
    characters += part.length;
  }
  if (Math.max(characters, parts.length) > LIMITS.characters) {
    throw new ParseError(`The text is longer than the limit of ${formatLimit(LIMITS.characters)} characters.`, '', 0);
  }
  return parts;
}

function read(input: string | readonly string[], options: NameOptions): Reading {
  const parts = checkInput(input);
  const text = parts.join('\n');
  const symbols = new SymbolTable(options);
  const tape = new Tape();
  const scanner = new Scanner(text);
  const parser = new Parser(scanner, symbols, tape);
  const reader = new StatementReader(scanner, symbols, tape, parser);
  const notes: LineNotes = { bare: [] };
  const countLine = typeof input === 'string' ? readPhcpack(scanner, reader) : undefined;
  if (!countLine) {
    const { functions, quantities, derivatives } = surveyText(scanner, parts, symbols);
    parser.brackets.functions = functions;
    parser.quantities = quantities;
    if (derivatives.size > 0) scanner.derivatives = derivatives;
    let start = 0;
    for (const part of parts) {
      scanner.open(start, start + part.length);
      readLines(scanner, reader, tape, notes);
      start += part.length + 1;
    }
  }
  if (tape.rows === 0) throw new ParseError(NO_EQUATIONS, text, 0);
  parser.brackets.checkCalls();
  return {
    text,
    tape,
    symbols,
    countLine,
    notes,
    forms: parser.brackets.forms,
    statements: reader.statements,
    offsets: reader.offsets,
    quantities: parser.quantities,
    hasExponential: parser.operators.hasExponential,
    exponentTails: scanner.exponentTails,
  };
}

/** Apart from `parseEquations`, so that plain equations keep neither the text nor the table of names alive. */
function equationsOf(
  resolved: Resolved,
  parameters: string[],
  unusedParameters: string[],
  values: Float64Array,
  unit?: string,
): ParsedEquations {
  const { tape, variableCount, rates, arrays, sizes, bounds } = resolved;
  let names: string[] | undefined;
  const variables = (): string[] => {
    names ??= resolved.names();
    return names;
  };
  let compiled: CompiledEquations | undefined;
  const checkSizes: ParsedEquations['checkSizes'] = (p, moves) => {
    for (let s = 0; s < sizes.length; s++) {
      const k = sizes[s];
      if (p[k] === values[k] && !moves?.(k)) continue;
      throw new RangeError(`${parameters[k]} sets a size or an index, so it cannot move from ${values[k]} here.`);
    }
  };
  const expanded = (p: Float64Array, symbolic: readonly string[], clears: boolean): ClearedEquations => {
    checkSizes(p, (k) => symbolic.includes(parameters[k]));
    return expand(tape, variables(), parameters, p, symbolic, clears);
  };
  return {
    get variables(): string[] {
      return variables();
    },
    variableCount,
    unusedParameters,
    parameters,
    equationCount: tape.equations,
    complex: unit !== undefined,
    rates,
    arrays,
    sizes,
    bounds: bounds.length > 0 ? (p, sink): void => stateBounds(bounds, variables, p, sink) : undefined,
    checkSizes,
    compile(): CompiledEquations {
      if (unit !== undefined) {
        throw new TypeError(
          `"${unit}" is read as the imaginary unit, and only solveAll takes complex coefficients. ` +
            'If it is a real quantity, list it in "variables" or "parameters".',
        );
      }
      compiled ??= compileTape(tape, variableCount, parameters.length);
      return compiled;
    },
    polynomials: (p, symbolic = []): Polynomial[] => [...expanded(p, symbolic, false).equations],
    cleared: (p, symbolic = []): ClearedEquations => expanded(p, symbolic, true),
  };
}

/**
 * Reads equations from one string (lines, `;` or PHCpack's format) or an array of strings. Throws a `ParseError` for a
 * fault in the text, and a `TypeError` for one in the arguments.
 */
export function parseEquations(text: string | readonly string[], options: NameOptions = {}): ParsedEquations {
  const reading = read(text, options);
  const values = Float64Array.from(options.values ?? []);
  const resolved = resolveNames(reading, values);
  const unit = reading.symbols.entries.find((entry) => entry.op === Op.Imaginary)?.spelling;
  const parameters = [...(options.parameters ?? [])];
  const unusedParameters = parameters.filter(
    (name, k) => reading.symbols.find(name)?.uses === 0 && !resolved.sizes.includes(k),
  );
  return equationsOf(resolved, parameters, unusedParameters, values, unit);
}

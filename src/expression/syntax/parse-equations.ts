import { compileTape } from '../codegen/compile.js';
import { expand } from '../expand.js';
import { formatLimit, LIMITS } from '../limits.js';
import { Op } from '../operations.js';
import { ParseError } from '../parse-error.js';
import { Tape } from '../tape.js';
import type { ClearedEquations, CompiledEquations, NameOptions, ParsedEquations, Polynomial } from '../types.js';
import { type LineNotes, readLines, readPhcpack } from './layout.js';
import { Parser } from './parser.js';
import { type Reading, resolveNames } from './resolve-names.js';
import { Scanner } from './scanner.js';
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
  const notes: LineNotes = { bare: [] };
  const countLine = typeof input === 'string' ? readPhcpack(scanner, parser) : undefined;
  let start = 0;
  for (const part of countLine ? [] : parts) {
    scanner.open(start, start + part.length);
    readLines(scanner, parser, tape, notes);
    start += part.length + 1;
  }
  if (tape.rows === 0) throw new ParseError('There are no equations. Write at least one, such as x^2 = 2.', text, 0);
  const { hasExponential } = parser.operators;
  return { text, tape, symbols, countLine, notes, hasExponential, exponentTails: scanner.exponentTails };
}

/** Apart from `parseEquations`, so that the result keeps neither the text nor the table of names alive. */
function equationsOf(tape: Tape, variables: string[], parameters: string[], unit: string | undefined): ParsedEquations {
  let compiled: CompiledEquations | undefined;
  return {
    variables,
    parameters,
    equationCount: tape.rows,
    complex: unit !== undefined,
    compile(): CompiledEquations {
      if (unit !== undefined) {
        throw new TypeError(
          `"${unit}" is read as the imaginary unit, and only solveAll takes complex coefficients. ` +
            'If it is a real quantity, list it in "variables" or "parameters".',
        );
      }
      compiled ??= compileTape(tape, variables.length, parameters.length);
      return compiled;
    },
    polynomials: (p: Float64Array, symbolic: readonly string[] = []): Polynomial[] => [
      ...expand(tape, variables, parameters, p, symbolic, false).equations,
    ],
    cleared: (p: Float64Array, symbolic: readonly string[] = []): ClearedEquations =>
      expand(tape, variables, parameters, p, symbolic, true),
  };
}

/**
 * Reads equations from one string (lines, `;` or PHCpack's format) or an array of strings. Throws a `ParseError` for a
 * fault in the text, and a `TypeError` for one in the arguments.
 */
export function parseEquations(text: string | readonly string[], options: NameOptions = {}): ParsedEquations {
  const reading = read(text, options);
  const variables = resolveNames(reading);
  const unit = reading.symbols.entries.find((entry) => entry.op === Op.Imaginary)?.spelling;
  return equationsOf(reading.tape, variables, [...(options.parameters ?? [])], unit);
}

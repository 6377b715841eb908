import { formatLimit, LIMITS } from '../limits.js';
import { Op } from '../operations.js';
import { ParseError } from '../parse-error.js';
import type { Tape } from '../tape.js';
import { Token } from './characters.js';
import type { Parser } from './parser.js';
import type { Scanner } from './scanner.js';

/** What the first line of a file in PHCpack's format announces. */
export interface CountLine {
  readonly equations: number;
  /** Absent for a square system. */
  readonly unknowns: number | undefined;
  readonly offset: number;
}

/** An equation with no `=`, which may turn out to be a title. */
export interface BareLine {
  readonly row: number;
  readonly offset: number;
}

const COUNT_LINE: RegExp = /(\d+)(?:[^\S\n\r]+(\d+))?[^\S\n\r]*(?:#.*)?[\n\r]\s*\S/y;
const SPACE: RegExp = /\s/y;

function skipSeparators(scanner: Scanner): void {
  while (scanner.kind === Token.Newline || scanner.kind === Token.Semicolon) scanner.next();
}

/** If the text opens with a count line, reads the polynomials that it announces and ignores the rest. */
export function readPhcpack(scanner: Scanner, parser: Parser): CountLine | undefined {
  const { text } = scanner;
  scanner.open(0, text.length);
  scanner.skipLines();
  const offset = scanner.start;
  COUNT_LINE.lastIndex = offset;
  const found = COUNT_LINE.exec(text);
  if (!found) return undefined;
  const equations = Number(found[1]);
  const announced = `The count line of PHCpack's format announces ${equations} polynomial${equations === 1 ? '' : 's'}`;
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
    parser.readEquation();
    if (scanner.kind !== Token.Semicolon) scanner.fail('End this polynomial with ";".', scanner.previousEnd);
  }
  return { equations, unknowns: found[2] === undefined ? undefined : Number(found[2]), offset };
}

/**
 * Reads equations that end at a line break or a semicolon, from one part of the text. Adds to `bare` those with no `=`.
 */
export function readLines(scanner: Scanner, parser: Parser, tape: Tape, bare: BareLine[] | undefined): void {
  // How the previous equation stood, if only a line break ended it.
  let previous: 'equation' | 'expression' | undefined;
  for (skipSeparators(scanner); scanner.kind !== Token.End; skipSeparators(scanner)) {
    const { kind, start, end } = scanner;
    if (tape.rows >= LIMITS.equations) {
      scanner.fail(`There are more equations than the limit of ${formatLimit(LIMITS.equations)}.`);
    }
    parser.readEquation();
    const terminated = scanner.kind === Token.Semicolon;
    if (previous && (kind === Token.Plus || kind === Token.Minus) && !(previous === 'equation' && parser.hasEquals)) {
      const plainlyNew = previous === 'expression' && !parser.hasEquals && !terminated && kind === Token.Minus;
      if (!plainlyNew || scanner.matches(SPACE, end)) {
        const fix = 'To continue, move the sign to the end of that line; to start anew, end that line with ";".';
        scanner.fail(`This line could continue the one before, or be a new equation. ${fix}`, start);
      }
    }
    if (bare && tape.length - tape.rowStart[tape.rows - 1] === 1 && tape.ops[tape.length - 1] === Op.Constant) {
      scanner.fail('This equation holds only numbers. Remove it, or start the line with #.', start);
    }
    if (!parser.hasEquals) bare?.push({ row: tape.rows - 1, offset: start });
    previous = terminated ? undefined : parser.hasEquals ? 'equation' : 'expression';
  }
}

import type { NameEntry, Range, Span } from '../assembly/source.js';
import { LIMITS } from '../limits.js';
import { Op } from '../operations.js';
import type { Tape } from '../tape.js';
import { Token } from './characters.js';
import type { Scanner } from './scanner.js';
import type { SymbolTable } from './symbols.js';

/** `for` and a name. Before anything else, as in "2 for + 1" or "for sin(x)", it is a name itself. */
const FOR: RegExp = /for[^\S\n\r]+[\p{L}_][\p{L}\p{N}_]*(?![\p{L}\p{N}_]|[ \t]*\()/uy;
const USAGE: string = 'Write a range as "for i in 1..n", and several as "for i in 1..n, j in 1..m".';

export function atFor(scanner: Scanner): boolean {
  return scanner.kind === Token.Name && scanner.text[scanner.start] === 'f' && scanner.matches(FOR, scanner.start);
}

/** Marks the uses of indices or arguments within a span, which are not uses of the text's other names. */
export function bindLocals({ ops, values }: Tape, { start, end }: Span, locals: readonly NameEntry[]): void {
  const byId = new Map(locals.map((entry) => [entry.id, entry]));
  for (let k = start; k < end && byId.size > 0; k++) {
    const entry = ops[k] === Op.Name ? byId.get(values[k]) : undefined;
    if (!entry) continue;
    ops[k] = Op.Local;
    entry.uses--;
  }
}

/** Reads `for i in 1..n, j in 1..i` from the `for` that is the current token. */
export function readRanges(scanner: Scanner, symbols: SymbolTable, tape: Tape, readEnd: () => Span): Range[] {
  const ranges: Range[] = [];
  const at = (kind: number): boolean => scanner.kind === kind;
  const pass = (expected: boolean): void => {
    if (!expected) scanner.fail(USAGE);
    scanner.next();
  };
  do {
    scanner.next();
    scanner.skipLines();
    const { token: name, start: offset } = scanner;
    pass(at(Token.Name));
    pass(scanner.token === 'in');
    const index = symbols.use(name, offset);
    index.uses--;
    const outer = ranges.map((range) => range.index);
    if (outer.includes(index)) scanner.fail(`The index ${name} has two ranges.`, offset);
    if (ranges.length >= LIMITS.indices)
      scanner.fail(`There are more indices than the limit of ${LIMITS.indices}.`, offset);
    const first = readEnd();
    pass(at(Token.Range));
    const last = readEnd();
    bindLocals(tape, { start: first.start, end: last.end }, outer);
    ranges.push({ index, first, last, offset });
  } while (at(Token.Comma) || atFor(scanner));
  return ranges;
}

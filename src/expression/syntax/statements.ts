import type { Form, NameEntry, Range, Span, Statement } from '../assembly/source.js';
import { Op } from '../operations.js';
import type { Tape } from '../tape.js';
import { comparisonOf, Token } from './characters.js';
import { RATE } from './hints.js';
import type { Parser } from './parser.js';
import { atFor, bindLocals, readRanges } from './ranges.js';
import type { Scanner } from './scanner.js';
import type { SymbolTable } from './symbols.js';

/** Reads one statement at a time, as a row of the tape: an equation, a rate, a definition or bounds. */
export class StatementReader {
  readonly statements: Map<number, Statement> = new Map();
  readonly offsets: number[] = [];
  /** Whether the last statement was an expression alone. */
  bare: boolean = false;
  /** Whether it was an equation without a name. */
  numbersOnly: boolean = false;

  constructor(
    private readonly scanner: Scanner,
    private readonly symbols: SymbolTable,
    private readonly tape: Tape,
    private readonly parser: Parser,
  ) {}

  /** Reads from the current token to the end of the statement, and stops on the token that ends it. */
  read(): void {
    const { scanner, tape, parser } = this;
    const offset = scanner.start;
    const left = parser.readExpression('equation');
    const single = !this.atContinuation();
    this.bare = single && !parser.hasEquals;
    this.numbersOnly = single && tape.ops[tape.length - 1] === Op.Constant;
    if (!single) this.statements.set(tape.rows, this.readRest(left, offset));
    this.offsets.push(offset);
    tape.endRow();
  }

  private atContinuation(): boolean {
    const { kind } = this.scanner;
    return kind === Token.Prime || kind === Token.Define || kind === Token.Compare || atFor(this.scanner);
  }

  private readRest(left: Span, offset: number): Statement {
    const { scanner, tape, parser, symbols } = this;
    const sides = [left];
    const signs: number[] = [];
    const form = this.formOf(left);
    const named = left.end - left.start === 1 && tape.ops[left.start] === Op.Name;
    const { kind: sign } = scanner;
    const kind =
      sign === Token.Prime
        ? 'rate'
        : sign === Token.Define
          ? 'definition'
          : sign === Token.Compare
            ? 'bounds'
            : 'equation';
    if (kind === 'rate') {
      scanner.next();
      if (scanner.kind === Token.Prime) scanner.fail("Write a second derivative as two rates: x' = v and v' = ….");
      if (scanner.kind !== Token.Equals || !(named || form?.kind === 'element'))
        scanner.fail(RATE, scanner.previousStart);
    } else if (kind === 'definition' && !(named || form?.kind === 'element' || form?.kind === 'call')) {
      scanner.fail('Only a name, u[i] or f(x) can be defined. In an equation, write = in place of :=.');
    } else if (kind === 'bounds' && parser.hasEquals) this.failMisplaced();
    while (kind === 'bounds' ? scanner.kind === Token.Compare : kind !== 'equation' && sides.length < 2) {
      if (kind === 'bounds') signs.push(comparisonOf(scanner.token));
      if (signs.at(-1) === Op.Unequal) scanner.fail('A domain cannot leave out one value. Write < or >.');
      scanner.next();
      sides.push(parser.readExpression('side'));
    }
    const ranges = atFor(scanner) ? readRanges(scanner, symbols, tape, () => parser.readExpression('range')) : [];
    if (this.atContinuation()) this.failMisplaced();
    const isFunction = kind === 'definition' && form?.kind === 'call';
    if (ranges.length > 0 && (kind === 'rate' || kind === 'definition') && form?.kind !== 'element') {
      scanner.fail('What has a range needs an index, as in u[i].', offset);
    }
    const locals = isFunction ? this.formalsOf(form) : ranges.map(({ index }: Range) => index);
    bindLocals(tape, { start: left.start, end: sides[sides.length - 1].end }, locals);
    return { kind, sides, signs, ranges, offset };
  }

  /** The form that is the whole of an expression, if one is. */
  private formOf({ start, end }: Span): Form | undefined {
    const form = this.tape.ops[start] === Op.Form ? this.parser.brackets.forms[this.tape.values[start]] : undefined;
    return form?.end === end ? form : undefined;
  }

  private formalsOf({ parts, offset }: Form): NameEntry[] {
    const { ops, values } = this.tape;
    const formals = parts.map(({ start }) => this.symbols.entries[values[start]]);
    if (
      parts.some(({ start, end }) => end - start > 1 || ops[start] !== Op.Name) ||
      new Set(formals).size < parts.length
    ) {
      this.scanner.fail('The arguments in a definition are distinct names, as in f(x, y) := x*y.', offset);
    }
    return formals;
  }

  private failMisplaced(): never {
    const { scanner } = this;
    if (scanner.kind === Token.Prime) scanner.fail(RATE);
    if (scanner.kind === Token.Define)
      scanner.fail('A definition is a statement of its own. Put ; or a new line before it.');
    return scanner.fail('A bound is a statement of its own, as in x > 0. For a conditional, write if(x > 0, a, b).');
  }
}

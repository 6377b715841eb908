import type { Span } from '../assembly/source.js';
import { formatLimit, LIMITS } from '../limits.js';
import { Op } from '../operations.js';
import type { Tape } from '../tape.js';
import { Brackets } from './brackets.js';
import { comparisonOf, Token } from './characters.js';
import { builtIn } from './functions.js';
import { ONE_POINT, RATE, unexpectedCharacter } from './hints.js';
import { checkJuxtaposition, checkReach } from './juxtaposition.js';
import { Binding, OperatorStack } from './operator-stack.js';
import { atFor, bindLocals, readRanges } from './ranges.js';
import type { Scanner } from './scanner.js';
import type { SymbolTable } from './symbols.js';

/** 0·5 and 1·05, which nobody writes for a product. */
const RAISED_POINT: RegExp = /(?<=(?<![\w.])0)·\d|(?<=\d)·0\d/y;

/** What an expression is: one that may hold an `=`, a side of another statement, or an end of a range. */
type Role = 'equation' | 'side' | 'range';

/** Reads one expression at a time onto a tape, by the shunting-yard method. */
export class Parser {
  /** Whether the last equation had an `=`. */
  hasEquals: boolean = false;
  /** The names that the text defines or gives a rate. */
  quantities: ReadonlySet<string> = new Set();
  readonly operators: OperatorStack;
  readonly brackets: Brackets;
  private readonly scanner: Scanner;
  private readonly symbols: SymbolTable;
  private readonly tape: Tape;
  private equationStart: number = 0;
  private role: Role = 'equation';
  /** The brackets that are open around the expression, as a sum's is around its range. */
  private outerBrackets: number = 0;

  constructor(scanner: Scanner, symbols: SymbolTable, tape: Tape) {
    this.scanner = scanner;
    this.symbols = symbols;
    this.tape = tape;
    this.operators = new OperatorStack(scanner, tape);
    this.brackets = new Brackets(scanner, symbols, tape, this.operators);
  }

  /** Reads from the current token to the end of the expression, and stops on the token that ends it. */
  readExpression(role: Role): Span {
    const { scanner, tape, role: outerRole, outerBrackets } = this;
    const start = tape.length;
    const limit = tape.rowStart[tape.rows] + LIMITS.equationLength;
    this.role = role;
    this.outerBrackets = this.brackets.open.length;
    if (role === 'equation') {
      this.equationStart = scanner.start;
      this.hasEquals = false;
    }
    do {
      this.readOperand();
      if (tape.length > limit) {
        scanner.fail(
          `This equation is over the limit of ${formatLimit(LIMITS.equationLength)} operands and operators.`,
        );
      }
    } while (this.readOperator());
    if (this.inBrackets()) this.brackets.failUnclosed();
    this.operators.reduce(Binding.Equals);
    this.role = outerRole;
    this.outerBrackets = outerBrackets;
    return { start, end: tape.length };
  }

  private inBrackets(): boolean {
    return this.brackets.open.length > this.outerBrackets;
  }

  /** Reads signs and opening brackets, up to and including a number or a name. */
  private readOperand(): void {
    const { scanner } = this;
    for (;;) {
      scanner.skipLines();
      const { kind } = scanner;
      if (kind === Token.Name) {
        if (this.readName()) return;
        continue;
      }
      if (kind === Token.Number) this.tape.push(Op.Constant, scanner.value);
      else if (kind === Token.Open) this.brackets.openPlain();
      else if (kind === Token.Minus) this.operators.push(Op.Negate, Binding.Sign);
      else if (kind === Token.Root) this.operators.push(scanner.token === '√' ? Op.Sqrt : Op.Cbrt, Binding.Root);
      else if (kind !== Token.Plus) this.failMissingOperand();
      scanner.next();
      if (kind === Token.Number) return;
      // A row of dashes between two equations must not negate the second.
      if (scanner.kind === Token.Newline && (kind === Token.Minus || kind === Token.Plus)) {
        scanner.fail('This sign has nothing after it on its line. Move it to its operand.', scanner.previousStart);
      }
    }
  }

  /** Reads a name. False if it opens a call, so that an operand is still to come. */
  private readName(): boolean {
    const { scanner, symbols } = this;
    const { token: name, start } = scanner;
    scanner.next();
    if (scanner.kind === Token.Open && name !== 'π') {
      this.brackets.openAfter(name, start);
      scanner.next();
      return false;
    }
    const entry = symbols.use(name, start);
    if (entry.uses === 1 && entry.op === Op.Name && builtIn(name) && !scanner.joinLines && !this.quantities.has(name)) {
      const raised = scanner.kind === Token.Caret || scanner.kind === Token.Superscript;
      const inverse = builtIn(`a${name}`) ? `, or a${name}(x) for its inverse` : '';
      const fix = raised ? `${name}(x)^2 for its square${inverse}` : `${name}(x)`;
      scanner.fail(
        `"${name}" is a function and needs brackets: write ${fix}. For an unknown, list it in "variables".`,
        start,
      );
    }
    if (entry.uses === 1 && symbols.entries.length > LIMITS.equations) {
      scanner.fail(`There are more names than the limit of ${formatLimit(LIMITS.equations)}.`, start);
    }
    this.tape.push(Op.Name, entry.id);
    return true;
  }

  /** Reads closing brackets and superscripts, up to and including an operator. False at the end of the equation. */
  private readOperator(): boolean {
    const { scanner } = this;
    for (; ; scanner.next()) {
      if (this.brackets.open.length > 0) scanner.skipLines();
      switch (scanner.kind) {
        case Token.Plus:
          return this.readInfix(Op.Add, Binding.Sum);
        case Token.Minus:
          return this.readInfix(Op.Subtract, Binding.Sum);
        case Token.Times:
          if (scanner.previousKind === Token.Number && scanner.matches(RAISED_POINT, scanner.start))
            scanner.fail('Write . for a decimal point, or * for a product.');
          return this.readInfix(Op.Multiply, Binding.Product);
        case Token.Divide:
          return this.readInfix(Op.Divide, Binding.Product);
        case Token.Caret:
          this.checkPower();
          this.operators.push(Op.Power, Binding.Power);
          scanner.next();
          return true;
        case Token.Superscript:
          this.checkPower();
          this.tape.push(Op.Constant, scanner.value);
          this.operators.apply(Op.Power, scanner.start);
          break;
        case Token.Close:
          if (this.outerBrackets > 0 && !this.inBrackets()) return false;
          this.brackets.close();
          break;
        case Token.Equals:
          return this.brackets.innermost?.inCondition ? this.readComparison() : this.readEquals();
        case Token.Compare:
          return this.inBrackets() && this.readComparison();
        case Token.Comma:
          if (this.role === 'range' && !this.inBrackets()) return false;
          this.brackets.separate();
          scanner.next();
          return true;
        case Token.Range:
          return this.role === 'range' ? false : scanner.fail(ONE_POINT);
        case Token.Prime:
          return this.inBrackets() && scanner.fail(RATE);
        case Token.Newline:
          // No equation starts with one of these operators, so a line that does carries on the one before.
          scanner.skipLines();
          if (!this.atInfixOnly()) return false;
          return this.readOperator();
        case Token.Define:
        case Token.Semicolon:
        case Token.End:
          return false;
        default:
          if (!atFor(scanner)) return this.readWordOperator() || this.readImplicitProduct();
          if (!this.inBrackets()) return false;
          this.readRangesOfSum();
      }
    }
  }

  private atInfixOnly(): boolean {
    const { kind } = this.scanner;
    return kind === Token.Times || kind === Token.Divide || kind === Token.Caret || kind === Token.Equals;
  }

  private readInfix(op: number, binding: number): true {
    this.operators.reduce(binding);
    this.operators.push(op, binding);
    this.scanner.next();
    return true;
  }

  private readEquals(): true {
    if (this.brackets.open.length > 0) this.brackets.failUnclosed();
    if (this.hasEquals || this.role !== 'equation') {
      this.scanner.fail('An equation has one "=". Separate equations with ; or a new line.');
    }
    this.hasEquals = true;
    return this.readInfix(Op.Subtract, Binding.Equals);
  }

  private readComparison(): true {
    const { scanner, operators } = this;
    if (!this.brackets.innermost?.inCondition) {
      scanner.fail('A comparison belongs in a conditional, as in if(x > 0, a, b), or outside brackets as a bound.');
    }
    operators.reduce(Binding.Sum);
    if (operators.bindings.at(-1) === Binding.Compare) scanner.fail('Write a chain of comparisons as a < x and x < b.');
    return this.readInfix(comparisonOf(scanner.token), Binding.Compare);
  }

  private readWordOperator(): boolean {
    const word = this.brackets.innermost?.inCondition ? this.scanner.token : '';
    if (word === 'and') return this.readInfix(Op.When, Binding.And);
    return word === 'or' && this.readInfix(Op.Or, Binding.Or);
  }

  /** Reads from the `for` of a sum up to and including its closing bracket. */
  private readRangesOfSum(): void {
    const { scanner, brackets, tape } = this;
    const bracket = brackets.innermost;
    if (bracket?.form?.kind !== 'sum') brackets.failUnclosed();
    else if (this.role === 'range') scanner.fail('A range cannot hold a sum. Give the sum a name with :=.');
    else {
      const { form } = bracket;
      brackets.endPart(bracket);
      form.ranges = readRanges(scanner, this.symbols, tape, () => this.readExpression('range'));
      bindLocals(
        tape,
        form.parts[0],
        form.ranges.map(({ index }) => index),
      );
      if (scanner.kind !== Token.Close) brackets.failUnclosed();
      brackets.close();
    }
  }

  private readImplicitProduct(): true {
    const { scanner } = this;
    if (/[\n\r]/.test(scanner.text.slice(scanner.previousEnd, scanner.start))) {
      const ending = this.brackets.open.length > 0 ? 'close the open bracket' : 'end it with ";"';
      scanner.fail(`This line runs on into the next. Add an operator here, or ${ending}.`, scanner.previousEnd);
    }
    checkJuxtaposition(scanner, this.symbols, this.equationStart);
    checkReach(scanner, this.operators);
    this.operators.reduce(Binding.Product);
    this.operators.push(Op.Multiply, Binding.Product);
    return true;
  }

  private checkPower(): void {
    const { scanner } = this;
    if (this.operators.bindings.at(-1) === Binding.Root) {
      scanner.fail('It is ambiguous where this root ends: for √x^2, write sqrt(x^2) or sqrt(x)^2.');
    }
    if (scanner.previousKind === Token.Superscript) scanner.fail('A power of a power needs brackets, as in (x²)^3.');
  }

  private failMissingOperand(): never {
    const { scanner } = this;
    if (scanner.kind === Token.End || scanner.kind === Token.Semicolon) {
      const reason = `The equation ends after "${scanner.previousToken}". Add a number, a name or a bracket.`;
      scanner.fail(reason, scanner.previousEnd);
    }
    if (scanner.kind === Token.Prime) scanner.fail(unexpectedCharacter(scanner.text.charCodeAt(scanner.start)));
    return scanner.fail(`Expected a number, a name or a bracket before "${scanner.token}".`);
  }
}

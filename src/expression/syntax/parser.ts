import { formatLimit, LIMITS } from '../limits.js';
import { Op } from '../operations.js';
import type { Tape } from '../tape.js';
import { canonicalName, Token } from './characters.js';
import { type BuiltIn, builtIn, builtIns } from './functions.js';
import { DECIMAL_COMMA, nearest } from './hints.js';
import { checkJuxtaposition, checkReach } from './juxtaposition.js';
import { Binding, OperatorStack } from './operator-stack.js';
import type { Scanner } from './scanner.js';
import type { SymbolTable } from './symbols.js';

const CLOSING: Readonly<Record<string, string>> = { '(': ')）', '（': ')）', '[': ']', '{': '}' };
const COMMA_IN_NUMBER: RegExp = /\d,\d/y;
/** 0·5 and 1·05, which nobody writes for a product. */
const RAISED_POINT: RegExp = /(?<=(?<![\w.])0)·\d|(?<=\d)·0\d/y;

interface Bracket {
  readonly offset: number;
  /** The function that is being called, if any, and its name as written. */
  readonly callee: BuiltIn | undefined;
  readonly name: string;
  argumentCount: number;
  /** Where a comma stands between two digits, or −1. */
  commaInNumber: number;
}

/** Reads one equation at a time onto a tape, by the shunting-yard method. */
export class Parser {
  /** Whether the last equation had an `=`. */
  hasEquals: boolean = false;
  readonly operators: OperatorStack;
  private readonly scanner: Scanner;
  private readonly symbols: SymbolTable;
  private readonly tape: Tape;
  private readonly brackets: Bracket[] = [];
  private equationStart: number = 0;

  constructor(scanner: Scanner, symbols: SymbolTable, tape: Tape) {
    this.scanner = scanner;
    this.symbols = symbols;
    this.tape = tape;
    this.operators = new OperatorStack(scanner, tape);
  }

  /** Reads from the current token to the end of the equation, and stops on the token that ends it. */
  readEquation(): void {
    const { scanner, tape } = this;
    const limit = tape.length + LIMITS.equationLength;
    this.equationStart = scanner.start;
    this.hasEquals = false;
    do {
      this.readOperand();
      if (tape.length > limit) {
        scanner.fail(
          `This equation is over the limit of ${formatLimit(LIMITS.equationLength)} operands and operators.`,
        );
      }
    } while (this.readOperator());
    if (this.brackets.length > 0) this.failUnclosed();
    this.operators.reduce(Binding.Equals);
    tape.endRow();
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
      else if (kind === Token.Open) this.openBracket(undefined, '');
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
      this.openBracket(builtIn(canonicalName(name)) ?? this.failUnknownFunction(name, start), name);
      scanner.next();
      return false;
    }
    const entry = symbols.use(name, start);
    if (entry.uses === 1 && entry.op === Op.Name && builtIn(name) && !scanner.joinLines) {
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
      if (this.brackets.length > 0) scanner.skipLines();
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
          this.closeBracket();
          break;
        case Token.Equals:
          if (this.brackets.length > 0) this.failUnclosed();
          if (this.hasEquals) scanner.fail('An equation has one "=". Separate equations with ; or a new line.');
          this.hasEquals = true;
          return this.readInfix(Op.Subtract, Binding.Equals);
        case Token.Comma:
          return this.readComma();
        case Token.Newline:
          // No equation starts with one of these operators, so a line that does carries on the one before.
          scanner.skipLines();
          if (!this.atInfixOnly()) return false;
          return this.readOperator();
        case Token.Semicolon:
        case Token.End:
          return false;
        default:
          return this.readImplicitProduct();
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

  private readImplicitProduct(): true {
    const { scanner } = this;
    if (/[\n\r]/.test(scanner.text.slice(scanner.previousEnd, scanner.start))) {
      const ending = this.brackets.length > 0 ? 'close the open bracket' : 'end it with ";"';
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

  private readComma(): true {
    const { scanner } = this;
    const bracket = this.brackets.at(-1);
    const inNumber = scanner.previousKind === Token.Number && scanner.matches(COMMA_IN_NUMBER, scanner.start - 1);
    if (!bracket?.callee) {
      return scanner.fail(inNumber ? DECIMAL_COMMA : 'Unexpected comma. Separate equations with ; or a new line.');
    }
    if (inNumber) bracket.commaInNumber = scanner.start;
    this.operators.reduce(Binding.Equals);
    if (bracket.callee.arity === 'many' && bracket.argumentCount > 1)
      this.operators.apply(bracket.callee.ops[0], bracket.offset);
    bracket.argumentCount++;
    scanner.next();
    return true;
  }

  private openBracket(callee: BuiltIn | undefined, name: string): void {
    const offset = this.scanner.start;
    this.operators.push(Op.Constant, Binding.Bracket);
    this.brackets.push({ offset, callee, name, argumentCount: 1, commaInNumber: -1 });
  }

  private closeBracket(): void {
    const { scanner } = this;
    const bracket = this.brackets.pop() ?? scanner.fail('This bracket closes nothing. Remove it, or open one before.');
    const opening = scanner.text[bracket.offset];
    if (!CLOSING[opening].includes(scanner.token))
      scanner.fail(`Expected "${CLOSING[opening][0]}" to close "${opening}".`);
    this.operators.reduce(Binding.Equals);
    this.operators.pop();
    const { callee, name, argumentCount } = bracket;
    if (!callee) return;
    const least = callee.arity === 1 ? 1 : 2;
    if (argumentCount > least && bracket.commaInNumber >= 0) {
      const otherwise = callee.arity === 'many' ? ' If it separates arguments, put a space after it.' : '';
      scanner.fail(DECIMAL_COMMA + otherwise, bracket.commaInNumber);
    }
    const start = bracket.offset - name.length;
    if (argumentCount < least || (argumentCount > least && callee.arity !== 'many')) {
      const wanted = { 1: 'one argument', 2: 'two arguments', many: 'two or more arguments' }[callee.arity];
      const fix = callee.ops[0] === Op.Log ? ' For another base b, write log(x)/log(b).' : '';
      scanner.fail(`"${name}" takes ${wanted}, not ${argumentCount}.${fix}`, start);
    }
    for (const op of callee.ops) this.operators.apply(op, start);
  }

  private failUnclosed(): never {
    const { offset } = this.brackets[this.brackets.length - 1];
    const closing = CLOSING[this.scanner.text[offset]][0];
    return this.scanner.fail(`This bracket is not closed. Add the missing "${closing}".`, offset);
  }

  private failMissingOperand(): never {
    const { scanner } = this;
    if (scanner.kind === Token.End || scanner.kind === Token.Semicolon) {
      const reason = `The equation ends after "${scanner.previousToken}". Add a number, a name or a bracket.`;
      scanner.fail(reason, scanner.previousEnd);
    }
    return scanner.fail(`Expected a number, a name or a bracket before "${scanner.token}".`);
  }

  private failUnknownFunction(name: string, offset: number): never {
    const similar = name.length > 2 && !this.symbols.find(name) ? nearest(name, builtIns().keys()) : undefined;
    const fix = similar ? `Did you mean "${similar}"? For` : 'For';
    return this.scanner.fail(`"${name}" is not a known function. ${fix} a product, write ${name}*(…).`, offset);
  }
}

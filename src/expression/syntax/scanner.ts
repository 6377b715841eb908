import { formatLimit, LIMITS } from '../limits.js';
import { ParseError } from '../parse-error.js';
import { classify, endOfName, isDigit, SUPERSCRIPT_DIGITS, Token } from './characters.js';
import { looksLikeTitle, ONE_POINT, TITLE, unexpectedCharacter } from './hints.js';

const ASCII: number = 128;
/** Whole numbers of this many digits are exact in a double. */
const EXACT_DIGITS: number = 15;
/** A title is recognised from this much of a line on each side of a fault. */
const TITLE_REACH: number = 200;
const FLOOR_DIVISION: RegExp = /\/\/ *[\d.]+ *(?:[-+*/=);]|$)/my;

let asciiKinds: Uint8Array | undefined;

/** Cuts a text into tokens, one at a time. The current token is in the fields, so that none is allocated. */
export class Scanner {
  kind: number = Token.End;
  start: number = 0;
  end: number = 0;
  /** The value of a number or a superscript. */
  value: number = 0;
  previousKind: number = Token.End;
  previousStart: number = 0;
  previousEnd: number = 0;
  /** Whether a line break is just a space. */
  joinLines: boolean = false;
  /** For each number such as 2e1, whose tail could be a name, that tail and where it first stands. */
  readonly exponentTails: Map<string, number> = new Map();
  /** Where dx/dt is to be read as x′: see `Survey`. */
  derivatives: ReadonlyMap<number, number> | undefined;
  readonly text: string;
  private limit: number = 0;
  private readonly kinds: Uint8Array;

  constructor(text: string) {
    this.text = text;
    asciiKinds ??= Uint8Array.from({ length: ASCII }, (_, code) => classify(code));
    this.kinds = asciiKinds;
  }

  /** Moves to the first token of a part of the text. */
  open(start: number, limit: number): void {
    this.kind = Token.Newline;
    this.start = start;
    this.end = start;
    this.limit = limit;
    this.next();
  }

  get token(): string {
    return this.text.slice(this.start, this.end);
  }

  get previousToken(): string {
    return this.text.slice(this.previousStart, this.previousEnd);
  }

  next(): void {
    this.previousKind = this.kind;
    this.previousStart = this.start;
    this.previousEnd = this.end;
    this.scan();
  }

  /** Passes over line breaks, as if they were spaces. */
  skipLines(): void {
    while (this.kind === Token.Newline) this.scan();
  }

  /** Whether the pattern, which must be sticky, matches at the offset. */
  matches(pattern: RegExp, offset: number): boolean {
    pattern.lastIndex = offset;
    return pattern.test(this.text);
  }

  fail(reason: string, offset: number = this.start): never {
    const before = this.text.slice(Math.max(0, offset - TITLE_REACH), offset).split(/[\n\r]/);
    const after = this.text.slice(offset, offset + TITLE_REACH).split(/[\n\r]/);
    const title = looksLikeTitle(before[before.length - 1] + after[0]);
    throw new ParseError(title ? `${reason} ${TITLE}` : reason, this.text, offset);
  }

  private kindAt(offset: number): number {
    if (offset >= this.limit) return Token.End;
    const code = this.text.charCodeAt(offset);
    return code < ASCII ? this.kinds[code] : classify(this.text.codePointAt(offset) ?? code);
  }

  private scan(): void {
    let start = this.end;
    let kind = this.kindAt(start);
    for (; ; kind = this.kindAt(start)) {
      if (kind === Token.Space || (kind === Token.Newline && this.joinLines)) start++;
      else if (kind === Token.Other || kind === Token.Divide) {
        const end = this.endOfComment(start);
        if (end === start) break;
        start = end;
      } else break;
    }
    this.kind = kind;
    this.start = start;
    this.end = kind === Token.End ? start : start + 1;
    if (this.derivatives?.has(start)) this.scanDerivative(this.derivatives.get(start) as number);
    else if (kind === Token.Name) this.scanName();
    else if (kind === Token.Number && this.text.startsWith('..', start)) this.scanPair(Token.Range);
    else if (kind === Token.Number) this.scanNumber();
    else if (kind === Token.Superscript) this.scanSuperscript();
    else if (kind === Token.Other || kind === Token.Compare) this.scanSign();
    else if ((kind === Token.Times || kind === Token.Equals) && this.kindAt(this.end) === kind) {
      this.end++;
      if (kind === Token.Times) this.kind = Token.Caret;
    }
  }

  private scanPair(kind: number): void {
    this.kind = kind;
    this.end++;
  }

  private scanSign(): void {
    const first = this.text[this.start];
    if (this.text[this.end] === '=' && ':!<>'.includes(first))
      this.scanPair(first === ':' ? Token.Define : Token.Compare);
    else if (this.kind === Token.Other) this.fail(unexpectedCharacter(this.text.codePointAt(this.start) ?? 0));
  }

  private scanDerivative(next: number): void {
    if (this.kind === Token.Name) {
      this.start = next;
      this.scanName();
    } else {
      this.kind = Token.Prime;
      this.end = next;
    }
  }

  /** Where the comment at `start` ends, or `start` if there is none. */
  private endOfComment(start: number): number {
    const { text } = this;
    if (text.startsWith('/*', start)) {
      const close = text.indexOf('*/', start + 2);
      if (close < 0 || close >= this.limit) this.fail('This comment is never closed. End it with */.', start);
      return close + 2;
    }
    // After an operand, % could be a percentage or a remainder.
    const betweenEquations = this.kind === Token.Newline || this.kind === Token.Semicolon;
    if (text.startsWith('//', start)) {
      if (!betweenEquations && this.matches(FLOOR_DIVISION, start)) {
        this.fail('"//" could be a division or a comment. Write / to divide, or # to start a comment.', start);
      }
    } else if (text[start] !== '#' && !(text[start] === '%' && betweenEquations)) return start;
    let end = start;
    while (end < this.limit && this.kindAt(end) !== Token.Newline) end++;
    return end;
  }

  private scanName(): void {
    this.end = endOfName(this.text, this.start, this.start + LIMITS.nameLength);
    if (this.end - this.start > LIMITS.nameLength) {
      this.fail(`This name is longer than the limit of ${formatLimit(LIMITS.nameLength)} characters.`);
    }
  }

  private endOfDigits(start: number): number {
    let end = start;
    while (end < this.limit && isDigit(this.text.charCodeAt(end))) end++;
    return end;
  }

  private scanNumber(): void {
    const { text, start } = this;
    const whole = this.endOfDigits(start);
    const mantissa = text[whole] === '.' && text[whole + 1] !== '.' ? this.endOfDigits(whole + 1) : whole;
    if (whole === start && mantissa === start + 1) this.fail(unexpectedCharacter(text.charCodeAt(start)));
    this.end = mantissa;
    if (text[mantissa] === 'e' || text[mantissa] === 'E') this.scanExponent(mantissa);
    else if (mantissa === whole && whole - start <= EXACT_DIGITS) {
      let value = 0;
      for (let k = start; k < whole; k++) value = 10 * value + (text.charCodeAt(k) - 0x30);
      this.value = value;
    } else this.value = Number(this.token);
    if (!Number.isFinite(this.value)) this.fail('This number is too large: the largest is about 1.8e308.');
    if (text[this.end] === '.' && text[this.end + 1] !== '.') this.fail(ONE_POINT, this.end);
  }

  /** Reads what follows the e of 2e−3, if it is an exponent. In 2exp(x) and 2e − 3, it is not. */
  private scanExponent(letter: number): void {
    const sign = this.kindAt(letter + 1);
    const digits = sign === Token.Plus || sign === Token.Minus ? letter + 2 : letter + 1;
    const end = this.endOfDigits(digits);
    const mantissa = this.token;
    if (end === digits) {
      this.value = Number(mantissa);
      return;
    }
    this.end = end;
    this.value = Number(`${mantissa}e${sign === Token.Minus ? '-' : ''}${this.text.slice(digits, end)}`);
    if (digits === letter + 1) {
      const tail = this.text.slice(letter, end);
      if (!this.exponentTails.has(tail)) this.exponentTails.set(tail, letter);
    }
  }

  private scanSuperscript(): void {
    while (this.kindAt(this.end) === Token.Superscript) this.end++;
    if (!/^[⁺⁻]?[^⁺⁻]{1,15}$/.test(this.token)) this.fail('This superscript is not a whole number. Write ^(…).');
    let value = 0;
    for (const digit of this.token.replace(/[⁺⁻]/, '')) value = 10 * value + SUPERSCRIPT_DIGITS.indexOf(digit);
    this.value = this.token[0] === '⁻' ? -value : value;
  }
}

import { counted } from '../../core/phrases.js';
import { LIMITS } from '../limits.js';
import { nearest } from '../syntax/hints.js';
import type { Declaration } from './declarations.js';
import { unsupported } from './lines.js';

// A translation's own names are Greek, and so cannot be the file's.
const SUM_INDEX: string = 'ι';
export const formalName = (place: number): string => `α${place}`;

const TOKEN: RegExp = /\s*((?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?|i'|[a-z_]\w*|\*\*|[<>=!]=|\S|$)/iuy;
const COMPARISON: RegExp = /^(?:[<>]=?|[=!]=)$/;
const UNARY: RegExp =
  /^(?:a?(?:sin|cos|tan)|(?:sin|cos|tan)h|exp|ln|log|log10|sqrt|abs|sign|heav|flr|ceil|erfc?|lgamma)$/;
const BINARY: RegExp = /^(?:atan2|max|min|mod)$/;
const REFUSED: readonly (readonly [RegExp, string])[] = [
  [/^t$/, 'Forcing terms, which depend on t,'],
  [/^(?:delay|del_shft)$/, 'Delays'],
  [/^(?:ran|normal|poisson)$/, 'Noise terms'],
];

/** Why a formula cannot be translated. That matters only if a rate needs it. */
export class Fault {
  constructor(
    readonly declaration: Declaration,
    readonly reason: string,
    readonly column: number,
  ) {}
}

/** What a formula is read against. */
export interface Context {
  readonly declarations: ReadonlyMap<string, Declaration>;
  /** A name for one of our functions that the file does not use. */
  builtIn(name: string): string;
  /** The element that lies `by` places after a name, in the order of declaration. */
  shifted(from: Declaration, by: string): string;
}

/**
 * Rewrites one formula in our syntax. XPPAUT has three levels, each grouped from the left: `+ - |`, then `* / &`, and
 * then `^` with the comparisons. So 2^3^2 is 64, and a+b<c is a+(b<c).
 */
export class Formula {
  readonly uses: Set<Declaration> = new Set();
  private token: string = '';
  private start: number = 0;
  private end: number;
  private depth: number = 0;
  private inSum: boolean = false;

  constructor(
    private readonly declaration: Declaration,
    private readonly context: Context,
  ) {
    this.end = declaration.formula as number;
  }

  /** Throws a `Fault` if there is no translation. */
  translate(): string {
    this.next();
    const text = this.sum();
    if (this.token !== '') this.fail(`Expected an operator before "${this.token}".`);
    return text;
  }

  private fail(reason: string, column: number = this.start): never {
    throw new Fault(this.declaration, reason, column);
  }

  /** Moves on, and returns the token that it has passed. */
  private next(): string {
    const passed = this.token;
    TOKEN.lastIndex = this.end;
    const [, token] = TOKEN.exec(this.declaration.line.text) as RegExpExecArray;
    this.token = token.toLowerCase();
    this.end = TOKEN.lastIndex;
    this.start = this.end - token.length;
    return passed;
  }

  private takes(...tokens: string[]): string | undefined {
    return tokens.includes(this.token) ? this.next() : undefined;
  }

  private expect(token: string): void {
    if (!this.takes(token)) this.fail(`Expected "${token}" here.`);
  }

  private sum(): string {
    if (++this.depth > LIMITS.odeNesting)
      this.fail(`Brackets are nested deeper than the limit of ${LIMITS.odeNesting}.`);
    let text = this.product();
    for (let sign = this.takes('+', '-', '|'); sign; sign = this.takes('+', '-', '|')) {
      text = sign === '|' ? `if(${text} != 0 or ${this.product()} != 0, 1, 0)` : `${text} ${sign} ${this.product()}`;
    }
    this.depth--;
    return text;
  }

  private product(): string {
    let text = this.takes('not') ? `if(${this.power()} == 0, 1, 0)` : this.signed(() => this.power());
    for (let sign = this.takes('*', '/', '&'); sign; sign = this.takes('*', '/', '&')) {
      const right = this.signed(() => this.power());
      text = sign === '&' ? `if(${text} != 0 and ${right} != 0, 1, 0)` : `${text}${sign}${right}`;
    }
    return text;
  }

  private signed(operand: () => string): string {
    return this.takes('+', '-') === '-' ? `(-${operand()})` : operand();
  }

  private power(): string {
    let text = this.primary();
    while (this.token === '^' || this.token === '**' || COMPARISON.test(this.token)) {
      const sign = this.next();
      const right = this.signed(() => this.primary());
      text = COMPARISON.test(sign) ? `if(${text} ${sign} ${right}, 1, 0)` : `(${text}^${right})`;
    }
    return text;
  }

  private bracketed(keyword?: string): string {
    if (keyword) this.expect(keyword);
    return `(${this.argumentsOf('A bracket', 1)[0]})`;
  }

  private argumentsOf(subject: string, count: number): string[] {
    const { start } = this;
    this.expect('(');
    const values = [this.sum()];
    while (this.takes(',')) values.push(this.sum());
    this.expect(')');
    if (values.length !== count)
      this.fail(`${subject} takes ${counted(count, 'argument')}, not ${values.length}.`, start);
    return values;
  }

  private primary(): string {
    const { token, start } = this;
    if (token === '(') return this.bracketed();
    if (!/^(?:\w|\.\d)/.test(token))
      this.fail(`Expected a number, a name or a bracket${token && ` before "${token}"`}.`);
    this.next();
    if (/^[\d.]/.test(token))
      return Number.isFinite(Number(token)) ? String(Number(token)) : this.fail('This number is too large.', start);
    if (token === "i'") return this.inSum ? SUM_INDEX : this.fail("i' has a value only in sum(…)of(…).", start);
    const formal = this.declaration.formals.indexOf(token);
    if (formal >= 0) return formalName(formal);
    const declared = this.context.declarations.get(token);
    if (!declared) return this.builtIn(token, start);
    this.uses.add(declared);
    const { kind, name, formals } = declared;
    return kind === 'function' ? `${name}(${this.argumentsOf(`"${name}"`, formals.length).join(', ')})` : name;
  }

  private builtIn(name: string, start: number): string {
    const { context } = this;
    if (name === 'pi') return name;
    if (name === 'if') return `if(${this.bracketed()}, ${this.bracketed('then')}, ${this.bracketed('else')})`;
    if (name === 'sum') return this.series(start);
    if (name === 'shift') {
      const [base, by] = this.argumentsOf('"shift"', 2);
      const from = context.declarations.get(base.toLowerCase());
      return from ? context.shifted(from, by) : this.fail('"shift" starts from a name, as in shift(u0,2).', start);
    }
    if (UNARY.test(name) || BINARY.test(name)) {
      const values = this.argumentsOf(`"${name}"`, UNARY.test(name) ? 1 : 2).join(', ');
      return `${name === 'mod' ? 'μ' : context.builtIn(name === 'flr' ? 'floor' : name)}(${values})`;
    }
    const refused = REFUSED.find(([pattern]) => pattern.test(name));
    if (refused) this.fail(unsupported(refused[1]), start);
    if (/^bessel[ijy]$/.test(name)) this.fail('Bessel functions are not supported.', start);
    if (name === 'not') this.fail('Put brackets around this "not" and its operand.', start);
    const guess = nearest(name, context.declarations.keys());
    return this.fail(
      `Unknown name "${name}". ${guess ? `Did you mean "${guess}"?` : 'Give it a value with par.'}`,
      start,
    );
  }

  private series(start: number): string {
    if (this.inSum) this.fail('XPPAUT has one index for all sums, so they cannot be nested.', start);
    const [first, last] = this.argumentsOf('"sum"', 2);
    this.inSum = true;
    const term = this.bracketed('of');
    this.inSum = false;
    return `sum(${term} for ${SUM_INDEX} in τ(${first})..τ(${last}))`;
  }
}

/** The functions that formulas call: XPPAUT's remainder, which is C's made positive, and its rounding towards zero. */
export function helperDefinitions({ builtIn }: Context): string[] {
  return [
    'μ(α, β) := if(β > 0 or α >= 0 or mod(α, β) == 0, mod(α, abs(β)), mod(α, β) + β)',
    `τ(α) := sign(α)*${builtIn('floor')}(abs(α))`,
  ];
}

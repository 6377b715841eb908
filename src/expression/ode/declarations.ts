import { LIMITS } from '../limits.js';
import { faultAt, type Line, readLines, unsupported } from './lines.js';

/** A name that a file declares. */
export interface Declaration {
  readonly kind: 'variable' | 'parameter' | 'number' | 'derived' | 'fixed' | 'function';
  readonly name: string;
  readonly line: Line;
  /** Where in the line its formula starts. Parameters and numbers have none. */
  readonly formula?: number;
  /** In lower case. */
  readonly formals: readonly string[];
  /** That of a parameter or a number. */
  value: number;
}

const NAME: string = '[a-z_]\\w*';
const RATE: RegExp = new RegExp(`^(?:(${NAME})\\s*'|d(${NAME})\\s*/\\s*dt)\\s*=`, 'i');
const QUANTITY: RegExp = new RegExp(`^(!\\s*)?(${NAME})\\s*=`, 'i');
const APPLIED: RegExp = new RegExp(`^(${NAME})\\s*\\(([^()]*)\\)\\s*=`, 'i');
const WHOLE_NAME: RegExp = new RegExp(`^${NAME}$`, 'i');
const NUMBER: RegExp = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
const RESERVED: RegExp =
  /^(?:t|pi|if|then|else|not|sum|of|shift|a?(?:sin|cos|tan)|atan2|(?:sin|cos|tan)h|exp|ln|log|log10|sqrt|abs|max|min|mod|sign|heav|flr|erfc?|lgamma|ran|normal|delay)$/;
/** XPPAUT knows a method by its first character, and iterates a map for any but these. */
const INTEGRATOR: RegExp = /^[emragvbqscy258]/i;

/** XPPAUT knows a keyword by its first letter or two. */
const REFUSED: readonly (readonly [RegExp, string])[] = [
  [/^w/, 'Noise terms (wiener)'],
  [/^g/, 'Resets (global)'],
  [/^m(?:a|$)/, 'Markov variables'],
  [/^v/, 'Volterra integral equations'],
  [/^t/, 'Tables'],
  [/^sp/, 'Convolutions and other special arrays'],
  [/^so/, 'Algebraic conditions (solve)'],
  [/^ex/, 'Calls of compiled libraries (export)'],
  [/^op/, 'Option files'],
];
/** Boundary conditions and the choice of output say nothing of the rates. */
const IGNORED: RegExp = /^(?:b|on)/;

/** The statements of a file, read but for their formulas. */
export class OdeFile {
  /** In the file's order, by name in lower case. */
  readonly declarations: Map<string, Declaration> = new Map();
  private readonly starts: { name: string; value: string; line: Line }[] = [];
  private map: Line | undefined;

  constructor(private readonly file: string) {
    for (const line of readLines(file)) this.readStatement(line);
    if (this.map) this.fail(this.map, unsupported('Maps (@ meth=discrete)'));
  }

  /** The start of each variable that is given one. The last that is given counts. */
  readStarts(): Map<Declaration, number> {
    const values = new Map<Declaration, number>();
    for (const { name, value, line } of this.starts) {
      const variable = this.declarations.get(name.toLowerCase());
      if (variable?.kind !== 'variable') this.fail(line, `"${name}" is given a start, but has no rate.`);
      values.set(variable, this.numberIn(line, value));
    }
    return values;
  }

  private fail(line: Line, reason: string): never {
    throw faultAt(this.file, line, reason);
  }

  private readStatement(line: Line): void {
    const { text } = line;
    const rate = RATE.exec(text);
    const quantity = QUANTITY.exec(text);
    const applied = APPLIED.exec(text);
    if (rate) this.declare('variable', rate[1] ?? rate[2], line, rate[0].length);
    else if (quantity) this.declare(quantity[1] ? 'derived' : 'fixed', quantity[2], line, quantity[0].length);
    else if (applied) this.readApplied(line, applied);
    else if (/^0\s*=/.test(text)) this.fail(line, unsupported('Algebraic conditions (0=)'));
    else if (text[0] === '@') {
      for (const [, method] of text.matchAll(/[@,\s]meth\w*\s*=\s*(\w*)/gi))
        this.map = INTEGRATOR.test(method) ? undefined : line;
    } else this.readKeyword(line);
  }

  private readApplied(line: Line, [head, name, inside]: RegExpExecArray): void {
    const formals = inside
      .toLowerCase()
      .split(',')
      .map((formal) => formal.trim());
    if (/^\s*t\s*\+\s*1\s*$/i.test(inside)) this.fail(line, unsupported('Maps'));
    if (inside.trim() === '0') this.starts.push({ name, value: line.text.slice(head.length).trim(), line });
    else if (formals.every((formal) => WHOLE_NAME.test(formal)) && new Set(formals).size === formals.length) {
      this.declare('function', name, line, head.length, formals);
    } else this.fail(line, 'The arguments of a function are distinct names, as in f(x,y)=x*y.');
  }

  private readKeyword(line: Line): void {
    const [head = '', written = ''] = /^([a-z]+)\s+/i.exec(line.text) ?? [];
    const word = written.toLowerCase();
    const refused = REFUSED.find(([start]) => start.test(word));
    if (refused) this.fail(line, unsupported(refused[1]));
    if (IGNORED.test(word)) return;
    if (!/^[pni]/.test(word)) {
      this.fail(
        line,
        `This is not a statement of XPPAUT's format, such as x'=-a*x or par a=1. Start a comment with #.`,
      );
    }
    const list = line.text.slice(head.length).replace(/\s+/g, ' ').replace(/ ?= ?/g, '=');
    for (const [item] of list.matchAll(/[^ ,]+/g)) {
      const [name, ...rest] = item.split('=');
      if (!WHOLE_NAME.test(name)) {
        this.fail(line, `"${item}" is not name=number. Write a decimal point, not a comma, and no formula.`);
      }
      const value = rest.length > 0 ? rest.join('=') : '0';
      if (word[0] === 'i') this.starts.push({ name, value, line });
      else this.declare(word[0] === 'p' ? 'parameter' : 'number', name, line).value = this.numberIn(line, value);
    }
  }

  private numberIn(line: Line, text: string): number {
    if (NUMBER.test(text) && Number.isFinite(Number(text))) return Number(text);
    return this.fail(
      line,
      `"${text}" is not a plain, finite number, and XPPAUT reads no formula here. Write its value.`,
    );
  }

  private declare(
    kind: Declaration['kind'],
    name: string,
    line: Line,
    formula?: number,
    formals: string[] = [],
  ): Declaration {
    const key = name.toLowerCase();
    if (RESERVED.test(key)) this.fail(line, `"${name}" is one of XPPAUT's own names. Choose another.`);
    if (name.length > LIMITS.nameLength)
      this.fail(line, `A name is longer than the limit of ${LIMITS.nameLength} characters.`);
    if (this.declarations.has(key)) this.fail(line, `"${name}" is declared twice. Letter case makes no difference.`);
    const declaration = { kind, name, line, formula, formals, value: 0 };
    this.declarations.set(key, declaration);
    return declaration;
  }
}

import { libraryFunction } from '../evaluate.js';
import { isBinary, nameOf, Op } from '../operations.js';
import type { Program } from './program.js';

/** How the code around a statement spells a member's indices and constants, and the array that takes `values`. */
export interface Spelling {
  index(list: number): string;
  datum(list: number): string;
  readonly values: string;
  readonly tables: Tables;
}

function literal(value: number): string {
  return value < 0 || Object.is(value, -0) ? `(-${-value})` : String(value);
}

/** The same products, in the same order, as `integerPower`. */
function powerSource(base: string, exponent: number): string {
  const factors: string[] = [];
  let square = base;
  for (let rest = Math.abs(exponent); rest > 0; rest >>= 1) {
    if (rest & 1) factors.push(square);
    square = `(${square}*${square})`;
  }
  return exponent < 0 ? `1/(${factors.join('*')})` : factors.join('*');
}

const COMPARISONS: Readonly<Record<string, string>> = {
  atleast: '>=',
  atmost: '<=',
  greater: '>',
  less: '<',
  equal: '===',
  unequal: '!==',
};

function comparisonSource(a: string, sign: string, b: string): string {
  return `(${a}!==${a}||${b}!==${b}?NaN:${a}${sign}${b}?1:0)`;
}

function operationSource(op: number, a: string, b: string, tables: Tables): string {
  switch (op) {
    case Op.Add:
      return `${a}+${b}`;
    case Op.Subtract:
      return `${a}-${b}`;
    case Op.Multiply:
      return `${a}*${b}`;
    case Op.Divide:
      return `${a}/${b}`;
    case Op.Power:
      return `${a}**${b}`;
    case Op.Heav:
      return comparisonSource(a, '>=', '0');
    case Op.When:
      return `${a}===0?0:${a}!==${a}?NaN:${b}`;
    case Op.Or:
      return `${a}===0?${comparisonSource(b, '!==', '0')}:${a}!==${a}?NaN:1`;
    case Op.Guard:
      return `${a}===0&&!Number.isFinite(${b})?0:${b}`;
    case Op.Negate:
      return `-${a}`;
    case Op.Reciprocal:
      return `1/${a}`;
    default: {
      const name = nameOf(op);
      if (name in COMPARISONS) return comparisonSource(a, COMPARISONS[name], b);
      const own = libraryFunction(op);
      return `${own ? tables.nameOf(own) : `Math.${name}`}(${isBinary(op) ? `${a},${b}` : a})`;
    }
  }
}

/** Instruction k as JavaScript. It is made of numbers and fixed words alone: a program holds none of the user's text. */
function statement({ ops, left, right, constants }: Program, k: number, spelling: Spelling): string {
  const operand = (register: number): string =>
    register < constants.length ? literal(constants[register]) : `v${register}`;
  const index = (address: number): string => (address >= 0 ? String(address) : spelling.index(~address));
  const a = left[k];
  const b = right[k];
  switch (ops[k]) {
    case Op.Unknown:
      return `const v${k}=x[${index(a)}];`;
    case Op.Parameter:
      return `const v${k}=p[${index(a)}];`;
    case Op.Weight:
      return `const v${k}=w[${index(a)}];`;
    case Op.Time:
      return `const v${k}=+t;`;
    case Op.Datum:
      return `const v${k}=${spelling.datum(~a)};`;
    case Op.SetOut:
      return `out[${index(b)}]=${operand(a)};`;
    case Op.SetValue:
      return `${spelling.values}[${index(b)}]=${operand(a)};`;
    case Op.AddValue:
      return `${spelling.values}[${index(b)}]+=${operand(a)};`;
    case Op.IntegerPower:
      return `const v${k}=${powerSource(operand(a), constants[b])};`;
    default:
      return `const v${k}=${operationSource(ops[k], operand(a), operand(b), spelling.tables)};`;
  }
}

/** Instructions `from` up to `to` as JavaScript. */
export function statements(program: Program, from: number, to: number, spelling: Spelling): string {
  let source = '';
  for (let k = from; k < to; k++) source += `${statement(program, k, spelling)}\n`;
  return source;
}

/** Typed arrays and functions that generated code refers to by name. */
export class Tables {
  private readonly names: Map<object, string> = new Map();

  nameOf(table: object): string {
    const name = this.names.get(table) ?? `T${this.names.size}`;
    this.names.set(table, name);
    return name;
  }

  /** The value of a JavaScript expression that may refer to the tables. */
  evaluate<Value>(expression: string): Value {
    const declarations = [...this.names.values()].map((name, k) => `const ${name}=tables[${k}];`).join('');
    return new Function('tables', `"use strict";${declarations}return ${expression}`)([...this.names.keys()]);
  }
}

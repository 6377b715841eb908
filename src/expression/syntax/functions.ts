import { Op } from '../operations.js';

/** A function that a text may call. */
export interface BuiltIn {
  /** Applied in order. One that takes any number of arguments folds them with its operation. */
  readonly ops: readonly number[];
  readonly arity: 1 | 2 | 'many';
  /** Whether its name is no use for a quantity unless it is declared. `gamma` is free for both. */
  readonly reserved: boolean;
}

let table: Map<string, BuiltIn> | undefined;

/** The functions by their names in lower case. */
export function builtIns(): ReadonlyMap<string, BuiltIn> {
  if (table) return table;
  const functions = new Map<string, BuiltIn>();
  let reserved = true;
  const define = (names: string, arity: BuiltIn['arity'], ...ops: number[]): void => {
    for (const name of names.split(' ')) functions.set(name, { ops, arity, reserved });
  };
  define('exp', 1, Op.Exp);
  define('expm1', 1, Op.Expm1);
  define('log ln', 1, Op.Log);
  define('log1p', 1, Op.Log1p);
  define('log2', 1, Op.Log2);
  define('log10', 1, Op.Log10);
  define('sqrt', 1, Op.Sqrt);
  define('cbrt', 1, Op.Cbrt);
  define('abs fabs', 1, Op.Abs);
  define('sign sgn', 1, Op.Sign);
  define('pow', 2, Op.Power);
  define('atan2 arctan2', 2, Op.Atan2);
  define('min', 'many', Op.Min);
  define('max', 'many', Op.Max);
  define('hypot', 'many', Op.Hypot);
  for (const [name, reciprocal, op, inverse] of [
    ['sin', 'csc', Op.Sin, Op.Asin],
    ['cos', 'sec', Op.Cos, Op.Acos],
    ['tan', 'cot', Op.Tan, Op.Atan],
    ['sinh', 'csch', Op.Sinh, Op.Asinh],
    ['cosh', 'sech', Op.Cosh, Op.Acosh],
    ['tanh', 'coth', Op.Tanh, Op.Atanh],
  ] as const) {
    define(name, 1, op);
    define(`a${name} arc${name}`, 1, inverse);
    define(reciprocal, 1, op, Op.Reciprocal);
    // Books disagree on the range of acot, so it is left out.
    if (reciprocal !== 'cot') define(`a${reciprocal} arc${reciprocal}`, 1, Op.Reciprocal, inverse);
  }
  define('arsinh', 1, Op.Asinh);
  define('arcosh', 1, Op.Acosh);
  define('artanh', 1, Op.Atanh);
  reserved = false;
  define('erf', 1, Op.Erf);
  define('erfc', 1, Op.Erfc);
  define('normcdf', 1, Op.Normcdf);
  define('gamma', 1, Op.Gamma);
  define('lgamma', 1, Op.Lgamma);
  define('heav', 1, Op.Heav);
  define('floor', 1, Op.Floor);
  define('ceil', 1, Op.Ceil);
  define('mod', 2, Op.Mod);
  table = functions;
  return functions;
}

/** The function for which this name is reserved, in any case. */
export function builtIn(name: string): BuiltIn | undefined {
  const found = builtIns().get(name.toLowerCase());
  return found?.reserved ? found : undefined;
}

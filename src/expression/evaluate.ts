import { Op } from './operations.js';
import { erf, erfc, normcdf } from './special/error-function.js';
import { digamma, gamma, lgamma, trigamma } from './special/gamma.js';

type Operation = (a: number, b: number) => number;

function mod(a: number, b: number): number {
  const rest = a % b;
  return rest === 0 ? 0 : rest < 0 === b < 0 ? rest : rest + b;
}

/** In the order of their codes. */
const SPECIAL: readonly Operation[] = [erf, erfc, normcdf, gamma, lgamma, digamma, trigamma];

/** The function for an operation that JavaScript lacks. Generated code calls it too. */
export function libraryFunction(op: number): Operation | undefined {
  return op === Op.Mod ? mod : op >= Op.Erf ? SPECIAL[op - Op.Erf] : undefined;
}

function compared(a: number, b: number, holds: boolean): number {
  return Number.isNaN(a) || Number.isNaN(b) ? Number.NaN : Number(holds);
}

/** By repeated squaring. Generated code multiplies in the same order, so that the two agree to the last bit. */
export function integerPower(base: number, exponent: number): number {
  let result = 1;
  let square = base;
  for (let rest = Math.abs(exponent); rest > 0; rest >>= 1) {
    if (rest & 1) result *= square;
    square *= square;
  }
  return exponent < 0 ? 1 / result : result;
}

/** Applies an operation to registers. Numbers passed to a call or returned from one would each be allocated. */
export function operate(op: number, registers: Float64Array, first: number, second: number, target: number): void {
  const a = registers[first];
  const b = registers[second];
  // Only literal cases make a jump table; `satisfies` ties each to its name.
  switch (op) {
    case 12 satisfies typeof Op.Add:
      registers[target] = a + b;
      return;
    case 13 satisfies typeof Op.Subtract:
      registers[target] = a - b;
      return;
    case 14 satisfies typeof Op.Multiply:
      registers[target] = a * b;
      return;
    case 15 satisfies typeof Op.Divide:
      registers[target] = a / b;
      return;
    case 16 satisfies typeof Op.IntegerPower:
      registers[target] = integerPower(a, b);
      return;
    case 17 satisfies typeof Op.Power:
      registers[target] = a ** b;
      return;
    case 18 satisfies typeof Op.Atan2:
      registers[target] = Math.atan2(a, b);
      return;
    case 19 satisfies typeof Op.Min:
      registers[target] = Math.min(a, b);
      return;
    case 20 satisfies typeof Op.Max:
      registers[target] = Math.max(a, b);
      return;
    case 21 satisfies typeof Op.Hypot:
      registers[target] = Math.hypot(a, b);
      return;
    case 22 satisfies typeof Op.AtLeast:
      registers[target] = compared(a, b, a >= b);
      return;
    case 23 satisfies typeof Op.Guard:
      registers[target] = a === 0 && !Number.isFinite(b) ? 0 : b;
      return;
    case 32 satisfies typeof Op.Negate:
      registers[target] = -a;
      return;
    case 33 satisfies typeof Op.Reciprocal:
      registers[target] = 1 / a;
      return;
    case 34 satisfies typeof Op.Exp:
      registers[target] = Math.exp(a);
      return;
    case 35 satisfies typeof Op.Expm1:
      registers[target] = Math.expm1(a);
      return;
    case 36 satisfies typeof Op.Log:
      registers[target] = Math.log(a);
      return;
    case 37 satisfies typeof Op.Log1p:
      registers[target] = Math.log1p(a);
      return;
    case 38 satisfies typeof Op.Log2:
      registers[target] = Math.log2(a);
      return;
    case 39 satisfies typeof Op.Log10:
      registers[target] = Math.log10(a);
      return;
    case 40 satisfies typeof Op.Sqrt:
      registers[target] = Math.sqrt(a);
      return;
    case 41 satisfies typeof Op.Cbrt:
      registers[target] = Math.cbrt(a);
      return;
    case 42 satisfies typeof Op.Sin:
      registers[target] = Math.sin(a);
      return;
    case 43 satisfies typeof Op.Cos:
      registers[target] = Math.cos(a);
      return;
    case 44 satisfies typeof Op.Tan:
      registers[target] = Math.tan(a);
      return;
    case 45 satisfies typeof Op.Asin:
      registers[target] = Math.asin(a);
      return;
    case 46 satisfies typeof Op.Acos:
      registers[target] = Math.acos(a);
      return;
    case 47 satisfies typeof Op.Atan:
      registers[target] = Math.atan(a);
      return;
    case 48 satisfies typeof Op.Sinh:
      registers[target] = Math.sinh(a);
      return;
    case 49 satisfies typeof Op.Cosh:
      registers[target] = Math.cosh(a);
      return;
    case 50 satisfies typeof Op.Tanh:
      registers[target] = Math.tanh(a);
      return;
    case 51 satisfies typeof Op.Asinh:
      registers[target] = Math.asinh(a);
      return;
    case 52 satisfies typeof Op.Acosh:
      registers[target] = Math.acosh(a);
      return;
    case 53 satisfies typeof Op.Atanh:
      registers[target] = Math.atanh(a);
      return;
    case 54 satisfies typeof Op.Abs:
      registers[target] = Math.abs(a);
      return;
    case 55 satisfies typeof Op.Sign:
      registers[target] = Math.sign(a);
      return;
    case 24 satisfies typeof Op.AtMost:
      registers[target] = compared(a, b, a <= b);
      return;
    case 25 satisfies typeof Op.Greater:
      registers[target] = compared(a, b, a > b);
      return;
    case 26 satisfies typeof Op.Less:
      registers[target] = compared(a, b, a < b);
      return;
    case 27 satisfies typeof Op.Equal:
      registers[target] = compared(a, b, a === b);
      return;
    case 28 satisfies typeof Op.Unequal:
      registers[target] = compared(a, b, a !== b);
      return;
    case 29 satisfies typeof Op.When:
      registers[target] = a === 0 ? 0 : Number.isNaN(a) ? a : b;
      return;
    case 30 satisfies typeof Op.Or:
      registers[target] = a === 0 ? compared(b, 0, b !== 0) : compared(a, 0, true);
      return;
    case 56 satisfies typeof Op.Floor:
      registers[target] = Math.floor(a);
      return;
    case 57 satisfies typeof Op.Ceil:
      registers[target] = Math.ceil(a);
      return;
    case 58 satisfies typeof Op.Heav:
      registers[target] = compared(a, 0, a >= 0);
      return;
    default:
      registers[target] = (libraryFunction(op) as Operation)(a, b);
  }
}

const scratch: Float64Array = /* @__PURE__ */ new Float64Array(2);

/** The value of an operation. One with a single operand ignores `b`. */
export function evaluate(op: number, a: number, b: number): number {
  scratch[0] = a;
  scratch[1] = b;
  operate(op, scratch, 0, 1, 0);
  return scratch[0];
}

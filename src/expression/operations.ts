/** The operations of tapes, graphs and programs: leaves, then those with two operands, those with one, and stores. */
export const Op = {
  Constant: 0,
  Unknown: 1,
  Parameter: 2,
  Time: 3,
  /** An entry of the vector that a derivative is contracted with. */
  Weight: 4,
  /** A constant that differs between equations of one shape. */
  Datum: 5,
  Imaginary: 6,
  /** A name whose meaning is settled once the whole text has been read. */
  Name: 7,

  Add: 8,
  Subtract: 9,
  Multiply: 10,
  Divide: 11,
  /** A power whose exponent is a constant that passes `isSmallInteger`. */
  IntegerPower: 12,
  Power: 13,
  Atan2: 14,
  Min: 15,
  Max: 16,
  Hypot: 17,
  /** 1 where a ≥ b, 0 where a < b. */
  AtLeast: 18,
  /** a·b, but 0 wherever a is 0, even if b is infinite. */
  Gate: 19,

  Negate: 20,
  Reciprocal: 21,
  Exp: 22,
  Expm1: 23,
  Log: 24,
  Log1p: 25,
  Log2: 26,
  Log10: 27,
  Sqrt: 28,
  Cbrt: 29,
  Sin: 30,
  Cos: 31,
  Tan: 32,
  Asin: 33,
  Acos: 34,
  Atan: 35,
  Sinh: 36,
  Cosh: 37,
  Tanh: 38,
  Asinh: 39,
  Acosh: 40,
  Atanh: 41,
  Abs: 42,
  Sign: 43,

  SetOut: 44,
  SetValue: 45,
  AddValue: 46,
} as const;

/** Bits that hold any operation's code. */
export const OP_BITS: number = 6;

export function isLeaf(op: number): boolean {
  return op < Op.Add;
}

export function isBinary(op: number): boolean {
  return op >= Op.Add && op < Op.Negate;
}

export function isStore(op: number): boolean {
  return op >= Op.SetOut;
}

/** Up to this exponent, multiplying is much faster than `Math.pow` and loses only a few units in the last place. */
const LARGEST_MULTIPLIED_POWER: number = 16;

export function isSmallInteger(exponent: number): boolean {
  return Number.isInteger(exponent) && Math.abs(exponent) <= LARGEST_MULTIPLIED_POWER;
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

/** The operation's name in lower case. For a function, this is also its name in `Math`. */
export function nameOf(op: number): string {
  return Object.keys(Op)[op].toLowerCase();
}

/** The value of an operation. One with a single operand ignores `b`. */
export function evaluate(op: number, a: number, b: number): number {
  // Only literal cases make a jump table; `satisfies` ties each to its name.
  switch (op) {
    case 8 satisfies typeof Op.Add:
      return a + b;
    case 9 satisfies typeof Op.Subtract:
      return a - b;
    case 10 satisfies typeof Op.Multiply:
      return a * b;
    case 11 satisfies typeof Op.Divide:
      return a / b;
    case 12 satisfies typeof Op.IntegerPower:
      return integerPower(a, b);
    case 13 satisfies typeof Op.Power:
      return a ** b;
    case 14 satisfies typeof Op.Atan2:
      return Math.atan2(a, b);
    case 15 satisfies typeof Op.Min:
      return Math.min(a, b);
    case 16 satisfies typeof Op.Max:
      return Math.max(a, b);
    case 17 satisfies typeof Op.Hypot:
      return Math.hypot(a, b);
    case 18 satisfies typeof Op.AtLeast:
      return a >= b ? 1 : a < b ? 0 : Number.NaN;
    case 19 satisfies typeof Op.Gate:
      return a === 0 ? 0 : a * b;
    case 20 satisfies typeof Op.Negate:
      return -a;
    case 21 satisfies typeof Op.Reciprocal:
      return 1 / a;
    case 22 satisfies typeof Op.Exp:
      return Math.exp(a);
    case 23 satisfies typeof Op.Expm1:
      return Math.expm1(a);
    case 24 satisfies typeof Op.Log:
      return Math.log(a);
    case 25 satisfies typeof Op.Log1p:
      return Math.log1p(a);
    case 26 satisfies typeof Op.Log2:
      return Math.log2(a);
    case 27 satisfies typeof Op.Log10:
      return Math.log10(a);
    case 28 satisfies typeof Op.Sqrt:
      return Math.sqrt(a);
    case 29 satisfies typeof Op.Cbrt:
      return Math.cbrt(a);
    case 30 satisfies typeof Op.Sin:
      return Math.sin(a);
    case 31 satisfies typeof Op.Cos:
      return Math.cos(a);
    case 32 satisfies typeof Op.Tan:
      return Math.tan(a);
    case 33 satisfies typeof Op.Asin:
      return Math.asin(a);
    case 34 satisfies typeof Op.Acos:
      return Math.acos(a);
    case 35 satisfies typeof Op.Atan:
      return Math.atan(a);
    case 36 satisfies typeof Op.Sinh:
      return Math.sinh(a);
    case 37 satisfies typeof Op.Cosh:
      return Math.cosh(a);
    case 38 satisfies typeof Op.Tanh:
      return Math.tanh(a);
    case 39 satisfies typeof Op.Asinh:
      return Math.asinh(a);
    case 40 satisfies typeof Op.Acosh:
      return Math.acosh(a);
    case 41 satisfies typeof Op.Atanh:
      return Math.atanh(a);
    case 42 satisfies typeof Op.Abs:
      return Math.abs(a);
    case 43 satisfies typeof Op.Sign:
      return Math.sign(a);
    default:
      throw new RangeError(`Operation ${op} has no value.`);
  }
}

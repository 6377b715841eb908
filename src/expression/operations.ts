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
  /** In a text as read: an index or a function's argument; and the start and the end of a `Form`. */
  Local: 8,
  Form: 9,
  FormEnd: 10,
  /** The value of the entry that lies so many places before it, in the same equation. */
  Reuse: 11,

  Add: 12,
  Subtract: 13,
  Multiply: 14,
  Divide: 15,
  /** A power whose exponent is a constant that passes `isSmallInteger`. */
  IntegerPower: 16,
  Power: 17,
  Atan2: 18,
  Min: 19,
  Max: 20,
  Hypot: 21,
  /** 1 where a ≥ b, 0 where a < b. */
  AtLeast: 22,
  /** b, but 0 where a is 0 and b is not finite, so that a·b is then 0. */
  Guard: 23,
  /** The other comparisons, which are also NaN if an operand is. */
  AtMost: 24,
  Greater: 25,
  Less: 26,
  Equal: 27,
  Unequal: 28,
  /** b, but 0 where a is 0, whatever b is. */
  When: 29,
  /** 1 where a is not 0, and otherwise whether b is not. */
  Or: 30,
  /** The remainder, with the sign of b. */
  Mod: 31,

  Negate: 32,
  Reciprocal: 33,
  Exp: 34,
  Expm1: 35,
  Log: 36,
  Log1p: 37,
  Log2: 38,
  Log10: 39,
  Sqrt: 40,
  Cbrt: 41,
  Sin: 42,
  Cos: 43,
  Tan: 44,
  Asin: 45,
  Acos: 46,
  Atan: 47,
  Sinh: 48,
  Cosh: 49,
  Tanh: 50,
  Asinh: 51,
  Acosh: 52,
  Atanh: 53,
  Abs: 54,
  Sign: 55,
  Floor: 56,
  Ceil: 57,
  Heav: 58,
  Erf: 59,
  Erfc: 60,
  Normcdf: 61,
  Gamma: 62,
  Lgamma: 63,
  Digamma: 64,
  Trigamma: 65,

  SetOut: 66,
  SetValue: 67,
  AddValue: 68,
} as const;

/** Bits that hold any operation's code. */
export const OP_BITS: number = 7;

export function isLeaf(op: number): boolean {
  return op < Op.Add;
}

export function isBinary(op: number): boolean {
  return op >= Op.Add && op < Op.Negate;
}

/** Whether the operation is constant between jumps. Its derivative is then zero wherever it has one. */
export function isStep(op: number): boolean {
  return op === Op.AtLeast || (op >= Op.AtMost && op <= Op.Or && op !== Op.When) || (op >= Op.Sign && op <= Op.Heav);
}

export function isStore(op: number): boolean {
  return op >= Op.SetOut;
}

/** Up to this exponent, multiplying is much faster than `Math.pow` and loses only a few units in the last place. */
const LARGEST_MULTIPLIED_POWER: number = 16;

export function isSmallInteger(exponent: number): boolean {
  return Number.isInteger(exponent) && Math.abs(exponent) <= LARGEST_MULTIPLIED_POWER;
}

/** The operation's name in lower case. For a function that `Math` has, this is its name there. */
export function nameOf(op: number): string {
  return Object.keys(Op)[op].toLowerCase();
}

/** The function that a text calls to get this operation. */
export function calledName(op: number): string {
  return op === Op.AtLeast || (op >= Op.AtMost && op <= Op.Or) ? 'if' : nameOf(op);
}

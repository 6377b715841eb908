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
  /** b, but 0 where a is 0 and b is not finite, so that a·b is then 0. */
  Guard: 19,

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

/** Applies an operation to registers. Numbers passed to a call or returned from one would each be allocated. */
export function operate(op: number, registers: Float64Array, first: number, second: number, target: number): void {
  const a = registers[first];
  const b = registers[second];
  // Only literal cases make a jump table; `satisfies` ties each to its name.
  switch (op) {
    case 8 satisfies typeof Op.Add:
      registers[target] = a + b;
      return;
    case 9 satisfies typeof Op.Subtract:
      registers[target] = a - b;
      return;
    case 10 satisfies typeof Op.Multiply:
      registers[target] = a * b;
      return;
    case 11 satisfies typeof Op.Divide:
      registers[target] = a / b;
      return;
    case 12 satisfies typeof Op.IntegerPower:
      registers[target] = integerPower(a, b);
      return;
    case 13 satisfies typeof Op.Power:
      registers[target] = a ** b;
      return;
    case 14 satisfies typeof Op.Atan2:
      registers[target] = Math.atan2(a, b);
      return;
    case 15 satisfies typeof Op.Min:
      registers[target] = Math.min(a, b);
      return;
    case 16 satisfies typeof Op.Max:
      registers[target] = Math.max(a, b);
      return;
    case 17 satisfies typeof Op.Hypot:
      registers[target] = Math.hypot(a, b);
      return;
    case 18 satisfies typeof Op.AtLeast:
      registers[target] = a >= b ? 1 : a < b ? 0 : Number.NaN;
      return;
    case 19 satisfies typeof Op.Guard:
      registers[target] = a === 0 && !Number.isFinite(b) ? 0 : b;
      return;
    case 20 satisfies typeof Op.Negate:
      registers[target] = -a;
      return;
    case 21 satisfies typeof Op.Reciprocal:
      registers[target] = 1 / a;
      return;
    case 22 satisfies typeof Op.Exp:
      registers[target] = Math.exp(a);
      return;
    case 23 satisfies typeof Op.Expm1:
      registers[target] = Math.expm1(a);
      return;
    case 24 satisfies typeof Op.Log:
      registers[target] = Math.log(a);
      return;
    case 25 satisfies typeof Op.Log1p:
      registers[target] = Math.log1p(a);
      return;
    case 26 satisfies typeof Op.Log2:
      registers[target] = Math.log2(a);
      return;
    case 27 satisfies typeof Op.Log10:
      registers[target] = Math.log10(a);
      return;
    case 28 satisfies typeof Op.Sqrt:
      registers[target] = Math.sqrt(a);
      return;
    case 29 satisfies typeof Op.Cbrt:
      registers[target] = Math.cbrt(a);
      return;
    case 30 satisfies typeof Op.Sin:
      registers[target] = Math.sin(a);
      return;
    case 31 satisfies typeof Op.Cos:
      registers[target] = Math.cos(a);
      return;
    case 32 satisfies typeof Op.Tan:
      registers[target] = Math.tan(a);
      return;
    case 33 satisfies typeof Op.Asin:
      registers[target] = Math.asin(a);
      return;
    case 34 satisfies typeof Op.Acos:
      registers[target] = Math.acos(a);
      return;
    case 35 satisfies typeof Op.Atan:
      registers[target] = Math.atan(a);
      return;
    case 36 satisfies typeof Op.Sinh:
      registers[target] = Math.sinh(a);
      return;
    case 37 satisfies typeof Op.Cosh:
      registers[target] = Math.cosh(a);
      return;
    case 38 satisfies typeof Op.Tanh:
      registers[target] = Math.tanh(a);
      return;
    case 39 satisfies typeof Op.Asinh:
      registers[target] = Math.asinh(a);
      return;
    case 40 satisfies typeof Op.Acosh:
      registers[target] = Math.acosh(a);
      return;
    case 41 satisfies typeof Op.Atanh:
      registers[target] = Math.atanh(a);
      return;
    case 42 satisfies typeof Op.Abs:
      registers[target] = Math.abs(a);
      return;
    case 43 satisfies typeof Op.Sign:
      registers[target] = Math.sign(a);
      return;
    default:
      throw new RangeError(`Operation ${op} has no value.`);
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

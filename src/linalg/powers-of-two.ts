// Scaling by a power of two causes no rounding. These read a number's exponent from its bits: logarithms cost far more.

const bits: DataView = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));
const EXPONENT_BIAS: number = 1023;
/** The bits of the fraction in the high word of a double. */
const FRACTION_BITS: number = 20;
const KEPT_BITS: number = 4;

/** The steps of `roughLog` in a factor of two. */
export const LOG_UNIT: number = 1 << KEPT_BITS;

/** A whole number near LOG_UNIT·log₂|x|, or −∞ for 0. */
export function roughLog(x: number): number {
  if (x === 0) return Number.NEGATIVE_INFINITY;
  bits.setFloat64(0, Math.abs(x), true);
  return (bits.getInt32(4, true) >> (FRACTION_BITS - KEPT_BITS)) - EXPONENT_BIAS * LOG_UNIT;
}

/** The power of two that brings a positive x into [1, 2), or as near as a normal number can. */
export function normalizer(x: number): number {
  bits.setFloat64(0, x, true);
  const biased = Math.max(1, 2 * EXPONENT_BIAS - (bits.getInt32(4, true) >> FRACTION_BITS));
  bits.setFloat64(0, 0, true);
  bits.setInt32(4, biased << FRACTION_BITS, true);
  return bits.getFloat64(0, true);
}

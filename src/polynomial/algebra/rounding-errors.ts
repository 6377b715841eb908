/** 2²⁷ + 1, which splits a double into halves whose products are exact (Dekker, 1971). */
const SPLITTER: number = 134217729;

/** Exactly what rounding leaves out of a + b. */
export function lostInSum(a: number, b: number): number {
  const added = a + b - a;
  return a - (a + b - added) + (b - added);
}

/** Exactly what rounding leaves out of a·b. */
export function lostInProduct(a: number, b: number): number {
  const aHigh = highHalf(a);
  const bHigh = highHalf(b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

function highHalf(value: number): number {
  const spread = SPLITTER * value;
  return spread - (spread - value);
}

import type { Polynomial } from '../../expression/types.js';

/** A polynomial at one point. */
export interface Value {
  readonly modulus: number;
  /** The sum of the moduli of the terms, against which rounding is measured. */
  readonly termSize: number;
}

/** For checks at a few points. The point is interleaved. */
export function valueAt(terms: Polynomial, x: ArrayLike<number>): Value {
  let [sumRe, sumIm, termSize] = [0, 0, 0];
  for (const term of terms) {
    let { re, im } = term;
    term.exponents.forEach((exponent, j): void => {
      for (let k = 0; k < exponent; k++)
        [re, im] = [re * x[2 * j] - im * x[2 * j + 1], re * x[2 * j + 1] + im * x[2 * j]];
    });
    [sumRe, sumIm, termSize] = [sumRe + re, sumIm + im, termSize + Math.hypot(re, im)];
  }
  return { modulus: Math.hypot(sumRe, sumIm), termSize };
}

import type { Polynomial } from '../../expression/types.js';

/** A polynomial at one point. */
export interface Value {
  readonly modulus: number;
  /** The sum of the moduli of the terms, against which rounding is measured. */
  readonly termSize: number;
}

/** For checks at a few points. The point is interleaved. */
export function valueAt(terms: Polynomial, x: ArrayLike<number>): Value {
  let sumRe = 0;
  let sumIm = 0;
  let termSize = 0;
  for (let k = 0; k < terms.length; k++) {
    const { exponents } = terms[k];
    let { re, im } = terms[k];
    for (let j = 0; j < exponents.length; j++) {
      for (let power = exponents[j]; power > 0; power--) {
        const next = re * x[2 * j] - im * x[2 * j + 1];
        im = re * x[2 * j + 1] + im * x[2 * j];
        re = next;
      }
    }
    sumRe += re;
    sumIm += im;
    termSize += Math.hypot(re, im);
  }
  return { modulus: Math.hypot(sumRe, sumIm), termSize };
}

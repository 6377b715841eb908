import type { Routine } from './routine.js';

/** 2²⁷ + 1, which splits a double into halves whose products are exact (Dekker, 1971). */
const SPLITTER: number = 134217729;

/**
 * Residuals as if computed in twice the working precision: beside each monomial goes its rounding error, and sums are
 * compensated (Ogita, Rump and Oishi, "Accurate sum and dot product", 2005). Newton's method then converges to the last
 * digit of an ill-conditioned root.
 */
export class PreciseResidual {
  /** (target, left, right) for each monomial, as positions in memory. */
  private readonly steps: Int32Array;
  /** The exact monomials less the rounded ones in memory. */
  private readonly errors: Float64Array;
  /** A complex sum, and then its error. */
  private readonly sum: Float64Array = new Float64Array(4);

  constructor(
    monomials: Routine,
    private readonly termSlot: Int32Array,
    private readonly termStart: Int32Array,
  ) {
    this.steps = Int32Array.from(
      monomials.flatMap(({ target, products: [[left, right]] }): number[] => [2 * target, 2 * left, 2 * right]),
    );
    this.errors = new Float64Array(2 * (termStart.length + monomials.length));
  }

  /** `memory` holds the rounded monomials. The higher powers are small where precision matters, and are not refined. */
  evaluate(memory: Float64Array, series: readonly Float64Array[], powers: Float64Array, out: Float64Array): void {
    const { errors, sum, termSlot, termStart } = this;
    const constant = series[0];
    this.findMonomialErrors(memory);
    for (let i = 0; i + 1 < termStart.length; i++) {
      sum[0] = sum[1] = sum[2] = sum[3] = 0;
      let smallRe = 0;
      let smallIm = 0;
      for (let k = 2 * termStart[i]; k < 2 * termStart[i + 1]; k += 2) {
        const slot = 2 * termSlot[k >> 1];
        if (constant[k] !== 0 || constant[k + 1] !== 0) addProduct(sum, constant, k, memory, slot);
        let re = 0;
        let im = 0;
        for (let p = 1; p < series.length; p++) {
          const weights = series[p];
          re += weights[k] * powers[2 * p - 2] - weights[k + 1] * powers[2 * p - 1];
          im += weights[k] * powers[2 * p - 1] + weights[k + 1] * powers[2 * p - 2];
        }
        smallRe += re * memory[slot] - im * memory[slot + 1];
        smallIm += re * memory[slot + 1] + im * memory[slot];
        smallRe += constant[k] * errors[slot] - constant[k + 1] * errors[slot + 1];
        smallIm += constant[k] * errors[slot + 1] + constant[k + 1] * errors[slot];
      }
      out[2 * i] = sum[0] + (sum[2] + smallRe);
      out[2 * i + 1] = sum[1] + (sum[3] + smallIm);
    }
  }

  private findMonomialErrors(memory: Float64Array): void {
    const { steps, errors, sum } = this;
    for (let at = 0; at < steps.length; at += 3) {
      const target = steps[at];
      const a = steps[at + 1];
      const b = steps[at + 2];
      sum[0] = sum[1] = sum[2] = sum[3] = 0;
      addProduct(sum, memory, a, memory, b);
      errors[target] =
        sum[2] +
        (memory[a] * errors[b] - memory[a + 1] * errors[b + 1]) +
        (errors[a] * memory[b] - errors[a + 1] * memory[b + 1]);
      errors[target + 1] =
        sum[3] +
        (memory[a] * errors[b + 1] + memory[a + 1] * errors[b]) +
        (errors[a] * memory[b + 1] + errors[a + 1] * memory[b]);
    }
  }
}

/** Adds the complex product u[a]·v[b] to `sum`, and every rounding error to the error beside it. */
function addProduct(sum: Float64Array, u: Float64Array, a: number, v: Float64Array, b: number): void {
  // The four real products: re·re and −im·im for the real part, re·im and im·re for the imaginary.
  for (let k = 0; k < 4; k++) {
    const part = k & 1;
    const side = k >> 1;
    const left = k === 2 ? -u[a + side] : u[a + side];
    if (left === 0) continue;
    const right = v[b + (part ^ side)];
    const product = left * right;
    const leftHigh = SPLITTER * left - (SPLITTER * left - left);
    const rightHigh = SPLITTER * right - (SPLITTER * right - right);
    const leftLow = left - leftHigh;
    const rightLow = right - rightHigh;
    const productError =
      leftHigh * rightHigh - product + leftHigh * rightLow + leftLow * rightHigh + leftLow * rightLow;
    const before = sum[part];
    const total = before + product;
    const added = total - before;
    sum[part] = total;
    sum[part + 2] += before - (total - added) + (product - added) + productError;
  }
}

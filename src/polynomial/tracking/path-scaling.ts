import { modulusAt } from '../../linalg/complex-vector.js';
import { powerOfTwo } from '../algebra/scaling.js';
import type { PolynomialEvaluator } from '../evaluation/evaluator.js';
import type { Contour } from './path-model.js';

/** Coefficients as polynomials in t: entry p holds, interleaved, each term's coefficient of tᵖ. */
export type Series = readonly Float64Array[];

/**
 * The units in which a path is being tracked: xⱼ = yⱼ·2^units[j], and each equation divided by its largest term. They
 * are folded into the evaluator's coefficients, exactly, so nothing overflows however far the path goes.
 */
export class PathScaling {
  readonly units: Int32Array;
  /** log₂ of the modulus of each coefficient of the series. */
  logSizes: readonly Float64Array[] = [];
  /** log₂ of each monomial at x = 2^units. */
  private readonly shifts: Float64Array;

  constructor(readonly evaluator: PolynomialEvaluator) {
    this.units = new Int32Array(evaluator.size);
    this.shifts = new Float64Array(evaluator.termStart[evaluator.size]);
  }

  load(series: Series): void {
    for (const [p, values] of series.entries()) this.evaluator.unscaledSeries[p].set(values);
    this.logSizes = series.map(
      (values): Float64Array =>
        Float64Array.from(this.shifts, (_, k): number => Math.log2(Math.hypot(values[2 * k], values[2 * k + 1]))),
    );
  }

  /** Changes units so that each unknown in y has modulus near 1, but for those that are `ignored`. */
  fit(y: Float64Array, t: number, ignored: Uint8Array): void {
    const { units } = this;
    for (let j = 0; j < units.length; j++) {
      const shift = Math.round(Math.log2(modulusAt(y, j)));
      if (ignored[j] || !Number.isFinite(shift)) continue;
      units[j] += shift;
      y[2 * j] *= powerOfTwo(-shift);
      y[2 * j + 1] *= powerOfTwo(-shift);
    }
    this.apply(t);
  }

  /** Puts `units` into effect, for use near t. */
  apply(t: number): void {
    const { evaluator, logSizes, shifts, units } = this;
    const { termStart, termScales } = evaluator;
    const logT = Math.log2(t);
    evaluator.sumOverExponents(units, shifts);
    for (let i = 0; i < units.length; i++) {
      const first = termStart[i];
      const end = termStart[i + 1];
      let top = -Infinity;
      for (let p = 0; p < logSizes.length; p++)
        top = Math.max(top, largestSum(logSizes[p], shifts, first, end) + p * logT);
      const row = Math.round(top) | 0;
      for (let k = first; k < end; k++) termScales[2 * k] = termScales[2 * k + 1] = powerOfTwo((shifts[k] | 0) - row);
    }
    evaluator.scaleSeries();
  }

  /** t = scale·u */
  line(scale: number): Contour {
    return (u): void => this.setCoefficientsAt(scale * u, 0, scale, 0);
  }

  /** t = start·e^(−u) */
  geometric(start: number): Contour {
    return (u): void => {
      const t = start * Math.exp(-u);
      this.setCoefficientsAt(t, 0, -t, 0);
    };
  }

  /** t = radius·e^(iu) */
  circle(radius: number): Contour {
    return (u): void => {
      const re = radius * Math.cos(u);
      const im = radius * Math.sin(u);
      this.setCoefficientsAt(re, im, -im, re);
    };
  }

  /** Sets the coefficients at t = re + i·im, where dt/du is the given rate. */
  private setCoefficientsAt(re: number, im: number, rateRe: number, rateIm: number): void {
    const { powers, powerRates } = this.evaluator;
    let lowerRe = 1;
    let lowerIm = 0;
    for (let k = 0, p = 1; k < powers.length; k += 2, p++) {
      powerRates[k] = p * (lowerRe * rateRe - lowerIm * rateIm);
      powerRates[k + 1] = p * (lowerRe * rateIm + lowerIm * rateRe);
      powers[k] = lowerRe * re - lowerIm * im;
      powers[k + 1] = lowerRe * im + lowerIm * re;
      lowerRe = powers[k];
      lowerIm = powers[k + 1];
    }
    this.evaluator.sumSeries();
  }
}

function largestSum(a: Float64Array, b: Float64Array, first: number, end: number): number {
  let most = -Infinity;
  for (let k = first; k < end; k++) if (a[k] + b[k] > most) most = a[k] + b[k];
  return most;
}

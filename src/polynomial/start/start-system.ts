import type { Polynomial } from '../../expression/types.js';
import type { Supports } from '../algebra/exponents.js';
import { degreeOf, type Exponents } from '../algebra/exponents.js';
import type { Series } from '../tracking/path-scaling.js';
import type { SegmentTracker } from '../tracking/segment-tracker.js';

/** A homotopy whose roots at t = 1 are known, and whose equations at t = 0 are those to be solved. */
export interface StartSystem {
  readonly supports: Supports;
  readonly series: Series;
  /** Writes the root at t = 1 of the path with this number. Returns false if tracking to it failed. */
  findStart(path: number, tracker: SegmentTracker, out: Float64Array): boolean;
}

/**
 * The series of (1 − t)·F + t·G. Each support begins with the terms of F, in order. G has the coefficient modulus·e^(iθ) where an
 * angle θ is given. Random angles do the work of the γ trick: with probability 1, no two paths meet while t > 0.
 */
export function linearSeries(
  target: readonly Polynomial[],
  angles: readonly (readonly (number | undefined)[])[],
  modulus: (equation: number, term: number) => number = (): number => 1,
): Series {
  const constant: number[] = [];
  const slope: number[] = [];
  angles.forEach((row, i): void => {
    row.forEach((angle, k): void => {
      const { re, im } = target[i][k] ?? { re: 0, im: 0 };
      constant.push(re, im);
      if (angle === undefined) slope.push(-re, -im);
      else slope.push(modulus(i, k) * Math.cos(angle) - re, modulus(i, k) * Math.sin(angle) - im);
    });
  });
  return [new Float64Array(constant), new Float64Array(slope)];
}

/** With a constant term in every equation, paths also reach the roots that have zero coordinates (Li and Wang, 1996). */
export function supportsWithConstants(equations: readonly Polynomial[]): Supports {
  return equations.map((terms): Exponents[] => {
    const support = terms.map(({ exponents }): Exponents => exponents);
    return support.some((monomial): boolean => degreeOf(monomial) === 0)
      ? support
      : [...support, equations.map((): number => 0)];
  });
}

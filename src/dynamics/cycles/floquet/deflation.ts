import { norm, scaleInto } from '../../../linalg/vector.js';
import { reflect } from './matrices.js';
import { type Polar, productEigenvalues } from './product-eigenvalues.js';

/** The eigenvalues of a monodromy matrix, with the trivial one set apart. */
export interface Separated {
  readonly trivial: number;
  /** Largest first. */
  readonly others: Polar[];
}

/** A second multiplier this near to 1 may have been mixed up with the trivial one. */
const ENTANGLED: number = 0.1;

/**
 * Takes the eigenvalue nearest to 1 for the trivial one. Near a fold two meet in a Jordan block, and each has only half
 * the digits; but their product has all, and is the other multiplier.
 */
export function separateAfter(factors: readonly Float64Array[], n: number): Separated | undefined {
  const all = productEigenvalues(factors, n);
  if (!all) return undefined;
  const offset = ({ log, angle }: Polar): number => Math.hypot(log, angle);
  const [first, second, ...rest] = all.sort((a, b) => offset(a) - offset(b));
  const paired = offset(second) < ENTANGLED && first.angle === -second.angle;
  const product = { log: first.log + second.log, angle: 0 };
  const real = ({ log, angle }: Polar): number => Math.exp(log) * Math.cos(angle);
  return {
    trivial: paired ? real(first) + real(second) - real(product) : real(first),
    others: [paired ? product : second, ...rest].sort((a, b) => b.log - a.log),
  };
}

/**
 * Splits each factor into its parts along and across the orbit's velocity, which is the trivial eigenvector, and
 * overwrites it. `velocities` are those before each factor. That has the velocities' own small errors, but survives near
 * a homoclinic orbit or a canard, where the eigenvalues of the whole have no digits left.
 */
export function separateBefore(factors: readonly Float64Array[], velocities: Float64Array[]): Separated | undefined {
  const n = velocities[0].length;
  // Each becomes the w for which I − w·wᵀ takes it to the first axis.
  for (const w of velocities) {
    w[0] += w[0] > 0 ? norm(w) : -norm(w);
    scaleInto(Math.SQRT2 / norm(w), w, w);
  }
  let trivial = 1;
  for (const [k, factor] of factors.entries()) {
    reflect(factor, velocities[k], n, 1);
    reflect(factor, velocities[(k + 1) % factors.length], 1, n);
    trivial *= factor[0];
    for (let a = 1; a < n; a++) factor.copyWithin((a - 1) * (n - 1), a * n + 1, (a + 1) * n);
  }
  const others = productEigenvalues(factors, n - 1);
  return others && { trivial, others };
}

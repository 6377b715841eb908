import type { Polynomial } from '../expression/types.js';
import { modulusAt } from '../linalg/complex-vector.js';
import type { Work } from '../tracker/events.js';
import { dualDimension } from './local-dimension.js';
import type { FiniteEnd } from './outcome.js';
import { powerOfTwo, rescale } from './scaling.js';

/** `undecided`: the test would take too long. `contradictory`: the multiplicity is not the number of paths. */
export type Verdict = 'isolated' | 'on-curve' | 'undecided' | 'contradictory';

/** The least and the greatest size below which a scaled derivative counts as zero. */
const FINEST_RANK: number = 1e-10;
const COARSEST_RANK: number = 1e-4;
/** Derivatives at a root are in error by about this many times as much as the root. */
const ERROR_GROWTH: number = 1e3;
/** A place along a segment at which no isolated root is likely to lie. */
const ARBITRARY_SHARE: number = 1 / Math.E;
/** The dual space may pass the count of paths by this much before it is taken to be infinite, in case some were lost. */
const SPARE_DIMENSIONS: number = 2;

/**
 * Tells a multiple root from a point of a solution curve. As many paths end at an isolated root as its multiplicity.
 */
export function* judgeSingularPoint(
  equations: readonly Polynomial[],
  { x, error }: FiniteEnd,
  paths: number,
): Work<Verdict, never> {
  const units = localUnits(equations, x);
  const root = Float64Array.from(x, (part, k): number => part * powerOfTwo(-units[k >> 1]));
  const scaled = equations.map((terms): Polynomial => rescale(terms, units));
  const blur = Math.max(...error.map((bound, j): number => bound * powerOfTwo(-units[j])));
  const tolerance = Math.min(COARSEST_RANK, Math.max(FINEST_RANK, ERROR_GROWTH * blur));
  const dimension = yield* dualDimension(scaled, root, paths + SPARE_DIMENSIONS, tolerance);
  if (dimension === undefined) return 'undecided';
  // One equation that is not identically zero has no solution curves.
  if (dimension === Infinity) return equations.length > 1 || equations[0].length === 0 ? 'on-curve' : 'contradictory';
  return dimension === paths && paths > 1 ? 'isolated' : 'contradictory';
}

/**
 * Units in which every unknown has its full say in the rank: its own size, or 1 if it is zero, raised until one of its
 * terms is the largest of its equation. An unknown that is small only by cancellation would otherwise seem absent.
 */
function localUnits(equations: readonly Polynomial[], x: readonly number[]): number[] {
  const units = equations.map((_, j): number => Math.round(Math.log2(modulusAt(x, j) || 1)));
  units.forEach((_, j): void => {
    let room = Infinity;
    for (const { re, im, exponents } of equations.flatMap((terms): Polynomial => rescale(terms, units))) {
      if (exponents[j] > 0) room = Math.min(room, -Math.log2(Math.hypot(re, im)) / exponents[j]);
    }
    if (room >= 1 && room < Infinity) units[j] += Math.floor(room);
  });
  return units;
}

/** Whether the straight line from x to one of the `others` consists of roots, so that x is not isolated. */
export function joinsByLine(
  equations: readonly Polynomial[],
  x: readonly number[],
  others: readonly (readonly number[])[],
): boolean {
  return others.some((other): boolean => {
    const between = x.map((part, k): number => part + ARBITRARY_SHARE * (other[k] - part));
    return equations.every((terms): boolean => vanishesAt(terms, between));
  });
}

function vanishesAt(terms: Polynomial, x: readonly number[]): boolean {
  let [sumRe, sumIm, size] = [0, 0, 0];
  for (const term of terms) {
    let { re, im } = term;
    term.exponents.forEach((exponent, j): void => {
      for (let k = 0; k < exponent; k++)
        [re, im] = [re * x[2 * j] - im * x[2 * j + 1], re * x[2 * j + 1] + im * x[2 * j]];
    });
    [sumRe, sumIm, size] = [sumRe + re, sumIm + im, size + Math.hypot(re, im)];
  }
  return Math.hypot(sumRe, sumIm) <= FINEST_RANK * size;
}

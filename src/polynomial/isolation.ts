import type { Polynomial } from '../expression/types.js';
import { modulusAt } from '../linalg/complex-vector.js';
import type { Work } from '../tracker/events.js';
import { dualDimension } from './local-dimension.js';
import type { FiniteEnd } from './outcome.js';
import { powerOfTwo, rescale } from './scaling.js';

/** The least and the greatest size below which a scaled derivative counts as zero. */
const FINEST_RANK: number = 1e-10;
const COARSEST_RANK: number = 1e-4;
/** Derivatives at a root are in error by about this many times as much as the root. */
const ERROR_GROWTH: number = 1e3;
/** The dual space may pass the count of paths by this much before it is taken to be infinite, in case some were lost. */
const SPARE_DIMENSIONS: number = 2;

/**
 * Tells a multiple root from a point of a solution curve. As many paths end at an isolated root as its multiplicity.
 * A number is a multiplicity that contradicts the count of paths.
 */
export function* judgeSingularPoint(
  equations: readonly Polynomial[],
  { x, error }: FiniteEnd,
  paths: number,
): Work<'isolated' | 'on-curve' | 'undecided' | number, never> {
  if (equations.length === 1 && paths > 1) return 'isolated';
  const units = error.map((_, j): number => Math.round(Math.log2(modulusAt(x, j) || 1)));
  const root = Float64Array.from(x, (part, k): number => part * powerOfTwo(-units[k >> 1]));
  const scaled = equations.map((terms): Polynomial => rescale(terms, units));
  const blur = Math.max(...error.map((bound, j): number => bound * powerOfTwo(-units[j])));
  const tolerance = Math.min(COARSEST_RANK, Math.max(FINEST_RANK, ERROR_GROWTH * blur));
  const dimension = yield* dualDimension(scaled, root, paths + SPARE_DIMENSIONS, tolerance);
  if (dimension === undefined) return 'undecided';
  if (dimension === Infinity) return 'on-curve';
  return dimension === paths ? 'isolated' : dimension;
}

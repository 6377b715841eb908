import { timesPowerOfTwo } from '../algebra/scaling.js';
import type { FailedEnd, FiniteEnd } from '../tracking/outcome.js';

/** The paths that end at one point, and that point. */
export interface Endpoint {
  readonly paths: readonly number[];
  readonly end: FiniteEnd;
}

/** Why a path cannot be accounted for. */
export const REASONS = {
  lost: 'It could not be followed to a root or to infinity.',
  joinedDiverging: 'It ran together with another path on the way to infinity.',
  joinedAtRoot: 'It ran into another path, and ended at the same regular root.',
  contradictory:
    'It ended at a nearly singular point whose multiplicity is not the number of paths that reach it. ' +
    'Several solutions may lie too close together there for double precision.',
  imprecise: 'It ended at a singular point that rounding blurs too much to tell whether it is isolated.',
  undecided: 'It ended at a point too singular to tell whether it lies on a solution curve.',
  unfinished: 'It ended at a singular point, which cannot be told from a solution curve while paths are missing.',
  unpaired: 'It ended at a complex point whose conjugate was not found, though the equations are real.',
  outOfRange: 'It ended at a solution that is out of the range of double precision.',
} as const;

export type Cause = keyof typeof REASONS;

/** A path that cannot be accounted for. */
export interface FailedPath extends Omit<FailedEnd, 'kind'> {
  readonly path: number;
  readonly cause: Cause;
}

/** What all the paths come to, in the plan's units. */
export interface Classification {
  readonly roots: Endpoint[];
  readonly onCurves: Endpoint[];
  readonly failures: FailedPath[];
  atInfinity: number;
  /** Paths that end where a denominator is zero. */
  atPoles: number;
}

export function emptyClassification(): Classification {
  return { roots: [], onCurves: [], failures: [], atInfinity: 0, atPoles: 0 };
}

/** Counts the paths to a point as failed. */
export function lose({ failures }: Classification, { paths, end }: Endpoint, cause: Cause): void {
  for (const path of paths) failures.push({ path, t: 0, x: end.x, cause });
}

/** The spread of ends that are taken for one. */
export function widestSpread(ends: readonly FiniteEnd[]): FiniteEnd['spread'] {
  let widest: FiniteEnd['spread'];
  for (const { spread } of ends) widest = spread?.map((size, j): number => Math.max(size, widest?.[j] ?? 0)) ?? widest;
  return widest;
}

/** The end with each unknown multiplied by 2 to its shift. */
export function inUnits(end: FiniteEnd, shifts: readonly number[]): FiniteEnd {
  const scaled = (sizes: readonly number[]): number[] => sizes.map((size, j) => timesPowerOfTwo(size, shifts[j]));
  return {
    ...end,
    x: end.x.map((part, k): number => timesPowerOfTwo(part, shifts[k >> 1])),
    error: scaled(end.error),
    spread: end.spread && scaled(end.spread),
  };
}

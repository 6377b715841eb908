import type { Cost } from '../../linalg/cost.js';

/** A finite end, in the plan's units. */
export interface FiniteEnd {
  /** A singular end is a multiple root or a point of a solution curve: gathering tells which. */
  readonly kind: 'regular' | 'singular';
  /** Interleaved. */
  readonly x: readonly number[];
  /** A bound on the error of each unknown. */
  readonly error: readonly number[];
  /**
   * How far each unknown is from a singular end when rounding takes over. Distinct roots that near would look the
   * same, and the end would be their mean. Absent if the path never met rounding.
   */
  readonly spread?: readonly number[];
  readonly residual: number;
  /** The turns that a loop about t = 0 took to close. At least this many paths share the end. */
  readonly turns: number;
  /** For a singular end, the direction in which each unknown comes in. Paths that differ in it have not run together. */
  readonly approach?: { readonly x: readonly number[]; readonly error: readonly number[] };
}

/** A path that was lost, with its last good point. */
export interface FailedEnd {
  readonly kind: 'failed';
  readonly t: number;
  readonly x: readonly number[];
  /** log₂ of the unknowns' sizes where the path was about to turn, if it was. */
  readonly turn?: readonly number[];
  /** A guess at its end, if only rounding kept it from there. */
  readonly limit?: readonly number[];
}

/** Where a path ended. */
export type PathEnd = FiniteEnd | FailedEnd | { readonly kind: 'infinite' };

/** What tracking one path found. Plain data. */
export interface PathOutcome {
  readonly path: number;
  readonly end: PathEnd;
  /** The point where the endgame began; empty if it was not reached. Two paths that share it have run together. */
  readonly waypoint: readonly number[];
  readonly steps: number;
}

/** The outcomes of a range of paths. Plain data. */
export interface TrackedPaths {
  readonly version: 1;
  readonly outcomes: readonly PathOutcome[];
  readonly cost: Cost;
}

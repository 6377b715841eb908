import type { Cost } from '../../linalg/cost.js';

/** A finite end, in the plan's units. */
export interface FiniteEnd {
  /** A singular end is a multiple root or a point of a solution curve: gathering tells which. */
  readonly kind: 'regular' | 'singular';
  /** Interleaved. */
  readonly x: readonly number[];
  /** A bound on the error of each unknown. */
  readonly error: readonly number[];
  readonly residual: number;
  /** The turns that a loop about t = 0 took to close. At least this many paths share the end. */
  readonly turns: number;
}

/** Where a path ended. A failed one gives its last good point. */
export type PathEnd =
  | FiniteEnd
  | { readonly kind: 'infinite' }
  | { readonly kind: 'failed'; readonly t: number; readonly x: readonly number[] };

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

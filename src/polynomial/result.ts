import type { Warning } from '../core/warning.js';
import type { Cost } from '../linalg/cost.js';
import type { Values } from '../systems/names.js';

/** A point with complex coordinates, in the order of the system's variables. */
export interface ComplexPoint {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** An isolated root of a polynomial system. */
export interface PolynomialRoot extends ComplexPoint {
  /** Whether the imaginary parts are zero to within `error`. If so they are given as exactly 0. */
  readonly real: boolean;
  /** Whether the Jacobian is singular here (`multiplicity` above 1), or so nearly that about half the digits are lost. */
  readonly singular: boolean;
  readonly multiplicity: number;
  /** The largest |Fᵢ| as a share of the sum of the moduli of its terms, so that no scaling changes it. */
  readonly residual: number;
  /**
   * An estimate of the largest error in any coordinate, including what rounding the coefficients causes. For a multiple
   * root that is in doubt it takes in all the distinct roots that the point may stand for, whose mean is known far better.
   */
  readonly error: number;
  /** Whether the root is real and inside the domain. Absent if neither the options nor the text state one. */
  readonly inDomain?: boolean;
  /** A real root by the unknowns' names. It is left out of copies and of JSON. */
  readonly values?: Values;
}

/** Where the paths went. The four counts add up to the number of paths. */
export interface PathAccount {
  /** Ended at an isolated root: the sum of the multiplicities. */
  readonly finite: number;
  /** Diverged, or ended where a denominator is zero. */
  readonly atInfinity: number;
  /** Ended on a curve or surface of solutions. */
  readonly onCurve: number;
  /** Lost, or left untracked by a cancellation. Each may hide a root. */
  readonly failed: number;
}

/** A path whose end is not known, with its last good point. */
export interface PathFailure extends ComplexPoint {
  readonly path: number;
  readonly t: number;
  readonly reason: string;
}

/** What {@link solveAll} found. */
export interface AllRootsResult {
  /** Whether every path is accounted for, so that no isolated root is missing. */
  readonly ok: boolean;
  readonly status: 'converged' | 'incomplete' | 'cancelled';
  readonly message: string;
  /** `not-isolated` where there are solution curves, and `possible-cluster` where a multiple root may be several. */
  readonly warnings: Warning[];
  readonly variables: readonly string[];
  /** Every isolated root, once: the real ones first, each kind in ascending order. */
  readonly solutions: PolynomialRoot[];
  /** Points found on curves or surfaces of solutions. They are samples, and change with the seed. */
  readonly curvePoints: ComplexPoint[];
  readonly failures: PathFailure[];
  /** The number of paths. */
  readonly paths: number;
  readonly account: PathAccount;
  /** Where the paths began. `none` means that the equations needed no paths. */
  readonly start: 'total-degree' | 'polyhedral' | 'parameter' | 'none';
  readonly seed: number | string;
  readonly cost: Cost;
}

/** The number of paths is known, and tracking begins. */
export interface RootPlanEvent extends Pick<AllRootsResult, 'paths' | 'start'> {
  readonly type: 'plan';
}

/** A path has ended. This is provisional: only the final result merges multiple roots, drops poles and tracks doubtful paths again. */
export interface RootPathEvent {
  readonly type: 'path';
  /** Counts from 0. */
  readonly path: number;
  /** A `singular` end is a multiple root or a point of a solution curve. */
  readonly outcome: 'regular' | 'singular' | 'infinite' | 'failed';
  /** Absent for a path to infinity. */
  readonly point?: ComplexPoint;
  readonly steps: number;
}

/** What {@link streamRoots} emits: one `plan`, a `path` for each path, and one `end`. */
export type RootEvent = RootPlanEvent | RootPathEvent | { readonly type: 'end'; readonly result: AllRootsResult };

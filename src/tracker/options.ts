import type { StepController } from '../control/controller.js';
import type { Signal } from '../core/pacer.js';
import type { Corrector } from '../correctors/corrector.js';
import type { Predictor } from '../predictors/predictor.js';
import type { Domain } from '../systems/domain.js';

/** A function whose zeros along the path are located and reported as `crossing` points. */
export interface PathCondition {
  /** Must not modify or keep x. */
  g(x: Float64Array, t: number): number;
  readonly name?: string;
  /** End the path at the first zero, with status `stopped`. Default false. */
  readonly stop?: boolean;
  /** Count only zeros where g rises (1) or falls (−1) along the path. Default: both. */
  readonly direction?: 1 | -1;
}

/** An event whose function is an equation in the names of a parsed homotopy, such as `'x + y = 1'`. */
export interface TextCondition extends Omit<PathCondition, 'g'> {
  readonly g: string;
}

/** The kinds of special point that can be looked for. */
export type Detectable = 'fold' | 'branch' | 'hopf';

/** Options of {@link track} and {@link trackPath}. */
export interface TrackOptions {
  /** Where t starts. Default 1, or for `homotopyIn` the constant's value. */
  readonly from?: number;
  /** Where t ends. Default 0. By arclength, ±Infinity sets only the first direction. */
  readonly to?: number;
  /** Default `newton()`. */
  readonly corrector?: Corrector;
  /** Default `hermite()`, or `secant()` for fixed steps of a corrector that does not factorize. */
  readonly predictor?: Predictor;
  /** A fixed size or a controller: Δt by parameter, or a length in the scaled norm. Default `adaptiveStep()`. */
  readonly step?: number | StepController;
  /** Converged means ‖H‖₂ ≤ tolerance. By default, convergence is judged against the problem's own scale. */
  readonly tolerance?: number;
  /** `'arclength'` follows the path round folds. Default `'parameter'`. */
  readonly by?: 'parameter' | 'arclength';
  /** The path ends where t leaves [lo, hi]. */
  readonly bounds?: readonly [number, number];
  /** The path ends where an unknown leaves these bounds. */
  readonly domain?: Domain;
  /** The special points to locate. */
  readonly detect?: readonly Detectable[];
  /** Give each step its count of unstable eigenvalues, for x′ = H(x, t). */
  readonly stability?: boolean;
  /** Functions g(x, t), or equations as text, whose zeros are located. */
  readonly events?: readonly (PathCondition | PathCondition['g'] | TextCondition | string)[];
  /** Values of t at which to report the path, each time that it passes them. */
  readonly at?: ArrayLike<number>;
  /** Default 10,000, or 1,000,000 for fixed steps. */
  readonly maxSteps?: number;
  /** The most corrector iterations in one attempt. Default: what suits the corrector. */
  readonly maxIterations?: number;
  /** Keep every step in the result's `path`. */
  readonly keepPath?: boolean;
  /** Emit an event for each corrector iteration. */
  readonly iterations?: boolean;
  /** Aborting ends the path with status `cancelled`. */
  readonly signal?: Signal;
}

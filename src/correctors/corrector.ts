import type { Cost } from '../linalg/cost.js';
import type { Linearization } from '../linalg/linearization.js';
import type { Block } from '../systems/block.js';
import type { Curvature } from '../systems/curvature.js';
import type { JacobianUse } from '../systems/equations.js';

/** What a corrector is told when a run begins. By arclength, t is one more unknown, with one more equation. */
export interface CorrectorProblem {
  readonly variables: number;
  readonly equations: number;
  /** The run's running cost. Evaluations and linear algebra count themselves; add only other arithmetic. */
  readonly cost: Cost;
  /** Working memory for evaluating a few rows, or a few columns, at a time. */
  block(of: 'rows' | 'columns'): Block;
}

/** Where the iteration stands. Its vectors change places between iterations: read them afresh, and keep none. */
export interface Iterate {
  /** The present iterate. Not to be modified. */
  readonly x: Float64Array;
  /** F(x). Not to be modified. */
  readonly residual: Float64Array;
  /** ‖F(x)‖ */
  readonly norm: number;
  /** Where the corrector writes the next iterate. */
  readonly next: Float64Array;
  /** F(next), once `evaluateNext` has been called; scratch space until then. */
  readonly nextResidual: Float64Array;
  /** The Jacobian at x, evaluated on the first call. It stays valid until the solve ends or asks for the next one. */
  jacobian(): Linearization;
  /** Σᵢ Fᵢ·∇²Fᵢ at x, or the same with other `weights` in place of F. */
  curvature(weights?: Float64Array): Curvature;
  /** Evaluates F at `next`, for a corrector that searches, and returns its norm. */
  evaluateNext(): number;
}

/**
 * What a corrector did.
 * - `moved`: `next` holds the next iterate.
 * - `evaluated`: the same, and `evaluateNext` has been called on it, so the loop need not.
 * - `stationary`: the method finds no way down from x.
 * - `singular`: the method's step is undefined at x.
 * - `too-slow`: at its present rate the method will not arrive within its iterations.
 */
export type Proposal = 'moved' | 'evaluated' | 'stationary' | 'singular' | 'too-slow';

/** How many iterations a corrector needs for one step along a path. */
export interface Effort {
  /** What is normal. Steps shrink when more are needed, and progress is expected within half as many. */
  readonly typical: number;
  /** When to give up on a step. `solve` and the ends of a path allow ten times this. */
  readonly limit: number;
}

/** A corrector's working memory in one run. */
export interface CorrectorRun {
  readonly effort: Effort;
  /** For a block method: how many iterations one proposal may make between checks of the full residual. */
  readonly sweep?: number;
  /** Whether the method, by a measure of its own, is making progress even if ‖F‖ shows none. */
  readonly onCourse?: boolean;
  /** For a corrector that chooses among methods: the one that it used in the latest solve. */
  readonly chosenMethod?: string;
  /** Set if `solve` may be right only to its tolerance, although the corrector factorizes. */
  readonly solvesInexactly?: boolean;
  /** Proposes the iterate after `iterations` iterations, which is 1 unless `sweep` is set. */
  propose(at: Iterate, iterations: number): Proposal;
  /** Called before each new solve. `continuing` says that it lies next to the last one, which converged. */
  restart?(continuing: boolean): void;
  /** Solves J·out = b to a relative residual, for the tracker's tangents. If it returns false, the tracker does. */
  solve?(jacobian: Linearization, b: Float64Array, out: Float64Array, tolerance: number): boolean;
}

/**
 * A method for F(x) = 0. It only proposes iterates: one shared loop tests for convergence, backs away from NaN and
 * counts. Immutable and reusable.
 */
export interface Corrector {
  readonly name: string;
  /** If false, nothing else in the run factorizes a matrix either. */
  readonly factorizes: boolean;
  /** Default: `'entries'` if it factorizes, `'products'` if not. */
  readonly jacobianUse?: JacobianUse;
  /**
   * Whether its iterates are the same in any units. It then shares the tracker's own equations, and their factors.
   * @internal
   */
  readonly scaleInvariant?: boolean;
  start(problem: CorrectorProblem): CorrectorRun;
}

/** For methods that converge quadratically. */
export const NEWTON_EFFORT: Effort = { typical: 4, limit: 20 };
/** For methods that converge linearly, at a rate set by the condition number. */
export const DESCENT_EFFORT: Effort = { typical: 200, limit: 20_000 };

export function jacobianUseOf(corrector: Corrector): JacobianUse {
  return corrector.jacobianUse ?? (corrector.factorizes ? 'entries' : 'products');
}

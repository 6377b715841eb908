import type { Cost } from '../linalg/cost.js';
import type { Linearization, StoredJacobian } from '../linalg/linearization.js';
import type { SparsePattern } from '../linalg/pattern.js';
import type { Box } from './domain.js';
import type { JacobianWriter } from './jacobian-writer.js';

/** Evaluation of some rows or columns alone, counted as that fraction. Each writes at the usual places. */
export interface PartialEvaluation {
  /** Whether a `sink` gets the entries in place of `values`. */
  readonly takesSink?: boolean;
  readonly rows?: (
    x: Float64Array,
    rows: Int32Array,
    count: number,
    out: Float64Array,
    values: Float64Array,
    sink?: JacobianWriter,
  ) => void;
  readonly columns?: (
    x: Float64Array,
    columns: Int32Array,
    count: number,
    values: Float64Array,
    sink?: JacobianWriter,
  ) => void;
}

/** F(x) = 0 as one run solves it: counted, with every derivative on offer and its own working memory. */
export interface Equations {
  readonly variables: number;
  readonly equations: number;
  readonly pattern: SparsePattern | undefined;
  readonly cost: Cost;
  /** Set if F is NaN outside this box. */
  readonly domain?: Box;
  /** Whether vectors are interleaved complex numbers. */
  readonly complex: boolean;
  /** False if Jacobians come from finite differences. */
  readonly exactJacobian: boolean;
  /** The entries of the latest Jacobian, if it has any. */
  readonly stored: StoredJacobian | undefined;
  /** How many residuals have been evaluated since the latest Jacobian. */
  readonly jacobianAge: number;
  residual(x: Float64Array, out: Float64Array): void;
  /** The Jacobian at x, where F is `residual`. Always the same object: the next call overwrites it. */
  jacobian(x: Float64Array, residual: Float64Array): Linearization;
  /** Σᵢ weightsᵢ·∇²Fᵢ at x, if the equations know it exactly. */
  hessian?(x: Float64Array, weights: Float64Array): StoredJacobian | undefined;
  partial?(): PartialEvaluation;
  /** The same equations with a Jacobian of their own, for work that needs two at once. */
  twin(): Equations;
}

/** How a corrector uses the Jacobian: by its entries, by J·v and Jᵀ·w, by J·v alone, or in `either` the first or the last way. */
export type JacobianUse = 'entries' | 'products' | 'forward-products' | 'either';

import type { CompiledHessian } from '../expression/types.js';
import type { Cost } from '../linalg/cost.js';
import type { StoredJacobian } from '../linalg/linearization.js';
import type { FactorizationFactory } from '../linalg/lu/factorization.js';
import type { SparsePattern } from '../linalg/pattern.js';
import type { Box } from './domain.js';
import type { JacobianWriter } from './jacobian-writer.js';

/**
 * H(x, t) as the numerics see it, whatever it was made from. A system is a model that ignores t. Only `residual` is
 * needed: the evaluator makes up for whatever else is missing. Sizes count real numbers.
 */
export interface Model {
  readonly variables: number;
  readonly equations: number;
  /** The Jacobian's pattern; undefined if it is dense. */
  readonly pattern?: SparsePattern;
  /** Set if the model gives NaN outside this box. */
  readonly domain?: Box;
  /** Arithmetic operations in one call of `residual`, and of `jacobian`. */
  readonly residualFlops: number;
  readonly jacobianFlops: number;
  /** Set if vectors are interleaved complex numbers: makes the storage that `jacobian` fills. */
  readonly complexStorage?: (cost: Cost) => StoredJacobian;
  /** A factorization that knows the Jacobian's structure. It must also take it with a full row and column added. */
  readonly factorization?: FactorizationFactory;
  residual(x: Float64Array, t: number, out: Float64Array): void;
  /** Writes every entry: in the pattern's order, or row by row. */
  jacobian?(x: Float64Array, t: number, values: Float64Array): void;
  /** out ← ∂H/∂t */
  dt?(x: Float64Array, t: number, out: Float64Array): void;
  /** Set if `dt` works by evaluating the equations, and so counts as a residual. */
  readonly dtEvaluates?: boolean;
  /** out ← (∂H/∂p)·direction, for the named parameters p. */
  dp?(x: Float64Array, t: number, direction: Float64Array, out: Float64Array): void;
  /** out ← J·v */
  jvp?(x: Float64Array, t: number, v: Float64Array, out: Float64Array): void;
  /** out ← Jᵀ·w */
  vjp?(x: Float64Array, t: number, w: Float64Array, out: Float64Array): void;
  /** Writes the first `count` listed rows of the residual and the Jacobian, at their usual places. */
  rows?(
    x: Float64Array,
    t: number,
    rows: Int32Array,
    count: number,
    out: Float64Array,
    values: Float64Array,
    sink?: JacobianWriter,
  ): void;
  /** Writes the first `count` listed columns of the Jacobian, at their usual places. */
  columns?(
    x: Float64Array,
    t: number,
    columns: Int32Array,
    count: number,
    values: Float64Array,
    sink?: JacobianWriter,
  ): void;
  /** Whether `rows` and `columns`, if given a `sink`, hand their entries to it and leave `values` alone. */
  readonly takesSink?: boolean;
  /** Exact second derivatives. */
  hessian?(): ModelHessian;
}

/** Σᵢ wᵢ·∇²Hᵢ, with both triangles stored. */
export interface ModelHessian extends Pick<CompiledHessian, 'pattern'> {
  evaluate(x: Float64Array, t: number, weights: Float64Array, values: Float64Array): void;
}

/** A model whose evaluations are counted: what finite differences are taken of. */
export interface CountedModel {
  readonly model: Model;
  readonly cost: Cost;
  /** Comes before every call of the model. */
  charge(flops: number): void;
  residual(x: Float64Array, t: number, out: Float64Array): void;
}

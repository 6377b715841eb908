import type { AbstractMatrix } from 'ml-matrix';
import type { JacobianWriter, MatrixLike } from './jacobian-writer.js';
import type { ParameterValues } from './parameters.js';

/** What a callback may return in place of filling `out`. */
// biome-ignore lint/suspicious/noConfusingVoidType: a callback that fills `out` returns nothing
export type VectorResult = ArrayLike<number> | AbstractMatrix | number | void;

/** What a `jacobian` callback may return in place of calling `J.set`. */
// biome-ignore lint/suspicious/noConfusingVoidType: a callback that calls `J.set` returns nothing
export type MatrixResult = MatrixLike | void;

/** The sizes and structure of equations given as functions. */
export interface Shape {
  /** The number of unknowns, or their names. */
  readonly variables: number | readonly string[];
  /** The number of equations. Default: as many as unknowns. */
  readonly equations?: number;
  /** Named constants, handed to the callbacks as `p`. */
  readonly parameters?: ParameterValues;
  /** For each equation, the unknowns that it depends on. With it, nothing of size n × n is ever stored. */
  readonly sparsity?: ArrayLike<ArrayLike<number>>;
}

/** F(x) as functions. Callbacks must not modify or keep their vectors, which are reused. */
export interface SystemDefinition extends Shape {
  /** Returns F(x), or sets every entry of `out`. */
  f(x: Float64Array, p: ParameterValues, out: Float64Array): VectorResult;
  /** Returns the Jacobian, or sets its entries in `J`. Default: finite differences. */
  jacobian?(x: Float64Array, p: ParameterValues, J: JacobianWriter): MatrixResult;
  /** J·v, for problems whose Jacobian is never formed. */
  jvp?(x: Float64Array, p: ParameterValues, v: Float64Array, out: Float64Array): VectorResult;
  /** Jᵀ·w, for problems whose Jacobian is never formed. */
  vjp?(x: Float64Array, p: ParameterValues, w: Float64Array, out: Float64Array): VectorResult;
  /** For block methods: sets `out[i]` and row i of `J` for each i in `rows`. */
  rows?(x: Float64Array, p: ParameterValues, rows: Int32Array, out: Float64Array, J: JacobianWriter): void;
  /** For block methods: sets column j of `J` for each j in `columns`. */
  columns?(x: Float64Array, p: ParameterValues, columns: Int32Array, J: JacobianWriter): void;
}

/** H(x, t) as functions. Callbacks must not modify or keep their vectors, which are reused. */
export interface HomotopyDefinition extends Shape {
  /** Returns H(x, t), or sets every entry of `out`. */
  f(x: Float64Array, t: number, out: Float64Array, p: ParameterValues): VectorResult;
  /** Returns ∂H/∂x, or sets its entries in `J`. Default: finite differences. */
  jacobian?(x: Float64Array, t: number, J: JacobianWriter, p: ParameterValues): MatrixResult;
  /** ∂H/∂t. Default: a finite difference. */
  dt?(x: Float64Array, t: number, out: Float64Array, p: ParameterValues): VectorResult;
  /** J·v, for problems whose Jacobian is never formed. */
  jvp?(x: Float64Array, t: number, v: Float64Array, out: Float64Array, p: ParameterValues): VectorResult;
  /** Jᵀ·w, for problems whose Jacobian is never formed. */
  vjp?(x: Float64Array, t: number, w: Float64Array, out: Float64Array, p: ParameterValues): VectorResult;
  /** For block methods: sets `out[i]` and row i of `J` for each i in `rows`. */
  rows?(x: Float64Array, t: number, rows: Int32Array, out: Float64Array, J: JacobianWriter, p: ParameterValues): void;
  /** For block methods: sets column j of `J` for each j in `columns`. */
  columns?(x: Float64Array, t: number, columns: Int32Array, J: JacobianWriter, p: ParameterValues): void;
}

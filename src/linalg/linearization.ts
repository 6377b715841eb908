import type { SparsePattern } from './pattern.js';

/** A linear map known by its products. Inputs are never modified, and `out` is never the input. */
export interface LinearOperator {
  readonly rows: number;
  readonly columns: number;
  /** False if `applyTranspose` is very costly, as it is by finite differences. */
  readonly transposable?: boolean;
  /** out ← J·v */
  apply(v: Float64Array, out: Float64Array): void;
  /** out ← Jᵀ·w (the conjugate transpose, for a complex J) */
  applyTranspose(w: Float64Array, out: Float64Array): void;
}

/**
 * The Jacobian J at a point, whatever its storage. Sizes count real numbers: a complex vector is interleaved.
 * Factorizations are made on first need and kept until J changes, and all work is added to the run's cost.
 */
export interface Linearization extends LinearOperator {
  /**
   * Solves J·out = b. Returns false if J is not square, not finite, or singular to working precision.
   * That verdict does not depend on how rows and columns are scaled.
   */
  solve(b: Float64Array, out: Float64Array): boolean;
  /**
   * Minimises ‖J·out − b‖² + damping·‖D·out‖² for damping > 0, where D is diag(`scale`) or the identity.
   * Returns false if there is no finite answer.
   */
  solveDamped(b: Float64Array, damping: number, out: Float64Array, scale?: Float64Array): boolean;
  /** out ← J⁺·b, the shortest least-squares solution, for any shape and rank. Returns false if J is not finite. */
  solveLeastSquares(b: Float64Array, out: Float64Array): boolean;
  /** The 2-norm of each column. */
  columnNorms(out: Float64Array): void;
}

/** A linearization whose entries are in memory. */
export interface StoredJacobian extends Linearization {
  /** Where the entries are; undefined for a dense matrix. */
  readonly pattern: SparsePattern | undefined;
  /** The entries: in the pattern's order, or row by row. Always the same array. Call `changed` after writing. */
  readonly values: Float64Array;
  /** Drops whatever was computed from the old values. */
  changed(): void;
  /** out ← |J|·|v|, entry by entry. Not counted as a product. */
  applyAbsolute(v: Float64Array, out: Float64Array): void;
  /**
   * Writes the sum of squares of each row and column, and returns true, if it has a quick way to.
   * @internal
   */
  squaredNorms?(rows: Float64Array, columns: Float64Array): boolean;
  /** Whether `solve` would reuse a factorization of the present values. */
  readonly factorized: boolean;
  /** Whether the latest factorization, of these values or of earlier ones, succeeded. */
  readonly wasRegular?: boolean;
  /** The sign of det J, factorizing if need be: 0 where `solve` would fail. A regular complex J gives 1. */
  determinantSign(): number;
  /** log |det J|, factorizing if need be. */
  logDeterminant(): number;
}

/** Whether J's values are the real entries that its shape and pattern describe. */
export function hasRealEntries(jacobian: LinearOperator): jacobian is StoredJacobian {
  const { values, pattern, rows, columns } = jacobian as Partial<StoredJacobian> & LinearOperator;
  if (pattern) return pattern.rows === rows && values?.length === pattern.rowStart[rows];
  return values?.length === rows * columns;
}

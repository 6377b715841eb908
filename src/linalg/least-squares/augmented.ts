import type { Cost } from '../cost.js';
import { columnNorms, type Entries, multiply, rowNorms, sparseEntries } from '../entries.js';
import { SquareSolver } from '../lu/square-solver.js';
import { type SparsePattern, transposeOf } from '../pattern.js';
import { perPattern } from '../per-pattern.js';
import { addScaled, maxNorm, norm } from '../vector.js';
import { type LeastSquaresMethod, type Penalty, STALE } from './method.js';

/** A share of A's entries that is small, yet far above their rounding. */
const SMALL: number = 1e-8;
/**
 * Where rank is lost, singular values below the first of these shares that leaves the system regular count as zero.
 * Its square must stand well above rounding, which would otherwise fill the null space.
 */
const CUTOFFS: readonly number[] = [1e-7, 1e-6, 1e-4];
/** Each sweep of iterated Tikhonov regularization shrinks the error in σ's direction by 1 + (σ/cutoff)². */
const MAX_SWEEPS: number = 20;
/** Sweeps end once the residual changes by less than this share of the right side. */
const SETTLED: number = 1e-14;

/** The pattern of [[P, A], [Aᵀ, −Q]] for diagonal P and Q. */
const augmentedPattern: (pattern: SparsePattern) => SparsePattern = /* @__PURE__ */ perPattern(
  (pattern): SparsePattern => {
    const { rows, columns } = pattern;
    const transposed = transposeOf(pattern);
    const size = rows + columns;
    const rowStart = new Int32Array(size + 1);
    const columnIndex = new Int32Array(size + 2 * pattern.rowStart[rows]);
    let end = 0;
    for (let i = 0; i < rows; i++) {
      columnIndex[end++] = i;
      for (let k = pattern.rowStart[i]; k < pattern.rowStart[i + 1]; k++)
        columnIndex[end++] = rows + pattern.columnIndex[k];
      rowStart[i + 1] = end;
    }
    for (let j = 0; j < columns; j++) {
      for (let k = transposed.rowStart[j]; k < transposed.rowStart[j + 1]; k++)
        columnIndex[end++] = transposed.columnIndex[k];
      columnIndex[end++] = rows + j;
      rowStart[rows + j + 1] = end;
    }
    return { rows: size, columns: size, rowStart, columnIndex };
  },
);

/**
 * Sparse least squares by LU of [[P, A], [Aᵀ, −Q]]·(r, x) = (b, 0) (Björck 1967), whose x minimises
 * ‖P^−½·(A·x − b)‖² + ‖Q^½·x‖². It is as sparse as A, dense rows included.
 */
export class AugmentedMethod implements LeastSquaresMethod {
  private readonly matrix: Entries;
  private readonly pattern: SparsePattern;
  private readonly system: Entries;
  private readonly solver: SquareSolver;
  private readonly right: Float64Array;
  private readonly solution: Float64Array;
  private version: number = STALE;

  constructor(matrix: Entries, pattern: SparsePattern, cost: Cost) {
    this.matrix = matrix;
    this.pattern = pattern;
    this.system = sparseEntries(augmentedPattern(pattern));
    this.solver = new SquareSolver(this.system, cost);
    this.right = new Float64Array(this.system.rows);
    this.solution = new Float64Array(this.system.rows);
  }

  changed(): void {
    this.version = STALE;
  }

  /** Without damping it needs full rank. */
  solve(b: Float64Array, { damping, scale, version }: Penalty, out: Float64Array): boolean {
    if (this.version !== version) {
      const { rows, columns, values } = this.matrix;
      // Any common factor between P and 1/Q gives the same x. A small one leads the pivots to A's own entries.
      const root = Math.sqrt(damping);
      const small = SMALL * maxNorm(values);
      if (damping > 0)
        this.load(
          (): number => root,
          (j): number => root * scale[j] * scale[j],
        );
      else
        this.load(
          (): number => (rows < columns ? 0 : small),
          (): number => (rows < columns ? small : 0),
        );
      this.version = version;
    }
    return this.solveLoaded(b, out);
  }

  /**
   * out ← A⁺·b at any rank. The first stage finds some minimiser, and with it the part of b that A can reach.
   * The second finds the shortest solution for that part: with no residual left, rounding cannot stir the null space.
   */
  solveDeficient(b: Float64Array, out: Float64Array): boolean {
    return CUTOFFS.some((cutoff): boolean => this.solveAbove(cutoff, b, out));
  }

  private solveAbove(cutoff: number, b: Float64Array, out: Float64Array): boolean {
    const { matrix } = this;
    const ofColumn = new Float64Array(matrix.columns);
    const ofRow = new Float64Array(matrix.rows);
    const reachable = new Float64Array(matrix.rows);
    columnNorms(matrix, ofColumn);
    rowNorms(matrix, ofRow);
    const size = maxNorm(ofColumn) || 1;
    const weight = (length: number): number => cutoff * (length > 0 ? length * (length / size) : size);
    this.load(
      (): number => cutoff * size,
      (j): number => weight(ofColumn[j]),
    );
    if (!this.sweep(b, out)) return false;
    multiply(matrix, out, reachable);
    this.load(
      (i): number => weight(ofRow[i]),
      (): number => cutoff * size,
    );
    return this.sweep(reachable, out);
  }

  private sweep(b: Float64Array, x: Float64Array): boolean {
    const residual = b.slice();
    const step = new Float64Array(x.length);
    const image = new Float64Array(b.length);
    x.fill(0);
    for (let sweeps = 0, previous = Number.POSITIVE_INFINITY; sweeps < MAX_SWEEPS; sweeps++) {
      if (!this.solveLoaded(residual, step)) return false;
      addScaled(x, 1, step, x);
      multiply(this.matrix, step, image);
      addScaled(residual, -1, image, residual);
      const change = norm(image);
      if (change <= SETTLED * norm(b) || change > previous / 2) break;
      previous = change;
    }
    return true;
  }

  private load(top: (row: number) => number, bottom: (column: number) => number): void {
    const { rows, columns, rowStart, values } = this.matrix;
    const transposed = transposeOf(this.pattern);
    const target = this.system.values;
    let end = 0;
    for (let i = 0; i < rows; i++) {
      target[end++] = top(i);
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) target[end++] = values[k];
    }
    for (let j = 0; j < columns; j++) {
      for (let k = transposed.rowStart[j]; k < transposed.rowStart[j + 1]; k++)
        target[end++] = values[transposed.source[k]];
      target[end++] = -bottom(j);
    }
    this.solver.current = false;
    this.version = STALE;
  }

  private solveLoaded(b: Float64Array, out: Float64Array): boolean {
    this.right.set(b);
    if (!this.solver.solve(this.right, this.solution)) return false;
    out.set(this.solution.subarray(this.matrix.rows));
    return true;
  }
}

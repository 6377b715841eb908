import type { Cost } from '../cost.js';
import { forEachColumn } from '../entries.js';
import { createJacobian } from '../jacobian/stored-jacobian.js';
import type { Linearization, LinearOperator } from '../linearization.js';
import type { SparsePattern } from '../pattern.js';
import { seededRandom } from '../random.js';
import { addScaled, allFinite, norm } from '../vector.js';
import { Gmres, longestRestart } from './gmres.js';
import { Lsqr } from './lsqr.js';

/** Random products that estimate the column norms of a wide operator, to about 1/√(2·PROBES) = 12%. */
const PROBES: number = 32;

/**
 * A linearization that solves by Krylov methods, from products alone. It never factorizes. With `lsqrFirst` a plain
 * solve starts with LSQR: slower than GMRES at its best, but, like gradient descent, blind to the order of the
 * equations, which can bring GMRES to a standstill.
 */
export function iterativeLinearization(
  operator: LinearOperator,
  cost: Cost,
  relativeTolerance: number = 1e-10,
  lsqrFirst: boolean = false,
): Linearization {
  return new IterativeLinearization(operator, cost, relativeTolerance, lsqrFirst);
}

class IterativeLinearization implements Linearization {
  readonly rows: number;
  readonly columns: number;
  private readonly operator: LinearOperator;
  private readonly cost: Cost;
  private readonly tolerance: number;
  /** n steps suffice in exact arithmetic; lost orthogonality takes a few times that. */
  private readonly maxIterations: number;
  private gmres: Gmres | undefined;
  private lsqr: Lsqr | undefined;
  private rowWork: Float64Array | undefined;

  constructor(
    operator: LinearOperator,
    cost: Cost,
    tolerance: number,
    private readonly lsqrFirst: boolean,
  ) {
    this.rows = operator.rows;
    this.columns = operator.columns;
    this.operator = operator;
    this.cost = cost;
    this.tolerance = tolerance;
    this.maxIterations = Math.min(4 * Math.min(this.rows, this.columns) + 20, 10_000);
  }

  get transposable(): boolean {
    return this.operator.transposable !== false;
  }

  apply(v: Float64Array, out: Float64Array): void {
    this.operator.apply(v, out);
  }

  applyTranspose(w: Float64Array, out: Float64Array): void {
    this.operator.applyTranspose(w, out);
  }

  solve(b: Float64Array, out: Float64Array): boolean {
    if (this.rows !== this.columns) return false;
    if (this.lsqrFirst && this.transposable) {
      if (this.solveDamped(b, 0, out) && this.nearlySolves(b, out, 10 * this.tolerance)) return true;
      this.cost.solves--;
    }
    this.gmres ??= new Gmres(this.rows, this.cost, longestRestart(this.rows));
    if (this.gmres.solve(this.operator, b, out, this.tolerance, this.maxIterations)) return true;
    if (!this.transposable && this.nearlySolves(b, out)) return true;
    // The second attempt belongs to the same solve.
    this.cost.solves--;
    return this.solveDamped(b, 0, out) && this.nearlySolves(b, out);
  }

  solveDamped(b: Float64Array, damping: number, out: Float64Array, scale?: Float64Array): boolean {
    this.lsqr ??= new Lsqr(this.rows, this.columns, this.cost);
    const operator = this.transposable ? this.operator : tabulate(this.operator, this.cost);
    this.lsqr.solve(operator, b, out, this.tolerance, this.maxIterations, damping, scale);
    return allFinite(out);
  }

  solveLeastSquares(b: Float64Array, out: Float64Array): boolean {
    return this.solveDamped(b, 0, out);
  }

  columnNorms(out: Float64Array): void {
    if (this.columns <= PROBES || !this.transposable) {
      forEachColumn(this.operator, (j, column): void => {
        out[j] = norm(column);
      });
      return;
    }
    // For w with independent entries of variance 1, (Jᵀw)ⱼ² has the mean ‖column j‖².
    const random = seededRandom('column norms');
    const probe = new Float64Array(this.rows);
    const product = new Float64Array(this.columns);
    out.fill(0);
    for (let k = 0; k < PROBES; k++) {
      for (let i = 0; i < probe.length; i++) probe[i] = random() < 0.5 ? -1 : 1;
      this.operator.applyTranspose(probe, product);
      for (let j = 0; j < out.length; j++) out[j] += product[j] * product[j];
    }
    for (let j = 0; j < out.length; j++) out[j] = Math.sqrt(out[j] / PROBES);
  }

  /** Half the digits asked for tell a slow or noisy solve from a system that has no solution. */
  private nearlySolves(b: Float64Array, x: Float64Array, share: number = Math.sqrt(this.tolerance)): boolean {
    this.rowWork ??= new Float64Array(this.rows);
    this.operator.apply(x, this.rowWork);
    addScaled(this.rowWork, -1, b, this.rowWork);
    return norm(this.rowWork) <= share * norm(b);
  }
}

/** The operator's nonzero entries: one sweep over its columns, where each transposed product would need its own. */
function tabulate(operator: LinearOperator, cost: Cost): LinearOperator {
  const { rows, columns } = operator;
  const starts = new Int32Array(columns + 1);
  const indices: number[] = [];
  const entries: number[] = [];
  forEachColumn(operator, (j, column): void => {
    for (let i = 0; i < rows; i++) {
      if (column[i] === 0) continue;
      indices.push(i);
      entries.push(column[i]);
    }
    starts[j + 1] = indices.length;
  });
  const pattern: SparsePattern = {
    rows: columns,
    columns: rows,
    rowStart: starts,
    columnIndex: Int32Array.from(indices),
  };
  const transposed = createJacobian(columns, rows, pattern, cost);
  transposed.values.set(entries);
  return {
    rows,
    columns,
    apply: (v, out): void => transposed.applyTranspose(v, out),
    applyTranspose: (w, out): void => transposed.apply(w, out),
  };
}

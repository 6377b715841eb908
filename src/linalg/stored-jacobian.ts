import { Matrix, QrDecomposition, SingularValueDecomposition } from 'ml-matrix';
import type { Cost } from './cost.js';
import { Lsqr } from './krylov.js';
import type { StoredJacobian } from './linearization.js';
import type { SparsePattern } from './pattern.js';
import { allFinite } from './vector.js';

/** A Jacobian of zeros, dense or with the given pattern, that adds its work to `cost`. */
export function createJacobian(
  rows: number,
  columns: number,
  pattern: SparsePattern | undefined,
  cost: Cost,
): StoredJacobian {
  return new PlainJacobian(rows, columns, pattern, cost);
}

const DENSE_LIMIT: number = 100;

class PlainJacobian implements StoredJacobian {
  readonly values: Float64Array;
  factorized: boolean = false;
  private lower: [number, number, number][] = [];
  private upper: Map<number, number>[] = [];
  private order: number[] = [];
  private sign: number = 0;

  constructor(
    readonly rows: number,
    readonly columns: number,
    readonly pattern: SparsePattern | undefined,
    private readonly cost: Cost,
  ) {
    this.values = new Float64Array(pattern ? pattern.columnIndex.length : rows * columns);
  }
  changed(): void {
    this.factorized = false;
  }
  private each(visit: (i: number, j: number, value: number) => void): void {
    const { pattern, values, columns } = this;
    for (let i = 0, k = 0; i < this.rows; i++) {
      if (pattern) for (; k < pattern.rowStart[i + 1]; k++) visit(i, pattern.columnIndex[k], values[k]);
      else for (let j = 0; j < columns; j++) visit(i, j, values[k++]);
    }
  }
  apply(v: Float64Array, out: Float64Array): void {
    out.fill(0);
    this.each((i, j, a): void => {
      out[i] += a * v[j];
    });
    this.cost.products++;
    this.cost.flops += 2 * this.values.length;
  }
  applyTranspose(w: Float64Array, out: Float64Array): void {
    out.fill(0);
    this.each((i, j, a): void => {
      out[j] += a * w[i];
    });
    this.cost.products++;
    this.cost.flops += 2 * this.values.length;
  }
  applyAbsolute(v: Float64Array, out: Float64Array): void {
    out.fill(0);
    this.each((i, j, a): void => {
      out[i] += Math.abs(a * v[j]);
    });
  }
  columnNorms(out: Float64Array): void {
    out.fill(0);
    this.each((_, j, a): void => {
      out[j] = Math.hypot(out[j], a);
    });
  }
  determinantSign(): number {
    if (!this.factorized) this.sign = this.rows === this.columns && allFinite(this.values) ? this.factor() : 0;
    this.factorized = true;
    return this.sign;
  }
  logDeterminant(): number {
    if (this.determinantSign() === 0) return -Infinity;
    return this.order.reduce((sum, i, k): number => sum + Math.log(Math.abs(this.upper[i].get(k) ?? 0)), 0);
  }
  private factor(): number {
    const n = this.rows;
    const rows = Array.from({ length: n }, (): Map<number, number> => new Map());
    const holders = Array.from({ length: n }, (): Set<number> => new Set());
    const size = new Float64Array(n);
    this.each((i, j, a): void => {
      if (a === 0) return;
      rows[i].set(j, a);
      holders[j].add(i);
      size[i] = Math.max(size[i], Math.abs(a));
    });
    this.cost.factorizations++;
    this.upper = rows;
    this.lower = [];
    this.order = [];
    let sign = 1;
    for (let k = 0; k < n; k++) {
      const weight = (i: number): number => Math.abs(rows[i].get(k) ?? 0) / size[i] / rows[i].size;
      let best = -1;
      for (const i of holders[k]) if (weight(i) > (best < 0 ? 0 : weight(best))) best = i;
      if (best < 0) return 0;
      const pivot = rows[best].get(k) ?? 0;
      sign *= Math.sign(pivot);
      this.order.push(best);
      for (const j of rows[best].keys()) holders[j].delete(best);
      for (const i of holders[k]) {
        const factor = (rows[i].get(k) ?? 0) / pivot;
        this.lower.push([i, best, factor]);
        for (const [j, a] of rows[best]) {
          const value = (rows[i].get(j) ?? 0) - factor * a;
          rows[i].set(j, Math.abs(value) < 4 * Number.EPSILON * Math.abs(factor * a) ? 0 : value);
          holders[j].add(i);
        }
        rows[i].delete(k);
        this.cost.flops += 2 * rows[best].size;
      }
    }
    const order = this.order.slice();
    for (let k = 0; k < n; k++) {
      for (let j = order[k]; j !== k; j = order[k]) {
        order[k] = order[j];
        order[j] = j;
        sign = -sign;
      }
    }
    return sign;
  }
  solve(b: Float64Array, out: Float64Array): boolean {
    if (this.determinantSign() === 0) return false;
    this.cost.solves++;
    const y = b.slice();
    for (const [i, from, factor] of this.lower) y[i] -= factor * y[from];
    for (let k = this.rows - 1; k >= 0; k--) {
      const row = this.upper[this.order[k]];
      let sum = y[this.order[k]];
      for (const [j, a] of row) if (j > k) sum -= a * out[j];
      out[k] = sum / (row.get(k) ?? 0);
    }
    return allFinite(out);
  }
  solveDamped(b: Float64Array, damping: number, out: Float64Array, scale?: Float64Array): boolean {
    const { rows, columns, cost } = this;
    if (!allFinite(this.values)) return false;
    if (columns > DENSE_LIMIT) {
      new Lsqr(rows, columns, cost).solve(this, b, out, 1e-14, 10 * columns, damping, scale);
      return allFinite(out);
    }
    const matrix = new Matrix(rows + columns, columns);
    this.each((i, j, a): void => {
      matrix.set(i, j, a);
    });
    const right = Matrix.columnVector([...b, ...new Float64Array(columns)]);
    for (let j = 0; j < columns; j++) matrix.set(rows + j, j, Math.sqrt(damping) * (scale?.[j] || 1));
    const solver = damping > 0 ? new QrDecomposition(matrix) : new SingularValueDecomposition(matrix);
    if (solver instanceof QrDecomposition && !solver.isFullRank()) return false;
    out.set(solver.solve(right).to1DArray());
    cost.factorizations++;
    cost.solves++;
    cost.flops += 2 * (rows + columns) * columns ** 2;
    return allFinite(out);
  }
  solveLeastSquares(b: Float64Array, out: Float64Array): boolean {
    return this.solveDamped(b, 0, out);
  }
}

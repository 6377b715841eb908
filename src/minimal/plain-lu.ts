import type { Cost } from '../linalg/cost.js';
import { type Entries, scatter } from '../linalg/entries.js';
import { swapEntries, swapLines } from '../linalg/kernels/workspace.js';
import type { Factors } from '../linalg/lu/factors.js';
import type { Scales } from '../linalg/lu/scaling.js';

type PlainFactors = Pick<
  Factors,
  'smallestPivot' | 'growth' | 'entries' | 'solve' | 'determinantSign' | 'forEachPivot'
>;

/** LU with the pivots of `DenseElimination`, in the least code: no fronts, blocks or kernels. U has a unit diagonal. */
export class PlainLu implements PlainFactors {
  readonly factors: PlainFactors = this;
  readonly entries: number;
  smallestPivot: number = 0;
  growth: number = 0;
  private sign: number = 1;
  private readonly lu: Float64Array;
  /** The column of the matrix at each place. */
  private readonly columnAt: Int32Array;

  constructor(
    private readonly matrix: Entries,
    private readonly cost: Cost,
  ) {
    this.entries = matrix.rows ** 2;
    this.lu = new Float64Array(this.entries);
    this.columnAt = new Int32Array(matrix.rows);
  }

  /** Factorizes the scaled matrix. Returns false if it runs out of pivots. */
  eliminate({ row, column }: Scales): boolean {
    const { lu, columnAt } = this;
    const n = columnAt.length;
    scatter(this.matrix, lu.fill(0), n, 1);
    for (let i = 0; i < n; i++) {
      columnAt[i] = i;
      for (let j = 0; j < n; j++) lu[i * n + j] = lu[i * n + j] * column[j] * row[i];
    }
    this.cost.flops += (2 / 3) * n ** 3;
    this.smallestPivot = Infinity;
    this.growth = 0;
    this.sign = 1;
    for (let k = 0, top = 0; k < n; k++, top += n) {
      let best = k;
      for (let j = k + 1; j < n; j++) if (Math.abs(lu[top + j]) > Math.abs(lu[top + best])) best = j;
      const pivot = lu[top + best];
      this.growth = Math.max(this.growth, Math.abs(pivot));
      this.smallestPivot = Math.min(this.smallestPivot, Math.abs(pivot));
      if (!pivot) return false;
      if (pivot < 0 !== best > k) this.sign = -this.sign;
      swapLines(lu, k, best, n, n);
      swapEntries(columnAt, k, best);
      for (let j = k + 1; j < n; j++) lu[top + j] /= pivot;
      for (let below = top + n; below < lu.length; below += n) {
        const multiple = lu[below + k];
        if (multiple !== 0) for (let j = k + 1; j < n; j++) lu[below + j] -= multiple * lu[top + j];
      }
    }
    return true;
  }

  /** out ← A⁻¹·b. Overwrites b. */
  solve(b: Float64Array, out: Float64Array): void {
    const { lu, columnAt } = this;
    const n = columnAt.length;
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < i; j++) b[i] -= lu[i * n + j] * b[j];
      b[i] /= lu[i * n + i];
    }
    for (let i = n - 1; i >= 0; i--) {
      for (let j = i + 1; j < n; j++) b[i] -= lu[i * n + j] * b[j];
      out[columnAt[i]] = b[i];
    }
  }

  determinantSign(): number {
    return this.sign;
  }

  forEachPivot(visit: (row: number, column: number, pivot: number) => void): void {
    const { lu, columnAt } = this;
    for (let k = 0; k < columnAt.length; k++) visit(k, columnAt[k], lu[k * columnAt.length + k]);
  }
}

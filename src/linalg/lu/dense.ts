import type { Cost } from '../cost.js';
import type { Entries } from '../entries.js';
import { copyRun } from '../kernels/workspace.js';
import { Factors, keptLength } from './factors.js';
import { eliminationFlops } from './front.js';
import type { Scaling } from './scaling.js';

/** LU with partial pivoting: the whole matrix is one front. */
export class DenseElimination {
  readonly factors: Factors;
  private readonly matrix: Entries;
  private readonly cost: Cost;

  constructor(matrix: Entries, cost: Cost) {
    this.matrix = matrix;
    this.cost = cost;
    const order = matrix.rows;
    const extent = { order, frontCount: 1, largestFront: order, frontRows: order, peak: keptLength(order, order) };
    this.factors = new Factors(extent, cost);
  }

  /** Factorizes the scaled matrix. Returns false if it runs out of pivots. */
  eliminate(scaling: Scaling): boolean {
    const { factors } = this;
    const size = this.matrix.rows;
    factors.clear();
    factors.open(size);
    this.assemble(scaling);
    const pivots = factors.front.eliminate(size, 1, 0);
    this.cost.flops += eliminationFlops(size, pivots);
    factors.close(pivots);
    return pivots === size;
  }

  private assemble({ row, column, uneven }: Scaling): void {
    const { rows, values, rowStart, columnIndex, shift } = this.matrix;
    const { front } = this.factors;
    const { heap } = front.workspace;
    for (let i = 0, k = 0; i < rows; i++) {
      const target = front.origin + i * front.step;
      const factor = row[i];
      front.rows[i] = front.columns[i] = i;
      if (shift > 0 && !uneven) {
        copyRun(values, i * shift, heap, target, rows);
        front.workspace.scale(rows, factor, target);
        continue;
      }
      for (const end = rowStart[i + 1]; k < end; k++) {
        const j = columnIndex[k - i * shift];
        heap[target + j] = values[k] * column[j] * factor;
      }
    }
  }
}

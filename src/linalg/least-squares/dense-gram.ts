import type { Cost } from '../cost.js';
import { type Entries, scatter } from '../entries.js';
import { borrowWorkspace } from '../kernels/scratch.js';
import { copyRun, dotRun, paddedStep, type Workspace } from '../kernels/workspace.js';
import { halfway } from '../lu/front.js';
import type { Gram } from './normal-equations.js';

/** Rows of a triangle updated by one product: more would waste work under the diagonal, fewer on packing. */
const BAND: number = 96;
/** Runs of up to this many rows are factorized one row at a time. */
const PANEL: number = 8;

/** A dense Gram matrix and its Cholesky factor U, with G = UᵀU. Only upper triangles mean anything. */
export class DenseGram implements Gram {
  private readonly matrix: Entries;
  private readonly cost: Cost;
  private readonly size: number;
  private readonly step: number;
  /** −G, as the subtracting kernel leaves it. */
  private readonly negated: Float64Array;
  private readonly upper: Float64Array;

  constructor(matrix: Entries, cost: Cost) {
    this.matrix = matrix;
    this.cost = cost;
    this.size = Math.min(matrix.rows, matrix.columns);
    this.step = paddedStep(this.size);
    this.negated = new Float64Array(this.size * this.step);
    this.upper = new Float64Array(this.size * this.step);
  }

  form(scale: Float64Array, diagonal: Float64Array): void {
    const { matrix, size, step } = this;
    const terms = Math.max(matrix.rows, matrix.columns);
    const gram = terms * step;
    const workspace = borrowWorkspace(gram + size * step);
    const { heap } = workspace;
    heap.fill(0, 0, gram + size * step);
    if (matrix.rows < matrix.columns) {
      scatter(matrix, heap, 1, step);
      for (let j = 0; j < terms; j++) for (let i = 0; i < size; i++) heap[j * step + i] /= scale[j];
    } else scatter(matrix, heap, step, 1);
    this.subtractGram(workspace, 0, terms, gram, 0, size);
    copyRun(heap, gram, this.negated, 0, size * step);
    for (let k = 0; k < size; k++) diagonal[k] = -heap[gram + k * step + k];
    this.cost.flops += terms * size * size;
  }

  factor(diagonal: Float64Array): number {
    const { size, step, negated } = this;
    const workspace = borrowWorkspace(size * step);
    const { heap } = workspace;
    for (let k = 0; k < size * step; k++) heap[k] = -negated[k];
    for (let k = 0; k < size; k++) heap[k * step + k] = diagonal[k];
    this.cost.flops += size ** 3 / 3;
    if (!this.factorRows(workspace, 0, size)) return 0;
    copyRun(heap, 0, this.upper, 0, size * step);
    let weakest = 1;
    for (let k = 0; k < size; k++) weakest = Math.min(weakest, heap[k * step + k] ** 2 / diagonal[k]);
    return weakest;
  }

  solve(b: Float64Array, out: Float64Array): void {
    const { size, step, upper } = this;
    for (let k = 0, row = 0; k < size; k++, row += step) {
      const y = b[k] / upper[row + k];
      b[k] = y;
      for (let j = k + 1; j < size; j++) b[j] -= y * upper[row + j];
    }
    for (let k = size - 1; k >= 0; k--) {
      out[k] = (b[k] - dotRun(upper, k * step + k + 1, out, k + 1, size - k - 1)) / upper[k * step + k];
    }
    this.cost.flops += 2 * size * size;
  }

  /** Recursive Cholesky on the rows from `start` up to `end`. Returns false at a pivot that is not positive. */
  private factorRows(workspace: Workspace, start: number, end: number): boolean {
    const { size, step } = this;
    if (end - start > PANEL) {
      const middle = halfway(start, end);
      if (!this.factorRows(workspace, start, middle)) return false;
      this.subtractGram(workspace, start * step, middle - start, 0, middle, end);
      return this.factorRows(workspace, middle, end);
    }
    const { heap } = workspace;
    for (let k = start; k < end; k++) {
      const at = k * step + k;
      if (!(heap[at] > 0)) return false;
      workspace.scale(size - k, 1 / Math.sqrt(heap[at]), at);
      workspace.subtractOuter(end - k - 1, size - k - 1, at + 1, 1, at + 1, at + step + 1, step);
    }
    return true;
  }

  /** C ← C − BᵀB in the upper triangle's rows from `top` up to `bottom`, where B has `terms` rows. */
  private subtractGram(workspace: Workspace, b: number, terms: number, c: number, top: number, bottom: number): void {
    const { size, step } = this;
    for (let i = top; i < bottom; i += BAND) {
      const rows = Math.min(BAND, bottom - i);
      workspace.subtractProduct(rows, size - i, terms, b + i, 1, step, b + i, step, 1, c + i * step + i, step);
    }
  }
}

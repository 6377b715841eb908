import type { Cost } from '../cost.js';
import { identityOrder } from '../entries.js';
import type { Reflections } from '../kernels/reflections.js';
import { borrowReflections } from '../kernels/scratch.js';
import { copyRun, dotRun, swapEntries, swapLines } from '../kernels/workspace.js';
import { normalizer } from '../powers-of-two.js';

/** A column's running norm is computed afresh once its square has fallen to this share, before cancellation ruins it. */
const WORN: number = 1e-6;
/** Columns reflected together: few enough to stay in cache between their two passes. */
const BATCH: number = 8;

/**
 * Householder QR of a matrix T with at least as many rows as columns. Columns are brought to one size and pivoted, which
 * reveals the rank; rows are pivoted too, which keeps light rows accurate beside heavy ones (Powell and Reid 1969).
 */
export class PivotedQr {
  readonly height: number;
  readonly width: number;
  /** T column by column, to be filled before `factor`. Afterwards R, with the reflectors under it. */
  readonly columns: Float64Array;
  /** How many columns were eliminated. */
  rank: number = 0;
  private readonly cost: Cost;
  private readonly rowOrder: Int32Array;
  private readonly columnOrder: Int32Array;
  private readonly columnScale: Float64Array;
  /** Reflector k is I − weights[k]·v·vᵀ, where v begins with an unstored 1. */
  private readonly weights: Float64Array;
  /** In pairs: the squared norm of what is left of each column, and its value when last computed afresh. */
  private readonly squares: Float64Array;
  private readonly work: Float64Array;

  constructor(height: number, width: number, cost: Cost) {
    this.height = height;
    this.width = width;
    this.cost = cost;
    this.columns = new Float64Array(height * width);
    this.rowOrder = identityOrder(height);
    this.columnOrder = identityOrder(width);
    this.columnScale = new Float64Array(width);
    this.weights = new Float64Array(width);
    this.squares = new Float64Array(2 * width);
    this.work = new Float64Array(height);
  }

  /** Stops after `maxRank` columns, or when no column has more than `tolerance` of its norm left. */
  factor(tolerance: number, maxRank: number = this.width): void {
    const { height, width, squares } = this;
    const workspace = borrowReflections(height * width + BATCH);
    this.load(workspace.heap);
    for (this.rank = 0; this.rank < maxRank; this.rank++) {
      let best = this.rank;
      for (let j = best + 1; j < width; j++) if (squares[2 * j] > squares[2 * best]) best = j;
      if (squares[2 * best] <= tolerance * tolerance) break;
      this.pivot(workspace.heap, this.rank, best);
      this.reflect(workspace, this.rank);
      this.cost.flops += 4 * (height - this.rank) * (width - this.rank);
    }
    copyRun(workspace.heap, 0, this.columns, 0, height * width);
  }

  /** Copies the columns, scaled to norms between 1 and 2. */
  private load(heap: Float64Array): void {
    const { height, width, columns, squares } = this;
    for (let i = 0; i < height; i++) this.rowOrder[i] = i;
    for (let j = 0, start = 0; j < width; j++, start += height) {
      let peak = 0;
      for (let k = start; k < start + height; k++) if (Math.abs(columns[k]) > peak) peak = Math.abs(columns[k]);
      const coarse = peak > 0 ? normalizer(peak) : 1;
      let sum = 0;
      for (let k = start; k < start + height; k++) sum += columns[k] * coarse * (columns[k] * coarse);
      const fine = sum > 1 ? normalizer(Math.sqrt(sum)) : 1;
      for (let k = start; k < start + height; k++) heap[k] = columns[k] * coarse * fine;
      this.columnOrder[j] = j;
      this.columnScale[j] = coarse * fine;
      squares[2 * j] = squares[2 * j + 1] = sum * fine * fine;
    }
  }

  private pivot(heap: Float64Array, k: number, column: number): void {
    const { height, width } = this;
    if (column !== k) {
      swapLines(heap, k * height, column * height, 1, height);
      swapLines(this.squares, 2 * k, 2 * column, 1, 2);
      swapEntries(this.columnOrder, k, column);
    }
    let row = k;
    for (let i = k + 1; i < height; i++) if (Math.abs(heap[k * height + i]) > Math.abs(heap[k * height + row])) row = i;
    if (row === k) return;
    swapLines(heap, k, row, height, width);
    swapEntries(this.rowOrder, k, row);
  }

  private reflect(workspace: Reflections, k: number): void {
    const { height, width, squares } = this;
    const { heap } = workspace;
    const head = k * height + k;
    const length = height - k;
    const diagonal = -Math.sign(heap[head]) * Math.sqrt(dotRun(heap, head, heap, head, length));
    const weight = 1 - heap[head] / diagonal;
    const inverse = 1 / (heap[head] - diagonal);
    for (let i = 1; i < length; i++) heap[head + i] *= inverse;
    heap[head] = 1;
    const products = height * width;
    for (let j = k + 1; j < width; j += BATCH) {
      const count = Math.min(BATCH, width - j);
      workspace.multiply(count, length, j * height + k, height, head, products);
      for (let i = 0; i < count; i++) heap[products + i] *= weight;
      workspace.subtractOuter(count, length, products, 1, head, j * height + k, height);
    }
    heap[head] = diagonal;
    this.weights[k] = weight;
    for (let j = k + 1, top = head + height; j < width; j++, top += height) {
      squares[2 * j] -= heap[top] * heap[top];
      if (squares[2 * j] >= WORN * squares[2 * j + 1]) continue;
      squares[2 * j] = squares[2 * j + 1] = dotRun(heap, top + 1, heap, top + 1, length - 1);
    }
  }

  /** out ← the first `rank` entries of Qᵀ·b. Entries missing from the end of b are zeros. */
  project(b: Float64Array, out: Float64Array): void {
    const { work, rowOrder } = this;
    for (let i = 0; i < work.length; i++) work[i] = rowOrder[i] < b.length ? b[rowOrder[i]] : 0;
    for (let k = 0; k < this.rank; k++) this.applyReflector(k);
    copyRun(work, 0, out, 0, this.rank);
  }

  /** out ← Q·y, for y of length `rank`. Entries past the end of `out` are dropped. */
  expand(y: Float64Array, out: Float64Array): void {
    const { work, rowOrder } = this;
    for (let i = 0; i < work.length; i++) work[i] = i < this.rank ? y[i] : 0;
    for (let k = this.rank - 1; k >= 0; k--) this.applyReflector(k);
    for (let i = 0; i < work.length; i++) if (rowOrder[i] < out.length) out[rowOrder[i]] = work[i];
  }

  private applyReflector(k: number): void {
    const { height, columns, work } = this;
    const start = k * height;
    const amount = this.weights[k] * (work[k] + dotRun(columns, start + k + 1, work, k + 1, height - k - 1));
    work[k] -= amount;
    for (let i = k + 1; i < height; i++) work[i] -= amount * columns[start + i];
    this.cost.flops += 4 * (height - k);
  }

  /** Minimises ‖T·out − b‖, with 0 for the unknowns whose columns were not eliminated. */
  leastSquares(b: Float64Array, out: Float64Array): void {
    const { height, columns, work, columnOrder } = this;
    this.project(b, work);
    out.fill(0);
    for (let k = this.rank - 1; k >= 0; k--) {
      const x = work[k] / columns[k * height + k];
      for (let i = 0; i < k; i++) work[i] -= x * columns[k * height + i];
      out[columnOrder[k]] = x * this.columnScale[columnOrder[k]];
    }
    this.cost.flops += this.rank * this.rank;
  }

  /** The shortest solution of Tᵀ·out = b, without the equations whose columns were not eliminated. */
  shortest(b: Float64Array, out: Float64Array): void {
    const { height, columns, work, columnOrder } = this;
    for (let k = 0; k < this.rank; k++) {
      const right = b[columnOrder[k]] * this.columnScale[columnOrder[k]];
      work[k] = (right - dotRun(columns, k * height, work, 0, k)) / columns[k * height + k];
    }
    this.cost.flops += this.rank * this.rank;
    this.expand(work, out);
  }

  /** The factorization of Wᵀ, where T = Q·W and W has `rank` rows. It completes an orthogonal decomposition. */
  factorRowSpace(): PivotedQr {
    const { height, width, rank, columnOrder } = this;
    const rowSpace = new PivotedQr(width, rank, this.cost);
    for (let j = 0; j < width; j++) {
      for (let i = 0; i <= j && i < rank; i++) {
        rowSpace.columns[i * width + columnOrder[j]] = this.columns[j * height + i] / this.columnScale[columnOrder[j]];
      }
    }
    rowSpace.factor(0);
    return rowSpace;
  }
}

import { withRoom } from '../growable.js';
import { swapEntries, swapLines, type Workspace } from '../kernels/workspace.js';

/** Runs of up to this many rows are eliminated one row at a time; longer ones are halved, for matrix products. */
const PANEL: number = 8;
/** The diagonal entry is kept as pivot within this many times the threshold of the best candidate. */
const DIAGONAL_PREFERENCE: number = 10;
/**
 * The weight of a dense column's entry in the pivot test. These entries are running sums that grow without harm;
 * at full weight they would hold back every pivot.
 */
const BORDER_WEIGHT: number = 1e-6;

/**
 * A dense square matrix in a workspace, whose leading rows and columns are to be eliminated.
 * Pivots are chosen along rows. L keeps them on its diagonal, and U has a unit diagonal.
 * The elimination is recursive (Toledo 1997), so that nearly all its work is in matrix products.
 */
export class Front {
  workspace: Workspace;
  /** Where the first entry is in the heap. */
  origin: number = 0;
  size: number = 0;
  /** The distance between rows in the heap. */
  step: number = 0;
  /** The row and column of the whole matrix at each place. */
  rows: Int32Array;
  columns: Int32Array;
  /** For each pivot, the column that it was found in. */
  private exchanges: Int32Array;
  private candidates: number = 0;
  private firstBorder: number = 0;
  private threshold: number = 1;

  constructor(workspace: Workspace, largest: number) {
    this.workspace = workspace;
    this.rows = new Int32Array(largest);
    this.columns = new Int32Array(largest);
    this.exchanges = new Int32Array(largest);
  }

  /**
   * Eliminates as many of the first `candidates` rows and columns as it safely can, and returns that number.
   * A pivot must reach `threshold` times the largest entry in its row. The last `border` columns are the dense ones.
   */
  eliminate(candidates: number, threshold: number, border: number): number {
    this.candidates = candidates;
    this.threshold = threshold;
    this.firstBorder = Math.max(candidates, this.size - border);
    this.exchanges = withRoom(this.exchanges, candidates);
    let done = 0;
    // A row that was refused may be fit once others have been subtracted from it.
    for (let before = -1; before < done && done < candidates; ) {
      before = done;
      done = this.eliminateRows(done, candidates);
      this.exchangeColumns(0, before, before, done);
    }
    return done;
  }

  /** Returns where the pivots end. The refused rows follow them, up to date. Other rows are left behind. */
  private eliminateRows(start: number, end: number): number {
    if (end - start <= PANEL) return this.eliminatePanel(start, end);
    const middle = halfway(start, end);
    const half = this.eliminateRows(start, middle);
    this.update(middle, end, start, half);
    const refused = middle - half;
    for (let k = 0; k < Math.min(refused, end - middle); k++) this.swapRows(half + k, end - 1 - k);
    const done = this.eliminateRows(half, end - refused);
    this.update(end - refused, end, half, done);
    this.exchangeColumns(start, half, half, done);
    return done;
  }

  private eliminatePanel(start: number, end: number): number {
    const { workspace, origin, size, step, exchanges } = this;
    const { heap } = workspace;
    let k = start;
    for (let untried = end; k < untried; ) {
      const column = this.choosePivot(k);
      if (column < 0) {
        this.swapRows(k, --untried);
        continue;
      }
      exchanges[k] = column;
      if (column !== k) {
        swapLines(heap, origin + start * step + k, origin + start * step + column, step, end - start);
        swapEntries(this.columns, k, column);
      }
      const at = origin + k * step + k;
      workspace.scale(size - k - 1, 1 / heap[at], at + 1);
      k++;
      if (k < end) workspace.subtractOuter(end - k, size - k, at + step, step, at + 1, at + step + 1, step);
    }
    return k;
  }

  /**
   * Repeats the column exchanges of the pivots from `first` up to `last` in other rows. They are saved up until a row is
   * needed, and then made while it is in cache: one at a time, each would miss the cache in every row.
   */
  private exchangeColumns(top: number, bottom: number, first: number, last: number): void {
    const { origin, step, exchanges } = this;
    const { heap } = this.workspace;
    let from = first;
    while (from < last && exchanges[from] === from) from++;
    for (let row = origin + top * step; from < last && row < origin + bottom * step; row += step) {
      for (let k = from; k < last; k++) {
        const other = row + exchanges[k];
        const kept = heap[row + k];
        heap[row + k] = heap[other];
        heap[other] = kept;
      }
    }
  }

  /** The column of row k's pivot, or −1 if it has no safe one. */
  private choosePivot(k: number): number {
    const { size, candidates, firstBorder, threshold } = this;
    const { heap } = this.workspace;
    const row = this.origin + k * this.step;
    const diagonal = Math.abs(heap[row + k]);
    let best = diagonal;
    let column = k;
    for (let j = k + 1; j < candidates; j++) {
      const magnitude = Math.abs(heap[row + j]);
      if (magnitude > best) {
        best = magnitude;
        column = j;
      }
    }
    let rival = 0;
    for (let j = candidates; j < size; j++) {
      const magnitude = Math.abs(heap[row + j]);
      if (magnitude > rival) rival = j < firstBorder ? magnitude : Math.max(rival, BORDER_WEIGHT * magnitude);
    }
    if (diagonal > threshold * rival && diagonal > DIAGONAL_PREFERENCE * threshold * best) return k;
    return best > threshold * rival ? column : -1;
  }

  /** Applies the pivots from `first` up to `last` to the rows from `top` up to `bottom`. */
  update(top: number, bottom: number, first: number, last: number): void {
    if (top === bottom || first === last) return;
    this.exchangeColumns(top, bottom, first, last);
    this.solveMultipliers(top, bottom, first, last);
    this.subtract(top, bottom, first, last, this.size);
  }

  /** L₂₁ ← A₂₁·U₁₁⁻¹ */
  private solveMultipliers(top: number, bottom: number, first: number, last: number): void {
    if (last - first > PANEL) {
      const middle = halfway(first, last);
      this.solveMultipliers(top, bottom, first, middle);
      this.subtract(top, bottom, first, middle, last);
      this.solveMultipliers(top, bottom, middle, last);
      return;
    }
    const { origin, step } = this;
    const corner = origin + first * step + first;
    this.workspace.divideByUnitUpper(bottom - top, last - first, corner, origin + top * step + first, step);
  }

  /** A₂₂ ← A₂₂ − L₂₁·U₁₂, in the columns from `last` up to `right`. */
  private subtract(top: number, bottom: number, first: number, last: number, right: number): void {
    const { origin, step } = this;
    const lower = origin + top * step + first;
    const upper = origin + first * step + last;
    const target = origin + top * step + last;
    this.workspace.subtractProduct(
      bottom - top,
      right - last,
      last - first,
      lower,
      step,
      1,
      upper,
      step,
      1,
      target,
      step,
    );
  }

  private swapRows(first: number, second: number): void {
    const { origin, step } = this;
    swapLines(this.workspace.heap, origin + first * step, origin + second * step, 1, this.size);
    swapEntries(this.rows, first, second);
  }
}

/** Splits near the middle, at a whole number of the kernel's 4 × 4 tiles. */
export function halfway(start: number, end: number): number {
  return start + (((end - start + 7) >> 3) << 2);
}

/** The flops of eliminating `pivots` rows and columns from a front of order `size`. */
export function eliminationFlops(size: number, pivots: number): number {
  const rest = size - pivots;
  return (2 / 3) * (size * size * size - rest * rest * rest);
}

import { copyRun, dotRun } from '../../../linalg/kernels/workspace.js';
import { borrowElimination } from '../../../linalg/lu/panel-elimination.js';

/** In a row whose largest entry was 1, a pivot below this is rounding. */
const NEGLIGIBLE_PIVOT: number = 1e-15;

/**
 * Small dense matrices of one shape, each stored row by row, whose first `pivots` columns are eliminated in place.
 * Only the first `candidates` rows take part in pivoting; the others are merely reduced by them.
 */
export class Panels {
  readonly entries: Float64Array;
  /** The sign of the product of all pivots and row operations. */
  sign: number = 1;
  /** What each row was multiplied by before reflections. Undefined if there have been none. */
  private rowScale: Float64Array | undefined = undefined;
  /** The row that each pivot came from, or the leading entry of each reflection's vector. */
  private readonly choice: Float64Array;

  constructor(
    private readonly count: number,
    readonly height: number,
    readonly width: number,
    readonly pivots: number,
    private readonly candidates: number,
  ) {
    this.entries = new Float64Array(count * height * width);
    this.choice = new Float64Array(count * pivots);
  }

  get eliminationFlops(): number {
    const { count, height, width, pivots } = this;
    return 2 * count * pivots * (height * width - (pivots * (height + width)) / 2 + pivots ** 2 / 3);
  }

  /** Where row r of a panel starts in `entries`. */
  row(panel: number, r: number): number {
    return (panel * this.height + r) * this.width;
  }

  clear(): void {
    this.entries.fill(0);
    this.sign = 1;
  }

  /** Gaussian elimination with scaled partial pivoting. Returns false if it runs out of pivots. */
  eliminate(panel: number): boolean {
    const { entries, height, width, pivots, candidates } = this;
    const size = height * width;
    const kernel = borrowElimination(size + pivots + candidates);
    copyRun(entries, panel * size, kernel.heap, 0, size);
    this.sign *= kernel.eliminate(height, width, pivots, candidates, NEGLIGIBLE_PIVOT);
    copyRun(kernel.heap, 0, entries, panel * size, size);
    copyRun(kernel.heap, size, this.choice, panel * pivots, pivots);
    return this.sign !== 0;
  }

  /** The same by Householder reflections. */
  reflect(panel: number): boolean {
    const { entries, height, width, pivots, candidates } = this;
    const origin = this.row(panel, 0);
    const end = origin + candidates * width;
    this.scaleRows(panel);
    for (let p = 0; p < pivots; p++) {
      const corner = origin + p * width + p;
      let squares = 0;
      for (let k = corner; k < end; k += width) squares += entries[k] * entries[k];
      const diagonal = entries[corner] > 0 ? -Math.sqrt(squares) : Math.sqrt(squares);
      if (!(Math.abs(diagonal) > NEGLIGIBLE_PIVOT)) return false;
      entries[corner] -= diagonal;
      const factor = 1 / (diagonal * entries[corner]);
      for (let c = 1; c < width - p; c++) {
        let sum = 0;
        for (let k = corner; k < end; k += width) sum += entries[k] * entries[k + c];
        sum *= factor;
        for (let k = corner; k < end; k += width) entries[k + c] += sum * entries[k];
      }
      this.choice[panel * pivots + p] = entries[corner];
      entries[corner] = diagonal;
      // The reflection changes the sign, and so does a negative pivot.
      if (diagonal > 0) this.sign = -this.sign;
      for (let k = end + p; k < origin + height * width; k += width) {
        entries[k] /= diagonal;
        for (let c = 1; c < width - p; c++) entries[k + c] -= entries[k] * entries[corner + c];
      }
    }
    return true;
  }

  /** Applies the row operations of `eliminate` to a right side. */
  forwardEliminated(panel: number, side: Float64Array): void {
    const { entries, height, width, pivots, choice } = this;
    for (let p = 0; p < pivots; p++) {
      const other = choice[panel * pivots + p] | 0;
      const kept = side[p];
      side[p] = side[other];
      side[other] = kept;
    }
    for (let r = 1, row = this.row(panel, 1); r < height; r++, row += width) {
      side[r] -= dotRun(entries, row, side, 0, Math.min(r, pivots));
    }
  }

  /** Applies those of `reflect`. */
  forwardReflected(panel: number, side: Float64Array): void {
    const { entries, height, width, pivots, candidates } = this;
    const rowScale = this.rowScale as Float64Array;
    for (let r = 0; r < candidates; r++) side[r] *= rowScale[panel * candidates + r];
    for (let p = 0; p < pivots; p++) {
      const column = this.row(panel, 0) + p;
      const leading = this.choice[panel * pivots + p];
      let sum = leading * side[p];
      for (let r = p + 1; r < candidates; r++) sum += entries[column + r * width] * side[r];
      sum /= entries[column + p * width] * leading;
      side[p] += sum * leading;
      for (let r = p + 1; r < candidates; r++) side[r] += sum * entries[column + r * width];
      for (let r = candidates; r < height; r++) side[r] -= entries[column + r * width] * side[p];
    }
  }

  /** `side` holds the pivot rows' right sides, and then the other unknowns. The former become unknowns too. */
  backward(panel: number, side: Float64Array): void {
    const { entries, width } = this;
    for (let p = this.pivots - 1, row = this.row(panel, p); p >= 0; p--, row -= width) {
      side[p] = (side[p] - dotRun(entries, row + p + 1, side, p + 1, width - p - 1)) / entries[row + p];
    }
  }

  /** The logarithm of the product of all pivots, without the rows' scaling. */
  logDeterminant(): number {
    let sum = 0;
    for (let panel = 0; panel < this.count; panel++) {
      for (let p = 0; p < this.pivots; p++) sum += Math.log(Math.abs(this.entries[this.row(panel, p) + p]));
    }
    for (const scale of this.rowScale ?? []) sum -= Math.log(scale);
    return sum;
  }

  private scaleRows(panel: number): void {
    const { entries, width, candidates } = this;
    this.rowScale ??= new Float64Array(this.count * candidates);
    for (let r = 0, row = this.row(panel, 0); r < candidates; r++, row += width) {
      let largest = 0;
      for (let k = row; k < row + width; k++) if (Math.abs(entries[k]) > largest) largest = Math.abs(entries[k]);
      const scale = 1 / largest;
      for (let k = row; k < row + width; k++) entries[k] *= scale;
      this.rowScale[panel * candidates + r] = scale;
    }
  }
}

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
  /** What brings each row's largest entry to 1. Reflections apply it; elimination only chooses its pivots by it. */
  private readonly rowScale: Float64Array;
  private reflected: boolean = false;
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
    this.rowScale = new Float64Array(count * candidates);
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

  /**
   * Gaussian elimination with scaled partial pivoting. Returns false if it runs out of pivots. In Crout's order each
   * entry is written once, which is much faster than updating all rows at each pivot.
   */
  eliminate(panel: number): boolean {
    const { entries, height, width, pivots, candidates, rowScale } = this;
    const origin = this.row(panel, 0);
    const scales = panel * candidates;
    this.measureRows(panel);
    for (let p = 0; p < pivots; p++) {
      const row = origin + p * width;
      subtractProducts(entries, row + p, height - p, width, row, 1, origin + p, width, p);
      let best = p;
      let largest = 0;
      for (let r = p, k = row + p; r < candidates; r++, k += width) {
        const size = Math.abs(entries[k]) * rowScale[scales + r];
        if (size > largest) {
          best = r;
          largest = size;
        }
      }
      if (!(largest > NEGLIGIBLE_PIVOT)) return false;
      this.choice[panel * pivots + p] = best;
      if (best !== p) this.swap(row, origin + best * width);
      rowScale[scales + best] = rowScale[scales + p];
      this.divideBelow(origin, p, p + 1);
      subtractProducts(entries, row + p + 1, width - p - 1, 1, origin + p + 1, width, row, 1, p);
    }
    for (let r = pivots, row = origin + r * width; r < height; r++, row += width) {
      subtractProducts(entries, row + pivots, width - pivots, 1, origin + pivots, width, row, 1, pivots);
    }
    return true;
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
      this.sign = -this.sign;
      this.divideBelow(origin, p, candidates);
      for (let k = end + p; k < origin + height * width; k += width) {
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
      let sum = side[r];
      for (let p = 0, end = Math.min(r, pivots); p < end; p++) sum -= entries[row + p] * side[p];
      side[r] = sum;
    }
  }

  /** Applies those of `reflect`. */
  forwardReflected(panel: number, side: Float64Array): void {
    const { entries, height, width, pivots, candidates } = this;
    for (let r = 0; r < candidates; r++) side[r] *= this.rowScale[panel * candidates + r];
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
      let sum = side[p];
      for (let c = p + 1; c < width; c++) sum -= entries[row + c] * side[c];
      side[p] = sum / entries[row + p];
    }
  }

  /** The logarithm of the product of all pivots, without the rows' scaling. */
  logDeterminant(): number {
    let sum = 0;
    for (let panel = 0; panel < this.count; panel++) {
      for (let p = 0; p < this.pivots; p++) sum += Math.log(Math.abs(this.entries[this.row(panel, p) + p]));
    }
    if (this.reflected) for (const scale of this.rowScale) sum -= Math.log(scale);
    return sum;
  }

  private measureRows(panel: number): void {
    const { entries, width, candidates, rowScale } = this;
    for (let r = 0, k = this.row(panel, 0); r < candidates; r++) {
      let largest = 0;
      for (const end = k + width; k < end; k++) {
        const size = Math.abs(entries[k]);
        if (size > largest) largest = size;
      }
      rowScale[panel * candidates + r] = 1 / largest;
    }
  }

  private scaleRows(panel: number): void {
    const { entries, width, candidates } = this;
    this.measureRows(panel);
    this.reflected = true;
    for (let r = 0, k = this.row(panel, 0); r < candidates; r++) {
      const scale = this.rowScale[panel * candidates + r];
      for (const end = k + width; k < end; k++) entries[k] *= scale;
    }
  }

  private swap(first: number, second: number): void {
    const { entries, width } = this;
    for (let c = 0; c < width; c++) {
      const kept = entries[first + c];
      entries[first + c] = entries[second + c];
      entries[second + c] = kept;
    }
    this.sign = -this.sign;
  }

  /** Turns column p into multipliers, in the rows from `first` on. */
  private divideBelow(origin: number, p: number, first: number): void {
    const { entries, height, width } = this;
    const inverse = 1 / entries[origin + p * width + p];
    if (inverse < 0) this.sign = -this.sign;
    for (let r = first, k = origin + first * width + p; r < height; r++, k += width) entries[k] *= inverse;
  }
}

/**
 * Takes a dot product of `length` terms from each of `count` entries, which lie `apart` from `target` on. One vector
 * is `shared`; the others lie as far apart as their entries, from `own` on. Four sums at a time share their loads.
 */
function subtractProducts(
  entries: Float64Array,
  target: number,
  count: number,
  apart: number,
  own: number,
  ownStep: number,
  shared: number,
  sharedStep: number,
  length: number,
): void {
  let i = 0;
  for (; i + 4 <= count; i += 4) {
    let a = 0;
    let b = 0;
    let c = 0;
    let d = 0;
    // `| 0` spares the engine its checks for overflow.
    for (let q = 0, j = shared, k = own + i * apart; q < length; q++, j = (j + sharedStep) | 0, k = (k + ownStep) | 0) {
      const factor = entries[j];
      a += factor * entries[k];
      b += factor * entries[(k + apart) | 0];
      c += factor * entries[(k + apart + apart) | 0];
      d += factor * entries[(k + apart + apart + apart) | 0];
    }
    const at = target + i * apart;
    entries[at] -= a;
    entries[at + apart] -= b;
    entries[at + 2 * apart] -= c;
    entries[at + 3 * apart] -= d;
  }
  for (; i < count; i++) {
    let sum = 0;
    for (let q = 0, j = shared, k = own + i * apart; q < length; q++, j = (j + sharedStep) | 0, k = (k + ownStep) | 0) {
      sum += entries[j] * entries[k];
    }
    entries[target + i * apart] -= sum;
  }
}

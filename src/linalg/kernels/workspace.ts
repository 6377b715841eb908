/**
 * A block of numbers and the kernels that work on it. A matrix or vector is named by the index of its first entry in
 * `heap`, and by its steps: entry (i, j) of A is `heap[a + i·aRow + j·aColumn]`. A step that is not named is 1.
 */
export interface Workspace {
  readonly heap: Float64Array;
  /** C ← C − A·B, where A is rows × terms and B is terms × columns. */
  subtractProduct(
    rows: number,
    columns: number,
    terms: number,
    a: number,
    aRow: number,
    aColumn: number,
    b: number,
    bRow: number,
    bColumn: number,
    c: number,
    cRow: number,
  ): void;
  /** C ← C − x·yᵀ */
  subtractOuter(rows: number, columns: number, x: number, xStep: number, y: number, c: number, cRow: number): void;
  /** y ← A·x */
  multiply(rows: number, columns: number, a: number, aRow: number, x: number, y: number): void;
  /** y ← y − Aᵀ·x */
  subtractTransposed(rows: number, columns: number, a: number, aRow: number, x: number, y: number): void;
  /** x ← 0 */
  clear(count: number, x: number): void;
  /** x ← factor·x */
  scale(count: number, factor: number, x: number): void;
  /** C ← A. They may overlap if C comes first. */
  copyBlock(rows: number, columns: number, a: number, aRow: number, c: number, cRow: number): void;
  /** Adds entry (i, j) of the square, unpadded A to entry (places[i], places[j]) of C. */
  addScattered(size: number, a: number, places: number, c: number, cRow: number): void;
  /** C ← C·U⁻¹, for a small upper triangular U whose diagonal is taken as 1. Both have the row step `step`. */
  divideByUnitUpper(rows: number, order: number, u: number, c: number, step: number): void;
  /**
   * x ← L⁻¹·x, where L is the identity but for its first `pivots` columns. Their first `pivots` rows are the lower
   * triangle of A, and the other rows follow those without padding.
   */
  substituteForward(size: number, pivots: number, a: number, aRow: number, x: number): void;
  /** x ← U⁻¹·x, where U is the identity but for the entries right of the diagonal in the first `pivots` rows of A. */
  substituteBackward(size: number, pivots: number, a: number, aRow: number, x: number): void;
}

/** A row step for rows of this length. Steps near a large power of two would map a column to few cache sets. */
export function paddedStep(length: number): number {
  return length < 128 ? length : ((length + 7) & ~7) | 8;
}

/** Exchanges two rows or two columns: `count` entries each, `step` apart. */
export function swapLines(heap: Float64Array, first: number, second: number, step: number, count: number): void {
  for (let k = 0, offset = 0; k < count; k++, offset += step) {
    const kept = heap[first + offset];
    heap[first + offset] = heap[second + offset];
    heap[second + offset] = kept;
  }
}

export function swapEntries(list: Int32Array, first: number, second: number): void {
  const kept = list[first];
  list[first] = list[second];
  list[second] = kept;
}

/** Below this length a loop beats making the view that `set` needs. */
const SHORT_RUN: number = 48;

export function copyRun(source: Float64Array, from: number, target: Float64Array, to: number, count: number): void {
  if (count >= SHORT_RUN) target.set(source.subarray(from, from + count), to);
  else for (let k = 0; k < count; k++) target[to + k] = source[from + k];
}

/** The inner product of two runs of `count` numbers. */
export function dotRun(a: Float64Array, aFrom: number, b: Float64Array, bFrom: number, count: number): number {
  let even = 0;
  let odd = 0;
  let k = 0;
  for (; k + 1 < count; k += 2) {
    even += a[aFrom + k] * b[bFrom + k];
    odd += a[aFrom + k + 1] * b[bFrom + k + 1];
  }
  return k < count ? even + odd + a[aFrom + k] * b[bFrom + k] : even + odd;
}

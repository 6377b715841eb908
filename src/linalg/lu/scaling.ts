import type { Entries } from '../entries.js';
import { normalizer } from '../powers-of-two.js';
import { type Matching, matchLargest } from './matching.js';

/** The factors by which rows and columns are multiplied before elimination. */
export interface Scales {
  readonly row: Float64Array;
  readonly column: Float64Array;
}

/** Columns whose sizes differ by less than this factor need no scales of their own. */
const TOLERATED_SPREAD: number = 64;
/** Scales beyond 2 to this power could overflow the vectors that they multiply. */
const LARGEST_EXPONENT: number = 900;
/** The matching may read this many times the entries, plus enough to finish any small matrix. */
const MATCHING_PASSES: number = 40;
const MATCHING_ALLOWANCE: number = 2e6;

/** Powers of two that even out a square matrix. The column scales last from one factorization to the next. */
export class Scaling implements Scales {
  readonly row: Float64Array;
  readonly column: Float64Array;
  /** Whether the columns have ever needed scales. */
  uneven: boolean = false;
  private readonly matrix: Entries;
  /** The largest scaled entry of each column. */
  private readonly largest: Float64Array;
  /** Whether the scales have been compared with a matching of the present values. */
  private matched: boolean = false;

  constructor(matrix: Entries) {
    this.matrix = matrix;
    this.row = new Float64Array(matrix.rows);
    this.column = new Float64Array(matrix.rows).fill(1);
    this.largest = new Float64Array(matrix.rows);
  }

  /** Fits the scales to the present values. Returns false if one is not finite, or a row or column is all zero. */
  fit(): boolean {
    this.matched = false;
    let smallest = this.fitRows();
    if (smallest === 0 && this.uneven) {
      // Old column scales may have pushed the new values out of range.
      this.column.fill(1);
      smallest = this.fitRows();
    }
    if (smallest === 0) return false;
    if (smallest * TOLERATED_SPREAD < 1) this.improve();
    return true;
  }

  /**
   * Takes the scales from a matching, if they differ enough to change the pivots, and returns whether it did.
   * Rows and columns can all peak at 1 while a badly scaled block hides between them; a matching finds it.
   */
  improve(): boolean {
    if (this.matched) return false;
    this.matched = true;
    const { matrix } = this;
    const matching = matchLargest(matrix, MATCHING_PASSES * matrix.values.length + MATCHING_ALLOWANCE);
    return matching !== undefined && this.adopt(matching);
  }

  /** As `improve`, from a matching of the present values that is already at hand. */
  adopt({ rowExponent, columnExponent }: Matching): boolean {
    const { column } = this;
    this.matched = true;
    let lowest = Number.POSITIVE_INFINITY;
    let highest = 0;
    for (let j = 0; j < column.length; j++) {
      if (Math.max(Math.abs(rowExponent[j]), Math.abs(columnExponent[j])) > LARGEST_EXPONENT) return false;
      const change = 2 ** columnExponent[j] / column[j];
      lowest = Math.min(lowest, change);
      highest = Math.max(highest, change);
    }
    if (highest < TOLERATED_SPREAD * lowest) return false;
    for (let j = 0; j < column.length; j++) column[j] = 2 ** columnExponent[j];
    this.uneven = true;
    this.fitRows();
    return true;
  }

  /** Brings each row's largest entry to about 1. Returns the size of the smallest column, or 0 for an unfit matrix. */
  private fitRows(): number {
    const { rows, values, rowStart, columnIndex, shift } = this.matrix;
    const { row, column, largest } = this;
    for (let j = 0; j < rows; j++) largest[j] = 0;
    for (let i = 0; i < rows; i++) {
      const start = rowStart[i];
      const end = rowStart[i + 1];
      const offset = i * shift;
      let peak = 0;
      let poison = 0;
      for (let k = start; k < end; k++) {
        const magnitude = Math.abs(values[k]) * column[columnIndex[k - offset]];
        if (magnitude > peak) peak = magnitude;
        poison += 0 * magnitude;
      }
      if (peak === 0 || poison !== 0) return 0;
      const factor = normalizer(peak);
      row[i] = factor;
      for (let k = start; k < end; k++) {
        const j = columnIndex[k - offset];
        const magnitude = Math.abs(values[k]) * column[j] * factor;
        if (magnitude > largest[j]) largest[j] = magnitude;
      }
    }
    let smallest = 1;
    for (let j = 0; j < rows; j++) if (largest[j] < smallest) smallest = largest[j];
    return smallest;
  }
}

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
  /** Marks the columns that have a scaled entry of fair size. */
  private readonly fair: Uint8Array;
  /** Whether the scales have been compared with a matching of the present values. */
  private matched: boolean = false;

  constructor(matrix: Entries) {
    this.matrix = matrix;
    this.row = new Float64Array(matrix.rows);
    this.column = new Float64Array(matrix.rows).fill(1);
    this.fair = new Uint8Array(matrix.rows);
  }

  /** Fits the scales to the present values. Returns false if one is not finite, or a row is all zero. */
  fit(): boolean {
    this.matched = false;
    let faint = this.fitRows();
    if (Number.isNaN(faint) && this.uneven) {
      // Old column scales may have pushed the new values out of range.
      this.column.fill(1);
      faint = this.fitRows();
    }
    if (Number.isNaN(faint)) return false;
    if (faint > 0) this.improve();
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

  /** Brings each row's largest entry to about 1. Returns how many columns stay faint, or NaN for an unfit matrix. */
  private fitRows(): number {
    const { rows, values, rowStart, columnIndex, shift } = this.matrix;
    const { row, column, fair, uneven } = this;
    let faint = rows;
    for (let j = 0; j < rows; j++) fair[j] = 0;
    for (let i = 0; i < rows; i++) {
      const start = rowStart[i];
      const end = rowStart[i + 1];
      const offset = i * shift;
      let peak = 0;
      for (let k = start; k < end; k++) {
        const magnitude = uneven ? Math.abs(values[k]) * column[columnIndex[k - offset]] : Math.abs(values[k]);
        if (magnitude <= peak) continue;
        if (!Number.isFinite(magnitude)) return Number.NaN;
        peak = magnitude;
      }
      if (peak === 0) return Number.NaN;
      row[i] = normalizer(peak);
      for (let k = start; k < end && faint > 0; k++) {
        const j = columnIndex[k - offset];
        if (fair[j] || Math.abs(values[k]) * column[j] * TOLERATED_SPREAD < peak) continue;
        fair[j] = 1;
        faint--;
      }
    }
    return faint;
  }
}

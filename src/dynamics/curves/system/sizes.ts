import type { SparsePattern } from '../../../linalg/pattern.js';
import { maxNorm } from '../../../linalg/vector.js';

/** Before the tracker has sized the unknowns, one below this share of the largest, or below the next, is taken for 0. */
const ZERO_SHARE: number = 1e-10;
const ZERO: number = 1e-14;

/** A size for each unknown, by which borders and the steps of differences are free of units. */
export class Sizes {
  readonly values: Float64Array;
  private readonly given: Float64Array;
  /** The fastest rate at which an unknown has been seen to act on itself. */
  private rate: number = 0;

  constructor(x: Float64Array) {
    const least = Math.max(ZERO_SHARE * maxNorm(x), ZERO);
    this.given = x.map((value) => (Math.abs(value) > least ? Math.abs(value) : 0));
    this.values = this.given.map((size) => size || maxNorm(this.given) || 1);
  }

  /**
   * `known` is 0 for an unknown that rests at 0, as a velocity does. That one gets the size at which it would move
   * some other at the system's own rate.
   */
  update(
    { rows, rowStart, columnIndex }: SparsePattern,
    jacobian: Float64Array,
    known: Float64Array = this.given,
  ): void {
    const { values } = this;
    const usual = maxNorm(known.subarray(0, rows)) || 1;
    values.fill(Infinity);
    for (let i = 0, k = 0; i < rows; i++) {
      for (; k < rowStart[i + 1]; k++) {
        const [j, entry] = [columnIndex[k], Math.abs(jacobian[k])];
        if (j === i) this.rate = Math.max(this.rate, entry);
        else if (known[i] > 0) values[j] = Math.min(values[j], known[i] / entry);
      }
    }
    for (let j = 0; j < rows; j++) values[j] = known[j] || (values[j] < Infinity && this.rate * values[j]) || usual;
  }
}

import type { Cost } from '../../linalg/cost.js';
import { type Entries, entriesOf, identityOrder } from '../../linalg/entries.js';
import type { StoredJacobian } from '../../linalg/linearization.js';
import { matchLargest } from '../../linalg/lu/matching.js';
import type { Scales } from '../scaling/equilibration.js';

/** A pivot below this share of its row's largest entry calls for a new pairing. */
const WEAK: number = 0.1;

/**
 * Pairs each equation with an unknown, so that large entries of one sign make the diagonal (Benzi, Haws and Tůma
 * 2000). GMRES all but stops on a matrix whose rows are shuffled or negated, and equations may come in any such form.
 */
export class DiagonalPivots {
  /** False while the pairing is the given one, and no signs differ. */
  active: boolean = false;
  private columnOf: Int32Array;
  private readonly signs: Int8Array;

  constructor(
    size: number,
    private readonly cost: Cost,
  ) {
    this.columnOf = identityOrder(size);
    this.signs = new Int8Array(size);
  }

  update(jacobian: StoredJacobian, scales: Scales): void {
    const entries = entriesOf(jacobian);
    const matching = this.readSigns(entries, scales.columns) ? undefined : matchLargest(entries);
    if (matching) {
      this.columnOf = matching.columnOf;
      this.readSigns(entries, scales.columns);
    }
    this.active = this.signs.some((sign, i) => sign !== this.signs[0] || this.columnOf[i] !== i);
  }

  /** As a preconditioner. */
  readonly apply = (r: Float64Array, out: Float64Array): void => {
    const { columnOf, signs } = this;
    for (let i = 0; i < r.length; i++) out[columnOf[i]] = signs[i] * r[i];
  };

  /** Returns whether no pivot is weak. */
  private readSigns({ values, rowStart, columnIndex, shift }: Entries, columns: Float64Array): boolean {
    let strong = true;
    for (let i = 0; i < this.signs.length; i++) {
      let pivot = 0;
      let largest = 0;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const j = columnIndex[k - i * shift];
        const entry = values[k] * columns[j];
        if (j === this.columnOf[i]) pivot = entry;
        if (Math.abs(entry) > largest) largest = Math.abs(entry);
      }
      this.signs[i] = pivot < 0 ? -1 : 1;
      if (Math.abs(pivot) < WEAK * largest) strong = false;
    }
    this.cost.flops += values.length;
    return strong;
  }
}

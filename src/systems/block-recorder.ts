import { withRoom } from '../linalg/growable.js';
import type { BlockEntries } from './block-entries.js';
import { entryOutside, type JacobianWriter } from './jacobian-writer.js';

/** Hands a block the entries that a callback sets, for a Jacobian that has no declared sparsity. */
export class BlockRecorder implements JacobianWriter {
  private lines: number = 0;
  /** One more than each index's position among the chosen lines; 0 if it is not one. */
  private readonly lineNumber: Int32Array;
  /** The entry at each place and line. It is never cleared: a slot counts only if its entry points back to it. */
  private entryOf: Int32Array = new Int32Array(0);
  private slotOf: Int32Array = new Int32Array(0);

  constructor(
    private readonly entries: BlockEntries,
    private readonly rows: number,
    private readonly columns: number,
    private readonly byRows: boolean,
  ) {
    this.lineNumber = new Int32Array(byRows ? rows : columns);
  }

  /** Until `end`, keeps what is set in the listed lines. */
  begin(indices: Int32Array): void {
    const { lineNumber, entries } = this;
    const most = indices.length * entries.across.length;
    entries.clear(most);
    this.lines = indices.length;
    this.entryOf = withRoom(this.entryOf, most);
    this.slotOf = withRoom(this.slotOf, most);
    for (let l = 0; l < indices.length; l++) lineNumber[indices[l]] = l + 1;
  }

  end(indices: Int32Array): void {
    for (let l = 0; l < indices.length; l++) this.lineNumber[indices[l]] = 0;
  }

  set(row: number, column: number, value: number): void {
    const k = this.entryAt(row, column);
    if (k >= 0) this.entries.values[k] = value;
  }

  add(row: number, column: number, value: number): void {
    const k = this.entryAt(row, column);
    if (k >= 0) this.entries.values[k] += value;
  }

  /** The number of an entry, which starts as 0; or −1 for one outside the block. */
  private entryAt(row: number, column: number): number {
    const { byRows, entries, entryOf, slotOf, rows: m, columns: n } = this;
    if (row >>> 0 !== row || column >>> 0 !== column || row >= m || column >= n) throw entryOutside(row, column, m, n);
    const line = this.lineNumber[byRows ? row : column] - 1;
    if (line < 0) return -1;
    const place = entries.placeOf(byRows ? column : row);
    const slot = place * this.lines + line;
    if (entryOf[slot] >= entries.count || slotOf[entryOf[slot]] !== slot) {
      entryOf[slot] = entries.count;
      slotOf[entries.count] = slot;
      entries.append(line, place, 0);
    }
    return entryOf[slot];
  }
}

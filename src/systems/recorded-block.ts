import type { Block } from './block.js';
import type { Equations, PartialEvaluation } from './equations.js';
import { entryOutside, type JacobianWriter } from './jacobian-writer.js';

const NO_VALUES: Float64Array = new Float64Array(0);

/**
 * A block of a Jacobian that has no declared sparsity, kept as the list of entries that the callback set. Its work is
 * in proportion to those entries, not to the length of its rows or columns.
 */
export class RecordedBlock implements Block, JacobianWriter {
  readonly cheap: boolean = true;
  readonly residual: Float64Array;
  unknowns: Int32Array;
  rows: number = 0;
  columns: number = 0;
  private count: number = 0;
  private reached: number = 0;
  private share: number = 0;
  /** For each entry: its value, its chosen line, and its place among the indices across that have been reached. */
  private entries: Float64Array = new Float64Array(0);
  private lineOf: Int32Array = new Int32Array(0);
  private placeOf: Int32Array = new Int32Array(0);
  /** One more than the number of the entry at each place and line; 0 where there is none. */
  private slots: Int32Array = new Int32Array(0);
  private lines: number = 0;
  /** One more than each index's number in the block; 0 if it has none. */
  private readonly lineNumber: Int32Array;
  private readonly placeNumber: Int32Array;
  private readonly across: Int32Array;
  private readonly fullResidual: Float64Array;

  constructor(
    private readonly equations: Equations,
    private readonly partial: PartialEvaluation,
    private readonly byRows: boolean,
  ) {
    const { variables: n, equations: m } = equations;
    this.residual = new Float64Array(m);
    this.fullResidual = new Float64Array(m);
    this.lineNumber = new Int32Array(byRows ? m : n);
    this.placeNumber = new Int32Array(byRows ? n : m);
    this.unknowns = this.across = new Int32Array(byRows ? n : m);
  }

  load(x: Float64Array, indices: Int32Array, known?: Float64Array): void {
    const { byRows, partial, lineNumber, across } = this;
    this.begin(indices.length);
    for (let l = 0; l < indices.length; l++) lineNumber[indices[l]] = l + 1;
    const residual = (byRows ? undefined : known) ?? this.fullResidual;
    if (byRows) partial.rows?.(x, indices, indices.length, residual, NO_VALUES, this);
    else {
      if (!known) this.equations.residual(x, residual);
      partial.columns?.(x, indices, indices.length, NO_VALUES, this);
      this.unknowns = indices;
    }
    for (let l = 0; l < indices.length; l++) lineNumber[indices[l]] = 0;
    this.rows = byRows ? indices.length : this.reached;
    this.columns = byRows ? this.reached : indices.length;
    const rowList = byRows ? indices : across;
    for (let r = 0; r < this.rows; r++) this.residual[r] = residual[rowList[r]];
  }

  set(row: number, column: number, value: number): void {
    const k = this.entryAt(row, column);
    if (k >= 0) this.entries[k] = value;
  }

  add(row: number, column: number, value: number): void {
    const k = this.entryAt(row, column);
    if (k >= 0) this.entries[k] += value;
  }

  apply(v: Float64Array, out: Float64Array): void {
    this.multiply(v, out, this.rows, this.byRows);
  }

  applyTranspose(w: Float64Array, out: Float64Array): void {
    this.multiply(w, out, this.columns, !this.byRows);
  }

  squaredNorm(): number {
    let sum = 0;
    for (let k = 0; k < this.count; k++) sum += this.entries[k] * this.entries[k];
    this.equations.cost.flops += 2 * this.count;
    return sum;
  }

  /** Forgets the last block, and makes room for one of this many lines. */
  private begin(lines: number): void {
    const { slots, lineOf, placeOf, across, placeNumber } = this;
    for (let k = 0; k < this.count; k++) slots[placeOf[k] * this.lines + lineOf[k]] = 0;
    for (let a = 0; a < this.reached; a++) placeNumber[across[a]] = 0;
    this.count = this.reached = 0;
    this.lines = lines;
    this.share = lines / this.lineNumber.length;
    const most = lines * across.length;
    if (most <= slots.length) return;
    this.entries = new Float64Array(most);
    [this.slots, this.lineOf, this.placeOf] = [0, 0, 0].map(() => new Int32Array(most));
  }

  /** The number of an entry, which starts as 0; or −1 for one outside the block. */
  private entryAt(row: number, column: number): number {
    const { byRows, placeNumber } = this;
    const { equations: m, variables: n } = this.equations;
    if (row >>> 0 !== row || column >>> 0 !== column || row >= m || column >= n) throw entryOutside(row, column, m, n);
    const line = this.lineNumber[byRows ? row : column] - 1;
    if (line < 0) return -1;
    const index = byRows ? column : row;
    if (placeNumber[index] === 0) {
      this.across[this.reached++] = index;
      placeNumber[index] = this.reached;
    }
    const place = placeNumber[index] - 1;
    const slot = place * this.lines + line;
    if (this.slots[slot] === 0) {
      this.entries[this.count] = 0;
      this.lineOf[this.count] = line;
      this.placeOf[this.count++] = place;
      this.slots[slot] = this.count;
    }
    return this.slots[slot] - 1;
  }

  private multiply(v: Float64Array, out: Float64Array, length: number, intoLines: boolean): void {
    const { entries, count } = this;
    const from = intoLines ? this.placeOf : this.lineOf;
    const to = intoLines ? this.lineOf : this.placeOf;
    for (let a = 0; a < length; a++) out[a] = 0;
    for (let k = 0; k < count; k++) out[to[k]] += entries[k] * v[from[k]];
    this.equations.cost.products += this.share;
    this.equations.cost.flops += 2 * count;
  }
}

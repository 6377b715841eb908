import { withRoom } from '../linalg/growable.js';
import type { SparsePattern } from '../linalg/pattern.js';

/**
 * The entries of a few chosen lines (rows or columns) of a matrix, kept so that all work on them is in proportion to
 * their number. They may come in any order: each run of entries from one line is stored as a compressed row is.
 */
export class BlockEntries {
  /** The indices in the other dimension that the lines reach. An entry's place is its position in this list. */
  readonly across: Int32Array;
  reached: number = 0;
  count: number = 0;
  values: Float64Array = new Float64Array(0);
  private places: Int32Array = new Int32Array(0);
  private runs: number = 0;
  private runLine: Int32Array = new Int32Array(0);
  private runEnd: Int32Array = new Int32Array(0);
  /** For each index across, one more than its place; 0 if it has none. */
  private readonly numbering: Int32Array;

  constructor(lineLength: number) {
    this.across = new Int32Array(lineLength);
    this.numbering = new Int32Array(lineLength);
  }

  /** Forgets the entries, and makes room for `most` new ones. */
  clear(most: number): void {
    const { numbering, across, reached } = this;
    for (let a = 0; a < reached; a++) numbering[across[a]] = 0;
    this.count = this.reached = this.runs = 0;
    this.values = withRoom(this.values, most);
    this.places = withRoom(this.places, most);
  }

  placeOf(index: number): number {
    if (this.numbering[index] === 0) {
      this.across[this.reached++] = index;
      this.numbering[index] = this.reached;
    }
    return this.numbering[index] - 1;
  }

  append(line: number, place: number, value: number): void {
    if (this.runs === 0 || this.runLine[this.runs - 1] !== line) this.beginRun(line);
    this.values[this.count] = value;
    this.places[this.count++] = place;
    this.runEnd[this.runs - 1] = this.count;
  }

  /** Makes the entries those of a pattern's listed rows, with their values still to be written. */
  layOut({ rowStart, columnIndex }: SparsePattern, lines: Int32Array): void {
    this.clear(columnIndex.length);
    const { places } = this;
    let k = 0;
    for (let l = 0; l < lines.length; l++) {
      this.beginRun(l);
      for (let q = rowStart[lines[l]], end = rowStart[lines[l] + 1]; q < end; q++)
        places[k++] = this.placeOf(columnIndex[q]);
      this.runEnd[l] = k;
    }
    this.count = k;
  }

  private beginRun(line: number): void {
    if (this.runs === this.runLine.length) {
      this.runLine = withRoom(this.runLine, this.runs + 1);
      this.runEnd = withRoom(this.runEnd, this.runs + 1);
    }
    this.runLine[this.runs++] = line;
  }

  squaredNorm(): number {
    let sum = 0;
    for (let k = 0; k < this.count; k++) sum += this.values[k] * this.values[k];
    return sum;
  }

  /** `lines` holds the index of each line in the whole matrix, by which `byLine` goes. */
  scale(lines: Int32Array, byLine: Float64Array, byIndexAcross: Float64Array): void {
    const { runs, runLine, runEnd, values, places, across } = this;
    for (let r = 0, k = 0; r < runs; r++) {
      const factor = byLine[lines[runLine[r]]];
      for (const end = runEnd[r]; k < end; k++) values[k] *= factor * byIndexAcross[across[places[k]]];
    }
  }

  addSquares(lines: Int32Array, byLine: Float64Array, byIndexAcross: Float64Array): void {
    const { runs, runLine, runEnd, values, places, across } = this;
    for (let r = 0, k = 0; r < runs; r++) {
      for (const end = runEnd[r]; k < end; k++) {
        byLine[lines[runLine[r]]] += values[k] * values[k];
        byIndexAcross[across[places[k]]] += values[k] * values[k];
      }
    }
  }

  /** out ← each line's product with v. */
  alongLines(v: Float64Array, out: Float64Array, lines: number): void {
    const { runs, runLine, runEnd, values, places } = this;
    for (let l = 0; l < lines; l++) out[l] = 0;
    for (let r = 0, k = 0; r < runs; r++) {
      let sum = out[runLine[r]];
      for (const end = runEnd[r]; k < end; k++) sum += values[k] * v[places[k]];
      out[runLine[r]] = sum;
    }
  }

  /** out ← the sum of the lines, weighted by v. */
  acrossLines(v: Float64Array, out: Float64Array): void {
    const { runs, runLine, runEnd, values, places, reached } = this;
    for (let a = 0; a < reached; a++) out[a] = 0;
    for (let r = 0, k = 0; r < runs; r++) {
      const weight = v[runLine[r]];
      for (const end = runEnd[r]; k < end; k++) out[places[k]] += values[k] * weight;
    }
  }
}

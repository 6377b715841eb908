import { type SparsePattern, transposeOf } from '../linalg/pattern.js';

/** A few rows or columns of a matrix, copied into compressed lines so that all work on them is in proportion. */
export abstract class BlockEntries {
  /** The rows that chosen columns reach, or the columns that chosen rows reach. */
  readonly across: Int32Array;
  protected lines: number = 0;
  protected readonly lineStart: Int32Array;
  protected entries: Float64Array = new Float64Array(0);
  /** Each entry's index within its line, in the block's own numbering. */
  protected places: Int32Array = new Int32Array(0);

  constructor(
    readonly linesAreRows: boolean,
    mostLines: number,
    mostAcross: number,
  ) {
    this.lineStart = new Int32Array(mostLines + 1);
    this.across = Int32Array.from({ length: mostAcross }, (_, k) => k);
  }

  /** Chooses the rows or columns. Returns how many entries of `across` they reach. */
  abstract layOut(indices: Int32Array): number;
  /** Copies their entries from the values of the whole matrix. */
  abstract gather(indices: Int32Array, values: Float64Array): void;

  get count(): number {
    return this.lineStart[this.lines];
  }

  squaredNorm(): number {
    let sum = 0;
    for (let k = this.count - 1; k >= 0; k--) sum += this.entries[k] * this.entries[k];
    return sum;
  }

  alongLines(v: Float64Array, out: Float64Array): void {
    const { lineStart, entries, places, lines } = this;
    for (let l = 0, k = 0; l < lines; l++) {
      let sum = 0;
      for (const end = lineStart[l + 1]; k < end; k++) sum += entries[k] * v[places[k]];
      out[l] = sum;
    }
  }

  acrossLines(v: Float64Array, out: Float64Array, length: number): void {
    const { lineStart, entries, places, lines } = this;
    for (let a = 0; a < length; a++) out[a] = 0;
    for (let l = 0, k = 0; l < lines; l++) {
      const weight = v[l];
      for (const end = lineStart[l + 1]; k < end; k++) out[places[k]] += entries[k] * weight;
    }
  }

  protected reserve(count: number): void {
    if (count <= this.entries.length) return;
    this.entries = new Float64Array(count);
    this.places = new Int32Array(count);
  }
}

/** The lines are the chosen rows or columns. The other dimension is renumbered to the indices that they touch. */
class SparseBlockEntries extends BlockEntries {
  /** For each index across, one more than its place in `across`; 0 between calls. */
  private readonly numbering: Int32Array;

  /** For columns, `source` gives the position of each entry in the matrix's values. */
  constructor(
    private readonly byLine: SparsePattern & { readonly source?: Int32Array },
    byRows: boolean,
  ) {
    super(byRows, byLine.rows, byLine.columns);
    this.numbering = new Int32Array(byLine.columns);
  }

  layOut(indices: Int32Array): number {
    const { lineStart, across, numbering } = this;
    const { rowStart, columnIndex } = this.byLine;
    this.lines = indices.length;
    for (let l = 0; l < indices.length; l++) {
      lineStart[l + 1] = lineStart[l] + rowStart[indices[l] + 1] - rowStart[indices[l]];
    }
    if (this.count > this.entries.length) this.reserve(Math.min(2 * this.count, columnIndex.length));
    const { places } = this;
    let reached = 0;
    for (let l = 0, k = 0; l < indices.length; l++) {
      for (let q = rowStart[indices[l]]; k < lineStart[l + 1]; q++, k++) {
        const index = columnIndex[q];
        if (numbering[index] === 0) {
          across[reached++] = index;
          numbering[index] = reached;
        }
        places[k] = numbering[index] - 1;
      }
    }
    for (let a = 0; a < reached; a++) numbering[across[a]] = 0;
    return reached;
  }

  gather(indices: Int32Array, values: Float64Array): void {
    const { lineStart, entries } = this;
    const { rowStart, source } = this.byLine;
    for (let l = 0, k = 0; l < indices.length; l++) {
      for (let q = rowStart[indices[l]]; k < lineStart[l + 1]; q++, k++) entries[k] = values[source ? source[q] : q];
    }
  }
}

/** The lines are always rows, the order in which a dense matrix lies in memory. Zeros are left out. */
class DenseBlockEntries extends BlockEntries {
  constructor(
    rows: number,
    private readonly width: number,
    private readonly byRows: boolean,
  ) {
    super(true, rows, byRows ? width : rows);
  }

  layOut(indices: Int32Array): number {
    this.reserve(indices.length * this.across.length);
    return this.across.length;
  }

  gather(indices: Int32Array, values: Float64Array): void {
    const { lineStart, entries, places, width, byRows, across } = this;
    const rows = byRows ? indices : across;
    const columns = byRows ? across : indices;
    this.lines = rows.length;
    for (let l = 0, k = 0; l < rows.length; l++) {
      const start = rows[l] * width;
      for (let c = 0; c < columns.length; c++) {
        const value = values[start + columns[c]];
        if (value === 0) continue;
        entries[k] = value;
        places[k++] = c;
      }
      lineStart[l + 1] = k;
    }
  }
}

export function blockEntries(
  rows: number,
  columns: number,
  pattern: SparsePattern | undefined,
  byRows: boolean,
): BlockEntries {
  if (!pattern) return new DenseBlockEntries(rows, columns, byRows);
  return new SparseBlockEntries(byRows ? pattern : transposeOf(pattern), byRows);
}

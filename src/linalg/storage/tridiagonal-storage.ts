import type { Entries } from '../entries.js';
import { arenaOf, LONG_VECTOR } from '../kernels/arena.js';
import type { BandProduct } from '../kernels/band-kernels.js';
import { NUMBER_BYTES } from '../kernels/vector-kernels.js';
import type { TridiagonalShape } from './tridiagonal-shape.js';

const PLAIN: BandProduct = 0;
const ABSOLUTE: BandProduct = 1;
const SQUARES: BandProduct = 2;

/** Three entries a row at known places, so that no index is read. */
export class TridiagonalStorage {
  constructor(
    readonly matrix: Entries,
    private readonly shape: TridiagonalShape,
  ) {}

  apply(v: Float64Array, out: Float64Array): void {
    const { values } = this.matrix;
    const { size, cyclic, lastDiagonal } = this.shape;
    const last = size - 1;
    out[0] = values[0] * v[0] + values[1] * v[1] + (cyclic ? values[2] * v[last] : 0);
    out[last] =
      values[lastDiagonal - 1] * v[last - 1] +
      values[lastDiagonal] * v[last] +
      (cyclic ? values[lastDiagonal - 2] * v[0] : 0);
    this.multiplyBand(1, 1, v, out);
  }

  applyTranspose(w: Float64Array, out: Float64Array): void {
    const { values } = this.matrix;
    const { size, cyclic, secondDiagonal: second, lastDiagonal } = this.shape;
    const last = size - 1;
    // The diagonal entry of the last row but one.
    const inner = second + 3 * (last - 2);
    out[0] = values[0] * w[0] + (cyclic ? values[lastDiagonal - 2] * w[last] : 0) + values[second - 1] * w[1];
    out[1] = values[1] * w[0] + values[second] * w[1] + values[second + 2] * w[2];
    out[last - 1] = values[inner - 2] * w[last - 2] + values[inner] * w[last - 1] + values[lastDiagonal - 1] * w[last];
    out[last] = values[inner + 1] * w[last - 1] + values[lastDiagonal] * w[last] + (cyclic ? values[2] * w[0] : 0);
    this.multiplyBand(2, 2, w, out);
  }

  applyAbsolute(v: Float64Array, out: Float64Array): boolean {
    if (!this.multiplyInArena(1, 1, ABSOLUTE, v, out)) return false;
    const { values, rowStart, columnIndex, rows } = this.matrix;
    for (let i = 0; i < rows; i += rows - 1) {
      out[i] = 0;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) out[i] += Math.abs(values[k] * v[columnIndex[k]]);
    }
    return true;
  }

  squaredNorms(rows: Float64Array, columns: Float64Array): boolean {
    const { values, rowStart, columnIndex } = this.matrix;
    const last = rows.length - 1;
    if (!this.multiplyInArena(2, 1, SQUARES, rows, rows) || !this.multiplyInArena(2, 2, SQUARES, rows, columns))
      return false;
    // The two lines at each end have all their entries in the three rows at each end.
    rows.fill(0, 0, 2).fill(0, -2);
    columns.fill(0, 0, 2).fill(0, -2);
    for (let i = 0; i <= last; i = i === 2 ? last - 2 : i + 1) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const j = columnIndex[k];
        if (i < 2 || i > last - 2) rows[i] += values[k] * values[k];
        if (j < 2 || j > last - 2) columns[j] += values[k] * values[k];
      }
    }
    return true;
  }

  /** Writes all but the `edge` entries at each end. A line's other two entries lie `apart` from its diagonal one. */
  private multiplyBand(edge: number, apart: number, v: Float64Array, out: Float64Array): void {
    if (this.multiplyInArena(edge, apart, PLAIN, v, out)) return;
    const { values } = this.matrix;
    const end = this.shape.size - edge;
    for (let i = edge, k = this.diagonalOf(edge), before = v[edge - 1], here = v[edge]; i < end; i++, k += 3) {
      const after = v[i + 1];
      out[i] = values[k - apart] * before + values[k] * here + values[k + apart] * after;
      before = here;
      here = after;
    }
  }

  /** Returns false, and does nothing, unless the matrix and the vectors share an arena. */
  private multiplyInArena(edge: number, apart: number, kind: BandProduct, v: Float64Array, out: Float64Array): boolean {
    const { values, rows } = this.matrix;
    const arena = rows >= LONG_VECTOR && arenaOf(values, v, out);
    if (!arena) return false;
    const skipped = edge * NUMBER_BYTES;
    arena.band.multiply(
      rows * NUMBER_BYTES - 2 * skipped,
      values.byteOffset + this.diagonalOf(edge) * NUMBER_BYTES,
      apart * NUMBER_BYTES,
      kind,
      v.byteOffset + skipped,
      out.byteOffset + skipped,
    );
    return true;
  }

  private diagonalOf(innerRow: number): number {
    return this.shape.secondDiagonal + 3 * (innerRow - 1);
  }
}

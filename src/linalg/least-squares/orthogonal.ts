import type { Cost } from '../cost.js';
import { type Entries, scatter } from '../entries.js';
import { normalizer } from '../powers-of-two.js';
import { maxNorm } from '../vector.js';
import { type LeastSquaresMethod, type Penalty, STALE } from './method.js';
import { PivotedQr } from './qr.js';

/** Rows that differ in size by more than this factor can make a matrix look as if it had lost rank. */
const UNEVEN_ROWS: number = 1e3;

/** Least squares by dense QR of A, or of Aᵀ if A is wide. It serves any rank and any conditioning. */
export class OrthogonalMethod implements LeastSquaresMethod {
  private readonly matrix: Entries;
  private readonly cost: Cost;
  private readonly wide: boolean;
  private version: number = STALE;
  private plain: PivotedQr | undefined;
  private damped: PivotedQr | undefined;
  /** Present if the plain factorization has lost rank. */
  private rowSpace: PivotedQr | undefined;

  constructor(matrix: Entries, cost: Cost) {
    this.matrix = matrix;
    this.cost = cost;
    this.wide = matrix.rows < matrix.columns;
  }

  changed(): void {
    this.version = STALE;
  }

  solve(b: Float64Array, penalty: Penalty, out: Float64Array): boolean {
    const stale = this.version !== penalty.version;
    if (stale) this.cost.factorizations++;
    this.version = penalty.version;
    if (penalty.damping > 0) this.solveDamped(b, penalty, out, stale);
    else this.solvePlain(b, out, stale);
    return true;
  }

  /** Tall: least squares with [A; √μ·D]. Wide: the shortest solution of [A·D⁻¹, √μ·I]·(D·x, r) = b. */
  private solveDamped(b: Float64Array, { damping, scale }: Penalty, out: Float64Array, stale: boolean): void {
    const { rows, columns } = this.matrix;
    this.damped ??= new PivotedQr(rows + columns, Math.min(rows, columns), this.cost);
    const qr = this.damped;
    if (stale) {
      this.load(qr);
      const root = Math.sqrt(damping);
      for (let k = 0, start = 0; k < qr.width; k++, start += qr.height) {
        qr.columns[start + qr.height - qr.width + k] = this.wide ? root : root * scale[k];
        if (this.wide) for (let j = 0; j < columns; j++) qr.columns[start + j] /= scale[j];
      }
      qr.factor(0);
    }
    if (this.wide) {
      qr.shortest(b, out);
      for (let j = 0; j < columns; j++) out[j] /= scale[j];
    } else qr.leastSquares(b, out);
  }

  private solvePlain(b: Float64Array, out: Float64Array, stale: boolean): void {
    const { rows, columns } = this.matrix;
    this.plain ??= new PivotedQr(Math.max(rows, columns), Math.min(rows, columns), this.cost);
    const qr = this.plain;
    if (stale) {
      this.revealRank(qr);
      this.rowSpace = qr.rank < qr.width ? qr.factorRowSpace() : undefined;
    }
    if (!this.rowSpace) {
      if (this.wide) qr.shortest(b, out);
      else qr.leastSquares(b, out);
      return;
    }
    const coordinates = new Float64Array(qr.rank);
    if (this.wide) {
      this.rowSpace.leastSquares(b, coordinates);
      qr.expand(coordinates, out);
    } else {
      qr.project(b, coordinates);
      this.rowSpace.shortest(coordinates, out);
    }
  }

  private revealRank(qr: PivotedQr): void {
    // Rounding in a reflection grows with the column's length: at first in proportion, and then as its root.
    const tolerance = Number.EPSILON * Math.min(Math.max(qr.height, 16), 16 * Math.sqrt(qr.height));
    this.load(qr);
    qr.factor(tolerance);
    if (qr.rank === qr.width) return;
    // Evening out the rows would change the minimiser but not the rank, so it serves only to count.
    const evened = this.evenedCopy(qr);
    evened?.factor(tolerance);
    if (!evened || evened.rank <= qr.rank) return;
    this.load(qr);
    qr.factor(0, evened.rank);
  }

  /** A copy whose rows all peak at about 1, or undefined if they are alike already. */
  private evenedCopy({ height, width }: PivotedQr): PivotedQr | undefined {
    const { rows, values, rowStart, columnIndex, shift } = this.matrix;
    const peaks = new Float64Array(height);
    for (let i = 0; i < rows; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const line = this.wide ? columnIndex[k - i * shift] : i;
        peaks[line] = Math.max(peaks[line], Math.abs(values[k]));
      }
    }
    const highest = maxNorm(peaks);
    if (peaks.every((peak): boolean => peak === 0 || peak * UNEVEN_ROWS > highest)) return undefined;
    const copy = new PivotedQr(height, width, this.cost);
    this.load(copy);
    const factors = peaks.map(normalizer);
    for (let j = 0; j < width; j++) for (let i = 0; i < height; i++) copy.columns[j * height + i] *= factors[i];
    return copy;
  }

  private load({ columns, height }: PivotedQr): void {
    columns.fill(0);
    if (this.wide) scatter(this.matrix, columns, height, 1);
    else scatter(this.matrix, columns, 1, height);
  }
}

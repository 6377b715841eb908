import type { Cost } from '../cost.js';
import type { Entries } from '../entries.js';
import { createJacobian } from '../jacobian/stored-jacobian.js';
import type { StoredJacobian } from '../linearization.js';
import { patternFromRows, positionOf, type SparsePattern } from '../pattern.js';
import { seededRandom } from '../random.js';
import { dot, norm, scaleInto } from '../vector.js';
import type { Complex } from './spectrum.js';

/** Inverse iteration gains a digit a step from a guess that is ten times nearer to one eigenvalue than to any other. */
const MAX_STEPS: number = 30;
/** The residual, relative to the image, at which it has converged. */
const CONVERGED: number = 1e-11;

/** Finds one eigenvalue of a sparse matrix from a guess, by inverse iteration. Its last vector is its next start. */
export class InverseIteration {
  /** A − σ on interleaved complex vectors, with a + ib as the block [a −b; b a]. */
  private readonly shifted: StoredJacobian;
  private vector: Float64Array;
  private image: Float64Array;

  /** The pattern must hold the diagonal. */
  constructor(
    readonly pattern: SparsePattern,
    cost: Cost,
  ) {
    const size = 2 * pattern.rows;
    const rows = Array.from({ length: size }, (_, row): number[] => {
      const columns = pattern.columnIndex.subarray(pattern.rowStart[row >> 1], pattern.rowStart[(row >> 1) + 1]);
      return [row ^ 1, ...columns.map((j): number => 2 * j + (row & 1))];
    });
    this.shifted = createJacobian(size, size, patternFromRows(rows, size), cost);
    this.vector = new Float64Array(size);
    this.image = new Float64Array(size);
    this.restart();
  }

  /** Forgets the last eigenvector, which would lead to its own eigenvalue from any guess. */
  restart(): void {
    const random = seededRandom(0);
    this.vector = this.vector.map((): number => random() - 0.5);
  }

  /** The eigenvalue nearest to `shift`; undefined unless it is by far the nearest. */
  nearest(matrix: Entries, shift: Complex): Complex | undefined {
    this.assemble(matrix, shift);
    for (let step = 0; step < MAX_STEPS; step++) {
      const { vector, image } = this;
      scaleInto(1 / norm(vector), vector, vector);
      if (!this.shifted.solve(vector, image)) return undefined;
      // The Rayleigh quotient θ = 1/(λ − σ), and the residual of the pair (θ, vector).
      const re = dot(vector, image);
      let im = 0;
      for (let k = 0; k < image.length; k += 2) im += vector[k] * image[k + 1] - vector[k + 1] * image[k];
      let squares = 0;
      for (let k = 0; k < image.length; k += 2) {
        squares += (image[k] - re * vector[k] + im * vector[k + 1]) ** 2;
        squares += (image[k + 1] - re * vector[k + 1] - im * vector[k]) ** 2;
      }
      [this.vector, this.image] = [image, vector];
      const size = re * re + im * im;
      // The residual over |θ|² is that of A. It need only be small beside λ, which lets a good guess stop early.
      const enough = CONVERGED * Math.hypot(shift.re, shift.im) * size;
      if (Math.sqrt(squares) <= enough) return { re: shift.re + re / size, im: shift.im - im / size };
    }
    return undefined;
  }

  private assemble({ rows, values, rowStart, columnIndex }: Entries, shift: Complex): void {
    const { shifted } = this;
    const pattern = shifted.pattern as SparsePattern;
    for (let row = 0; row < 2 * rows; row++) {
      const [i, part] = [row >> 1, row & 1];
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const j = columnIndex[k];
        shifted.values[positionOf(pattern, row, 2 * j + part)] = j === i ? values[k] - shift.re : values[k];
      }
      shifted.values[positionOf(pattern, row, row ^ 1)] = part ? -shift.im : shift.im;
    }
    shifted.changed();
  }
}

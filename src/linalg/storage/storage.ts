import type { Cost } from '../cost.js';
import { denseEntries, type Entries, multiply, multiplyTransposed, sparseEntries } from '../entries.js';
import { runVector } from '../kernels/arena.js';
import type { SparsePattern } from '../pattern.js';
import { simdStorage } from './simd-storage.js';
import { tridiagonalShape } from './tridiagonal-shape.js';
import { TridiagonalStorage } from './tridiagonal-storage.js';

/** A matrix in memory, with the fastest products that its shape allows. They are not counted in any cost. */
export interface Storage {
  readonly matrix: Entries;
  apply(v: Float64Array, out: Float64Array): void;
  applyTranspose(w: Float64Array, out: Float64Array): void;
  // Shortcuts, which return false if they do not apply.
  applyAbsolute?(v: Float64Array, out: Float64Array): boolean;
  squaredNorms?(rows: Float64Array, columns: Float64Array): boolean;
}

/** A matrix of zeros. If it is sparse and `lasting`, it lies in the run's arena. */
export function createStorage(
  rows: number,
  columns: number,
  pattern: SparsePattern | undefined,
  run: Cost,
  lasting: boolean,
): Storage {
  const size = rows * columns;
  // A full pattern's order is row by row.
  if (pattern && pattern.rowStart[rows] < size) {
    const shape = tridiagonalShape(pattern);
    const matrix = sparseEntries(pattern, runVector(pattern.rowStart[rows], lasting ? run : undefined));
    return shape && !shape.bordered ? new TridiagonalStorage(matrix, shape) : new PlainStorage(matrix);
  }
  return simdStorage(rows, columns, run) ?? new PlainStorage(denseEntries(rows, columns, new Float64Array(size)));
}

class PlainStorage implements Storage {
  readonly matrix: Entries;

  constructor(matrix: Entries) {
    this.matrix = matrix;
  }

  apply(v: Float64Array, out: Float64Array): void {
    multiply(this.matrix, v, out);
  }

  applyTranspose(w: Float64Array, out: Float64Array): void {
    multiplyTransposed(this.matrix, w, out);
  }
}

import type { Cost } from '../cost.js';
import { denseEntries, type Entries, multiply, multiplyTransposed, sparseEntries } from '../entries.js';
import { leaseWorkspace } from '../kernels/spares.js';
import { copyRun, type Workspace } from '../kernels/workspace.js';
import type { SparsePattern } from '../pattern.js';
import { type TridiagonalShape, tridiagonalShape } from './tridiagonal-shape.js';

/** A matrix in memory, with the fastest products that its shape allows. They are not counted in any cost. */
export interface Storage {
  readonly matrix: Entries;
  apply(v: Float64Array, out: Float64Array): void;
  applyTranspose(w: Float64Array, out: Float64Array): void;
}

/** From this many entries (128 × 128), a dozen SIMD products repay a WebAssembly memory of the matrix's own. */
const SIMD_ENTRIES: number = 16_384;

/** A matrix of zeros. */
export function createStorage(rows: number, columns: number, pattern: SparsePattern | undefined, run: Cost): Storage {
  const size = rows * columns;
  // A full pattern's order is row by row.
  if (pattern && pattern.rowStart[rows] < size) {
    const shape = tridiagonalShape(pattern);
    const matrix = sparseEntries(pattern);
    return shape && !shape.bordered ? new TridiagonalStorage(matrix, shape) : new PlainStorage(matrix);
  }
  const workspace = size >= SIMD_ENTRIES ? leaseWorkspace(size + rows + columns, run) : undefined;
  if (workspace) return new SimdStorage(rows, columns, workspace);
  return new PlainStorage(denseEntries(rows, columns, new Float64Array(size)));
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

/** The heap holds the entries, then the input vector, then the output. */
class SimdStorage implements Storage {
  readonly matrix: Entries;
  private readonly workspace: Workspace;

  constructor(rows: number, columns: number, workspace: Workspace) {
    this.matrix = denseEntries(rows, columns, workspace.heap.subarray(0, rows * columns));
    this.workspace = workspace;
  }

  apply(v: Float64Array, out: Float64Array): void {
    const { rows, columns } = this.matrix;
    const input = rows * columns;
    copyRun(v, 0, this.workspace.heap, input, columns);
    this.workspace.multiply(rows, columns, 0, columns, input, input + columns);
    copyRun(this.workspace.heap, input + columns, out, 0, rows);
  }

  applyTranspose(w: Float64Array, out: Float64Array): void {
    const { rows, columns } = this.matrix;
    const { heap } = this.workspace;
    const input = rows * columns;
    for (let i = 0; i < rows; i++) heap[input + i] = -w[i];
    heap.fill(0, input + rows, input + rows + columns);
    this.workspace.subtractTransposed(rows, columns, 0, columns, input, input + rows);
    copyRun(heap, input + rows, out, 0, columns);
  }
}

/** Three entries a row at known places: no index is read, and each entry of the vector is read once. */
class TridiagonalStorage implements Storage {
  readonly matrix: Entries;
  private readonly shape: TridiagonalShape;

  constructor(matrix: Entries, shape: TridiagonalShape) {
    this.matrix = matrix;
    this.shape = shape;
  }

  apply(v: Float64Array, out: Float64Array): void {
    const { values } = this.matrix;
    const { size, cyclic, secondDiagonal, lastDiagonal } = this.shape;
    const last = size - 1;
    out[0] = values[0] * v[0] + values[1] * v[1] + (cyclic ? values[2] * v[last] : 0);
    out[last] =
      values[lastDiagonal - 1] * v[last - 1] +
      values[lastDiagonal] * v[last] +
      (cyclic ? values[lastDiagonal - 2] * v[0] : 0);
    for (let i = 1, k = secondDiagonal, before = v[0], here = v[1]; i < last; i++, k += 3) {
      const after = v[i + 1];
      out[i] = values[k - 1] * before + values[k] * here + values[k + 1] * after;
      before = here;
      here = after;
    }
  }

  applyTranspose(w: Float64Array, out: Float64Array): void {
    const { values } = this.matrix;
    const { size, cyclic, secondDiagonal, lastDiagonal } = this.shape;
    const last = size - 1;
    // The diagonal entry of the last row but one.
    const inner = secondDiagonal + 3 * (last - 2);
    out[last] = values[inner + 1] * w[last - 1] + values[lastDiagonal] * w[last] + (cyclic ? values[2] * w[0] : 0);
    out[last - 1] = values[inner - 2] * w[last - 2] + values[inner] * w[last - 1] + values[lastDiagonal - 1] * w[last];
    // The sums so far for the columns i − 1 and i.
    let before = values[0] * w[0] + (cyclic ? values[lastDiagonal - 2] * w[last] : 0);
    let here = values[1] * w[0];
    for (let i = 1, k = secondDiagonal; i < last; i++, k += 3) {
      const factor = w[i];
      out[i - 1] = before + values[k - 1] * factor;
      before = here + values[k] * factor;
      here = values[k + 1] * factor;
    }
  }
}

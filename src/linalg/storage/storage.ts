import type { Cost } from '../cost.js';
import { denseEntries, type Entries, entriesOf, multiply, multiplyTransposed } from '../entries.js';
import { runVector } from '../kernels/arena.js';
import { leaseWorkspace } from '../kernels/spares.js';
import { copyRun, type Workspace } from '../kernels/workspace.js';
import type { SparsePattern } from '../pattern.js';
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

/** From this many entries (128 × 128), a dozen SIMD products repay a WebAssembly memory of the matrix's own. */
const SIMD_ENTRIES: number = 16_384;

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
    const matrix = entriesOf({
      rows,
      columns,
      pattern,
      values: runVector(pattern.rowStart[rows], lasting ? run : undefined),
    });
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

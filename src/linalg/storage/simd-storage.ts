import type { Cost } from '../cost.js';
import { denseEntries, type Entries } from '../entries.js';
import { leaseWorkspace } from '../kernels/spares.js';
import { copyRun, type Workspace } from '../kernels/workspace.js';

/** From this many entries (128 × 128), a dozen SIMD products repay a WebAssembly memory of the matrix's own. */
const SIMD_ENTRIES: number = 16_384;

/** A dense matrix of zeros with SIMD products, if it is large enough for them and the runtime has them. */
export function simdStorage(rows: number, columns: number, run: Cost): SimdStorage | undefined {
  const size = rows * columns;
  const workspace = size >= SIMD_ENTRIES ? leaseWorkspace(size + rows + columns, run) : undefined;
  return workspace && new SimdStorage(rows, columns, workspace);
}

/** The heap holds the entries, then the input vector, then the output. */
class SimdStorage {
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

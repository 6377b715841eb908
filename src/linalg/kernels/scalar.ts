import { dotRun, type Workspace } from './workspace.js';

/** The kernels in plain JavaScript, for tiny matrices and for runtimes without WebAssembly SIMD. */
export class ScalarWorkspace implements Workspace {
  readonly heap: Float64Array;

  constructor(size: number) {
    this.heap = new Float64Array(size);
  }

  subtractProduct(
    rows: number,
    columns: number,
    terms: number,
    a: number,
    aRow: number,
    aColumn: number,
    b: number,
    bRow: number,
    bColumn: number,
    c: number,
    cRow: number,
  ): void {
    const { heap } = this;
    for (let i = 0; i < rows; i++) {
      const target = c + i * cRow;
      // Two terms at a time halve the traffic to C. An odd last term is paired with zero times itself.
      for (let k = 0; k < terms; k += 2) {
        const paired = k + 1 < terms;
        const first = heap[a + i * aRow + k * aColumn];
        const second = paired ? heap[a + i * aRow + (k + 1) * aColumn] : 0;
        const next = paired ? bRow : 0;
        for (let j = 0, at = b + k * bRow; j < columns; j++, at += bColumn) {
          heap[target + j] -= first * heap[at] + second * heap[at + next];
        }
      }
    }
  }

  subtractOuter(rows: number, columns: number, x: number, xStep: number, y: number, c: number, cRow: number): void {
    const { heap } = this;
    for (let i = 0; i < rows; i++) {
      const factor = heap[x + i * xStep];
      const target = c + i * cRow;
      for (let j = 0; j < columns; j++) heap[target + j] -= factor * heap[y + j];
    }
  }

  multiply(rows: number, columns: number, a: number, aRow: number, x: number, y: number): void {
    const { heap } = this;
    for (let i = 0; i < rows; i++) heap[y + i] = dotRun(heap, a + i * aRow, heap, x, columns);
  }

  subtractTransposed(rows: number, columns: number, a: number, aRow: number, x: number, y: number): void {
    this.subtractProduct(1, columns, rows, x, 0, 1, a, aRow, 1, y, 0);
  }
}

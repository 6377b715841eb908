import { ScalarReflections } from './reflections.js';
import { copyRun, dotRun, type Workspace } from './workspace.js';

/** The kernels in plain JavaScript, for tiny matrices and for runtimes without WebAssembly SIMD. */
export class ScalarWorkspace extends ScalarReflections implements Workspace {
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

  subtractTransposed(rows: number, columns: number, a: number, aRow: number, x: number, y: number): void {
    this.subtractProduct(1, columns, rows, x, 0, 1, a, aRow, 1, y, 0);
  }

  clear(count: number, x: number): void {
    // Most runs are short, and a call of `fill` costs as much as some tens of stores.
    for (let k = 0; k < count; k++) this.heap[x + k] = 0;
  }

  scale(count: number, factor: number, x: number): void {
    const { heap } = this;
    for (let k = 0; k < count; k++) heap[x + k] *= factor;
  }

  copyBlock(rows: number, columns: number, a: number, aRow: number, c: number, cRow: number): void {
    for (let i = 0; i < rows; i++) copyRun(this.heap, a + i * aRow, this.heap, c + i * cRow, columns);
  }

  addScattered(size: number, a: number, places: number, c: number, cRow: number): void {
    const { heap } = this;
    for (let i = 0, at = a; i < size; i++) {
      const row = c + (heap[places + i] | 0) * cRow;
      for (let j = 0; j < size; j++) heap[row + (heap[places + j] | 0)] += heap[at++];
    }
  }

  divideByUnitUpper(rows: number, order: number, u: number, c: number, step: number): void {
    const { heap } = this;
    for (let i = 0, row = c; i < rows; i++, row += step) {
      for (let j = 1; j < order; j++) {
        let sum = heap[row + j];
        for (let k = 0; k < j; k++) sum -= heap[row + k] * heap[u + k * step + j];
        heap[row + j] = sum;
      }
    }
  }

  substituteForward(size: number, pivots: number, a: number, aRow: number, x: number): void {
    const { heap } = this;
    let row = a;
    for (let i = 0; i < pivots; i++, row += aRow) {
      heap[x + i] = (heap[x + i] - dotRun(heap, row, heap, x, i)) / heap[row + i];
    }
    for (let i = pivots; i < size; i++, row += pivots) heap[x + i] -= dotRun(heap, row, heap, x, pivots);
  }

  substituteBackward(size: number, pivots: number, a: number, aRow: number, x: number): void {
    const { heap } = this;
    for (let i = pivots - 1; i >= 0; i--)
      heap[x + i] -= dotRun(heap, a + i * aRow + i + 1, heap, x + i + 1, size - i - 1);
  }
}

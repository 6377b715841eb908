import { dotRun, type Workspace } from './workspace.js';

/** All of a workspace that a Householder reflection needs. */
export type Reflections = Pick<Workspace, 'heap' | 'multiply' | 'subtractOuter'>;

export class ScalarReflections implements Reflections {
  readonly heap: Float64Array;

  constructor(size: number) {
    this.heap = new Float64Array(size);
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
}

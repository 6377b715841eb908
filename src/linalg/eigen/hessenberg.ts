import { borrowWorkspace } from '../kernels/scratch.js';
import { norm } from '../vector.js';

/** A = Q·H·Qᵀ, with H zero below its first subdiagonal, by Householder's reflections (Golub and Van Loan, §7.4). */
export class HessenbergForm {
  /** H, row by row. */
  readonly entries: Float64Array;
  /** Row k holds, from column k + 1 on, the v of the k-th reflection I − v·vᵀ. */
  private readonly reflectors: Float64Array;

  constructor(
    matrix: Float64Array,
    readonly order: number,
  ) {
    const size = order * order;
    const workspace = borrowWorkspace(size + 2 * order);
    const { heap } = workspace;
    const [v, image] = [size, size + order];
    heap.set(matrix);
    this.reflectors = new Float64Array(size);
    for (let k = 0; k < order - 2; k++) {
      const length = order - k - 1;
      const top = (k + 1) * order + k;
      const reflector = this.reflectors.subarray(k * order + k + 1, (k + 1) * order);
      for (let i = 1; i < length; i++) {
        reflector[i] = heap[top + i * order];
        heap[top + i * order] = 0;
      }
      const below = norm(reflector);
      if (below === 0) continue;
      const whole = Math.hypot(heap[top], below) * (heap[top] < 0 ? -1 : 1);
      reflector[0] = heap[top] + whole;
      heap[top] = -whole;
      const divisor = Math.abs(whole) * Math.sqrt(reflector[0] / whole);
      for (let i = 0; i < length; i++) heap[v + i] = reflector[i] /= divisor;

      workspace.clear(length, image);
      workspace.subtractTransposed(length, length, top + 1, order, v, image);
      workspace.scale(length, -1, image);
      workspace.subtractOuter(length, length, v, 1, image, top + 1, order);
      workspace.multiply(order, length, k + 1, order, v, image);
      workspace.subtractOuter(order, length, image, 1, v, k + 1, order);
    }
    this.entries = heap.slice(0, size);
  }

  /** x ← Q·x, for the vector whose i-th entry is `x[first + i·step]`. */
  restore(x: Float64Array, first: number, step: number): void {
    const { order, reflectors } = this;
    for (let k = order - 3; k >= 0; k--) {
      let along = 0;
      for (let i = k + 1; i < order; i++) along += reflectors[k * order + i] * x[first + i * step];
      for (let i = k + 1; i < order; i++) x[first + i * step] -= along * reflectors[k * order + i];
    }
  }
}

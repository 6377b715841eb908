import { embeddedModule, type Instantiate } from '../kernels/embedded.js';
import { swapLines } from '../kernels/workspace.js';
import { ELIMINATION_MODULE } from './panel-elimination.generated.js';

/** Gaussian elimination in a small dense matrix, with scaled partial pivoting. */
export interface PanelElimination {
  /** The matrix row by row, then the row that each pivot came from, then a weight for each candidate row. */
  readonly heap: Float64Array;
  /**
   * Eliminates the first `pivots` columns by pivots from the first `candidates` rows, and leaves the multipliers there.
   * Returns the sign of the product of pivots and exchanges; or 0 if none is above `leastPivot` times its row's size.
   */
  eliminate(height: number, width: number, pivots: number, candidates: number, leastPivot: number): number;
}

const instantiate: Instantiate<PanelElimination> = /* @__PURE__ */ embeddedModule(ELIMINATION_MODULE);
let shared: PanelElimination | undefined;

/** The one that all matrices share, with room for `size` numbers. The next borrower overwrites its heap. */
export function borrowElimination(size: number): PanelElimination {
  if (shared && shared.heap.length >= size) return shared;
  const made = instantiate(size * Float64Array.BYTES_PER_ELEMENT);
  shared = made ? { ...made.kernels, heap: new Float64Array(made.buffer) } : new ScalarElimination(size);
  return shared;
}

/** For runtimes without WebAssembly SIMD. */
export class ScalarElimination implements PanelElimination {
  readonly heap: Float64Array;

  constructor(size: number) {
    this.heap = new Float64Array(size);
  }

  eliminate(height: number, width: number, pivots: number, candidates: number, leastPivot: number): number {
    const { heap } = this;
    const choices = height * width;
    const weights = choices + pivots;
    for (let r = 0; r < candidates; r++) {
      let largest = 0;
      for (let k = r * width; k < (r + 1) * width; k++) if (Math.abs(heap[k]) > largest) largest = Math.abs(heap[k]);
      heap[weights + r] = 1 / largest;
    }
    let sign = 1;
    for (let p = 0; p < pivots; p++) {
      const corner = p * width + p;
      let best = p;
      let largest = 0;
      for (let r = p; r < candidates; r++) {
        const size = Math.abs(heap[r * width + p]) * heap[weights + r];
        if (size > largest) {
          best = r;
          largest = size;
        }
      }
      if (!(largest > leastPivot)) return 0;
      heap[choices + p] = best;
      if (best !== p) {
        swapLines(heap, p * width, best * width, 1, width);
        heap[weights + best] = heap[weights + p];
        sign = -sign;
      }
      const inverse = 1 / heap[corner];
      if (inverse < 0) sign = -sign;
      for (let k = corner + width; k < choices; k += width) {
        if (heap[k] === 0) continue;
        const multiplier = heap[k] * inverse;
        heap[k] = multiplier;
        for (let c = 1; c < width - p; c++) heap[k + c] -= multiplier * heap[corner + c];
      }
    }
    return sign;
  }
}

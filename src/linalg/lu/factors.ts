import { copyRun, dotRun } from '../kernels/workspace.js';
import type { Front } from './front.js';

/** L and U, as the eliminated rows and columns of a sequence of fronts. A dense matrix is one front. */
export class Factors {
  /** The least magnitude among the pivots. */
  smallestPivot: number = Number.POSITIVE_INFINITY;
  /** The greatest magnitude on any front's diagonal: NaN after an overflow. */
  growth: number = 0;
  /** How many entries L and U have. */
  entries: number = 0;
  /** For each front: its pivot rows whole, then the pivot columns of its other rows. */
  private numbers: Float64Array;
  /** For each front: its order, its pivot count, its rows, its columns, and its order again for reading backwards. */
  private indices: Int32Array;
  private indexCount: number = 0;
  private readonly order: number;
  private readonly gathered: Float64Array;

  /** The expected totals, over all fronts, are only a first guess at the room needed. */
  constructor(order: number, entries: number, fronts: number, frontSizes: number) {
    this.order = order;
    this.numbers = new Float64Array(entries);
    this.indices = new Int32Array(3 * fronts + 2 * frontSizes);
    this.gathered = new Float64Array(order);
  }

  clear(): void {
    this.entries = this.indexCount = this.growth = 0;
    this.smallestPivot = Number.POSITIVE_INFINITY;
  }

  append(front: Front, pivots: number): void {
    const { size, step, rows, columns } = front;
    const { heap } = front.workspace;
    this.numbers = withRoom(this.numbers, this.entries + pivots * (2 * size - pivots));
    this.indices = withRoom(this.indices, this.indexCount + 2 * size + 3);
    const { numbers, indices, indexCount } = this;
    let at = this.entries;
    for (let i = 0; i < size; i++) {
      const length = i < pivots ? size : pivots;
      copyRun(heap, i * step, numbers, at, length);
      at += length;
      indices[indexCount + 2 + i] = rows[i];
      indices[indexCount + 2 + size + i] = columns[i];
    }
    let smallest = this.smallestPivot;
    for (let i = 0; i < pivots; i++) smallest = Math.min(smallest, Math.abs(heap[i * step + i]));
    this.smallestPivot = smallest;
    let { growth } = this;
    for (let i = 0; i < size; i++) growth = Math.max(growth, Math.abs(heap[i * step + i]));
    this.growth = growth;
    indices[indexCount] = indices[indexCount + 2 + 2 * size] = size;
    indices[indexCount + 1] = pivots;
    this.entries = at;
    this.indexCount += 2 * size + 3;
  }

  /** out ← A⁻¹·b. Overwrites b. */
  solve(b: Float64Array, out: Float64Array): void {
    this.solveLower(b);
    this.solveUpper(b, out);
  }

  private solveLower(y: Float64Array): void {
    const { numbers, indices, gathered } = this;
    for (let head = 0, at = 0; head < this.indexCount; head += 2 * indices[head] + 3) {
      const size = indices[head];
      const pivots = indices[head + 1];
      for (let i = 0; i < pivots; i++, at += size) {
        const row = indices[head + 2 + i];
        y[row] = gathered[i] = (y[row] - dotRun(numbers, at, gathered, 0, i)) / numbers[at + i];
      }
      for (let i = pivots; i < size; i++, at += pivots) {
        y[indices[head + 2 + i]] -= dotRun(numbers, at, gathered, 0, pivots);
      }
    }
  }

  private solveUpper(y: Float64Array, x: Float64Array): void {
    const { numbers, indices, gathered } = this;
    for (let head = this.indexCount, at = this.entries; head > 0; ) {
      const size = indices[head - 1];
      head -= 2 * size + 3;
      const pivots = indices[head + 1];
      const columns = head + 2 + size;
      at -= pivots * (2 * size - pivots);
      for (let j = pivots; j < size; j++) gathered[j] = x[indices[columns + j]];
      for (let i = pivots - 1; i >= 0; i--) {
        const known = dotRun(numbers, at + i * size + i + 1, gathered, i + 1, size - i - 1);
        x[indices[columns + i]] = gathered[i] = y[indices[head + 2 + i]] - known;
      }
    }
  }

  determinantSign(): number {
    const columnOf = new Int32Array(this.order);
    let sign = 1;
    this.forEachPivot((row, column, pivot): void => {
      columnOf[row] = column;
      if (pivot < 0) sign = -sign;
    });
    // Sorts the permutation by exchanges, each of which turns the sign.
    for (let i = 0; i < columnOf.length; i++) {
      for (let j = columnOf[i]; j !== i; j = columnOf[i]) {
        columnOf[i] = columnOf[j];
        columnOf[j] = j;
        sign = -sign;
      }
    }
    return sign;
  }

  forEachPivot(visit: (row: number, column: number, pivot: number) => void): void {
    const { numbers, indices } = this;
    for (let head = 0, at = 0; head < this.indexCount; head += 2 * indices[head] + 3) {
      const size = indices[head];
      const pivots = indices[head + 1];
      for (let i = 0; i < pivots; i++) {
        visit(indices[head + 2 + i], indices[head + 2 + size + i], numbers[at + i * size + i]);
      }
      at += pivots * (2 * size - pivots);
    }
  }
}

/** The array itself, or a longer copy if it has fewer than `length` places. */
export function withRoom<List extends Float64Array | Int32Array>(list: List, length: number): List {
  if (list.length >= length) return list;
  const longer = new (list.constructor as new (length: number) => List)(Math.ceil(1.5 * length));
  longer.set(list);
  return longer;
}

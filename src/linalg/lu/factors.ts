import type { Cost } from '../cost.js';
import { withRoom } from '../growable.js';
import { createWorkspace } from '../kernels/scratch.js';
import { paddedStep } from '../kernels/workspace.js';
import { Front } from './front.js';

/** The room that an elimination is expected to need. More is found if it falls short. */
export interface Extent {
  readonly order: number;
  readonly frontCount: number;
  readonly largestFront: number;
  /** The sum of the fronts' orders. */
  readonly frontRows: number;
  /** The most numbers held at once by factors, the open front and the stack. */
  readonly peak: number;
}

/** The numbers that stay of a front: its pivot rows whole, then the pivot columns of its other rows. */
export function keptLength(size: number, pivots: number): number {
  return pivots * (paddedStep(size) + size - pivots);
}

/**
 * L and U, as the eliminated rows and columns of a sequence of fronts. A dense matrix is one front.
 * The heap holds one vector, the factors so far, the open front, free room, and a stack that grows down from the end.
 */
export class Factors {
  readonly front: Front;
  /** The least magnitude among the pivots. */
  smallestPivot: number = Number.POSITIVE_INFINITY;
  /** The greatest magnitude on any front's diagonal: NaN after an overflow. */
  growth: number = 0;
  /** How many entries L and U have. */
  entries: number = 0;
  private readonly order: number;
  private end: number = 0;
  private stacked: number = 0;
  /** For each front: its order, its pivot count, its rows, its columns, and its order again for reading backwards. */
  private indices: Int32Array;
  private indexCount: number = 0;

  constructor({ order, frontCount, largestFront, frontRows, peak }: Extent, run: Cost) {
    this.order = order;
    this.front = new Front(createWorkspace(order + peak, run), largestFront);
    this.indices = new Int32Array(3 * frontCount + 2 * frontRows);
  }

  clear(): void {
    this.entries = this.indexCount = this.growth = this.stacked = 0;
    this.end = this.order;
    this.smallestPivot = Number.POSITIVE_INFINITY;
  }

  /** Makes `front` a matrix of zeros. */
  open(size: number): void {
    const { front } = this;
    front.origin = this.end;
    front.size = size;
    front.step = paddedStep(size);
    front.rows = withRoom(front.rows, size);
    front.columns = withRoom(front.columns, size);
    this.reserve(0);
    front.workspace.clear(size * front.step, front.origin);
  }

  /** Keeps the front's eliminated rows and columns, and stacks the remainder. */
  close(pivots: number): void {
    const { front, indexCount } = this;
    const { origin, size, step, rows, columns } = front;
    const rest = size - pivots;
    this.reserve(rest * rest);
    this.indices = withRoom(this.indices, indexCount + 2 * size + 3);
    const { indices } = this;
    const { workspace } = front;
    const { heap } = workspace;
    let { growth, smallestPivot } = this;
    for (let i = 0; i < size; i++) {
      const magnitude = Math.abs(heap[origin + i * step + i]);
      if (magnitude > growth || Number.isNaN(magnitude)) growth = magnitude;
      if (magnitude < smallestPivot && i < pivots) smallestPivot = magnitude;
      indices[indexCount + 2 + i] = rows[i];
      indices[indexCount + 2 + size + i] = columns[i];
    }
    this.growth = growth;
    this.smallestPivot = smallestPivot;
    indices[indexCount] = indices[indexCount + 2 + 2 * size] = size;
    indices[indexCount + 1] = pivots;
    this.indexCount += 2 * size + 3;
    this.entries += pivots * (size + rest);
    this.end += keptLength(size, pivots);
    this.stacked += rest * rest;
    const lower = origin + pivots * step;
    workspace.copyBlock(rest, rest, lower + pivots, step, heap.length - this.stacked, rest);
    workspace.copyBlock(rest, pivots, lower, step, lower, pivots);
  }

  /** Moves the top remainder into the front. The heap must begin with the place of each of its rows and columns. */
  addRemainder(size: number): void {
    const { workspace, origin, step } = this.front;
    workspace.addScattered(size, workspace.heap.length - this.stacked, 0, origin, step);
    this.stacked -= size * size;
  }

  /** Makes sure of room for the open front and `extra` more numbers on the stack. */
  private reserve(extra: number): void {
    const { front, stacked } = this;
    const old = front.workspace.heap;
    const used = front.origin + front.size * front.step;
    if (used + extra + stacked <= old.length) return;
    front.workspace = createWorkspace(Math.ceil(1.5 * (used + extra + stacked)));
    const { heap } = front.workspace;
    heap.set(old.subarray(0, used));
    heap.set(old.subarray(old.length - stacked), heap.length - stacked);
  }

  /** out ← A⁻¹·b. Overwrites b. */
  solve(b: Float64Array, out: Float64Array): void {
    this.solveLower(b);
    this.solveUpper(b, out);
  }

  private solveLower(y: Float64Array): void {
    const { indices, indexCount } = this;
    const { workspace } = this.front;
    const { heap } = workspace;
    for (let head = 0, at = this.order; head < indexCount; head += 2 * indices[head] + 3) {
      const size = indices[head];
      const pivots = indices[head + 1];
      for (let i = 0; i < size; i++) heap[i] = y[indices[head + 2 + i]];
      workspace.substituteForward(size, pivots, at, paddedStep(size), 0);
      for (let i = 0; i < size; i++) y[indices[head + 2 + i]] = heap[i];
      at += keptLength(size, pivots);
    }
  }

  private solveUpper(y: Float64Array, x: Float64Array): void {
    const { indices } = this;
    const { workspace } = this.front;
    const { heap } = workspace;
    for (let head = this.indexCount, at = this.end; head > 0; ) {
      const size = indices[head - 1];
      head -= 2 * size + 3;
      const pivots = indices[head + 1];
      const columns = head + 2 + size;
      at -= keptLength(size, pivots);
      for (let i = 0; i < pivots; i++) heap[i] = y[indices[head + 2 + i]];
      for (let j = pivots; j < size; j++) heap[j] = x[indices[columns + j]];
      workspace.substituteBackward(size, pivots, at, paddedStep(size), 0);
      for (let j = 0; j < pivots; j++) x[indices[columns + j]] = heap[j];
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
    const { indices } = this;
    const { heap } = this.front.workspace;
    for (let head = 0, at = this.order; head < this.indexCount; head += 2 * indices[head] + 3) {
      const size = indices[head];
      const pivots = indices[head + 1];
      for (let i = 0; i < pivots; i++) {
        visit(indices[head + 2 + i], indices[head + 2 + size + i], heap[at + i * paddedStep(size) + i]);
      }
      at += keptLength(size, pivots);
    }
  }
}

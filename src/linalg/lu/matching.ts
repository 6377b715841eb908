import type { Entries } from '../entries.js';
import { LOG_UNIT, roughLog } from '../powers-of-two.js';

/**
 * A pairing of rows with columns whose entries have the largest product, and the scales that prove it: they bring the
 * paired entries to about 1 and leave no entry larger. The pairing does not depend on how the matrix was scaled.
 */
export interface Matching {
  /** Each row's column; −1 for rows that were not reached within the budget. */
  readonly columnOf: Int32Array;
  /** Base-2 logarithms of the scales. */
  readonly rowExponent: Float64Array;
  readonly columnExponent: Float64Array;
}

/**
 * Shortest augmenting paths (Duff and Koster 2001). Returns undefined if no pairing of nonzero entries exists, so that
 * the matrix is singular. After reading `budget` entries it stops pairing; the scales still leave no entry above 1.
 */
export function matchLargest(matrix: Entries, budget: number = Number.POSITIVE_INFINITY): Matching | undefined {
  const matcher = new Matcher(matrix);
  if (!matcher.start()) return undefined;
  const { columnOf, rowLog, columnLog } = matcher;
  for (let i = 0; i < matrix.rows && matcher.work < budget; i++) {
    if (columnOf[i] < 0 && !matcher.augment(i)) return undefined;
  }
  const exponent = (log: number): number => -Math.round(log / LOG_UNIT);
  return { columnOf, rowExponent: rowLog.map(exponent), columnExponent: columnLog.map(exponent) };
}

const FAR: number = Number.POSITIVE_INFINITY;

/** Keeps the slack rowLog[i] + columnLog[j] − log|aᵢⱼ| at 0 for paired entries, and no less for the others. */
class Matcher {
  readonly columnOf: Int32Array;
  readonly rowLog: Float64Array;
  readonly columnLog: Float64Array;
  work: number = 0;
  private readonly matrix: Entries;
  private readonly rowOf: Int32Array;
  private readonly distance: Float64Array;
  private readonly cameFrom: Int32Array;
  private readonly reached: number[] = [];
  /** A binary heap of distance·n + column. */
  private readonly queue: number[] = [];

  constructor(matrix: Entries) {
    const size = matrix.rows;
    this.matrix = matrix;
    this.columnOf = new Int32Array(size).fill(-1);
    this.rowOf = new Int32Array(size).fill(-1);
    this.rowLog = new Float64Array(size).fill(-FAR);
    this.columnLog = new Float64Array(size).fill(-FAR);
    this.distance = new Float64Array(size).fill(FAR);
    this.cameFrom = new Int32Array(size);
  }

  /** Equilibrates, and pairs what needs no search, the diagonal first. Returns false at an empty row or column. */
  start(): boolean {
    const { rows, values, rowStart, columnIndex, shift } = this.matrix;
    const { rowLog, columnLog, columnOf, rowOf } = this;
    for (let i = 0; i < rows; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) rowLog[i] = Math.max(rowLog[i], roughLog(values[k]));
      if (rowLog[i] === -FAR) return false;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const j = columnIndex[k - i * shift];
        columnLog[j] = Math.max(columnLog[j], roughLog(values[k]) - rowLog[i]);
      }
    }
    if (columnLog.includes(-FAR)) return false;
    for (const diagonalOnly of [true, false]) {
      for (let i = 0; i < rows; i++) {
        for (let k = rowStart[i]; k < rowStart[i + 1] && columnOf[i] < 0; k++) {
          const j = columnIndex[k - i * shift];
          if ((diagonalOnly && j !== i) || rowOf[j] >= 0 || roughLog(values[k]) < rowLog[i] + columnLog[j]) continue;
          columnOf[i] = j;
          rowOf[j] = i;
        }
      }
    }
    return true;
  }

  /** Pairs one more row, along the path of least slack to a free column. */
  augment(first: number): boolean {
    const { rowLog, columnLog, columnOf, rowOf, distance, cameFrom } = this;
    const free = this.search(first);
    if (free < 0) return false;
    const length = distance[free];
    rowLog[first] -= length;
    for (const j of this.reached) {
      if (distance[j] < length) {
        columnLog[j] += length - distance[j];
        rowLog[rowOf[j]] -= length - distance[j];
      }
      distance[j] = FAR;
    }
    for (let j = free; j >= 0; ) {
      const row = cameFrom[j];
      const released = columnOf[row];
      columnOf[row] = j;
      rowOf[j] = row;
      j = released;
    }
    return true;
  }

  /** Dijkstra's search. Returns the nearest free column, or −1. */
  private search(first: number): number {
    const { rows, values, rowStart, columnIndex, shift } = this.matrix;
    const { rowLog, columnLog, rowOf, distance, cameFrom, reached, queue } = this;
    reached.length = queue.length = 0;
    let free = -1;
    let shortest = FAR;
    for (let row = first, travelled = 0; travelled < shortest; ) {
      this.work += rowStart[row + 1] - rowStart[row];
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
        const j = columnIndex[k - row * shift];
        const length = travelled + rowLog[row] + columnLog[j] - roughLog(values[k]);
        if (length >= shortest || length >= distance[j]) continue;
        if (distance[j] === FAR) reached.push(j);
        distance[j] = length;
        cameFrom[j] = row;
        if (rowOf[j] >= 0) push(queue, length * rows + j);
        else {
          free = j;
          shortest = length;
        }
      }
      let column: number;
      do {
        if (queue.length === 0) return free;
        const key = pop(queue);
        travelled = Math.floor(key / rows);
        column = key - travelled * rows;
      } while (travelled > distance[column]);
      row = rowOf[column];
    }
    return free;
  }
}

function push(heap: number[], key: number): void {
  let at = heap.push(key) - 1;
  for (; at > 0 && heap[(at - 1) >> 1] > key; at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
  heap[at] = key;
}

function pop(heap: number[]): number {
  const least = heap[0];
  const key = heap.pop() as number;
  if (heap.length === 0) return least;
  let at = 0;
  for (let child = 1; child < heap.length; child = 2 * at + 1) {
    if (child + 1 < heap.length && heap[child + 1] < heap[child]) child++;
    if (heap[child] >= key) break;
    heap[at] = heap[child];
    at = child;
  }
  heap[at] = key;
  return least;
}

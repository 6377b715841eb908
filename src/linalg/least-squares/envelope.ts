import type { Cost } from '../cost.js';
import type { SparsePattern } from '../pattern.js';

/** Entries of the unit-diagonal matrix's factor below this are dropped, before they turn denormal and slow. */
const DECAYED: number = 1e-140;

/** How many places lie between each row's first entry and its diagonal, which must be stored. */
export function envelopeSize({ rows, rowStart, columnIndex }: SparsePattern): number {
  let size = 0;
  for (let i = 0; i < rows; i++) size += i - columnIndex[rowStart[i]];
  return size;
}

/**
 * L·D·Lᵀ of a positive definite matrix in its given order, where fill stays inside the envelope (Jennings 1966).
 * For a narrow band, cyclic or not, it needs no ordering and no index.
 */
export class EnvelopeCholesky {
  private readonly pattern: SparsePattern;
  private readonly cost: Cost;
  /** Row i of L lies from `start[i]` up to `start[i + 1]`, and ends just left of the diagonal. */
  private readonly start: Int32Array;
  private readonly lower: Float64Array;
  private readonly inversePivots: Float64Array;

  constructor(pattern: SparsePattern, cost: Cost) {
    const { rows, rowStart, columnIndex } = pattern;
    this.pattern = pattern;
    this.cost = cost;
    this.start = new Int32Array(rows + 1);
    for (let i = 0; i < rows; i++) this.start[i + 1] = this.start[i] + i - columnIndex[rowStart[i]];
    this.lower = new Float64Array(this.start[rows]);
    this.inversePivots = new Float64Array(rows);
  }

  /** Factorizes the matrix once `scale` has brought its diagonal to 1. Returns the least pivot. */
  factor(values: Float64Array, scale: Float64Array): number {
    const { rows, rowStart, columnIndex } = this.pattern;
    const { start, lower, inversePivots } = this;
    let least = 1;
    let products = 0;
    lower.fill(0);
    for (let i = 0; i < rows && least > 0; i++) {
      // Entry (i, j) is at `row + j`.
      const row = start[i + 1] - i;
      const first = start[i] - row;
      for (let k = rowStart[i]; columnIndex[k] < i; k++) {
        lower[row + columnIndex[k]] = values[k] * scale[i] * scale[columnIndex[k]];
      }
      for (let j = first + 1; j < i; j++) {
        const other = start[j + 1] - j;
        const from = Math.max(first, start[j] - other);
        let sum = lower[row + j];
        for (let k = from; k < j; k++) sum -= lower[row + k] * lower[other + k];
        lower[row + j] = Math.abs(sum) < DECAYED ? 0 : sum;
        products += j - from;
      }
      let pivot = 1;
      for (let j = first; j < i; j++) {
        const multiplier = lower[row + j] * inversePivots[j];
        pivot -= multiplier * lower[row + j];
        lower[row + j] = multiplier;
      }
      inversePivots[i] = 1 / pivot;
      least = Math.min(least, pivot);
    }
    this.cost.flops += 2 * products + 3 * lower.length;
    return least;
  }

  /** Overwrites b. */
  solve(b: Float64Array, out: Float64Array): void {
    const { start, lower, inversePivots } = this;
    for (let i = 0; i < inversePivots.length; i++) {
      const end = start[i + 1];
      let sum = b[i];
      for (let k = start[i], j = i - (end - k); k < end; k++, j++) sum -= lower[k] * b[j];
      b[i] = sum;
      out[i] = sum * inversePivots[i];
    }
    for (let i = inversePivots.length - 1; i > 0; i--) {
      const end = start[i + 1];
      const x = out[i];
      for (let k = start[i], j = i - (end - k); k < end; k++, j++) out[j] -= lower[k] * x;
    }
    this.cost.flops += 4 * lower.length + inversePivots.length;
  }
}

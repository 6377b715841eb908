import { swapLines } from '../kernels/workspace.js';
import { allFinite } from '../vector.js';

/** The memory of a complex LU factorization. Matrices are stored row by row, and all numbers are interleaved. */
export interface ComplexLuMemory {
  readonly values: Float64Array;
  /** L below the diagonal, U above it, and the reciprocals of the pivots on it. */
  readonly factors: Float64Array;
  /** For each row of the factors: the reciprocal of its size, and the row of `values` that it came from. */
  readonly tags: Float64Array;
  /** The input and the output of `substitute`. */
  readonly side: Float64Array;
  readonly solution: Float64Array;
}

/** A pivot above this share of its row is not suspected of being rounding error. */
export const PLAINLY_A_PIVOT: number = 1e-13;

export function complexLuMemory(size: number): ComplexLuMemory {
  const [values, factors, tags, side, solution] = [size * size, size * size, size, size, size].map(
    (count) => new Float64Array(2 * count),
  );
  return { values, factors, tags, side, solution };
}

/**
 * Gaussian elimination, with each pivot the largest in its column relative to the size of its row. Returns false if the
 * matrix is not finite, or is singular to working precision.
 */
export function factorize(memory: ComplexLuMemory): boolean {
  const { factors, values, tags } = memory;
  const columns = tags.length;
  factors.set(values);
  for (let i = 0, k = 0; i < columns; i += 2) {
    let re = 0;
    let im = 0;
    for (const end = k + columns; k < end; k += 2) {
      re += Math.abs(values[k]);
      im += Math.abs(values[k + 1]);
    }
    if (!(re + im > 0 && re + im < Infinity)) return false;
    tags[i] = 1 / (re + im);
    tags[i + 1] = i / 2;
  }
  for (let step = 0; 2 * step < columns; step++) {
    const diagonal = step * (columns + 2);
    const rowEnd = (step + 1) * columns;
    bringUpPivot(memory, step);
    if (!invertPivot(memory, step)) return false;
    const inverseRe = factors[diagonal];
    const inverseIm = factors[diagonal + 1];
    for (let below = diagonal + columns; below < factors.length; below += columns) {
      const re = factors[below] * inverseRe - factors[below + 1] * inverseIm;
      const im = factors[below] * inverseIm + factors[below + 1] * inverseRe;
      factors[below] = re;
      factors[below + 1] = im;
      if (re === 0 && im === 0) continue;
      for (let from = diagonal + 2, to = below + 2; from < rowEnd; from += 2, to += 2) {
        factors[to] -= re * factors[from] - im * factors[from + 1];
        factors[to + 1] -= re * factors[from + 1] + im * factors[from];
      }
    }
  }
  return true;
}

/** Returns whether the solution is finite. */
export function substitute({ factors, tags, side, solution }: ComplexLuMemory): boolean {
  const columns = side.length;
  for (let k = 0; k < columns; k++) solution[k] = side[2 * tags[k | 1] + (k & 1)];
  const subtractProduct = (i: number, j: number): void => {
    const k = (i / 2) * columns + j;
    solution[i] -= factors[k] * solution[j] - factors[k + 1] * solution[j + 1];
    solution[i + 1] -= factors[k] * solution[j + 1] + factors[k + 1] * solution[j];
  };
  for (let i = 0; i < columns; i += 2) for (let j = 0; j < i; j += 2) subtractProduct(i, j);
  for (let i = columns - 2; i >= 0; i -= 2) {
    for (let j = columns - 2; j > i; j -= 2) subtractProduct(i, j);
    const diagonal = (i / 2) * (columns + 2);
    const re = solution[i];
    solution[i] = factors[diagonal] * re - factors[diagonal + 1] * solution[i + 1];
    solution[i + 1] = factors[diagonal] * solution[i + 1] + factors[diagonal + 1] * re;
  }
  return allFinite(solution);
}

function sizeAt(v: Float64Array, k: number): number {
  return Math.abs(v[k]) + Math.abs(v[k + 1]);
}

function bringUpPivot({ factors, tags }: ComplexLuMemory, step: number): void {
  const columns = tags.length;
  let best = step;
  let largest = 0;
  for (let i = step; 2 * i < columns; i++) {
    const weight = sizeAt(factors, i * columns + 2 * step) * tags[2 * i];
    if (weight > largest) {
      largest = weight;
      best = i;
    }
  }
  swapLines(factors, step * columns, best * columns, 1, columns);
  swapLines(tags, 2 * step, 2 * best, 1, 2);
}

/** Fails if the pivot is only the rounding error of the products subtracted from it: a test that no scaling moves. */
function invertPivot({ factors, tags }: ComplexLuMemory, step: number): boolean {
  const columns = tags.length;
  const diagonal = step * (columns + 2);
  const magnitude = sizeAt(factors, diagonal);
  if (!(magnitude * tags[2 * step] > PLAINLY_A_PIVOT)) {
    let subtracted = 0;
    for (let k = 0; k < step; k++)
      subtracted += sizeAt(factors, step * columns + 2 * k) * sizeAt(factors, k * columns + 2 * step);
    if (!(magnitude > Number.EPSILON * subtracted)) return false;
  }
  // Divided by the magnitude first, so that the squares neither overflow nor underflow.
  const re = factors[diagonal] / magnitude;
  const im = factors[diagonal + 1] / magnitude;
  const divisor = (re * re + im * im) * magnitude;
  factors[diagonal] = re / divisor;
  factors[diagonal + 1] = -im / divisor;
  return true;
}

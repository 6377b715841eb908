import { borrowWorkspace } from '../kernels/scratch.js';
import { swapLines } from '../kernels/workspace.js';
import { maxNorm, norm, scaleInto } from '../vector.js';

/** A right eigenvector has A·x = λ·x, and a left one xᵀ·A = λ·xᵀ, with no conjugate taken. */
export type Side = 'right' | 'left';

/** The first step gives a small residual. Another takes out what a close neighbour has left in the vector. */
const STEPS: number = 2;
/** Its multiples make a start with no symmetry. */
const GOLDEN: number = 0.6180339887;
/** Back substitution scales its vector down before it can overflow. */
const HUGE: number = 1e100;

/**
 * The unit eigenvector of an upper Hessenberg matrix for a computed eigenvalue, as an interleaved complex vector, by
 * inverse iteration (Peters and Wilkinson 1979). It takes of the order of n² operations.
 */
export function hessenbergEigenvector(h: Float64Array, n: number, re: number, im: number, side: Side): Float64Array {
  const width = 2 * n;
  const unit = maxNorm(h) || 1;
  const u = borrowWorkspace(n * width).heap;
  // The transpose is upper Hessenberg too once its rows and columns are reversed.
  for (let i = 0; i < n; i++) {
    for (let j = Math.max(i - 1, 0); j < n; j++) {
      const entry = side === 'right' ? h[i * n + j] : h[(n - 1 - j) * n + n - 1 - i];
      u[i * width + 2 * j] = (i === j ? entry - re : entry) / unit;
      u[i * width + 2 * j + 1] = i === j ? -im / unit : 0;
    }
  }
  const swapped = factorize(u, n, Number.EPSILON * Math.max(Math.hypot(re, im) / unit, Number.EPSILON));
  let best = new Float64Array(width);
  for (let k = 0; k < n; k++) best[2 * k] = 0.5 + ((k * k * GOLDEN) % 1);
  for (let step = 0, bestGrowth = 0; step < STEPS; step++) {
    const x = best.slice();
    // Wilkinson's start: the first step leaves out L, so that the vector cannot lack the part that grows.
    if (step > 0) substituteForward(u, n, swapped, x);
    const growth = substituteBackward(u, n, x) / norm(best);
    // Near a defective eigenvalue only the first step grows, and later ones spoil the residual.
    if (growth < bestGrowth / n) break;
    [best, bestGrowth] = [x, growth];
  }
  if (side === 'left') for (let k = 0; k < n - 1; k += 2) swapLines(best, k, width - 2 - k, 1, 2);
  return best;
}

/** x[to] ← x[to] − a[p]·b[q], in complex numbers. */
function subtractProduct(x: Float64Array, to: number, a: Float64Array, p: number, b: Float64Array, q: number): void {
  x[to] -= a[p] * b[q] - a[p + 1] * b[q + 1];
  x[to + 1] -= a[p] * b[q + 1] + a[p + 1] * b[q];
}

/** x[to] ← x[to]/a[p] */
function divide(x: Float64Array, to: number, a: Float64Array, p: number): void {
  const squared = a[p] * a[p] + a[p + 1] * a[p + 1];
  const re = (x[to] * a[p] + x[to + 1] * a[p + 1]) / squared;
  x[to + 1] = (x[to + 1] * a[p] - x[to] * a[p + 1]) / squared;
  x[to] = re;
}

/** LU in place, with no pivot below `floor`. Returns, for each row, whether it changed places with the next. */
function factorize(u: Float64Array, n: number, floor: number): Uint8Array {
  const width = 2 * n;
  const swapped = new Uint8Array(n);
  const size = (at: number): number => Math.abs(u[at]) + Math.abs(u[at + 1]);
  for (let i = 0; i < n; i++) {
    const pivot = i * width + 2 * i;
    const below = pivot + width;
    if (i + 1 < n && size(below) > size(pivot)) {
      swapped[i] = 1;
      swapLines(u, pivot, below, 1, width - 2 * i);
    }
    if (size(pivot) < floor) u[pivot] = floor;
    if (i + 1 === n) break;
    divide(u, below, u, pivot);
    for (let k = 2; k < width - 2 * i; k += 2) subtractProduct(u, below + k, u, below, u, pivot + k);
  }
  return swapped;
}

function substituteForward(u: Float64Array, n: number, swapped: Uint8Array, x: Float64Array): void {
  for (let i = 0; i + 1 < n; i++) {
    if (swapped[i]) swapLines(x, 2 * i, 2 * i + 2, 1, 2);
    subtractProduct(x, 2 * i + 2, u, 2 * ((i + 1) * n + i), x, 2 * i);
  }
}

/** x ← U⁻¹·x, scaled to length 1. Returns the length that it would have had. */
function substituteBackward(u: Float64Array, n: number, x: Float64Array): number {
  let growth = 1;
  for (let i = n - 1; i >= 0; i--) {
    for (let j = i + 1; j < n; j++) subtractProduct(x, 2 * i, u, 2 * (i * n + j), x, 2 * j);
    divide(x, 2 * i, u, 2 * (i * n + i));
    if (i > 0 && Math.abs(x[2 * i]) + Math.abs(x[2 * i + 1]) < HUGE) continue;
    const length = norm(x);
    growth *= length;
    scaleInto(1 / length, x, x);
  }
  return growth;
}

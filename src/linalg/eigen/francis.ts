import { normalizer } from '../powers-of-two.js';
import { allFinite, maxNorm } from '../vector.js';

/** A complex pair is adjacent, with the positive imaginary part first. */
export interface Eigenvalues {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** Two or three sweeps split off an eigenvalue as a rule. LAPACK allows this many for each. */
export const SWEEPS_PER_EIGENVALUE: number = 30;
/** After this many sweeps without a split, the shifts are caught in a symmetry, and one sweep takes others. */
const PATIENCE: number = 10;
/** Beside entries of size 1, the square of anything smaller underflows. */
const NEGLIGIBLE: number = 1e-150;

/**
 * The eigenvalues of an upper Hessenberg matrix, by Francis's double-shift QR iteration (Golub and Van Loan, §7.5).
 * Undefined if an entry is not finite, or the sweeps run out.
 */
export function hessenbergEigenvalues(matrix: Float64Array, n: number, maxSweeps?: number): Eigenvalues | undefined {
  const found = { re: new Float64Array(n), im: new Float64Array(n) };
  return findHessenbergEigenvalues(matrix.slice(), n, found, maxSweeps) ? found : undefined;
}

/** The same without allocating. It overwrites `h`, and returns whether it has filled `found`. */
export function findHessenbergEigenvalues(
  h: Float64Array,
  n: number,
  found: Eigenvalues,
  maxSweeps: number = SWEEPS_PER_EIGENVALUE * Math.max(n, PATIENCE),
): boolean {
  if (!allFinite(h)) return false;
  const unit = normalizer(maxNorm(h) || 1);
  for (let k = 0; k < n * n; k++) h[k] *= unit;
  for (let k = 0; k < n; k++) found.im[k] = 0;
  for (let last = n - 1, sweeps = 0, stalled = 0; last >= 0; ) {
    let first = last;
    while (first > 0 && !splitsAt(h, n, first, stalled > PATIENCE)) first--;
    if (first > 0) h[first * n + first - 1] = 0;
    const corner = last * n + last;
    if (first === last) found.re[last] = h[corner];
    else solveTwoByTwo(h[corner - n - 1], h[corner - n], h[corner - 1], h[corner], found, last - 1);
    if (first >= last - 1) {
      last = first - 1;
      stalled = 0;
      continue;
    }
    if (sweeps++ >= maxSweeps) return false;
    if (++stalled % PATIENCE === 0) {
      // Wilkinson's exceptional shifts, turned by another angle each time so that no matrix can be blind to them all.
      const size = Math.abs(h[corner - 1]) + Math.abs(h[corner - n - 2]);
      sweep(h, n, first, last, h[corner] + size * Math.cos(sweeps), size * Math.sin(sweeps));
    } else {
      // Of two real shifts, the one nearer the corner is taken twice.
      const nearer = Math.abs(found.re[last] - h[corner]) <= Math.abs(found.re[last - 1] - h[corner]) ? last : last - 1;
      sweep(h, n, first, last, found.re[nearer], found.im[nearer]);
    }
    found.im[last] = found.im[last - 1] = 0;
  }
  for (let k = 0; k < n; k++) {
    found.re[k] /= unit;
    found.im[k] /= unit;
  }
  return true;
}

/**
 * Whether the subdiagonal entry of row i can be dropped. The test of Ahues and Tisseur (1997) keeps the small
 * eigenvalues of a graded matrix accurate. A `lax` test asks only for an error that is small beside the norm.
 */
function splitsAt(h: Float64Array, n: number, i: number, lax: boolean): boolean {
  const at = i * n + i;
  const below = Math.abs(h[at - 1]);
  if (below <= NEGLIGIBLE) return true;
  let nearby = Math.abs(h[at]) + Math.abs(h[at - n - 1]);
  if (nearby === 0 || lax) nearby += (i > 1 ? Math.abs(h[at - n - 2]) : 0) + (i < n - 1 ? Math.abs(h[at + n]) : 0);
  if (below > Number.EPSILON * nearby) return false;
  return lax || below * Math.abs(h[at - n]) <= Number.EPSILON * Math.abs(h[at] * (h[at - n - 1] - h[at]));
}

/** Writes the eigenvalues of [a b; c d] at k and k + 1. */
function solveTwoByTwo(a: number, b: number, c: number, d: number, { re, im }: Eigenvalues, k: number): void {
  const half = (a - d) / 2;
  const discriminant = half * half + b * c;
  const root = Math.sqrt(Math.abs(discriminant));
  if (discriminant < 0) {
    re[k] = re[k + 1] = (a + d) / 2;
    im[k] = root;
    im[k + 1] = -root;
    return;
  }
  // Each is its own diagonal entry and a correction, so a small one is not lost beside a large one.
  const correction = (b * c) / (half + (half < 0 ? -root : root)) || 0;
  re[k] = a + correction;
  re[k + 1] = d - correction;
}

/** One implicit QR step with the shifts re ± i·im, on the rows and columns from `first` to `last`. */
function sweep(h: Float64Array, n: number, first: number, last: number, re: number, im: number): void {
  const top = first * n + first;
  const offset = h[top] - re;
  const size = Math.abs(offset) + Math.abs(im) + Math.abs(h[top + n]);
  // The first column of (H − re)² + im², over `size`.
  let x = (h[top + n] / size) * h[top + 1] + offset * (offset / size) + im * (im / size);
  let y = (h[top + n] / size) * (offset + (h[top + n + 1] - re));
  let z = (h[top + n] / size) * h[top + 2 * n + 1];
  for (let k = first; k < last; k++) {
    const at = k * n + k;
    // The last reflection has two rows. Its third is the second again, with the weight 0.
    const third = k + 1 < last ? 2 : 1;
    if (k > first) {
      x = h[at - 1];
      y = h[at + n - 1];
      z = third === 2 ? h[at + 2 * n - 1] : 0;
    }
    const scale = Math.abs(x) + Math.abs(y) + Math.abs(z);
    if (scale === 0) continue;
    const length = (x < 0 ? -scale : scale) * Math.sqrt((x / scale) ** 2 + (y / scale) ** 2 + (z / scale) ** 2);
    if (k > first) {
      h[at - 1] = -length;
      h[at + n - 1] = h[at + third * n - 1] = 0;
    }
    const weight = (x + length) / length;
    const v1 = y / (x + length);
    const v2 = z / (x + length);
    reflect(h, at, last - k + 1, 1, n, third * n, weight, v1, v2);
    reflect(h, first * n + k, Math.min(k + 3, last) - first + 1, n, 1, third, weight, v1, v2);
  }
}

/** Applies I − weight·v·vᵀ, with v = (1, v1, v2), to `count` triples that lie `step` apart. */
function reflect(
  h: Float64Array,
  start: number,
  count: number,
  step: number,
  second: number,
  third: number,
  weight: number,
  v1: number,
  v2: number,
): void {
  for (let at = start, end = start + count * step; at < end; at += step) {
    const a = h[at];
    const b = h[at + second];
    const c = h[at + third];
    const along = weight * (a + v1 * b + v2 * c);
    h[at] = a - along;
    h[at + third] = c - along * v2;
    h[at + second] = b - along * v1;
  }
}

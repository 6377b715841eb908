import { allFinite, maxNorm } from '../vector.js';
import { SWEEPS_PER_EIGENVALUE } from './francis.js';
import { HessenbergForm } from './hessenberg.js';

export interface SymmetricEigenpair {
  readonly value: number;
  readonly vector: Float64Array;
}

/**
 * The eigenvalues of a symmetric matrix, ascending, with orthonormal eigenvectors: the implicit QR iteration with
 * Wilkinson's shift (Golub and Van Loan, §8.3). Undefined if an entry is not finite, or the sweeps run out.
 */
export function symmetricEigenpairs(matrix: Float64Array, n: number): SymmetricEigenpair[] | undefined {
  if (!allFinite(matrix)) return undefined;
  const form = new HessenbergForm(matrix, n);
  const diagonal = new Float64Array(n).map((_, i): number => form.entries[i * n + i]);
  // beside[i] couples i − 1 and i.
  const beside = diagonal.map((_, i): number => (i > 0 ? form.entries[i * n + i - 1] : 0));
  const vectors = Array.from(diagonal, (_, i): Float64Array => new Float64Array(n).fill(1, i, i + 1));
  const negligible = (Number.EPSILON / 2) * Math.max(maxNorm(diagonal), maxNorm(beside));
  for (let last = n - 1, sweeps = 0; last > 0; ) {
    let first = last;
    while (Math.abs(beside[first]) > negligible) first--;
    beside[first] = 0;
    if (first === last) last--;
    else if (sweeps++ < SWEEPS_PER_EIGENVALUE * n) sweep(diagonal, beside, vectors, first, last);
    else return undefined;
  }
  for (const vector of vectors) form.restore(vector, 0, 1);
  return vectors
    .map((vector, k): SymmetricEigenpair => ({ value: diagonal[k], vector }))
    .sort((first, second): number => first.value - second.value);
}

function sweep(d: Float64Array, e: Float64Array, vectors: Float64Array[], first: number, last: number): void {
  const half = (d[last - 1] - d[last]) / 2;
  const shift = d[last] - e[last] * (e[last] / (half + (half < 0 ? -1 : 1) * Math.hypot(half, e[last])));
  let x = d[first] - shift;
  let bulge = e[first + 1];
  for (let k = first; k < last; k++) {
    const length = Math.hypot(x, bulge);
    if (length === 0) return;
    const cos = x / length;
    const sin = bulge / length;
    if (k > first) e[k] = length;
    const turn = sin * (d[k + 1] - d[k]) + 2 * cos * e[k + 1];
    d[k] += sin * turn;
    d[k + 1] -= sin * turn;
    x = e[k + 1] = cos * turn - e[k + 1];
    if (k + 1 < last) {
      bulge = sin * e[k + 2];
      e[k + 2] *= cos;
    }
    const u = vectors[k];
    const v = vectors[k + 1];
    for (let i = 0; i < u.length; i++) {
      const kept = u[i];
      u[i] = cos * kept + sin * v[i];
      v[i] = cos * v[i] - sin * kept;
    }
  }
}

import type { Cost } from '../cost.js';
import type { Entries } from '../entries.js';
import { maxNorm } from '../vector.js';
import { eigenvectorOf } from './dense.js';
import { type Eigenvalues, hessenbergEigenvalues } from './francis.js';
import { HessenbergForm } from './hessenberg.js';
import {
  type Complex,
  type Eigenvalue,
  entryEffect,
  ILL_CONDITIONED,
  type InexactMatrix,
  overlap,
  ROUNDING,
  type Spectrum,
  withConjugate,
} from './spectrum.js';

/** A bound to first order is widened by this factor. */
const SAFETY: number = 4;
/** An eigenvalue this many times further from the axis than any error found so far needs no bound of its own. */
const CLEAR: number = 100;
/** An eigenvalue that rounding has split off a multiple one lies within this many times its move of another part. */
const SPREAD: number = 10;
/** An eigenvalue is not on the axis, but of unknown side, if its error is this share of the largest entry. */
const VAGUE: number = 1e-3;

/** All eigenvalues of a balanced, dense matrix, in no set order. Those near the imaginary axis get their own bounds. */
export function denseSpectrum(matrix: InexactMatrix, cost: Cost): Spectrum {
  const { rows: n, values } = matrix.entries;
  cost.factorizations++;
  cost.flops += 10 * n ** 3;
  if (n === 1) return { eigenvalues: [{ re: values[0], im: 0, error: SAFETY * matrix.errors[0] }] };
  const form = new HessenbergForm(values, n);
  const found = hessenbergEigenvalues(form.entries, n);
  if (!found) return { eigenvalues: [], doubt: 'the QR iteration did not converge' };
  const { re, im } = found;
  const size = maxNorm(values);
  const usual = SAFETY * (n * ROUNDING * size + maxNorm(matrix.errors));
  const eigenvalues: Eigenvalue[] = [];
  let worst = 0;
  let doubt: string | undefined;
  const upper = [...re.keys()].filter((k): boolean => im[k] >= 0);
  for (const k of upper.sort((i, j): number => Math.abs(re[i]) - Math.abs(re[j]))) {
    const value = { re: re[k], im: im[k] };
    const clearance = Math.abs(re[k]);
    const least = SAFETY * matrix.accuracy * Math.hypot(re[k], im[k]);
    let error = usual + least;
    const gap = gapAt(found, k);
    // Rounding spreads a triple eigenvalue by its cube root. One that stands apart moves less as its neighbour recedes.
    const reach = gap < SPREAD * clearance ? size * Math.cbrt(usual / size) : (usual * size) / gap;
    if (clearance >= least && (worst === 0 || clearance <= Math.max(CLEAR * worst, reach))) {
      error = errorOf(matrix, form, value, gap, size);
      cost.flops += 40 * n * n;
      worst = Math.max(worst, error);
    }
    if (error > Math.max(clearance, VAGUE * size, CLEAR * usual)) doubt = ILL_CONDITIONED;
    eigenvalues.push(...withConjugate(value, error));
  }
  return { eigenvalues, doubt };
}

/** The distance from eigenvalue k to the nearest other. */
function gapAt({ re, im }: Eigenvalues, k: number): number {
  let gap = Infinity;
  for (let j = 0; j < re.length; j++)
    if (j !== k) gap = Math.min(gap, Math.abs(re[j] - re[k]) + Math.abs(im[j] - im[k]));
  return gap;
}

/**
 * A change E in the matrix moves λ by yᵀ·E·x/yᵀ·x, and the computed λ is out by yᵀ·(A·x − λ·x)/yᵀ·x (Wilkinson 1965,
 * ch. 2). Taken entry by entry, this leaves a slow mode untouched by the rounding in a fast one.
 */
function errorOf(matrix: InexactMatrix, form: HessenbergForm, { re, im }: Complex, gap: number, size: number): number {
  const x = eigenvectorOf(form, re, im, 'right');
  const y = eigenvectorOf(form, re, im, 'left');
  const modulus = Math.hypot(re, im);
  const change = entryEffect(matrix, y, x) + overlap(y, residualOf(matrix.entries, x, re, im));
  const firstOrder = (change + matrix.accuracy * modulus) / overlap(y, x);
  // First order fails within a cluster. A double eigenvalue moves by a square root, and others have shown their spread.
  const inCluster = Math.max(gap, Math.sqrt(change * size + matrix.accuracy * modulus * modulus));
  return SAFETY * Math.min(firstOrder || 0, inCluster);
}

/** A·x − λ·x */
function residualOf({ rows, values }: Entries, x: Float64Array, re: number, im: number): Float64Array {
  const residual = new Float64Array(x.length);
  for (let i = 0; i < rows; i++) {
    let real = im * x[2 * i + 1] - re * x[2 * i];
    let imaginary = -im * x[2 * i] - re * x[2 * i + 1];
    for (let j = 0; j < rows; j++) {
      real += values[i * rows + j] * x[2 * j];
      imaginary += values[i * rows + j] * x[2 * j + 1];
    }
    residual[2 * i] = real;
    residual[2 * i + 1] = imaginary;
  }
  return residual;
}

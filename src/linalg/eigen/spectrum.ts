import type { Entries } from '../entries.js';

export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** An eigenvalue, and how far error alone may have moved it. */
export interface Eigenvalue extends Complex {
  readonly error: number;
  /** Whether it is one of a few stable ones that stand for many. The next spectrum may hold others. */
  readonly guard?: boolean;
}

/** The eigenvalues that decide whether x′ = A·x is stable. */
export interface Spectrum {
  /** By falling real part, with both members of each pair. Of a large matrix, only the unstable ones and a few more. */
  readonly eigenvalues: readonly Eigenvalue[];
  /** Why an unstable eigenvalue may be missing, if one may. */
  readonly doubt?: string;
}

/** A square matrix that is known only roughly. */
export interface InexactMatrix {
  readonly entries: Entries;
  /** How far each entry may be out, beyond its rounding, in the same layout. */
  readonly errors: Float64Array;
  /** The share of its own size by which a well-conditioned eigenvalue may be out, from causes that `errors` misses. */
  readonly accuracy: number;
}

export const ILL_CONDITIONED: string = 'eigenvalues near the axis are ill-conditioned';

/** The rounding in an entry, and in a sum of products with entries. */
export const ROUNDING: number = 4 * Number.EPSILON;

/** 1 to the right of the imaginary axis, −1 to its left, and 0 on it as far as can be told. */
export function sideOf({ re, error }: Eigenvalue): number {
  return Math.abs(re) > error ? Math.sign(re) : 0;
}

export function isUnstable(eigenvalue: Eigenvalue): boolean {
  return sideOf(eigenvalue) > 0;
}

export function byFallingRealPart(first: Eigenvalue, second: Eigenvalue): number {
  return second.re - first.re || second.im - first.im;
}

/** |y|ᵀ·E·|x| for interleaved complex vectors, where E bounds the error in each entry, rounding included. */
export function entryEffect({ entries, errors }: InexactMatrix, y: Float64Array, x: Float64Array): number {
  const { rows, values, rowStart, columnIndex, shift } = entries;
  let effect = 0;
  for (let i = 0, k = 0; i < rows; i++) {
    let sum = 0;
    for (; k < rowStart[i + 1]; k++) {
      const j = 2 * columnIndex[k - i * shift];
      sum += (errors[k] + ROUNDING * Math.abs(values[k])) * (Math.abs(x[j]) + Math.abs(x[j + 1]));
    }
    effect += sum * (Math.abs(y[2 * i]) + Math.abs(y[2 * i + 1]));
  }
  return effect;
}

/** |yᵀ·x|, with no conjugate taken. For unit left and right eigenvectors, 1 over the eigenvalue's condition number. */
export function overlap(y: Float64Array, x: Float64Array): number {
  let re = 0;
  let im = 0;
  for (let k = 0; k < x.length; k += 2) {
    re += y[k] * x[k] - y[k + 1] * x[k + 1];
    im += y[k] * x[k + 1] + y[k + 1] * x[k];
  }
  return Math.hypot(re, im);
}

/** A real eigenvalue alone, or both members of a pair. */
export function withConjugate({ re, im }: Complex, error: number): Eigenvalue[] {
  return (im === 0 ? [0] : [im, -im]).map((part): Eigenvalue => ({ re, im: part, error }));
}

import type { Linearization } from '../../linalg/linearization.js';
import { norm } from '../../linalg/vector.js';

/** Broyden's approximation B of the Jacobian, in one of its forms. */
export interface SecantModel {
  /** Whether it stays valid after the solve that began it. */
  readonly lasting: boolean;
  /** Begins again from the Jacobian, or from the identity if there is none. Returns false if it cannot. */
  reset(jacobian: Linearization | undefined): boolean;
  /** out ← B⁻¹·b. Returns false if there is no such vector. */
  solve(b: Float64Array, out: Float64Array): boolean;
  /** Makes B·s = y by the least change to B, and may overwrite both. Returns false if it needs a reset instead. */
  update(s: Float64Array, y: Float64Array): boolean;
}

/** The cosine between s and B⁻¹y below which the updated B would be singular to rounding. */
const BREAKDOWN: number = 1e-13;

/** Whether the Sherman–Morrison update may divide by `pivot`, which is s·B⁻¹y. */
export function isSafePivot(pivot: number, s: Float64Array, image: Float64Array): boolean {
  return Math.abs(pivot) > BREAKDOWN * norm(s) * norm(image);
}

/** matrix ← matrix + weight·u·vᵀ, for a matrix stored row by row. */
export function addOuterProduct(matrix: Float64Array, weight: number, u: Float64Array, v: Float64Array): void {
  for (let i = 0, k = 0; i < u.length; i++) {
    const factor = weight * u[i];
    for (let j = 0; j < v.length; j++) matrix[k++] += factor * v[j];
  }
}

export function setIdentity(matrix: Float64Array, size: number): void {
  matrix.fill(0);
  for (let k = 0; k < matrix.length; k += size + 1) matrix[k] = 1;
}

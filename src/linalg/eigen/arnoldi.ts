import type { Cost } from '../cost.js';
import type { Entries } from '../entries.js';
import { createJacobian } from '../jacobian/stored-jacobian.js';
import { createWorkspace } from '../kernels/scratch.js';
import type { Workspace } from '../kernels/workspace.js';
import type { StoredJacobian } from '../linearization.js';
import { positionOf, type SparsePattern } from '../pattern.js';
import { norm } from '../vector.js';
import { hessenbergEigenvalues } from './francis.js';
import { hessenbergEigenvector } from './hessenberg-eigenvector.js';
import { type Complex, overlap } from './spectrum.js';

/** The longest run. The work of orthogonalizing grows with its square, and that of the Ritz values with its cube. */
export const MAX_STEPS: number = 400;
/** The most eigenvalues that are found, at one vector of memory each. */
const MAX_LOCKED: number = 400;
/** A vector that keeps less than this share of its length is orthogonalized again (Daniel et al. 1976). */
const CANCELLED: number = 0.5;
/** An image with only this share outside the basis shows an invariant subspace. */
const BREAKDOWN: number = 1e-13;
/** An eigenvector with less than this share outside those of its run would lose its accuracy in being locked. */
const INDEPENDENT: number = 1e-3;

/** An estimate of an eigenvalue of A, in the upper half-plane. */
export interface RitzValue extends Complex {
  /** The eigenvalue of (A − σ)⁻¹ that it comes from. */
  readonly theta: Complex;
}

export interface RitzPair extends RitzValue {
  /** The eigenvector in the run's basis, interleaved. */
  readonly weights: Float64Array;
  /** The length of its residual, over |θ|. */
  readonly residual: number;
}

/** Arnoldi's method on (A − σ)⁻¹ for a real σ, orthogonal to the eigenvectors that are locked (Saad 2011, §6.2). */
export class ShiftInvertArnoldi {
  shift: number = 0;
  locked: number = 0;
  steps: number = 0;
  /** Whether the run can go no further. */
  exhausted: boolean = false;
  private readonly size: number;
  private readonly shifted: StoredJacobian;
  /** The locked vectors, the run's basis, and then two lists of coefficients. */
  private readonly workspace: Workspace;
  private readonly coefficients: number;
  private readonly views: Float64Array[] = [];
  /** The Arnoldi polynomials at one point, interleaved. */
  private readonly polynomials: Float64Array = new Float64Array(2 * MAX_STEPS + 2).fill(1, 0, 1);
  /** Column k of the Hessenberg matrix has k + 2 entries. */
  private readonly columns: Float64Array[] = [];
  private hessenberg: Float64Array = new Float64Array(0);

  /** The pattern must hold the diagonal. */
  constructor(
    readonly pattern: SparsePattern,
    private readonly cost: Cost,
  ) {
    this.size = pattern.rows;
    this.shifted = createJacobian(this.size, this.size, pattern, cost);
    const vectors = MAX_LOCKED + MAX_STEPS + 2;
    this.coefficients = vectors * this.size;
    this.workspace = createWorkspace(this.coefficients + vectors);
  }

  /** Returns false if A − σ is singular. */
  factorize({ values }: Entries, shift: number): boolean {
    const { shifted, pattern } = this;
    this.shift = shift;
    shifted.values.set(values);
    for (let i = 0; i < this.size; i++) shifted.values[positionOf(pattern, i, i)] -= shift;
    shifted.changed();
    return shifted.determinantSign() !== 0;
  }

  begin(start: Float64Array): void {
    this.steps = 0;
    this.vector(this.locked).set(start);
    this.exhausted = !(this.orthonormalize(this.locked) > 0);
  }

  /** Goes on to so many steps. Returns the Ritz values by falling real part, or undefined if there are none to be had. */
  extendTo(steps: number): RitzValue[] | undefined {
    for (; this.steps < steps && !this.exhausted; this.steps++) {
      const next = this.locked + this.steps + 1;
      if (!this.shifted.solve(this.vector(next - 1), this.vector(next))) return undefined;
      const column = new Float64Array(this.steps + 2);
      column[this.steps + 1] = this.orthonormalize(next, column);
      this.columns[this.steps] = column;
      this.exhausted = this.steps + 1 === MAX_STEPS || column[this.steps + 1] <= BREAKDOWN * norm(column);
    }
    const m = this.steps;
    this.hessenberg = new Float64Array(m * m);
    for (let j = 0; j < m; j++) {
      for (let i = 0; i < Math.min(j + 2, m); i++) this.hessenberg[i * m + j] = this.columns[j][i];
    }
    this.cost.flops += 7 * m ** 3;
    const found = m > 0 ? hessenbergEigenvalues(this.hessenberg, m) : undefined;
    if (!found) return undefined;
    const values: RitzValue[] = [];
    for (let k = 0; k < m; k++) {
      const [re, im] = [found.re[k], found.im[k]];
      const squared = re * re + im * im;
      if (im <= 0 && squared > 0)
        values.push({ re: this.shift + re / squared, im: Math.abs(im) / squared, theta: { re, im } });
    }
    return values.sort((first, second): number => second.re - first.re);
  }

  pairOf(value: RitzValue): RitzPair {
    const { steps: m } = this;
    const { re, im } = value.theta;
    const weights = hessenbergEigenvector(this.hessenberg, m, re, im, 'right');
    const last = Math.hypot(weights[2 * m - 2], weights[2 * m - 1]);
    return { ...value, weights, residual: (this.columns[m - 1][m] * last) / Math.hypot(re, im) };
  }

  /** The condition number of a Ritz value, within the run's subspace. */
  conditionOf({ theta, weights }: RitzPair): number {
    return 1 / overlap(hessenbergEigenvector(this.hessenberg, this.steps, theta.re, theta.im, 'left'), weights);
  }

  /**
   * Whether an eigenvalue at z would have shown by now, unless the start had less than `share` of its length along the
   * left eigenvector y. Basis vector j is qⱼ(B)·v for a polynomial qⱼ, so y has the part qⱼ(θ)·yᴴv along it, and by
   * Bessel's inequality |yᴴv|²·Σ|qⱼ(θ)|² ≤ 1. This holds however far from normal A is, and needs no convergence.
   */
  excludes(z: Complex, share: number): boolean {
    const squared = (z.re - this.shift) ** 2 + z.im ** 2;
    if (squared === 0) return true;
    const [re, im] = [(z.re - this.shift) / squared, -z.im / squared];
    const q = this.polynomials;
    for (let j = 0, sum = 1; j < this.steps; j++) {
      const column = this.columns[j];
      let real = re * q[2 * j] - im * q[2 * j + 1];
      let imaginary = re * q[2 * j + 1] + im * q[2 * j];
      for (let i = 0; i <= j; i++) {
        real -= column[i] * q[2 * i];
        imaginary -= column[i] * q[2 * i + 1];
      }
      q[2 * j + 2] = real / column[j + 1];
      q[2 * j + 3] = imaginary / column[j + 1];
      sum += q[2 * j + 2] ** 2 + q[2 * j + 3] ** 2;
      if (sum * share * share > 1) return true;
    }
    return false;
  }

  /** The real and imaginary parts of a Ritz vector; of a real one, only the first. */
  partsOf({ weights, im }: RitzPair): Float64Array[] {
    const { workspace, size, steps, coefficients, locked } = this;
    const spare = locked + steps + 1;
    return (im === 0 ? [0] : [0, 1]).map((part): Float64Array => {
      for (let j = 0; j < steps; j++) workspace.heap[coefficients + j] = -weights[2 * j + part];
      workspace.clear(size, spare * size);
      workspace.subtractTransposed(steps, size, locked * size, size, coefficients, spare * size);
      this.cost.flops += 2 * steps * size;
      return this.vector(spare).slice();
    });
  }

  /** Keeps later runs clear of a unit eigenvector, and ends this one. Returns false if it has to wait for a later run. */
  lock(parts: readonly Float64Array[]): boolean {
    if (this.locked + parts.length > MAX_LOCKED) return false;
    const outside = parts.map((part, k): number => {
      this.vector(this.locked + k).set(part);
      return this.orthonormalize(this.locked + k);
    });
    if (!(Math.max(...outside) > INDEPENDENT && Math.min(...outside) > 0)) return false;
    this.locked += parts.length;
    return true;
  }

  private vector(k: number): Float64Array {
    this.views[k] ??= this.workspace.heap.subarray(k * this.size, (k + 1) * this.size);
    return this.views[k];
  }

  /** Makes vector k orthonormal to those before it. Adds its parts along the run's basis to `parts`, and returns the rest. */
  private orthonormalize(k: number, parts?: Float64Array): number {
    const { workspace, size, coefficients, locked } = this;
    const vector = this.vector(k);
    let length = norm(vector);
    for (let pass = 0; pass < 2; pass++) {
      workspace.multiply(k, size, 0, size, k * size, coefficients);
      workspace.subtractTransposed(k, size, 0, size, coefficients, k * size);
      this.cost.flops += 4 * k * size;
      if (parts) for (let j = locked; j < k; j++) parts[j - locked] += workspace.heap[coefficients + j];
      const before = length;
      length = norm(vector);
      if (length > CANCELLED * before) break;
    }
    if (length > 0) workspace.scale(size, 1 / length, k * size);
    return length;
  }
}

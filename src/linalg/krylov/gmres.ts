import type { Cost } from '../cost.js';
import type { LinearOperator } from '../linearization.js';
import { addScaled, dot, norm, scaleInto } from '../vector.js';

/** out ← M⁻¹·r, for a fixed matrix M that resembles the operator. */
export type Preconditioner = (r: Float64Array, out: Float64Array) => void;

/** A cycle that leaves more than this share of the residual would only be repeated by the next. */
const STAGNATION: number = 0.999;
/** A product that keeps less than this share outside the span of the earlier ones is rounding noise. */
const DEPENDENT: number = 16 * Number.EPSILON;
/** A cycle that leaves more than this share has lost by its restart, so the next may be twice as long. */
const SLOW_CYCLE: number = 0.1;
/** Numbers that GMRES may keep in its basis (64 MB): restarts slow it, so it has as few as memory allows. */
const BASIS_BUDGET: number = 8e6;
const SHORTEST_RESTART: number = 20;
const LONGEST_RESTART: number = 200;

export function longestRestart(size: number): number {
  return Math.min(Math.max(Math.floor(BASIS_BUDGET / size), SHORTEST_RESTART), LONGEST_RESTART);
}

/** Restarted GMRES with right preconditioning (Saad and Schultz 1986). */
export class Gmres {
  private readonly cost: Cost;
  private restart: number;
  private readonly longest: number;
  /** Grown on demand, since most solves end long before a restart. */
  private readonly basis: Float64Array[];
  /** The columns of the Hessenberg matrix, made triangular by the rotations. */
  private readonly triangle: Float64Array[] = [];
  private readonly cosines: Float64Array;
  private readonly sines: Float64Array;
  /** The rotated right-hand side: the entry after the last column is the residual's norm. */
  private readonly rotated: Float64Array;
  private readonly work: Float64Array;

  constructor(size: number, cost: Cost, restart: number = 30, longest: number = restart) {
    this.cost = cost;
    this.restart = Math.max(1, Math.min(restart, size));
    this.longest = Math.max(this.restart, Math.min(longest, size));
    this.basis = [new Float64Array(size)];
    this.cosines = new Float64Array(this.longest);
    this.sines = new Float64Array(this.longest);
    this.rotated = new Float64Array(this.longest + 1);
    this.work = new Float64Array(size);
  }

  /** Starts from 0 and leaves its best iterate in `out`. Returns whether ‖A·out − b‖ ≤ relativeTolerance·‖b‖. */
  solve(
    A: LinearOperator,
    b: Float64Array,
    out: Float64Array,
    relativeTolerance: number,
    maxIterations: number,
    precondition?: Preconditioner,
  ): boolean {
    const first = this.basis[0];
    this.cost.solves++;
    first.set(b);
    out.fill(0);
    let residual = norm(first);
    if (!Number.isFinite(residual)) return false;
    const target = relativeTolerance * residual;
    let remaining = maxIterations;
    while (residual > target) {
      const limit = Math.min(this.restart, remaining);
      scaleInto(1 / residual, first, first);
      this.rotated[0] = residual;
      let steps = 0;
      while (steps < limit && Math.abs(this.rotated[steps]) > target && this.extend(A, steps, precondition)) steps++;
      const estimate = Math.abs(this.rotated[steps]);
      if (steps === 0 || !this.addCorrection(steps, out, precondition)) return false;
      if (estimate <= target) return true;
      remaining -= steps;
      const lengthened = estimate > SLOW_CYCLE * residual && steps === this.restart && steps < this.longest;
      if (lengthened) this.restart = Math.min(2 * this.restart, this.longest);
      if (steps < limit || remaining <= 0 || (estimate > STAGNATION * residual && !lengthened)) return false;
      A.apply(out, first);
      addScaled(b, -1, first, first);
      residual = norm(first);
    }
    return residual <= target;
  }

  /** Arnoldi step k. Returns false, and keeps the earlier steps, if the product is not finite or adds nothing. */
  private extend(A: LinearOperator, k: number, precondition: Preconditioner | undefined): boolean {
    const { basis, cosines, sines, rotated, work } = this;
    if (this.triangle.length === k) {
      basis.push(new Float64Array(work.length));
      this.triangle.push(new Float64Array(k + 1));
    }
    const next = basis[k + 1];
    const column = this.triangle[k];
    precondition?.(basis[k], work);
    A.apply(precondition ? work : basis[k], next);
    for (let i = 0; i <= k; i++) {
      column[i] = dot(next, basis[i]);
      addScaled(next, -column[i], basis[i], next);
    }
    this.cost.flops += (4 * k + 7) * work.length;
    const below = norm(next);
    for (let i = 0; i < k; i++) {
      const upper = cosines[i] * column[i] + sines[i] * column[i + 1];
      column[i + 1] = cosines[i] * column[i + 1] - sines[i] * column[i];
      column[i] = upper;
    }
    const diagonal = Math.hypot(column[k], below);
    if (!(diagonal > DEPENDENT * norm(column) && Number.isFinite(diagonal))) return false;
    if (below > 0) scaleInto(1 / below, next, next);
    cosines[k] = column[k] / diagonal;
    sines[k] = below / diagonal;
    column[k] = diagonal;
    rotated[k + 1] = -sines[k] * rotated[k];
    rotated[k] *= cosines[k];
    return true;
  }

  private addCorrection(steps: number, out: Float64Array, precondition: Preconditioner | undefined): boolean {
    const { basis, rotated, work } = this;
    work.fill(0);
    for (let k = steps - 1; k >= 0; k--) {
      const column = this.triangle[k];
      const weight = rotated[k] / column[k];
      for (let i = 0; i < k; i++) rotated[i] -= weight * column[i];
      addScaled(work, weight, basis[k], work);
    }
    this.cost.flops += (2 * steps + 1) * work.length;
    precondition?.(work, basis[0]);
    const correction = precondition ? basis[0] : work;
    if (!Number.isFinite(norm(correction))) return false;
    addScaled(out, 1, correction, out);
    return true;
  }
}

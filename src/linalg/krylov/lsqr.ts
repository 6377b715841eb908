import type { Cost } from '../cost.js';
import type { LinearOperator } from '../linearization.js';
import { addScaled, norm, scaleInto } from '../vector.js';

/** LSQR (Paige and Saunders 1982): least squares from products with A and Aᵀ, for any shape and rank. */
export class Lsqr {
  private readonly cost: Cost;
  private readonly left: Float64Array;
  private readonly right: Float64Array;
  private readonly direction: Float64Array;
  private readonly rowWork: Float64Array;
  private readonly columnWork: Float64Array;

  constructor(rows: number, columns: number, cost: Cost) {
    this.cost = cost;
    this.left = new Float64Array(rows);
    this.rowWork = new Float64Array(rows);
    this.right = new Float64Array(columns);
    this.direction = new Float64Array(columns);
    this.columnWork = new Float64Array(columns);
  }

  /**
   * Minimises ‖A·out − b‖² + damping·‖diag(scale)·out‖², starting from 0. Returns whether the residual r came within
   * relativeTolerance·‖b‖, or ‖Aᵀr‖ within relativeTolerance·‖A‖·‖r‖. If A or b is not finite, `out` is NaN.
   */
  solve(
    A: LinearOperator,
    b: Float64Array,
    out: Float64Array,
    relativeTolerance: number,
    maxIterations: number,
    damping: number = 0,
    scale?: Float64Array,
  ): boolean {
    const { left, right, direction } = this;
    this.cost.solves++;
    left.set(b);
    right.fill(0);
    out.fill(0);
    const initial = normalize(left);
    if (initial === 0) return true;
    let alpha = this.nextRight(A, 0, scale);
    direction.set(right);
    const root = Math.sqrt(damping);
    let phiBar = initial;
    let rhoBar = alpha;
    let operatorNorm = 0;
    let dampedResidual = 0;
    let met = alpha === 0;
    for (let k = 0; k < maxIterations && !met && Number.isFinite(phiBar + alpha); k++) {
      const beta = this.nextLeft(A, alpha, scale);
      operatorNorm = Math.max(operatorNorm, Math.hypot(alpha, beta));
      alpha = this.nextRight(A, beta, scale);
      // One rotation removes the damping, and the next the subdiagonal.
      const rhoHat = Math.hypot(rhoBar, root);
      dampedResidual = Math.hypot(dampedResidual, (root / rhoHat) * phiBar);
      phiBar *= rhoBar / rhoHat;
      const rho = Math.hypot(rhoHat, beta);
      const cosine = rhoHat / rho;
      const sine = beta / rho;
      addScaled(out, (cosine * phiBar) / rho, direction, out);
      addScaled(right, (-sine * alpha) / rho, direction, direction);
      rhoBar = -cosine * alpha;
      phiBar *= sine;
      this.cost.flops += 5 * left.length + 9 * right.length;
      const residual = Math.hypot(phiBar, dampedResidual);
      met =
        residual <= relativeTolerance * initial ||
        Math.abs(rhoBar / operatorNorm) * Math.abs(phiBar / residual) <= relativeTolerance;
    }
    if (!Number.isFinite(phiBar + alpha)) {
      out.fill(Number.NaN);
      return false;
    }
    if (scale) unscale(out, scale, out);
    return met;
  }

  /** β·u ← A·D⁻¹·v − α·u. Returns β. */
  private nextLeft(A: LinearOperator, alpha: number, scale: Float64Array | undefined): number {
    if (scale) unscale(this.right, scale, this.columnWork);
    A.apply(scale ? this.columnWork : this.right, this.rowWork);
    addScaled(this.rowWork, -alpha, this.left, this.left);
    return normalize(this.left);
  }

  /** α·v ← D⁻¹·Aᵀ·u − β·v. Returns α. */
  private nextRight(A: LinearOperator, beta: number, scale: Float64Array | undefined): number {
    A.applyTranspose(this.left, this.columnWork);
    if (scale) unscale(this.columnWork, scale, this.columnWork);
    addScaled(this.columnWork, -beta, this.right, this.right);
    return normalize(this.right);
  }
}

function normalize(v: Float64Array): number {
  const length = norm(v);
  if (length > 0) scaleInto(1 / length, v, v);
  return length;
}

/** A scale of 0 comes from an empty column, whose unknown stays 0 under any scale. */
function unscale(v: Float64Array, scale: Float64Array, out: Float64Array): void {
  for (let j = 0; j < out.length; j++) out[j] = v[j] / (scale[j] || 1);
}

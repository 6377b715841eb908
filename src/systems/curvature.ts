import type { StoredJacobian } from '../linalg/linearization.js';
import { positionOf, type SparsePattern } from '../linalg/pattern.js';
import { addScaled } from '../linalg/vector.js';
import type { Equations } from './equations.js';

/** S = Σᵢ Fᵢ·∇²Fᵢ at a point: what the Hessian of ½‖F‖² has beyond JᵀJ. */
export interface Curvature {
  /** out ← S·v */
  apply(v: Float64Array, out: Float64Array): void;
  /** The entry S[j][j]. */
  diagonal(j: number): number;
}

/** Exact where the equations have second derivatives; otherwise central differences of JᵀF with F held fixed. */
export class EquationCurvature implements Curvature {
  private exact: StoredJacobian | undefined;
  private twin: Equations | undefined;
  private readonly x: Float64Array;
  private readonly weights: Float64Array;
  private readonly size: Float64Array;
  private readonly shifted: Float64Array;
  private readonly residual: Float64Array;
  private readonly behind: Float64Array;
  private readonly unit: Float64Array;
  private readonly column: Float64Array;

  constructor(private readonly equations: Equations) {
    const vector = (): Float64Array => new Float64Array(equations.variables);
    [this.x, this.size, this.shifted, this.behind, this.unit, this.column] = Array.from({ length: 6 }, vector);
    this.weights = new Float64Array(equations.equations);
    this.residual = new Float64Array(equations.equations);
  }

  /** `typical` holds the sizes that the unknowns have had: a guide to the step for one that is now near 0. */
  moveTo(x: Float64Array, residual: Float64Array, typical: Float64Array): void {
    this.exact = this.equations.hessian?.(x, residual);
    if (this.exact) return;
    this.x.set(x);
    this.weights.set(residual);
    for (let j = 0; j < x.length; j++) this.size[j] = Math.max(Math.abs(x[j]), Math.min(typical[j], 1)) || 1;
  }

  apply(v: Float64Array, out: Float64Array): void {
    if (this.exact) {
      this.exact.apply(v, out);
      return;
    }
    let reach = 0;
    for (let j = 0; j < v.length; j++) reach = Math.max(reach, Math.abs(v[j]) / this.size[j]);
    if (reach === 0) {
      out.fill(0);
      return;
    }
    // The cube root of the Jacobian's own relative error suits a central difference.
    const step = (this.equations.exactJacobian ? 6e-6 : 2e-3) / reach;
    this.gradientAt(step, v, out);
    this.gradientAt(-step, v, this.behind);
    for (let j = 0; j < out.length; j++) out[j] = (out[j] - this.behind[j]) / (2 * step);
  }

  diagonal(j: number): number {
    if (this.exact) {
      const position = positionOf(this.exact.pattern as SparsePattern, j, j);
      return position < 0 ? 0 : this.exact.values[position];
    }
    this.unit.fill(0)[j] = 1;
    this.apply(this.unit, this.column);
    return this.column[j];
  }

  private gradientAt(step: number, v: Float64Array, out: Float64Array): void {
    this.twin ??= this.equations.twin();
    addScaled(this.x, step, v, this.shifted);
    this.twin.residual(this.shifted, this.residual);
    this.twin.jacobian(this.shifted, this.residual).applyTranspose(this.weights, out);
  }
}

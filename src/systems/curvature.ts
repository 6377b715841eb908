import type { StoredJacobian } from '../linalg/linearization.js';
import { positionOf, type SparsePattern, transposeOf } from '../linalg/pattern.js';
import { addScaled, dot, scaleInto } from '../linalg/vector.js';
import { columnGroups } from './colouring.js';
import { jacobianStepAlong, SECOND_DIFFERENCE_STEP, sizeForCurvature } from './difference-steps.js';
import type { Equations } from './equations.js';

/** S = Σᵢ Fᵢ·∇²Fᵢ at a point: what the Hessian of ½‖F‖² has beyond JᵀJ. */
export interface Curvature {
  /** out ← S·v */
  apply(v: Float64Array, out: Float64Array): void;
  /** The entry S[j][j]. */
  diagonal(j: number): number;
  /** out ← the whole diagonal of S, for less than entry by entry if the Jacobian is sparse. */
  diagonals(out: Float64Array): void;
}

/** Exact where the equations have second derivatives; otherwise by central differences, of JᵀF or of F itself. */
export class EquationCurvature implements Curvature {
  private exact: StoredJacobian | undefined;
  private twin: Equations | undefined;
  private readonly x: Float64Array;
  private readonly weights: Float64Array;
  /** F at x. */
  private readonly central: Float64Array;
  private readonly size: Float64Array;
  private readonly shifted: Float64Array;
  private readonly residual: Float64Array;
  private readonly behind: Float64Array;
  private readonly bend: Float64Array;
  private readonly single: Int32Array = new Int32Array(1);

  constructor(private readonly equations: Equations) {
    const vector = (): Float64Array => new Float64Array(equations.variables);
    [this.x, this.size, this.shifted, this.behind] = Array.from({ length: 4 }, vector);
    this.bend = new Float64Array(equations.equations);
    this.central = new Float64Array(equations.equations);
    this.weights = new Float64Array(equations.equations);
    this.residual = new Float64Array(equations.equations);
  }

  /** `typical` holds the sizes that the unknowns have had: a guide to the step for one that is now near 0. */
  moveTo(x: Float64Array, residual: Float64Array, typical: Float64Array, weights: Float64Array = residual): void {
    this.exact = this.equations.hessian?.(x, weights);
    if (this.exact) return;
    this.x.set(x);
    this.weights.set(weights);
    this.central.set(residual);
    for (let j = 0; j < x.length; j++) this.size[j] = sizeForCurvature(Math.abs(x[j]), typical[j]);
  }

  apply(v: Float64Array, out: Float64Array): void {
    if (this.exact) {
      this.exact.apply(v, out);
      return;
    }
    const step = jacobianStepAlong(v, this.size, this.equations.exactJacobian);
    if (step === Infinity) {
      out.fill(0);
      return;
    }
    const [ahead, behind] = [this.room(step, v), this.room(-step, v)];
    this.gradientAt(ahead, v, out);
    this.gradientAt(behind, v, this.behind);
    for (let j = 0; j < out.length; j++) out[j] = (out[j] - this.behind[j]) / (ahead - behind);
  }

  /** As much of a step along v as stays well inside the domain. */
  private room(step: number, v: Float64Array): number {
    const { domain } = this.equations;
    const { x } = this;
    let allowed = step;
    for (let j = 0; domain && j < x.length; j++) {
      const target = x[j] + allowed * v[j];
      if (!domain.allows(j, target)) allowed = (domain.nearest(j, target) - x[j]) / v[j] / 2;
    }
    return allowed;
  }

  diagonal(j: number): number {
    if (this.exact) {
      const position = positionOf(this.exact.pattern as SparsePattern, j, j);
      return position < 0 ? 0 : this.exact.values[position];
    }
    this.single[0] = j;
    this.differenceTwice(this.single);
    return dot(this.weights, this.bend) / this.stepOf(j) ** 2 || 0;
  }

  diagonals(out: Float64Array): void {
    const { pattern } = this.equations;
    if (this.exact || !pattern) {
      for (let j = 0; j < out.length; j++) out[j] = this.diagonal(j);
      return;
    }
    const { rowStart: first, columnIndex: row } = transposeOf(pattern);
    for (const group of columnGroups(pattern)) {
      this.differenceTwice(group);
      for (const j of group) {
        let sum = 0;
        for (let k = first[j]; k < first[j + 1]; k++) sum += this.weights[row[k]] * this.bend[row[k]];
        out[j] = sum / this.stepOf(j) ** 2 || 0;
      }
    }
  }

  private stepOf(j: number): number {
    return SECOND_DIFFERENCE_STEP * this.size[j];
  }

  /** bend ← F(x + h) − 2F(x) + F(x − h), where h moves the listed unknowns. NaN beside the domain's edge counts as flat. */
  private differenceTwice(unknowns: Int32Array): void {
    const { x, shifted, residual, bend } = this;
    this.twin ??= this.equations.twin();
    shifted.set(x);
    scaleInto(-2, this.central, bend);
    for (let sign = 1; sign >= -1; sign -= 2) {
      for (const j of unknowns) shifted[j] = x[j] + sign * this.stepOf(j);
      this.twin.residual(shifted, residual);
      addScaled(bend, 1, residual, bend);
    }
  }

  private gradientAt(step: number, v: Float64Array, out: Float64Array): void {
    this.twin ??= this.equations.twin();
    addScaled(this.x, step, v, this.shifted);
    this.twin.residual(this.shifted, this.residual);
    this.twin.jacobian(this.shifted, this.residual).applyTranspose(this.weights, out);
  }
}

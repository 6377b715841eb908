import { modulusAt } from '../../linalg/complex-vector.js';
import type { Cost } from '../../linalg/cost.js';
import { ComplexJacobian } from '../../linalg/jacobian/complex-jacobian.js';
import { arbitraryPhases } from '../algebra/phases.js';
import { ROUNDOFF } from '../algebra/scaling.js';
import type { PathModel } from '../tracking/path-model.js';
import {
  LONG_MOVE,
  MAX_DETERMINANT_CHANGE,
  MAX_RESIDUAL,
  MAX_SINGULAR_RESIDUAL,
  MAX_UNCERTAINTY,
  ZERO_MARGIN,
} from './tuning.js';

/** Measures, at one point of the model's contour, how the path moves and how much of that rounding could explain. */
export class Sensitivity {
  /** After `findTangent`: dy/du, and how far rounding the coefficients would move y. */
  readonly tangent: Float64Array;
  readonly noise: Float64Array;
  /** After `isRegularRoot`: a bound on the error of each unknown, and the relative residual. */
  readonly uncertainty: Float64Array;
  rootResidual: number = 0;
  /** Also after it: how many roundings of the coefficients the root could bear and still be regular. */
  tolerance: number = 0;
  /** The size of the terms of each equation at the latest point. */
  readonly termSizes: Float64Array;
  readonly jacobian: ComplexJacobian;
  private readonly residual: Float64Array;
  private readonly side: Float64Array;
  private readonly step: Float64Array;
  private readonly point: Float64Array;
  private readonly phases: Float64Array;

  constructor(
    private readonly model: PathModel,
    private readonly cost: Cost,
  ) {
    const { size } = model.evaluator;
    const vector = (): Float64Array => new Float64Array(2 * size);
    [this.tangent, this.noise, this.residual, this.side, this.step, this.point] = Array.from({ length: 6 }, vector);
    this.uncertainty = new Float64Array(size);
    this.termSizes = new Float64Array(size);
    this.jacobian = new ComplexJacobian(size, cost);
    this.phases = arbitraryPhases(size);
  }

  /** Returns false where the Jacobian is singular. */
  findTangent(y: Float64Array, u: number): boolean {
    const { side } = this;
    this.linearize(y, u);
    this.model.dt(y, u, side);
    for (let k = 0; k < side.length; k++) side[k] = -side[k];
    return this.jacobian.solve(side, this.tangent) && this.findNoise();
  }

  /**
   * Whether y, at u = 0, is a root that no rounding of the coefficients would make singular. If so, unknowns that cannot
   * be told from zero are set to it.
   */
  isRegularRoot(y: Float64Array): boolean {
    const { jacobian, step, noise, point, uncertainty } = this;
    const residual = this.relativeResidual(y);
    this.linearize(y, 0);
    if (!jacobian.solve(this.residual, step) || !this.findNoise()) return false;
    this.findUncertainty(y);
    for (let j = 0; j < uncertainty.length; j++) {
      if (!(uncertainty[j] <= MAX_UNCERTAINTY * Math.max(1, modulusAt(y, j)))) return false;
    }
    const modulus = jacobian.logDeterminant();
    const argument = jacobian.determinantArgument();
    let change = this.determinantChange(y, 1, modulus, argument);
    if (noise.some((part): boolean => Math.abs(part) > LONG_MOVE))
      change = Math.max(change, this.determinantChange(y, 0.5, modulus, argument));
    this.tolerance = MAX_DETERMINANT_CHANGE / change;
    if (!(this.tolerance >= 1)) return false;

    this.rootResidual = residual;
    // The step is already paid for, and puts the last digit right.
    for (let k = 0; k < y.length; k++) y[k] -= step[k];
    const vanishes = (j: number): boolean => modulusAt(y, j) <= Math.min(ZERO_MARGIN * uncertainty[j], MAX_UNCERTAINTY);
    if (uncertainty.some((_, j): boolean => vanishes(j))) {
      for (let k = 0; k < y.length; k++) point[k] = vanishes(k >> 1) ? 0 : y[k];
      const rounded = this.relativeResidual(point);
      if (rounded <= MAX_RESIDUAL) {
        y.set(point);
        this.rootResidual = rounded;
      }
    }
    return this.rootResidual <= MAX_RESIDUAL;
  }

  /**
   * Whether each equation vanishes at y, at u = 0, to within `share` of its terms and what `error` in the unknowns
   * explains. That is little at a singular root, so the mean of two distinct roots does not pass for one.
   */
  vanishesWithin(y: Float64Array, error: Float64Array, share: number): boolean {
    const { residual, termSizes, jacobian } = this;
    this.rootResidual = this.relativeResidual(y);
    if (!(this.rootResidual <= MAX_SINGULAR_RESIDUAL)) return false;
    this.linearize(y, 0);
    return termSizes.every((size, i): boolean => {
      let allowed = share * size;
      for (let j = 0; j < error.length; j++) allowed += error[j] * modulusAt(jacobian.values, i * error.length + j);
      return modulusAt(residual, i) <= allowed;
    });
  }

  /** The largest |Hᵢ| at u = 0, as a share of the size of its terms. */
  private relativeResidual(y: Float64Array): number {
    const { model, residual, termSizes } = this;
    model.residual(y, 0, residual);
    model.evaluator.termSizes(termSizes);
    this.cost.residuals++;
    this.cost.flops += 2 * model.residualFlops;
    let largest = 0;
    for (let i = 0; i < termSizes.length; i++) {
      const value = Math.hypot(residual[2 * i], residual[2 * i + 1]);
      if (value !== 0) largest = Math.max(largest, value / termSizes[i]);
    }
    return largest;
  }

  /** The relative change in det J, whose logarithm is given, on moving the root by `share` of its noise. */
  private determinantChange(y: Float64Array, share: number, logModulus: number, argument: number): number {
    const { jacobian, step, noise, point } = this;
    for (let k = 0; k < y.length; k++) point[k] = y[k] - step[k] + share * noise[k];
    this.linearize(point, 0);
    const ratio = Math.exp(jacobian.logDeterminant() - logModulus);
    const turn = jacobian.determinantArgument() - argument;
    return Math.hypot(ratio * Math.cos(turn) - 1, ratio * Math.sin(turn));
  }

  private linearize(y: Float64Array, u: number): void {
    this.model.jacobian(y, u, this.jacobian.values);
    this.jacobian.changed();
    this.cost.jacobians++;
    this.cost.flops += this.model.jacobianFlops;
  }

  private findNoise(): boolean {
    const { side, termSizes, phases } = this;
    this.model.evaluator.termSizes(termSizes);
    for (let k = 0; k < side.length; k++) side[k] = ROUNDOFF * termSizes[k >> 1] * phases[k];
    return this.jacobian.solve(side, this.noise);
  }

  /** Skeel's bound |J⁻¹|·(rounding of the terms), with the Newton step that is left and the rounding of y itself. */
  private findUncertainty(y: Float64Array): void {
    const { side, point, uncertainty, termSizes } = this;
    for (let j = 0; j < uncertainty.length; j++) uncertainty[j] = modulusAt(this.step, j) + ROUNDOFF * modulusAt(y, j);
    side.fill(0);
    for (let i = 0; i < termSizes.length; i++) {
      side[2 * i] = ROUNDOFF * termSizes[i];
      this.jacobian.solve(side, point);
      side[2 * i] = 0;
      for (let j = 0; j < uncertainty.length; j++) uncertainty[j] += modulusAt(point, j);
    }
  }
}

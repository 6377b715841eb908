import type { Cost } from '../../linalg/cost.js';
import { ComplexJacobian } from '../../linalg/jacobian/complex-jacobian.js';
import type { Model } from '../../systems/model.js';
import type { PolynomialEvaluator } from '../evaluation/evaluator.js';

/** Writes into the evaluator the coefficients at u, and their rates of change with u. */
export type Contour = (u: number) => void;

/**
 * A polynomial homotopy as the tracker sees it: H(y, u) with real u, along whichever contour through the complex
 * coefficients was set last. The unknowns may drift, xⱼ = yⱼ·e^(driftⱼ·u), so that a path that follows a power law
 * stands still in y and is crossed in a few long steps.
 */
export class PathModel implements Model {
  readonly variables: number;
  readonly equations: number;
  readonly residualFlops: number;
  readonly jacobianFlops: number;
  /** Whether residuals are computed in twice the precision. Only for contours that use the evaluator's series. */
  precise: boolean = false;
  private contour: Contour = (): void => {};
  drift: Float64Array | undefined = undefined;
  private readonly growth: Float64Array;
  /** The point at which the evaluator's monomials and, if `differentiated`, its Jacobian are up to date. */
  private readonly y: Float64Array;
  private u: number = Number.NaN;
  private refined: boolean = false;
  private differentiated: boolean = false;

  constructor(readonly evaluator: PolynomialEvaluator) {
    this.variables = this.equations = 2 * evaluator.size;
    this.residualFlops = evaluator.residualFlops;
    this.jacobianFlops = evaluator.jacobianFlops;
    this.growth = new Float64Array(this.variables);
    this.y = new Float64Array(this.variables);
  }

  readonly complexStorage = (cost: Cost): ComplexJacobian => new ComplexJacobian(this.evaluator.size, cost);

  setContour(contour: Contour, drift?: Float64Array): void {
    this.contour = contour;
    this.drift = drift;
    this.growth.fill(1);
    this.u = Number.NaN;
  }

  residual(y: Float64Array, u: number, out: Float64Array): void {
    this.moveTo(y, u, this.precise);
    const { residual } = this.evaluator;
    for (let i = 0; i < out.length; i++) out[i] = residual[i];
  }

  jacobian(y: Float64Array, u: number, values: Float64Array): void {
    this.moveTo(y, u);
    const jacobian = this.differentiate();
    if (!this.drift) {
      values.set(jacobian);
      return;
    }
    const { growth, variables } = this;
    for (let k = 0; k < values.length; ) for (let j = 0; j < variables; j++, k++) values[k] = jacobian[k] * growth[j];
  }

  dt(y: Float64Array, u: number, out: Float64Array): void {
    const { evaluator, drift, variables } = this;
    this.moveTo(y, u);
    evaluator.findRate();
    if (drift) {
      const { x, velocity } = evaluator;
      for (let j = 0; j < variables; j++) velocity[j] = drift[j >> 1] * x[j];
      this.differentiate();
      evaluator.addDrift();
    }
    for (let i = 0; i < variables; i++) out[i] = evaluator.rate[i];
  }

  /** y ← x at u, ready for a contour with another drift. */
  removeDrift(y: Float64Array, u: number): void {
    const { drift } = this;
    if (drift) for (let j = 0; j < y.length; j++) y[j] *= Math.exp(drift[j >> 1] * u);
  }

  private differentiate(): Float64Array {
    if (!this.differentiated) this.evaluator.differentiate();
    this.differentiated = true;
    return this.evaluator.jacobian;
  }

  private moveTo(y: Float64Array, u: number, precisely: boolean = false): void {
    const { evaluator, growth, drift, variables, y: known } = this;
    if (u === this.u) {
      let same = 0;
      while (same < variables && y[same] === known[same]) same++;
      if (same === variables && (this.refined || !precisely)) return;
    } else {
      this.contour(u);
      this.u = u;
      if (drift) for (let j = 0; j < variables; j += 2) growth[j] = growth[j + 1] = Math.exp(drift[j >> 1] * u);
    }
    const { x } = evaluator;
    for (let j = 0; j < variables; j++) {
      known[j] = y[j];
      x[j] = y[j] * growth[j];
    }
    if (precisely) evaluator.evaluatePrecisely();
    else evaluator.evaluate();
    this.refined = precisely;
    this.differentiated = false;
  }
}

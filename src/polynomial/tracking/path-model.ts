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
  /** Where the evaluator's monomials at its x and, if `differentiated`, its Jacobian are up to date. */
  private u: number = Number.NaN;
  private refined: boolean = false;
  private differentiated: boolean = false;

  constructor(readonly evaluator: PolynomialEvaluator) {
    this.variables = this.equations = 2 * evaluator.size;
    this.residualFlops = evaluator.residualFlops;
    this.jacobianFlops = evaluator.jacobianFlops;
  }

  readonly complexStorage = (cost: Cost): ComplexJacobian => new ComplexJacobian(this.evaluator.size, cost);

  setContour(contour: Contour, drift?: Float64Array): void {
    this.contour = contour;
    this.drift = drift;
    this.evaluator.growth.fill(1);
    if (drift) for (let j = 0; j < this.variables; j++) this.evaluator.drift[j] = drift[j >> 1];
    this.u = Number.NaN;
  }

  residual(y: Float64Array, u: number, out: Float64Array): void {
    this.moveTo(y, u, this.precise);
    out.set(this.evaluator.residual);
  }

  jacobian(y: Float64Array, u: number, values: Float64Array): void {
    this.moveTo(y, u);
    this.differentiate();
    const { evaluator, drift } = this;
    if (drift) evaluator.scaleJacobian();
    values.set(drift ? evaluator.scaledJacobian : evaluator.jacobian);
  }

  dt(y: Float64Array, u: number, out: Float64Array): void {
    const { evaluator } = this;
    this.moveTo(y, u);
    evaluator.findRate();
    if (this.drift) {
      this.differentiate();
      evaluator.addDrift();
    }
    out.set(evaluator.rate);
  }

  /** y ← x at u, ready for a contour with another drift. */
  removeDrift(y: Float64Array, u: number): void {
    const { drift } = this;
    if (drift) for (let j = 0; j < y.length; j++) y[j] *= Math.exp(drift[j >> 1] * u);
  }

  private differentiate(): void {
    if (!this.differentiated) this.evaluator.differentiate();
    this.differentiated = true;
  }

  private advanceTo(u: number): void {
    const { drift, variables } = this;
    const { growth } = this.evaluator;
    this.contour(u);
    this.u = u;
    if (drift) for (let j = 0; j < variables; j += 2) growth[j] = growth[j + 1] = Math.exp(drift[j >> 1] * u);
  }

  private moveTo(y: Float64Array, u: number, precisely: boolean = false): void {
    const { evaluator } = this;
    const advanced = u !== this.u;
    if (advanced) this.advanceTo(u);
    evaluator.y.set(y);
    if (!evaluator.grow() && !advanced && (this.refined || !precisely)) return;
    if (precisely) evaluator.evaluatePrecisely();
    else evaluator.evaluate();
    this.refined = precisely;
    this.differentiated = false;
  }
}

import type { LinearOperator } from '../linalg/linearization.js';
import { addScaled, allFinite, dot, norm } from '../linalg/vector.js';
import { FAINT, forwardStepAlong, RETRIES, RETRY_FACTOR, sizeForProduct } from './difference-steps.js';
import type { CountedModel } from './model.js';

/** A Jacobian that is never formed: its products come from `jvp` and `vjp`, or from differences of the residual. */
export class ProductJacobian implements LinearOperator {
  readonly rows: number;
  readonly columns: number;
  readonly transposable: boolean;
  private t: number = 0;
  private residualNorm: number = 0;
  private readonly x: Float64Array;
  private readonly residual: Float64Array;
  private readonly size: Float64Array;
  private readonly shifted: Float64Array;
  private parts: { direction: Float64Array; image: Float64Array } | undefined;
  private axis: { unit: Float64Array; column: Float64Array } | undefined;

  constructor(private readonly evaluator: CountedModel) {
    this.rows = evaluator.model.equations;
    this.columns = evaluator.model.variables;
    this.transposable = evaluator.model.vjp !== undefined;
    this.x = new Float64Array(this.columns);
    this.size = new Float64Array(this.columns);
    this.shifted = new Float64Array(this.columns);
    this.residual = new Float64Array(this.rows);
  }

  moveTo(x: Float64Array, t: number, residual: Float64Array): void {
    const { size } = this;
    this.t = t;
    this.x.set(x);
    this.residual.set(residual);
    this.residualNorm = norm(residual);
    const usual = norm(x) / Math.sqrt(x.length);
    for (let j = 0; j < x.length; j++) size[j] = sizeForProduct(Math.abs(x[j]), size[j], usual);
  }

  apply(v: Float64Array, out: Float64Array): void {
    const { evaluator } = this;
    evaluator.cost.products++;
    if (evaluator.model.jvp) {
      evaluator.charge(evaluator.model.jacobianFlops);
      evaluator.model.jvp(this.x, this.t, v, out);
      return;
    }
    const length = norm(v);
    if (length === 0) {
      out.fill(0);
      return;
    }
    let step = forwardStepAlong(v, length, this.size);
    for (let retry = 0; ; retry++) {
      if (!this.difference(v, step, out) && !this.difference(v, -step, out)) this.differenceInParts(v, step, out);
      // Near 0 the size of x is a poor guide, and the change in F may be lost in the rounding of F.
      if (retry === RETRIES || !(step * norm(out) < FAINT * this.residualNorm)) return;
      step *= RETRY_FACTOR;
    }
  }

  applyTranspose(w: Float64Array, out: Float64Array): void {
    const { evaluator } = this;
    if (evaluator.model.vjp) {
      evaluator.cost.products++;
      evaluator.charge(evaluator.model.jacobianFlops);
      evaluator.model.vjp(this.x, this.t, w, out);
      return;
    }
    this.axis ??= { unit: new Float64Array(this.columns), column: new Float64Array(this.rows) };
    const { unit, column } = this.axis;
    for (let j = 0; j < this.columns; j++) {
      unit.fill(0)[j] = 1;
      this.apply(unit, column);
      out[j] = dot(column, w);
    }
  }

  /** For a direction that leaves the box both ways: its entries that stay inside go forwards, and the rest backwards. */
  private differenceInParts(v: Float64Array, step: number, out: Float64Array): void {
    const { domain } = this.evaluator.model;
    if (!domain) return;
    this.parts ??= { direction: new Float64Array(this.columns), image: new Float64Array(this.rows) };
    const { direction, image } = this.parts;
    for (let j = 0; j < v.length; j++) direction[j] = domain.allows(j, this.x[j] + step * v[j]) ? v[j] : 0;
    this.difference(direction, step, image);
    for (let j = 0; j < v.length; j++) {
      direction[j] = direction[j] === 0 && domain.allows(j, this.x[j] - step * v[j]) ? v[j] : 0;
    }
    this.difference(direction, -step, out);
    addScaled(out, 1, image, out);
  }

  private difference(v: Float64Array, step: number, out: Float64Array): boolean {
    addScaled(this.x, step, v, this.shifted);
    this.evaluator.residual(this.shifted, this.t, out);
    for (let i = 0; i < out.length; i++) out[i] = (out[i] - this.residual[i]) / step;
    return allFinite(out);
  }
}

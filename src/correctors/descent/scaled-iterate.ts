import type { Cost } from '../../linalg/cost.js';
import type { Linearization } from '../../linalg/linearization.js';
import type { Curvature } from '../../systems/curvature.js';
import type { Iterate } from '../corrector.js';
import { multiplyEach, ScaledOperator } from '../scaling/scaled-operator.js';
import { squaredEntries } from '../scaling/squared-entries.js';
import type { Units } from './units.js';

/** What descent asks of a Jacobian. */
export type DescentJacobian = Pick<Linearization, 'apply' | 'applyTranspose' | 'columnNorms'>;

/** An iterate whose Jacobian cannot solve. */
export interface DescentIterate extends Omit<Iterate, 'jacobian'> {
  jacobian(): DescentJacobian;
}

class ScaledJacobian extends ScaledOperator implements DescentJacobian {
  constructor(
    private readonly units: Units,
    private readonly total: Cost,
  ) {
    super(units, total);
  }

  columnNorms(out: Float64Array): void {
    const { columns } = this.units.measure(squaredEntries(this.inner, this.total), this.units);
    for (let j = 0; j < out.length; j++) out[j] = Math.sqrt(columns[j]);
  }
}

/** An iterate as it looks in other units, so that a textbook method runs on the scaled problem unchanged. */
export class ScaledIterate implements DescentIterate {
  readonly x: Float64Array;
  readonly next: Float64Array;
  readonly residual: Float64Array;
  readonly nextResidual: Float64Array;
  norm: number = 0;
  private original!: Iterate;
  private readonly scaledJacobian: ScaledJacobian;
  private scaledCurvature: ScaledCurvature | undefined = undefined;

  constructor(
    private readonly units: Units,
    private readonly cost: Cost,
  ) {
    [this.x, this.next] = [0, 1].map(() => new Float64Array(units.columns.length));
    [this.residual, this.nextResidual] = [0, 1].map(() => new Float64Array(units.rows.length));
    this.scaledJacobian = new ScaledJacobian(units, cost);
  }

  moveTo(original: Iterate): void {
    const { x, units } = this;
    this.original = original;
    for (let j = 0; j < x.length; j++) x[j] = original.x[j] / units.columns[j];
    this.cost.flops += x.length;
    this.norm = units.scaleResidual(original.residual, this.residual);
    if (this.norm > 0) return;
    // Only noise is left, yet the solve goes on: for a tight tolerance, or because the terms have shrunk since.
    units.noise.fill(0);
    this.norm = units.scaleResidual(original.residual, this.residual);
  }

  /** Hands `next` to the original iterate, where an unknown that did not move keeps every digit. Returns whether any did. */
  handOver(): boolean {
    const { x, next, original } = this;
    const { columns } = this.units;
    let moved = false;
    for (let j = 0; j < x.length; j++) {
      original.next[j] = original.x[j] + columns[j] * (next[j] - x[j]);
      if (original.next[j] !== original.x[j]) moved = true;
    }
    this.cost.flops += 3 * x.length;
    return moved;
  }

  jacobian(): DescentJacobian {
    this.scaledJacobian.inner = this.original.jacobian();
    return this.scaledJacobian;
  }

  curvature(): Curvature {
    this.scaledCurvature ??= new ScaledCurvature(this.units);
    const { weights } = this.scaledCurvature;
    multiplyEach(this.units.rows, this.residual, weights);
    this.scaledCurvature.inner = this.original.curvature(weights);
    this.cost.flops += weights.length + 2 * this.x.length;
    return this.scaledCurvature;
  }

  evaluateNext(): number {
    this.handOver();
    this.original.evaluateNext();
    return this.units.scaleResidual(this.original.nextResidual, this.nextResidual);
  }
}

/** C·S·C, where `inner` is S = Σᵢ weightsᵢ·∇²Fᵢ for the weights R²·F. */
class ScaledCurvature implements Curvature {
  inner!: Curvature;
  readonly weights: Float64Array;
  private readonly columns: Float64Array;
  private readonly work: Float64Array;

  constructor({ rows, columns }: Units) {
    this.columns = columns;
    this.weights = new Float64Array(rows.length);
    this.work = new Float64Array(columns.length);
  }

  apply(v: Float64Array, out: Float64Array): void {
    multiplyEach(this.columns, v, this.work);
    this.inner.apply(this.work, out);
    multiplyEach(this.columns, out, out);
  }

  diagonal(j: number): number {
    return this.columns[j] * this.inner.diagonal(j) * this.columns[j];
  }

  diagonals(out: Float64Array): void {
    this.inner.diagonals(out);
    multiplyEach(this.columns, out, out);
    multiplyEach(this.columns, out, out);
  }
}

import type { Cost } from '../../linalg/cost.js';
import type { LinearOperator } from '../../linalg/linearization.js';
import type { CorrectorProblem } from '../corrector.js';
import { Equilibration, type Scales } from './equilibration.js';
import { multiplyEach, ScaledOperator } from './scaled-operator.js';
import { squaredEntries } from './squared-entries.js';

/** The scales are checked again once the solves have cost this many times what the last check did. */
const WORK_BETWEEN_CHECKS: number = 10;

/** One Jacobian's scales, and the flops that its solves have yet to spend before they are checked. */
interface Scaled {
  readonly scales: Equilibration;
  readonly operator: ScaledOperator;
  credit: number;
}

/**
 * Runs a Krylov method on the equilibrated matrix. Its test of the residual would otherwise overlook an equation in
 * small units, and its speed depend on the units of all.
 */
export abstract class ScaledSolver {
  /** By arclength, the corrector and the tracker each have a Jacobian, in units of its own. */
  private readonly known: WeakMap<LinearOperator, Scaled> = new WeakMap();
  private readonly side: Float64Array;
  protected readonly cost: Cost;

  /** `tolerated` is the spread of scales that is left alone; with Infinity the matrix is never looked at. */
  constructor(
    { equations, cost }: CorrectorProblem,
    private readonly tolerated: number,
  ) {
    this.side = new Float64Array(equations);
    this.cost = cost;
  }

  /** The Krylov method, which solves A·out = b to a relative residual. */
  protected abstract solveScaled(A: LinearOperator, b: Float64Array, out: Float64Array, tolerance?: number): boolean;

  /** Called whenever the scales have been checked. */
  protected prepare(_jacobian: LinearOperator, _scales: Scales): void {}

  solve(jacobian: LinearOperator, b: Float64Array, out: Float64Array, tolerance?: number): boolean {
    const { side, cost } = this;
    const scaled = this.known.get(jacobian) ?? this.meet(jacobian);
    const { scales, operator } = scaled;
    if (scaled.credit <= 0 && this.tolerated < Infinity) {
      const before = cost.flops;
      const changed = scales.fit(squaredEntries(jacobian, cost), this.tolerated);
      this.prepare(jacobian, scales);
      scaled.credit = changed ? 0 : WORK_BETWEEN_CHECKS * (cost.flops - before);
    }
    const before = cost.flops;
    multiplyEach(scales.rows, b, side);
    const solved = this.solveScaled(scales.active ? operator : jacobian, side, out, tolerance);
    multiplyEach(scales.columns, out, out);
    scaled.credit = solved ? scaled.credit - (cost.flops - before) : 0;
    return solved;
  }

  private meet(jacobian: LinearOperator): Scaled {
    const scales = new Equilibration(jacobian.rows, jacobian.columns, this.cost);
    const scaled = { scales, operator: new ScaledOperator(scales, this.cost), credit: 0 };
    scaled.operator.inner = jacobian;
    this.known.set(jacobian, scaled);
    return scaled;
  }
}

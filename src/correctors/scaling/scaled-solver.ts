import type { Cost } from '../../linalg/cost.js';
import type { LinearOperator } from '../../linalg/linearization.js';
import type { CorrectorProblem } from '../corrector.js';
import { Equilibration, type Scales } from './equilibration.js';
import { multiplyEach, ScaledOperator } from './scaled-operator.js';
import { squaredEntries } from './squared-entries.js';

/** The scales are checked again once the solves have cost this many times what the last check did. */
const WORK_BETWEEN_CHECKS: number = 10;

/**
 * Runs a Krylov method on the equilibrated matrix. Its test of the residual would otherwise overlook an equation in
 * small units, and its speed depend on the units of all.
 */
export abstract class ScaledSolver {
  private readonly scales: Equilibration;
  private readonly scaled: ScaledOperator;
  private readonly side: Float64Array;
  protected readonly cost: Cost;
  /** The flops that the solves have yet to spend before the next check. */
  private credit: number = 0;

  /** `tolerated` is the spread of scales that is left alone; with Infinity the matrix is never looked at. */
  constructor(
    { equations, variables, cost }: CorrectorProblem,
    private readonly tolerated: number,
  ) {
    this.scales = new Equilibration(equations, variables, cost);
    this.scaled = new ScaledOperator(this.scales, cost);
    this.side = new Float64Array(equations);
    this.cost = cost;
  }

  /** The Krylov method, which solves A·out = b to a relative residual. */
  protected abstract solveScaled(A: LinearOperator, b: Float64Array, out: Float64Array, tolerance?: number): boolean;

  /** Called whenever the scales have been checked. */
  protected prepare(_jacobian: LinearOperator, _scales: Scales): void {}

  solve(jacobian: LinearOperator, b: Float64Array, out: Float64Array, tolerance?: number): boolean {
    const { scales, scaled, side, cost } = this;
    if (this.credit <= 0 && this.tolerated < Infinity) {
      const before = cost.flops;
      const changed = scales.fit(squaredEntries(jacobian, cost), this.tolerated);
      this.prepare(jacobian, scales);
      this.credit = changed ? 0 : WORK_BETWEEN_CHECKS * (cost.flops - before);
    }
    const before = cost.flops;
    scaled.inner = jacobian;
    multiplyEach(scales.rows, b, side);
    const solved = this.solveScaled(scales.active ? scaled : jacobian, side, out, tolerance);
    multiplyEach(scales.columns, out, out);
    this.credit = solved ? this.credit - (cost.flops - before) : 0;
    return solved;
  }
}

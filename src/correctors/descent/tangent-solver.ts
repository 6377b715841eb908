import { iterativeLinearization } from '../../linalg/krylov/iterative.js';
import type { Linearization, LinearOperator } from '../../linalg/linearization.js';
import { ScaledSolver } from '../scaling/scaled-solver.js';

/** The tracker's solves under descent. LSQR goes first: like descent itself, it is blind to the order of the equations. */
export class TangentSolver extends ScaledSolver {
  private operator: LinearOperator | undefined = undefined;
  private tolerance: number | undefined = undefined;
  private krylov!: Linearization;

  protected solveScaled(A: LinearOperator, b: Float64Array, out: Float64Array, tolerance?: number): boolean {
    if (A !== this.operator || tolerance !== this.tolerance)
      this.krylov = iterativeLinearization(A, this.cost, tolerance, true);
    this.operator = A;
    this.tolerance = tolerance;
    return this.krylov.solve(b, out);
  }
}

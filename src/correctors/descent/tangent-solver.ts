import { iterativeLinearization } from '../../linalg/krylov/iterative.js';
import type { Linearization, LinearOperator } from '../../linalg/linearization.js';
import { ScaledSolver } from '../scaling/scaled-solver.js';

/** The tracker's solves under descent. LSQR goes first: like descent itself, it is blind to the order of the equations. */
export class TangentSolver extends ScaledSolver {
  private operator: LinearOperator | undefined = undefined;
  /** The tracker asks for two tolerances at most. */
  private readonly byTolerance: Map<number | undefined, Linearization> = new Map();

  protected solveScaled(A: LinearOperator, b: Float64Array, out: Float64Array, tolerance?: number): boolean {
    if (A !== this.operator) this.byTolerance.clear();
    this.operator = A;
    const krylov = this.byTolerance.get(tolerance) ?? iterativeLinearization(A, this.cost, tolerance, true);
    this.byTolerance.set(tolerance, krylov);
    return krylov.solve(b, out);
  }
}

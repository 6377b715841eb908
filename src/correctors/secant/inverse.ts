import { createJacobian } from '../../linalg/jacobian/stored-jacobian.js';
import type { Linearization, StoredJacobian } from '../../linalg/linearization.js';
import { addScaled, dot } from '../../linalg/vector.js';
import type { CorrectorProblem } from '../corrector.js';
import { pseudoSolve } from '../newton/newton-step.js';
import { addOuterProduct, isSafePivot, type SecantModel, setIdentity } from './secant-model.js';

/** H = B⁻¹, updated by the Sherman–Morrison identity (Etter 2020, algorithm 2). */
export class InverseModel implements SecantModel {
  readonly lasting: boolean = true;
  private readonly inverse: StoredJacobian;
  private readonly column: Float64Array;
  private readonly row: Float64Array;

  constructor(private readonly problem: CorrectorProblem) {
    this.inverse = createJacobian(problem.variables, problem.equations, undefined, problem.cost);
    this.column = new Float64Array(problem.variables);
    this.row = new Float64Array(problem.equations);
  }

  reset(jacobian: Linearization | undefined): boolean {
    const { column, row: unit } = this;
    const { values } = this.inverse;
    if (!jacobian) {
      setIdentity(values, unit.length);
      return true;
    }
    for (let i = 0; i < unit.length; i++) {
      unit.fill(0)[i] = 1;
      if (!pseudoSolve(jacobian, unit, column)) return false;
      for (let j = 0; j < column.length; j++) values[j * unit.length + i] = column[j];
    }
    return true;
  }

  solve(b: Float64Array, out: Float64Array): boolean {
    this.inverse.apply(b, out);
    return true;
  }

  update(s: Float64Array, y: Float64Array): boolean {
    const { inverse, column, row } = this;
    inverse.apply(y, column);
    const pivot = dot(s, column);
    if (!isSafePivot(pivot, s, column)) return false;
    inverse.applyTranspose(s, row);
    addScaled(s, -1, column, column);
    addOuterProduct(inverse.values, 1 / pivot, column, row);
    this.problem.cost.flops += 2 * inverse.values.length;
    return true;
  }
}

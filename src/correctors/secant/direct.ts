import { forEachColumn } from '../../linalg/entries.js';
import { createJacobian } from '../../linalg/jacobian/stored-jacobian.js';
import type { Linearization, StoredJacobian } from '../../linalg/linearization.js';
import { addScaled, allFinite, dot } from '../../linalg/vector.js';
import type { CorrectorProblem } from '../corrector.js';
import { pseudoSolve } from '../newton/newton-step.js';
import { addOuterProduct, type SecantModel, setIdentity } from './secant-model.js';

/** B itself, factorized at every iteration (Etter 2020, algorithm 1). */
export class DirectModel implements SecantModel {
  readonly lasting: boolean = true;
  private readonly matrix: StoredJacobian;
  private readonly image: Float64Array;

  constructor(private readonly problem: CorrectorProblem) {
    this.matrix = createJacobian(problem.equations, problem.variables, undefined, problem.cost);
    this.image = new Float64Array(problem.equations);
  }

  reset(jacobian: Linearization | undefined): boolean {
    const { values, columns } = this.matrix;
    if (jacobian) {
      forEachColumn(jacobian, (j, column): void => {
        for (let i = 0; i < column.length; i++) values[i * columns + j] = column[i];
      });
    } else setIdentity(values, columns);
    this.matrix.changed();
    return allFinite(values);
  }

  solve(b: Float64Array, out: Float64Array): boolean {
    return pseudoSolve(this.matrix, b, out);
  }

  update(s: Float64Array, y: Float64Array): boolean {
    const { matrix, image } = this;
    const weight = 1 / dot(s, s);
    if (!Number.isFinite(weight)) return false;
    matrix.apply(s, image);
    addScaled(y, -1, image, y);
    addOuterProduct(matrix.values, weight, y, s);
    matrix.changed();
    this.problem.cost.flops += 2 * matrix.values.length;
    return true;
  }
}

import { Matrix } from 'ml-matrix';
import { zeroCost } from '../linalg/cost.js';
import { toDense } from '../linalg/jacobian/to-dense.js';
import { Evaluator } from './evaluator.js';
import type { Model } from './model.js';

/** ∂H/∂x at (x, t), where H is `residual`. This is the one use of ml-matrix. */
export function jacobianMatrix(model: Model, x: Float64Array, t: number, residual: Float64Array): Matrix {
  const jacobian = new Evaluator(model, zeroCost()).jacobian(x, t, residual);
  return Matrix.from1DArray(jacobian.rows, jacobian.columns, toDense(jacobian));
}

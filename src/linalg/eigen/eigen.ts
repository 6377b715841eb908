import { Matrix } from 'ml-matrix';
import { toDense as entriesOf } from '../jacobian/to-dense.js';
import type { LinearOperator } from '../linearization.js';
import { eigenvalues as denseEigenvalues } from './dense.js';

export function toDense(operator: LinearOperator): Matrix {
  return Matrix.from1DArray(operator.rows, operator.columns, entriesOf(operator));
}

/** All are NaN if they cannot be found. */
export function eigenvalues(matrix: Matrix): { re: number[]; im: number[] } {
  const found = denseEigenvalues(Float64Array.from(matrix.to1DArray()), matrix.rows);
  const unknown = new Array<number>(matrix.rows).fill(Number.NaN);
  return { re: [...(found?.re ?? unknown)], im: [...(found?.im ?? unknown)] };
}

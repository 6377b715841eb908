import { forEachColumn, scatter } from '../entries.js';
import type { LinearOperator, StoredJacobian } from '../linearization.js';

/** A copy of the operator's entries, row by row: from those stored if it has any, or else at one product a column. */
export function toDense(operator: LinearOperator): Float64Array {
  const { rows, columns } = operator;
  const { values, pattern } = operator as Partial<StoredJacobian>;
  // A complex Jacobian stores half as many numbers as the real map that it stands for.
  if (!pattern && values?.length === rows * columns) return values.slice();
  const matrix = new Float64Array(rows * columns);
  if (values && pattern?.rows === rows) {
    scatter({ ...pattern, pattern, values, shift: 0 }, matrix, columns, 1);
  } else {
    forEachColumn(operator, (j, column): void => {
      for (let i = 0; i < rows; i++) matrix[i * columns + j] = column[i];
    });
  }
  return matrix;
}

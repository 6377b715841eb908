import { iterativeLinearization } from '../../linalg/krylov/iterative.js';
import type { Linearization, LinearOperator } from '../../linalg/linearization.js';
import { dot } from '../../linalg/vector.js';
import type { Equations } from '../../systems/equations.js';

/**
 * A Jacobian known only by its products, with one more `column` and `row`, whose entries are read at each product.
 * `short` and `image` are scratch space, as long as its rows and its columns.
 */
export function borderedProducts(
  jacobian: LinearOperator,
  { column, row, short, image }: Record<'column' | 'row' | 'short' | 'image', Float64Array>,
  { cost, exactJacobian }: Equations,
): Linearization {
  const { rows: m, columns: n } = jacobian;
  const operator: LinearOperator = {
    rows: m + 1,
    columns: n + 1,
    transposable: jacobian.transposable,
    apply(v: Float64Array, out: Float64Array): void {
      for (let j = 0; j < n; j++) short[j] = v[j];
      jacobian.apply(short, image);
      for (let i = 0; i < m; i++) out[i] = image[i] + column[i] * v[n];
      out[m] = dot(row, v);
    },
    applyTranspose(w: Float64Array, out: Float64Array): void {
      for (let i = 0; i < m; i++) image[i] = w[i];
      jacobian.applyTranspose(image, short);
      for (let j = 0; j < n; j++) out[j] = short[j] + row[j] * w[m];
      out[n] = dot(column, image) + row[n] * w[m];
    },
  };
  return iterativeLinearization(operator, cost, exactJacobian ? 1e-10 : 1e-6);
}

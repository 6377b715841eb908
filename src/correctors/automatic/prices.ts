import { entriesOf } from '../../linalg/entries.js';
import { hasRealEntries, type LinearOperator } from '../../linalg/linearization.js';
import { matchLargest } from '../../linalg/lu/matching.js';
import { diagonalPlan, pairedPlan } from '../../linalg/lu/plan.js';
import { hasFullDiagonal } from '../../linalg/lu/sparse.js';
import { tridiagonalShape } from '../../linalg/storage/tridiagonal-shape.js';

/** Elimination on a tridiagonal matrix costs about this many products with it. */
const TRIDIAGONAL_PRODUCTS: number = 2;

/** What work on a Jacobian will cost in flops, known before any is done. */
export interface Prices {
  readonly product: number;
  readonly factorization: number;
}

/** A sparse matrix is priced by the plan that its factorization would follow, which is kept for that. */
export function pricesOf(jacobian: LinearOperator): Prices {
  const { rows, columns } = jacobian;
  if (!hasRealEntries(jacobian) || !jacobian.pattern || rows !== columns) {
    return { product: 2 * rows * columns, factorization: (2 / 3) * rows * columns * Math.min(rows, columns) };
  }
  const { pattern, values } = jacobian;
  const product = 2 * values.length;
  if (tridiagonalShape(pattern)) return { product, factorization: TRIDIAGONAL_PRODUCTS * product };
  if (hasFullDiagonal(pattern)) return { product, factorization: diagonalPlan(pattern).flops };
  const matching = matchLargest(entriesOf(jacobian));
  return { product, factorization: matching ? pairedPlan(pattern, matching.columnOf).flops : 0 };
}

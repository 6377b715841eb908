import { isShort } from '../../expression/term-sum.js';
import type { Polynomial, Term } from '../../expression/types.js';
import { removeComponent } from '../../linalg/complex-vector.js';
import { norm, scaleInto } from '../../linalg/vector.js';
import { lostInProduct, lostInSum } from '../algebra/rounding-errors.js';
import { rescale, timesPowerOfTwo } from '../algebra/scaling.js';
import { unitsOf } from './local-units.js';
import { EXACT_MOVE, EXACT_RESIDUAL, LEAST_TERM } from './tuning.js';

/** A number as a rounded part and what rounding left out. */
type Double = readonly [high: number, low: number];

/**
 * Whether there is no ground to doubt that x is truly a multiple root: no coefficient looks rounded, no term is small
 * enough to split the root unseen, and the equations vanish in twice the precision, as they do not amid distinct roots.
 */
export function isExactRoot(equations: readonly Polynomial[], x: readonly number[]): boolean {
  if (!equations.every((terms) => terms.every(({ re, im }) => isShort(re) && isShort(im)))) return false;
  const units = unitsOf(x);
  const point = x.map((part, k): number => timesPowerOfTwo(part, -units[k >> 1]));
  // Each column holds xⱼ·∂F/∂xⱼ, and below it the price of moving xⱼ.
  const residual = new Float64Array(2 * x.length);
  const columns = units.map((): Float64Array => new Float64Array(2 * x.length));
  for (const [i, polynomial] of equations.entries()) {
    const terms = polynomial.filter(({ exponents }) => exponents.every((e, j) => e === 0 || x[2 * j] || x[2 * j + 1]));
    const values = rescale(terms, units).map((term): Double[] => termAt(term, point));
    const moduli = values.map(([re, im]): number => Math.hypot(re[0], im[0]));
    const size = moduli.reduce((sum, modulus): number => sum + modulus, 0);
    if (!moduli.every((modulus): boolean => modulus >= LEAST_TERM * size)) return false;
    for (let part = 0; part < 2 && size > 0; part++) {
      residual[2 * i + part] = values.reduce((sum: Double, value) => plus(sum, value[part]), [0, 0])[0] / size;
      for (const [j, column] of columns.entries())
        column[2 * i + part] = values.reduce((sum, value, k) => sum + terms[k].exponents[j] * value[part][0], 0) / size;
    }
  }
  for (const [j, column] of columns.entries()) {
    column[x.length + 2 * j] = EXACT_RESIDUAL / EXACT_MOVE;
    // A second pass restores the orthogonality that cancellation has cost.
    for (let k = 0; k < 2 * j; k++) removeComponent(column, columns[k % j]);
    scaleInto(1 / norm(column), column, column);
    removeComponent(residual, column);
  }
  return norm(residual) <= EXACT_RESIDUAL;
}

/** The real and imaginary parts of a term. */
function termAt(term: Term, x: readonly number[]): Double[] {
  let re: Double = [term.re, 0];
  let im: Double = [term.im, 0];
  term.exponents.forEach((exponent, j): void => {
    const [a, b] = [x[2 * j], x[2 * j + 1]];
    for (let k = 0; k < exponent; k++) [re, im] = [plus(times(re, a), times(im, -b)), plus(times(re, b), times(im, a))];
  });
  return [re, im];
}

function plus(a: Double, b: Double): Double {
  const rough = a[0] + b[0];
  const low = lostInSum(a[0], b[0]) + a[1] + b[1];
  const high = rough + low;
  return [high, low - (high - rough)];
}

function times([a, rest]: Double, b: number): Double {
  return [a * b, lostInProduct(a, b) + rest * b];
}

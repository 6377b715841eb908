import type { Polynomial } from '../../expression/types.js';
import { totalDegree } from '../algebra/exponents.js';
import { ROUNDOFF, rescale, timesPowerOfTwo } from '../algebra/scaling.js';
import { valueAt } from '../algebra/values.js';
import type { FiniteEnd } from '../tracking/outcome.js';
import { unitsOf } from './local-units.js';
import { POLE_MARGIN } from './tuning.js';

/** Whether one of the polynomials is zero at the end, to within what the end's error and rounding explain. */
export function vanishesAtEnd(polynomials: readonly Polynomial[], { x, error }: FiniteEnd): boolean {
  if (polynomials.length === 0) return false;
  // In the point's own units no term overflows.
  const units = unitsOf(x);
  const point = x.map((part, k): number => timesPowerOfTwo(part, -units[k >> 1]));
  const furthest = error.flatMap((bound, j): number[] => [
    Math.hypot(point[2 * j], point[2 * j + 1]) + POLE_MARGIN * timesPowerOfTwo(bound, -units[j]),
    0,
  ]);
  return polynomials.some((polynomial): boolean => {
    const terms = rescale(polynomial, units);
    const { modulus, termSize } = valueAt(terms, point);
    const change = valueAt(terms, furthest).termSize - termSize;
    return modulus <= Math.max(change, POLE_MARGIN * ROUNDOFF * totalDegree(terms) * termSize);
  });
}

// The steps of all finite differences. Each is a relative step, set by the order of the difference, times a size.

/** √ε, the relative step that balances truncation against rounding in a forward difference. */
export const FORWARD_STEP: number = 2 ** -26;
/** ∛ε, the same for a central difference. */
export const CENTRAL_STEP: number = 2 ** -17;
/** ε^¼, the same for a second difference. */
export const SECOND_DIFFERENCE_STEP: number = 2 ** -13;
/** A step that changes no equation by this share of its terms leaves under four digits. */
export const FAINT: number = 1e-12;
/** How far one retry may move a step, and how many retries there are: 10¹⁶ in all. */
export const RETRY_FACTOR: number = 1e4;
export const RETRIES: number = 4;
/** A slope that has fallen to this share of its steepest may be near a multiple root, where forward differences fail. */
export const COLLAPSED: number = 1e-3;
/** An unknown that is passing through 0 keeps this share of its size from one Jacobian to the next. */
const SIZE_KEPT: number = 0.1;

/** The size of an unknown that is stepped alone, given its `last` size and the `largest` magnitude that it has had. */
export function sizeForColumn(magnitude: number, last: number, largest: number): number {
  const kept = Math.min(Math.max(SIZE_KEPT * last, 1e-4 * Math.min(largest, 1)), Math.max(100 * magnitude, 1));
  return magnitude < 1e-290 ? last || 1 : Math.max(magnitude, kept);
}

/** The same where all move at once, so that one at 0 can borrow the `usual` size of the rest. */
export function sizeForProduct(magnitude: number, last: number, usual: number): number {
  return Math.max(magnitude, SIZE_KEPT * last) || usual || 1;
}

/** The same for second derivatives, whose steps are never retried. */
export function sizeForCurvature(magnitude: number, largest: number): number {
  return Math.max(magnitude, Math.min(largest, 1)) || 1;
}

/** The size of t: the geometric mean balances rounding in t against curvature over a `range` much smaller than t. */
export function sizeForParameter(t: number, range: number): number {
  return Math.sqrt(range * Math.max(Math.abs(t), range));
}

/** The multiple of v, of norm `length`, for a forward difference: √ε times the size along v (Brown and Saad 1990). */
export function forwardStepAlong(v: Float64Array, length: number, size: Float64Array): number {
  let along = 0;
  for (let j = 0; j < v.length; j++) along += size[j] * Math.abs(v[j]);
  return (FORWARD_STEP * (along / length)) / length;
}

/** The multiple of v for a central difference of Jacobians: the cube root of their relative error. Infinite for v = 0. */
export function jacobianStepAlong(v: Float64Array, size: Float64Array, exactJacobian: boolean): number {
  let reach = 0;
  for (let j = 0; j < v.length; j++) reach = Math.max(reach, Math.abs(v[j]) / size[j]);
  return (exactJacobian ? 6e-6 : 2e-3) / reach;
}

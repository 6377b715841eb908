import { arenaOf, LONG_VECTOR } from '../linalg/kernels/arena.js';
import { addScaled } from '../linalg/vector.js';
import { type Predictor, stateless } from './predictor.js';

/** Beyond this many times the last step, a cubic magnifies the errors of its points more than it gains. */
const MAX_REACH: number = 8;

/** The cubic through `a` and `b`, which lie `width` apart and have the given slopes, at the share `u` of the way. */
export function cubicThrough(
  a: Float64Array,
  slopeA: Float64Array,
  b: Float64Array,
  slopeB: Float64Array,
  width: number,
  u: number,
  out: Float64Array,
): void {
  const ofChord = u * u * (3 - 2 * u);
  const ofSlopeA = width * u * (1 - u) * (1 - u);
  const ofSlopeB = width * u * u * (u - 1);
  const arena = out.length >= LONG_VECTOR && arenaOf(out, a, slopeA, b, slopeB);
  if (arena) {
    arena.cubic(a, ofChord, b, ofSlopeA, slopeA, ofSlopeB, slopeB, out);
    return;
  }
  for (let j = 0; j < out.length; j++) {
    out[j] = a[j] + (ofChord * (b[j] - a[j]) + ofSlopeA * slopeA[j] + ofSlopeB * slopeB[j]);
  }
}

/**
 * Extends the cubic that matches the last two points and their tangents: fourth order for one tangent a step.
 * @example
 * trackPath(H, x0, { predictor: hermite() });
 */
export function hermite(): Predictor {
  return stateless('hermite', true, (path, size, out): void => {
    const { current, previous, behind } = path;
    const before = size <= MAX_REACH * behind ? path.previousSlope() : undefined;
    if (previous && before) cubicThrough(previous, before, current, path.slope(), behind, 1 + size / behind, out);
    else addScaled(current, size, path.slope(), out);
  });
}

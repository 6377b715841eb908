import { ROUNDOFF } from './sensitivity.js';

/** How closely a segment of path is to be tracked. */
export interface Precision {
  /** Whether residuals need twice the working precision. */
  readonly precise: boolean;
  readonly accuracy: number;
}

const USUAL_ITERATIONS: number = 4;
const COARSEST: number = 1e-7;
export const FINEST: number = 8 * ROUNDOFF;
/** The relative error in the Jacobian's inverse, and so in the tangent, that an error in the point may cause. */
const JACOBIAN_ERROR: number = 1e-3;
/** Plain residuals serve while their noise is below this share of the motion, which is also the distance between paths. */
const PLAIN_DEPTH: number = 1e-5;
/** Newton's method on plain residuals is not asked to get nearer than this many times their noise. */
const NOISE_MARGIN: number = 30;

/** The most that can be asked. Each Newton iteration gains only the digits that rounding leaves in the Jacobian. */
export function finestAccuracy(condition: number): number {
  return Math.max(FINEST, Math.min(COARSEST, (condition * ROUNDOFF) ** USUAL_ITERATIONS));
}

/** `condition` and `depth` are as in a `Sample`, at the worse end of the segment. */
export function precisionFor(condition: number, depth: number): Precision {
  const accuracy = Math.max(finestAccuracy(condition), Math.min(COARSEST, JACOBIAN_ERROR / condition));
  if (depth > PLAIN_DEPTH) return { precise: true, accuracy };
  return { precise: false, accuracy: Math.max(accuracy, NOISE_MARGIN * ROUNDOFF * condition) };
}

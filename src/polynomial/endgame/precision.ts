import { ROUNDOFF } from '../algebra/scaling.js';
import {
  COARSEST_ACCURACY,
  FINEST_ACCURACY,
  JACOBIAN_ERROR,
  NOISE_MARGIN,
  PLAIN_NOISE_RATIO,
  USUAL_ITERATIONS,
} from './tuning.js';

/** How closely a segment of path is to be tracked. */
export interface Precision {
  /** Whether residuals need twice the working precision. */
  readonly precise: boolean;
  readonly accuracy: number;
}

/** The most that can be asked. Each Newton iteration gains only the digits that rounding leaves in the Jacobian. */
export function finestAccuracy(condition: number): number {
  return Math.max(FINEST_ACCURACY, Math.min(COARSEST_ACCURACY, (condition * ROUNDOFF) ** USUAL_ITERATIONS));
}

/** `condition` and `noiseRatio` are as in a `Sample`, at the worse end of the segment. */
export function precisionFor(condition: number, noiseRatio: number): Precision {
  const accuracy = Math.max(finestAccuracy(condition), Math.min(COARSEST_ACCURACY, JACOBIAN_ERROR / condition));
  if (noiseRatio > PLAIN_NOISE_RATIO) return { precise: true, accuracy };
  return { precise: false, accuracy: Math.max(accuracy, NOISE_MARGIN * ROUNDOFF * condition) };
}

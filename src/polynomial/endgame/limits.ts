import { modulusAt } from '../../linalg/complex-vector.js';
import type { Sample } from './sample.js';
import { CLEARLY_VANISHING, LOST_NOISE_RATIO, ZERO_VALUATION } from './tuning.js';

/** The limit of a path at t = 0, in the units of the sample that it was found from. */
export interface Limit {
  readonly y: Float64Array;
  readonly error: Float64Array;
  readonly turns: number;
}

/** The limit of a path on which every unknown has either come to rest or is falling to zero as a power of t. */
export function limitOfPowers(sample: Sample): Limit | undefined {
  const y = sample.y.slice();
  for (let j = 0; j < sample.units.length; j++) {
    if (sample.powers[j] > 0) y.fill(0, 2 * j, 2 * j + 2);
    else if (modulusAt(sample.valuation, j) > ZERO_VALUATION) return undefined;
  }
  return { y, error: sample.noise.map((noise): number => noise + ZERO_VALUATION), turns: 1 };
}

/**
 * Where a path seems bound that rounding has all but taken over: its last point, with the unknowns that are plainly
 * falling set to zero. Undefined if none is.
 */
export function roughLimit({ y, valuation, noise, noiseRatio }: Sample): Float64Array | undefined {
  const vanishes = (j: number): boolean => valuation[2 * j] > CLEARLY_VANISHING;
  if (noiseRatio < LOST_NOISE_RATIO || !noise.some((_, j): boolean => vanishes(j))) return undefined;
  return y.map((part, k): number => (vanishes(k >> 1) ? 0 : part));
}

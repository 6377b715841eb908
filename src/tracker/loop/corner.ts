import { addScaled } from '../../linalg/vector.js';
import type { Geometry } from '../geometry/geometry.js';
import type { History } from '../geometry/history.js';
import { CORNER_CONTRAST, PAST_CORNER } from './tuning.js';

/**
 * At a kink of `abs`, `min` or `max` the path turns all at once, perhaps right back. Its new direction is the tangent
 * just beyond, in whichever sense keeps H nearer to 0. Returns whether there is such a corner at `history.here`.
 */
export function turnCorner({ metric, evaluator, arclength }: Geometry, history: History): boolean {
  const { here, trial: beyond } = history;
  const residualAlong = (direction: Float64Array, sense: number): number => {
    addScaled(here.y, (sense * PAST_CORNER) / metric.length(direction), direction, beyond.y);
    beyond.moved();
    beyond.evaluate(evaluator);
    return beyond.norm;
  };
  const straightOn = residualAlong(here.tangent, 1);
  arclength.alignArbitrarily();
  if (!arclength.findTangent(beyond)) return false;
  // The same line, travelled backwards, is what lies beyond a break in the path.
  const cosine =
    metric.inner(here.tangent, beyond.tangent) / metric.length(here.tangent) / metric.length(beyond.tangent);
  if (Math.abs(cosine) > 1 - 1e-10) return false;
  const [forwards, backwards] = [1, -1].map((sense) => residualAlong(beyond.tangent, sense));
  if (!(Math.min(forwards, backwards) < CORNER_CONTRAST * Math.min(straightOn, Math.max(forwards, backwards))))
    return false;
  here.estimateTangent(beyond.tangent, forwards < backwards ? 1 : -1);
  history.forgetLast();
  return true;
}

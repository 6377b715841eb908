import type { Work } from '../../core/work.js';
import type { PathPoint } from '../geometry/path-point.js';
import type { Segment } from '../geometry/segment.js';
import { type Detector, type DetectorContext, type Finding, RESOLUTION, type Refusal } from './detector.js';

/** A change in t below this share of its size is rounding: the path is vertical there, and has no folds to tell. */
const VERTICAL: number = 1e-12;

/** Finds where t turns back. A fold that was not asked for is located only if the path's end may depend on it. */
export function foldDetector(context: DetectorContext): Detector {
  const special = context.settings.detect.includes('fold') ? ({ kind: 'fold' } as const) : undefined;
  return {
    *detect(segment: Segment, earlier: readonly Finding[]): Work<Finding[] | Refusal> {
      const { a, b, parametrization, width } = segment;
      // The rise of t over the step, by each tangent.
      const first = parametrization.rise(a, width);
      const second = parametrization.rise(b, width);
      const steepest = Math.max(Math.abs(first), Math.abs(second));
      const rounding = VERTICAL * Math.max(context.geometry.metric.range, Math.abs(a.t));
      const doubt = width <= RESOLUTION ? [] : 'unresolved';
      if (steepest <= rounding * width) return [];
      if (first * second > 0 || first === 0)
        return steepest > 10 * rounding && dips(first, b.t - a.t, second) ? doubt : [];
      const singular = earlier.find((finding) => finding.singular);
      if (singular) return singular.turns ? [] : doubt;
      const nearby = (t: number): boolean => Math.abs(t - a.t) <= 2 * steepest;
      if (!special && context.request.by !== 'parameter' && !context.stops.some(nearby)) return [];
      const point = yield* segment.zero((place) =>
        place === a || place === b || parametrization.findTangent(place) ? parametrization.rise(place, 1) : Number.NaN,
      );
      return point ? [{ point, turns: true, special }] : 'unresolved';
    },
    atTurningCorner: (point: PathPoint): Finding => ({ point, special }),
  };
}

/**
 * Whether the cubic with these rises (by the first tangent, the chord and the second tangent) has a slope that falls
 * most of the way to zero between its ends, where a pair of folds may lie.
 */
function dips(first: number, chord: number, second: number): boolean {
  const curvature = 3 * (first + second) - 6 * chord;
  const [least, most] = [Math.min(Math.abs(first), Math.abs(second)), Math.max(Math.abs(first), Math.abs(second))];
  // Where the slope levels out at almost 0, the cubic is too rough to say on which side of that end its least lies.
  if (least < 0.1 * most && curvature * Math.sign(second) > 0.25 * most) return true;
  const place = (2 * first + second - 3 * chord) / curvature;
  if (!(place > 0 && place < 1)) return false;
  const extreme = first - curvature * place * place;
  return extreme * Math.sign(second) < 0.25 * least;
}

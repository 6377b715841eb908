import type { Work } from '../../../core/work.js';
import type { Finding, Refusal } from '../../../tracker/detectors/detector.js';
import type { PathPoint } from '../../../tracker/geometry/path-point.js';
import { Segment } from '../../../tracker/geometry/segment.js';
import type { CycleContext } from './context.js';

/**
 * The bracket round a branch point is narrowed to this width. A mesh does not share the orbits' symmetry, so the
 * discrete branches only come close, and nearer in they veer apart.
 */
const BRACKET: number = 2e-3;
/** Each round brackets the estimate by this share of the last bracket, on either side. */
const MARGIN: number = 1 / 8;
const MAX_ROUNDS: number = 8;
/** A point beside the branch point may lie off the cubic by this share of its distance. More is a gap, not a crossing. */
const VEERING: number = 0.1;
/** At a branch point some multiplier is at least this near to 1. */
const CONFIRMED: number = 1e-2;

/** A segment whose points are read off its cubic: no corrector can land on a branch point. */
class Cubic extends Segment {
  // biome-ignore lint/correctness/useYield: the points cost no work that could pause.
  override *at(share: number): Work<PathPoint> {
    return this.interpolate(share);
  }
}

/**
 * The branch point in a segment whose ends differ in orientation. It is where `test` changes sign; or with no test,
 * where t turns, as on the side of a pitchfork, where the multiplier only touches 1.
 */
export function* locateBranchPoint(
  context: CycleContext,
  whole: Segment,
  test: (point: PathPoint) => number = (point) => whole.parametrization.rise(point, 1),
): Work<Finding | Refusal> {
  let cubic = new Cubic(whole.parametrization, whole.a, whole.b);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    if (!(test(cubic.a) * test(cubic.b) <= 0)) return 'jump';
    const point = yield* cubic.zero(test);
    if (!point) return 'unresolved';
    if (cubic.width <= BRACKET) return findingAt(context, point, whole);
    const margin = Math.max(MARGIN, (0.45 * BRACKET) / cubic.width);
    const share = cubic.shareOf(point);
    const a = share < 1.1 * margin ? cubic.a : yield* beside(context, cubic, share - margin, point);
    const b = share > 1 - 1.1 * margin ? cubic.b : yield* beside(context, cubic, share + margin, point);
    if (!a || !b) return 'jump';
    // The test's zero was a fold's, and the branch point is elsewhere in the step.
    if (a.orientation * b.orientation > 0) return 'unresolved';
    cubic = new Cubic(whole.parametrization, a, b);
  }
  return 'unresolved';
}

/** The branch's point at a share of the way, with its tangent; undefined if it is not where the cubic says. */
function* beside(
  { metric }: CycleContext,
  cubic: Cubic,
  share: number,
  centre: PathPoint,
): Work<PathPoint | undefined> {
  const expected = cubic.interpolate(share);
  const point = yield* cubic.part(cubic.a, cubic.b).at(share);
  const close = point && metric.distance(point.y, expected.y) <= VEERING * metric.distance(expected.y, centre.y);
  return close && cubic.parametrization.findTangent(point) ? point : undefined;
}

function findingAt(context: CycleContext, point: PathPoint, { a, b }: Segment): Finding | Refusal {
  const cycle = context.cycleAt(point);
  if (!(cycle.spectrum.distanceFrom(0) < CONFIRMED)) return 'jump';
  // Beyond that point the branch would only retrace itself, half a period out of phase.
  if (a.tSlope * b.tSlope < 0 && cycle.goesRound(2)) return context.end(point, context.endings.halving(point.t));
  return context.special(point, 'branch');
}

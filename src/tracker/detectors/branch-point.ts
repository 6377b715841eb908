import type { Work } from '../../core/work.js';
import type { Passage } from '../acceptance/pencil.js';
import type { SegmentTests } from '../acceptance/segment-tests.js';
import type { PathPoint } from '../geometry/path-point.js';
import type { Segment } from '../geometry/segment.js';
import { type Detector, type DetectorContext, type Finding, RESOLUTION, type Refusal } from './detector.js';
import { StepLimit } from './step-limit.js';

/** Down to this width, the tangents that are solved for beside a singular point are better than interpolated ones. */
const SOUND_TANGENTS: number = 2e-4;
/** Each round brackets the estimate by this share of the last bracket, on either side. */
const MARGIN: number = 1 / 16;
const LAST_MARGIN: number = 0.01;
/** A correction above rounding is probed at this multiple, which lifts it clear of that. */
const ROUNDING: number = 1e-11;
const MAGNIFICATION: number = 32;

/** Finds where another branch crosses the path. It always runs, since a near miss that looks like one is a jump. */
export function branchPointDetector(context: DetectorContext): Detector {
  const wanted = context.settings.detect.includes('branch');
  const limit = new StepLimit();
  /** The point that the latest attempt found, with the stamp of its end; and the one that the path is still beside. */
  let attempted: { point: PathPoint; end: number } | undefined;
  let passed: PathPoint | undefined;
  return {
    *detect(segment: Segment, _: readonly Finding[], { kind, share }: Passage): Work<Finding[] | Refusal> {
      const { a, b, parametrization } = segment;
      // Closing in on a cusp, step after step finds the same point.
      if (attempted?.end === a.stamp) passed = attempted.point;
      if (passed && context.geometry.metric.distance(passed.y, a.y) > RESOLUTION) passed = undefined;
      if (kind === 'regular') return [];
      const found =
        kind === 'singular'
          ? yield* bracket(context.acceptance.testsFor(parametrization), segment, share)
          : [{ point: b, turns: a.tSlope * b.tSlope <= 0 }];
      if (typeof found === 'string') return found;
      return found.map(({ point, turns }) => {
        attempted = { point: point.clone(), end: b.stamp };
        const seen = passed && context.geometry.metric.distance(passed.y, point.y) < RESOLUTION;
        const special =
          wanted && !seen ? ({ kind: 'branch', checkpoint: context.checkpoint(point) } as const) : undefined;
        return { point, turns, singular: true, special };
      });
    },
    stepLimit: (segment: Segment, { ratio }: Passage): number =>
      wanted ? limit.after(ratio, segment.width) : Infinity,
  };
}

/**
 * The Jacobian is singular at about `share` of the way. Either two branches cross there, or the step has cut across
 * the gap between two that only come close. This closes in on the place from both sides, never landing on it: at a
 * branch point the path keeps to the cubic through the bracket's ends, and at a gap it veers off.
 */
function* bracket(tests: SegmentTests, whole: Segment, share: number): Work<Finding[] | Refusal> {
  let segment = whole;
  let turns = whole.a.tSlope * whole.b.tSlope < 0;
  // Each round leaves at most 15/16 of the width, and as a rule an eighth.
  while (segment.width > RESOLUTION) {
    const margin = Math.max(MARGIN, (0.4 * RESOLUTION) / segment.width);
    const ends: PathPoint[] = [segment.a];
    for (const place of [share - margin, share + margin]) {
      if (place < 0.1 * margin || place > 1 - 0.1 * margin) continue;
      const point = yield* pointBeside(tests, segment, place, margin * segment.width);
      if (!point) return 'jump';
      ends.push(point);
    }
    ends.push(segment.b);
    // The piece that should hold the singular point is tried first.
    const expected = share - margin < 0.1 * margin ? 0 : 1;
    let found: Segment | undefined;
    for (const k of [expected, ...[0, 1, 2].filter((k) => k !== expected && k < ends.length - 1)]) {
      const passage = tests.passage(ends[k], ends[k + 1]);
      if (passage.kind === 'regular') continue;
      if (passage.kind !== 'singular') return 'unresolved';
      found = segment.part(ends[k], ends[k + 1]);
      share = passage.share;
      break;
    }
    if (!found) return whole.a.orientation * whole.b.orientation < 0 ? 'unresolved' : [];
    segment = found;
    if (segment.width > SOUND_TANGENTS) turns = segment.a.tSlope * segment.b.tSlope < 0;
  }
  return [{ point: segment.interpolate(secantStep(tests, segment, share)), turns }];
}

/** One more secant step for the place, from the Jacobians at two points of the cubic, which need no solving for. */
function secantStep(tests: SegmentTests, segment: Segment, share: number): number {
  const { evaluator } = segment.parametrization;
  if (!evaluator.exactJacobian) return share;
  const [before, after] = [share - LAST_MARGIN, share + LAST_MARGIN].map((place) => segment.interpolate(place));
  for (const point of [before, after]) point.evaluate(evaluator);
  const passage = tests.passage(before, after);
  return passage.kind === 'singular' ? share + LAST_MARGIN * (2 * passage.share - 1) : share;
}

/** The path's point at `place`, about `distance` from the singular one; undefined if it is not where it should be. */
function* pointBeside(
  tests: SegmentTests,
  segment: Segment,
  place: number,
  distance: number,
): Work<PathPoint | undefined> {
  const { parametrization, metric } = tests;
  const expected = segment.interpolate(place);
  const point = yield* segment.at(place);
  if (!point) return undefined;
  const correction = metric.distance(point.y, expected.y);
  if (correction > (0.1 * distance * metric.distance(segment.a.y, segment.b.y)) / segment.width) return undefined;
  if (correction > ROUNDING) {
    const offset = point.y.map((value, j) => value - expected.y[j]);
    if (tests.nonlinearity(point, offset, MAGNIFICATION) > 2) return undefined;
  }
  if (!parametrization.findTangent(point)) return undefined;
  const sound = SOUND_TANGENTS * (parametrization.equations.exactJacobian ? 1 : 10);
  if (2 * distance < sound) point.tangent.set(expected.tangent);
  return point;
}

import type { Work } from '../../core/work.js';
import type { Passage } from '../acceptance/pencil.js';
import type { SegmentTests } from '../acceptance/segment-tests.js';
import type { PathPoint } from '../geometry/path-point.js';
import type { Segment } from '../geometry/segment.js';
import { type Detector, type DetectorContext, type Finding, RESOLUTION, type Refusal } from './detector.js';
import { MIN_LIMIT, StepLimit } from './step-limit.js';

/** Down to this width, the tangents that are solved for beside a singular point are better than interpolated ones. */
const SOUND_TANGENTS: number = 2e-4;
/** Each round brackets the estimate by this share of the last bracket, on either side. */
const MARGIN: number = 1 / 16;
/** The last secant step spans this share of the bracket on either side; more, where differences blur the Jacobian. */
const LAST_MARGIN: number = 0.01;
const DIFFERENCED_MARGIN: number = 0.1;
/** It moves the estimate by less than this share of its span, if the Jacobian is nearly linear across the bracket. */
const SETTLED: number = 0.05;
/** Where it is linear at no width, as at a zero of higher order, narrowing ends here. */
const FINEST: number = 1e-10;
/** The Jacobian's trend at the start is read over this share of the first step. */
const TREND_SHARE: number = 0.01;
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
      const tests = context.acceptance.testsFor(parametrization);
      if (kind === 'regular') return wanted && !limit.begun && outrunsTrend(tests, segment) ? 'unresolved' : [];
      const found =
        kind === 'singular' ? yield* locate(tests, segment, share) : [{ point: b, turns: a.tSlope * b.tSlope <= 0 }];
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

/** A piece of path whose Jacobian is singular at about `share` of the way, and whether t turns back there. */
interface Bracket {
  readonly segment: Segment;
  readonly share: number;
  readonly turns: boolean;
}

/**
 * Locates the singular point of a step. In a range that is far too wide, the resolution is no short distance: the
 * Jacobian is then not linear across the bracket, which is narrowed further for as long as that succeeds.
 */
function* locate(tests: SegmentTests, whole: Segment, share: number): Work<Finding[] | Refusal> {
  const turns = whole.a.tSlope * whole.b.tSlope < 0;
  let bracket = yield* narrow(tests, { segment: whole, share, turns }, RESOLUTION);
  if (!bracket) return whole.a.orientation * whole.b.orientation < 0 ? 'unresolved' : [];
  if (typeof bracket === 'string') return bracket;
  let place = secantStep(tests, bracket);
  for (let width = MARGIN * RESOLUTION; place === undefined && width > FINEST; width *= MARGIN) {
    const finer: Bracket | Refusal | undefined = yield* narrow(tests, bracket, width);
    if (typeof finer !== 'object') break;
    bracket = finer;
    place = secantStep(tests, bracket);
  }
  return [{ point: bracket.segment.interpolate(place ?? bracket.share), turns: bracket.turns }];
}

/**
 * Either two branches cross in the bracket, or the step has cut across the gap between two that only come close. This
 * closes in on the place from both sides, never landing on it: at a branch point the path keeps to the cubic through
 * the bracket's ends, and at a gap it veers off. Undefined, if the Jacobian proves regular after all.
 */
function* narrow(tests: SegmentTests, bracket: Bracket, width: number): Work<Bracket | Refusal | undefined> {
  let { segment, share, turns } = bracket;
  // Each round leaves at most 15/16 of the width, and as a rule an eighth.
  while (segment.width > width) {
    const margin = Math.max(MARGIN, (0.4 * width) / segment.width);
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
    if (!found) return undefined;
    segment = found;
    if (segment.width > SOUND_TANGENTS) turns = segment.a.tSlope * segment.b.tSlope < 0;
  }
  return { segment, share, turns };
}

/**
 * One more secant step for the place, from the Jacobians at two points of the cubic, which need no solving for.
 * Undefined, if it is far from the bracket's estimate. Differenced Jacobians are too rough to do more than confirm that.
 */
function secantStep(tests: SegmentTests, { segment, share }: Bracket): number | undefined {
  const { exactJacobian } = segment.parametrization.evaluator;
  const margin = exactJacobian ? LAST_MARGIN : DIFFERENCED_MARGIN;
  const passage = tests.passage(onCubic(segment, share - margin), onCubic(segment, share + margin));
  const move = margin * (2 * passage.share - 1);
  if (passage.kind !== 'singular' || Math.abs(move) > SETTLED * margin) return undefined;
  return exactJacobian ? share + move : share;
}

/** Whether a first step, which no earlier one has limited, is longer than the Jacobian's trend at its start allows. */
function outrunsTrend(tests: SegmentTests, segment: Segment): boolean {
  if (segment.width <= MIN_LIMIT) return false;
  const { ratio } = tests.passage(segment.a, onCubic(segment, TREND_SHARE), true);
  return segment.width > new StepLimit().after(ratio, TREND_SHARE * segment.width);
}

function onCubic(segment: Segment, share: number): PathPoint {
  const point = segment.interpolate(share);
  point.evaluate(segment.parametrization.evaluator);
  return point;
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

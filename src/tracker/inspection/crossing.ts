import type { Pacer } from '../../core/pacer.js';
import type { Work } from '../../core/work.js';
import { Stretch } from '../landmarks/locator.js';
import type { PathPoint } from '../path-point.js';
import type { Guard } from './guard.js';

/**
 * The bracket round a singular point is narrowed to this width. Closer in, rounding divided by the distance squared
 * would swamp the path; so two paths closer than about a fifth of this are taken to cross.
 */
export const BRANCH_RESOLUTION: number = 1e-5;
/** Down to this width, the tangents that are solved for beside a singular point are better than interpolated ones. */
const SOUND_TANGENTS: number = 2e-4;
/** Each round brackets the estimate by this share of the last bracket, on either side. */
const MARGIN: number = 1 / 16;
const LAST_MARGIN: number = 0.01;
/** A correction is probed at this multiple, which lifts it clear of rounding. */
const MAGNIFICATION: number = 32;

/** A singular point that the path truly passes through. */
export interface Crossing {
  readonly point: PathPoint;
  /** Whether t turns back there, as on the side of a pitchfork. */
  readonly turns: boolean;
}

/**
 * The Jacobian is singular somewhere between a and b. Either two branches cross there, or the step has cut across
 * the gap between two that only come close. This closes in on the place from both sides, never landing on it: at a
 * true crossing the path keeps to the cubic through the bracket's ends, and at a gap it veers off.
 */
export function* resolveCrossing(
  guard: Guard,
  a: PathPoint,
  b: PathPoint,
  pacer: Pacer,
): Work<Crossing | 'none' | 'jump' | 'unresolved'> {
  const { frame, pencil } = guard;
  let stretch = new Stretch(frame, a, b, pacer);
  let turns = a.drift * b.drift < 0;
  while (stretch.width > BRANCH_RESOLUTION) {
    const { share } = pencil;
    const margin = Math.max(MARGIN, (0.4 * BRANCH_RESOLUTION) / stretch.width);
    const ends: PathPoint[] = [stretch.a];
    for (const place of [share - margin, share + margin]) {
      if (place < 0.1 * margin || place > 1 - 0.1 * margin) continue;
      const point = yield* pointBeside(guard, stretch, place, margin * stretch.width);
      if (!point) return 'jump';
      ends.push(point);
    }
    ends.push(stretch.b);
    // The piece that should hold the crossing is tried first.
    const expected = share - margin < 0.1 * margin ? 0 : 1;
    const order = [expected, ...[0, 1, 2].filter((k) => k !== expected && k < ends.length - 1)];
    let found: Stretch | undefined;
    for (const k of order) {
      const passage = pencil.compare(ends[k], ends[k + 1]);
      if (passage === 'regular') continue;
      if (passage !== 'crossing') return 'unresolved';
      found = new Stretch(frame, ends[k], ends[k + 1], pacer);
      break;
    }
    if (!found) return a.orientation * b.orientation < 0 ? 'unresolved' : 'none';
    stretch = found;
    if (stretch.width > SOUND_TANGENTS) turns = stretch.a.drift * stretch.b.drift < 0;
  }
  return { point: stretch.interpolate(sharpen(guard, stretch)), turns };
}

/** One more secant step for the crossing's place, from the Jacobians at two points of the cubic, which need no solving for. */
function sharpen({ frame, pencil }: Guard, stretch: Stretch): number {
  const { share } = pencil;
  if (!frame.equations.exactJacobian) return share;
  const [before, after] = [share - LAST_MARGIN, share + LAST_MARGIN].map((place) => {
    const point = stretch.interpolate(place);
    frame.evaluator.residual(point.x, point.t, point.residual);
    return point;
  });
  return pencil.compare(before, after) === 'crossing' ? share + LAST_MARGIN * (2 * pencil.share - 1) : share;
}

/** The path's point at `place`, about `distance` from the singular one; undefined if it is not where it should be. */
function* pointBeside(guard: Guard, stretch: Stretch, place: number, distance: number): Work<PathPoint | undefined> {
  const { frame, ruler } = guard;
  const expected = stretch.interpolate(place);
  const point = yield* stretch.at(place);
  if (!point) return undefined;
  const correction = ruler.gap(point.y, expected.y);
  if (correction > (0.1 * distance * ruler.gap(stretch.a.y, stretch.b.y)) / stretch.width) return undefined;
  if (correction > 1e-11) {
    const offset = point.y.map((value, j) => value - expected.y[j]);
    if (guard.nonlinearity(point, offset, MAGNIFICATION) > 2) return undefined;
  }
  if (!frame.findTangent(point)) return undefined;
  if (2 * distance < SOUND_TANGENTS * (frame.equations.exactJacobian ? 1 : 10)) point.tangent.set(expected.tangent);
  return point;
}

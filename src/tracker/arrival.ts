import type { Work } from '../core/work.js';
import { norm } from '../linalg/vector.js';
import type { PathEvent, SpecialPoint } from './events.js';
import { polish } from './landmarks/locator.js';
import type { Landmark } from './landmarks/survey.js';
import type { PathPoint } from './path-point.js';
import type { Ending } from './recorder.js';
import type { Run } from './run.js';

/** A point this near to `to`, as a share of the range, is tried as the end: the path may only touch it. */
const TOUCHING: number = 1e-9;
/** Settling on a value of t may move a point this far in scaled units, and no further. */
const MAX_SETTLING: number = 1e-3;
/** What lies this near to a resumed start was reported by the run before. */
const ALREADY_SEEN: number = 1e-8;

/** A copy of `near` solved at exactly t; undefined if there is no solution close by. */
function* settle(run: Run, near: PathPoint, t: number): Work<PathPoint | undefined, PathEvent> {
  const { byParameter, ruler, history } = run.workspace;
  const point = near.clone();
  byParameter.bind(t);
  const converged =
    t === run.course.to
      ? (yield* run.correct(byParameter, near.y, point, 'end')) === 'converged'
      : yield* polish(byParameter, near.y, history.here.y, point, run.pacer);
  if (!converged || ruler.gap(point.y, near.y) > MAX_SETTLING) return undefined;
  point.tangent.set(near.tangent);
  point.tangentKind = 'estimated';
  return point;
}

/** The end of the path, if `near` all but touches `to` and there is a solution there. */
export function* touchDown(run: Run, near: PathPoint): Work<PathPoint | undefined, PathEvent> {
  const { to } = run.course;
  return Math.abs(near.t - to) <= TOUCHING * run.range ? yield* settle(run, near, to) : undefined;
}

function specialPoint(run: Run, landmark: Landmark): SpecialPoint | undefined {
  const { point } = landmark;
  const place = { t: point.t, x: point.x.slice() };
  if (landmark.kind === 'crossing') return { kind: 'crossing', ...place, name: landmark.condition.name };
  if (landmark.kind === 'hopf') return { kind: 'hopf', ...place, frequency: landmark.frequency };
  if (landmark.kind !== 'fold' && landmark.kind !== 'branch') return undefined;
  if (!run.workspace.settings.detect.includes(landmark.kind)) return undefined;
  return landmark.kind === 'fold'
    ? { kind: 'fold', ...place }
    : { kind: 'branch', ...place, checkpoint: run.checkpoint(point, false) };
}

/** How the path ends at a landmark, and at which point; undefined if it goes on. */
function* endingAt(run: Run, landmark: Landmark): Work<[Ending, PathPoint] | undefined, PathEvent> {
  const { course, recorder } = run;
  const { settings, history, byParameter } = run.workspace;
  const { point } = landmark;
  if (landmark.kind === 'loop') return [run.endings.closedLoop(point.t), point];
  if (landmark.kind === 'crossing' && landmark.condition.stop)
    return [run.endings.stopped(point.t, landmark.condition.name), point];
  if (landmark.kind === 'fold' || (landmark.kind === 'branch' && landmark.turns)) {
    const end = yield* touchDown(run, point);
    if (end) return [run.endings.arrived(end.t, recorder.steps + 1), end];
    return run.stopsAtFolds ? [run.endings.turnedBack(point.t), point] : undefined;
  }
  if (landmark.kind !== 'level') return undefined;
  const { level } = landmark;
  // A step by parameter that lands on its end has been corrected there already.
  const landed = point.t === level && history.frame === byParameter;
  const exact = landed ? point : yield* settle(run, point, level);
  if (settings.at?.includes(level)) {
    run.reported = run.described(exact ?? point);
    yield recorder.sample(run.reported);
  }
  if (level === course.to) {
    if (exact) return [run.endings.arrived(level, recorder.steps + 1), exact];
    return [run.endDiverged ? run.endings.ranAway(level) : run.endings.missedEnd(level), point];
  }
  return settings.bounds.includes(level) ? [run.endings.leftBounds(level), exact ?? point] : undefined;
}

/** Reports a step's landmarks in order. If the path ends at one, the step is cut short there. */
export function* pass(run: Run, landmarks: readonly Landmark[]): Work<Ending | undefined, PathEvent> {
  const { recorder, course } = run;
  const { history, ruler, evaluator } = run.workspace;
  const resuming = recorder.steps === 0 && course.resumed === true;
  for (const landmark of landmarks) {
    if (resuming && landmark.kind !== 'level' && ruler.gap(landmark.point.y, history.here.y) < ALREADY_SEEN) continue;
    const { point: place } = landmark;
    // A branch point is interpolated, never evaluated.
    if (Number.isNaN(place.norm)) {
      evaluator.residual(place.x, place.t, place.residual);
      place.norm = norm(place.residual);
    }
    const special = specialPoint(run, landmark);
    if (special) {
      run.reported = place;
      yield recorder.point(special);
    }
    const outcome = yield* endingAt(run, landmark);
    if (!outcome) continue;
    const [ending, point] = outcome;
    if (point !== history.trial) history.trial.copy(point);
    return ending;
  }
  return undefined;
}

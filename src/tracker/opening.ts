import type { Work } from '../core/work.js';
import { norm, scaleInto } from '../linalg/vector.js';
import type { PathEvent } from './events.js';
import { polish } from './landmarks/locator.js';
import type { Ending } from './recorder.js';
import type { Run } from './run.js';
import { depart } from './scale/departure.js';

/**
 * Corrects the start, finds its direction, and chooses the first frame. `guarded` says whether the steps will need
 * tangents. Returns an ending if the run is over already.
 */
export function* open(run: Run, guarded: boolean): Work<Ending | undefined, PathEvent> {
  const { workspace, course, recorder } = run;
  const { history, evaluator, settings } = workspace;
  const { here } = history;
  const { scale } = course;
  const direction = course.by === 'arclength' ? course.direction : undefined;
  if (direction && scale) {
    // The start may be a fold or lie beside a branch point, so it is corrected across its direction, not at its t.
    workspace.ruler.restore(scale);
    here.tangent.set(direction);
    here.tangentKind = 'estimated';
    run.measured = true;
    history.frame = workspace.byArclength;
  }
  const { frame } = history;
  frame.aim(here);
  frame.pin(here, 0);
  const status = yield* run.correct(frame, here.y, here, 'start');
  if (status !== 'converged') {
    evaluator.residual(here.x, here.t, here.residual);
    here.norm = norm(here.residual);
    return run.endings.badStart(here.t, here.norm, status);
  }
  // A loop is seen to close only if its start lies on it more exactly than a loose tolerance asks.
  if ((course.by === 'arclength' || run.spectral) && settings.tolerance !== undefined)
    yield* polish(frame, here.y, here.y, here, run.pacer);
  if (direction) keepPlace(run, direction);
  yield recorder.start(run.described(here));
  if (!course.resumed && settings.at?.includes(here.t)) yield recorder.sample(here);
  if (course.from === course.to && course.heading === undefined) return run.endings.arrived(here.t, 0);
  if (!run.measured && guarded) {
    run.measured = true;
    if (depart(workspace, here, course.x) || course.by === 'arclength') history.frame = workspace.byArclength;
    if (course.by === 'parameter') keepBranch(run);
  }
  if (run.measured) workspace.ruler.follow(here.x);
  if (course.by === 'arclength') run.origin ??= { point: here.y.slice(), direction: here.tangent.slice() };
  return undefined;
}

/** Restores what correcting a resumed start may have blurred: its exact t, which may be an end or a bound, and its tangent. */
function keepPlace({ workspace, course, range }: Run, direction: Float64Array): void {
  const { here, frame } = workspace.history;
  if (Math.abs(here.t - course.from) <= 1e-12 * range) here.y[here.x.length] = course.from;
  // At a branch point the tangent that is solved for is arbitrary, and the stored one is right.
  const sound = frame.findTangent(here) && workspace.ruler.length(here.tangent) < 1.1;
  if (sound) return;
  here.tangent.set(direction);
  here.tangentKind = 'estimated';
  here.orientation = 0;
}

/** A run by parameter that goes on from a branch point must leave it the way that the run before came in. */
function keepBranch({ workspace, course, heading }: Run): void {
  const { history, ruler, byParameter } = workspace;
  const { here } = history;
  const { direction, scale } = course;
  if (!direction || !scale) return;
  const n = here.x.length;
  const drift = Math.abs(direction[n]) / scale[n];
  const apart = (j: number, a: number, b: number, share: number): boolean =>
    scale[j] > 0 && !(Math.abs(a - b) <= share * scale[j]);
  const slope = (tangent: Float64Array, j: number): number => (tangent[j] / tangent[n]) * scale[n];
  // If correction has moved the start, these are other equations; and a direction across t is a fold's.
  if (here.x.some((value, j) => apart(j, value, course.x[j], 1e-6) || apart(j, direction[j], 0, 1e3 * drift))) return;
  const solved = here.tangentKind === 'exact' && history.frame === byParameter;
  const allowed = (j: number): number => 0.01 * (1 + Math.abs(slope(direction, j)) / scale[j]);
  if (solved && !here.x.some((_, j) => apart(j, slope(here.tangent, j), slope(direction, j), allowed(j)))) return;
  for (let j = 0; j < n; j++) ruler.widen(j, scale[j]);
  scaleInto(heading * Math.sign(direction[n]), direction, here.tangent);
  here.tangentKind = 'estimated';
  here.orientation = 0;
  history.frame = byParameter;
}

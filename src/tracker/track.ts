import type { Observable } from 'rxjs';
import { Pacer } from '../core/pacer.js';
import { streamOf } from '../core/stream.js';
import { finish } from '../core/work.js';
import { checkHomotopy, type Homotopy } from '../systems/system.js';
import { type Course, readCourse } from './course.js';
import type { PathEvent, PathResult, PathStart } from './events.js';
import type { TrackOptions } from './options.js';
import { readSettings, type Settings } from './settings.js';
import { followOnce } from './tracker.js';

/** Checks the arguments that `track` and its kin share. */
export function readTracking(
  owner: string,
  H: Homotopy,
  x0: ArrayLike<number> | PathStart,
  options: TrackOptions,
): { settings: Settings; course: Course } {
  checkHomotopy('H', H);
  const settings = readSettings(owner, options, H.model, H);
  return { settings, course: readCourse(x0, options, H.variableCount, settings.bounds) };
}

/**
 * Follows the solution of H(x, t) = 0 that starts at x0, by default from t = 1 to 0. Give an earlier result as x0 to
 * go on from it.
 * @example
 * const result = trackPath(parseHomotopy('x^2 = 2 - t'), [1]);
 * result.x[0]; // √2
 */
export function trackPath(H: Homotopy, x0: ArrayLike<number> | PathStart, options: TrackOptions = {}): PathResult {
  const { settings, course } = readTracking('trackPath', H, x0, options);
  return finish(followOnce(H.model, settings, course, new Pacer(options.signal), false));
}

/**
 * {@link trackPath} as a cold stream of events, which ends with one `end`. It hands the event loop back about every
 * 10 ms, and stops when it is unsubscribed.
 * @example
 * track(H, x0).pipe(steps()).subscribe(({ t, x }) => console.log(t, x));
 */
export function track(
  H: Homotopy,
  x0: ArrayLike<number> | PathStart,
  options: TrackOptions = {},
): Observable<PathEvent> {
  const { settings, course } = readTracking('track', H, x0, options);
  return streamOf((pacer) => followOnce(H.model, settings, course, pacer, true), options.signal);
}

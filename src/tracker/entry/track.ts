import type { Observable } from 'rxjs';
import { Pacer } from '../../core/pacer.js';
import { streamOf } from '../../core/stream.js';
import { finish } from '../../core/work.js';
import type { Point } from '../../systems/names.js';
import { checkHomotopy, type Homotopy } from '../../systems/system.js';
import type { PathEvent, PathResult, PathStart } from '../events.js';
import { followOnce } from '../loop/path-tracker.js';
import type { TrackOptions } from '../options.js';
import { type PathRequest, readPathRequest } from '../path-request.js';
import { readSettings, type Settings } from '../settings.js';

/** Checks the arguments that `track` and its kin share. */
export function readTracking(
  owner: string,
  H: Homotopy,
  x0: Point | PathStart,
  options: TrackOptions,
): { settings: Settings; request: PathRequest } {
  checkHomotopy('H', H);
  const settings = readSettings(owner, options, H.model, H);
  return { settings, request: readPathRequest(x0, options, H, settings.bounds) };
}

/**
 * Follows the solution of H(x, t) = 0 that starts at x0, by default from t = 1 to 0. Give an earlier result as x0 to
 * go on from it.
 * @example
 * const result = trackPath(parseHomotopy('x^2 = 2 - t'), [1]);
 * result.x[0]; // √2
 */
export function trackPath(H: Homotopy, x0: Point | PathStart, options: TrackOptions = {}): PathResult {
  const { settings, request } = readTracking('trackPath', H, x0, options);
  return finish(followOnce(H.model, settings, request, new Pacer(options.signal), false));
}

/**
 * {@link trackPath} as a cold stream of events, which ends with one `end`. It hands the event loop back about every
 * 10 ms, and stops when it is unsubscribed.
 * @example
 * track(H, x0).pipe(steps()).subscribe(({ t, x }) => console.log(t, x));
 */
export function track(H: Homotopy, x0: Point | PathStart, options: TrackOptions = {}): Observable<PathEvent> {
  const { settings, request } = readTracking('track', H, x0, options);
  return streamOf((pacer) => followOnce(H.model, settings, request, pacer, true), options.signal);
}

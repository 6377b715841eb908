import { checkOptions, checkSignal } from '../../core/arguments.js';
import { Pacer } from '../../core/pacer.js';
import type { Point } from '../../systems/names.js';
import { ParameterSet, type ParameterValues } from '../../systems/parameters.js';
import { checkHomotopy, type Homotopy } from '../../systems/system.js';
import type { PathResult, PathStart } from '../events.js';
import { PathTracker } from '../loop/path-tracker.js';
import type { TrackOptions } from '../options.js';
import { isPathStart, readPathRequest } from '../path-request.js';
import { readSettings } from '../settings.js';

/** What may change from one run of a {@link Tracker} to the next. */
export interface TrackerRunOptions extends Pick<TrackOptions, 'from' | 'to' | 'signal'> {
  /** Values of the homotopy's parameters, for this run alone. */
  readonly parameters?: ParameterValues;
}

/** A homotopy and options, with working memory that is kept between runs. */
export interface Tracker {
  /** As the function `trackPath`. With `from` equal to `to`, it just solves at that t. */
  trackPath(x0: Point | PathStart, options?: TrackerRunOptions): PathResult;
}

/**
 * A tracker for many short runs, such as a linkage's positions in an animation. Checks and allocation are done once.
 * @example
 * const tracker = createTracker(H, { step: 0.1 });
 * let position = tracker.trackPath(x0, { from: 0, to: 0.1 });
 * position = tracker.trackPath(position, { to: 0.2 });
 */
export function createTracker(H: Homotopy, options: TrackOptions = {}): Tracker {
  checkHomotopy('H', H);
  const parameters = new ParameterSet(H.parameters);
  const model = H.family.bind(parameters);
  const settings = readSettings('createTracker', options, model, H, parameters);
  const tracker = new PathTracker(model, settings);
  const defaults = { ...options };
  let running = false;
  return {
    trackPath(x0: Point | PathStart, run: TrackerRunOptions = {}): PathResult {
      checkOptions('trackPath', run, ['from', 'to', 'signal', 'parameters']);
      checkSignal(run.signal);
      if (running) throw new Error('A tracker cannot be run from inside its own callbacks. Create a second one.');
      const where = {
        from: run.from ?? (isPathStart(x0) ? undefined : defaults.from),
        to: run.to ?? defaults.to,
        by: defaults.by,
      };
      const request = readPathRequest(x0, where, H, settings.bounds);
      const { values } = run.parameters ? H.parameterSet.changed('parameters', run.parameters) : H.parameterSet;
      parameters.assign(values);
      running = true;
      try {
        return tracker.run(request, new Pacer(run.signal ?? defaults.signal));
      } finally {
        running = false;
      }
    },
  };
}

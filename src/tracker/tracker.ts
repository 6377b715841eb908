import { Cancelled, Pacer } from '../core/pacer.js';
import type { Work } from '../core/work.js';
import { finish } from '../core/work.js';
import { releaseWorkspaces } from '../linalg/kernels/spares.js';
import type { Model } from '../systems/model.js';
import type { Course } from './course.js';
import type { PathEvent, PathResult } from './events.js';
import type { Ending } from './recorder.js';
import { Run } from './run.js';
import type { Settings } from './settings.js';
import { Stepper } from './stepper.js';
import { Workspace } from './workspace.js';

/** Tracks paths of one model, one at a time, in memory that is allocated once. */
export class PathTracker {
  readonly workspace: Workspace;

  constructor(model: Model, settings: Settings) {
    this.workspace = new Workspace(model, settings);
  }

  /** Follows a path. If `listening`, the work yields its events, `end` last; if not, it yields only to pause. */
  *follow(course: Course, pacer: Pacer, listening: boolean): Work<PathResult, PathEvent> {
    const { history } = this.workspace;
    const run = new Run(this.workspace, course, pacer, listening);
    history.here.x.set(course.x);
    history.here.y[course.x.length] = course.from;
    history.here.norm = Number.NaN;
    history.here.moved();
    let ending: Ending;
    try {
      ending = yield* new Stepper(run).follow();
    } catch (error) {
      if (!(error instanceof Cancelled)) throw error;
      if (run.reported) history.here.copy(run.reported);
      ending = run.endings.cancelled(history.here.t);
    }
    const [result, event] = run.recorder.end(ending, history.here, run.checkpoint(history.here, true));
    if (event) yield event;
    return result;
  }

  /** Follows a path to its end without pausing. */
  run(course: Course, pacer: Pacer = new Pacer()): PathResult {
    return finish(this.follow(course, pacer, false));
  }
}

/** Follows one path with a tracker of its own, whose large matrices' memory then goes to later runs. */
export function* followOnce(
  model: Model,
  settings: Settings,
  course: Course,
  pacer: Pacer,
  listening: boolean,
): Work<PathResult, PathEvent> {
  const tracker = new PathTracker(model, settings);
  const result = yield* tracker.follow(course, pacer, listening);
  releaseWorkspaces(tracker.workspace.cost);
  return result;
}

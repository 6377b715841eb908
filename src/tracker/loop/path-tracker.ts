import { Cancelled, Pacer } from '../../core/pacer.js';
import { finish, type Work } from '../../core/work.js';
import { addCost } from '../../linalg/cost.js';
import { closeArena } from '../../linalg/kernels/arena.js';
import { releaseWorkspaces } from '../../linalg/kernels/spares.js';
import { startPredictor } from '../../predictors/start-predictor.js';
import type { Model } from '../../systems/model.js';
import { StepAcceptance } from '../acceptance/step-acceptance.js';
import { type Total, withTotalsHeld } from '../conservation/held-model.js';
import { driftDetector, findTotals, startsSingular } from '../conservation/totals.js';
import { conservedWarning } from '../conservation/wording.js';
import type { Ending } from '../endings.js';
import type { PathEvent, PathResult } from '../events.js';
import { Geometry } from '../geometry/geometry.js';
import { History } from '../geometry/history.js';
import { REAL_SCALING } from '../geometry/real-scaling.js';
import type { PathRequest } from '../path-request.js';
import type { Settings } from '../settings.js';
import { Arrival } from './arrival.js';
import { follow } from './follow.js';
import { provideArena } from './memory.js';
import type { PathParts } from './parts.js';
import { Run, type Workspace } from './run.js';
import { isolationWarning } from './warnings.js';

function createWorkspace(model: Model, settings: Settings, parts: PathParts): Workspace {
  const geometry = new Geometry(model, settings, parts.scaling ?? REAL_SCALING);
  const { cost } = geometry.evaluator;
  provideArena(model, settings, cost);
  const history = new History(model.variables, model.equations, cost);
  const predictor = startPredictor(settings.predictor, model.variables + 1);
  const acceptance = new StepAcceptance(geometry, history, parts);
  return { settings, parts, geometry, history, predictor, acceptance };
}

/** The same run from its beginning, with the totals held. */
function holding(totals: readonly Total[], run: Run, listening: boolean): Run {
  const { geometry, settings, parts, request } = run;
  const { model, cost } = geometry.evaluator;
  const detectors = [...(parts.detectors ?? []), driftDetector(totals)];
  const workspace = createWorkspace(withTotalsHeld(model, totals), settings, { ...parts, detectors });
  const held = new Run(workspace, request, geometry.pacer, listening);
  addCost(workspace.geometry.evaluator.cost, cost);
  held.recorder.warn(conservedWarning(totals, request.x, settings.source?.variables ?? []));
  return held;
}

export type BareResult = Pick<PathResult, 'ok' | 't' | 'steps' | 'rejected'>;

/** Tracks paths of one model, one at a time, in memory that is allocated once. */
export class PathTracker {
  readonly workspace: Workspace;
  /** Whether some start has shown that there is no conservation law, so that later runs need not look. */
  private regular: boolean = false;

  constructor(model: Model, settings: Settings, parts: PathParts = {}) {
    this.workspace = createWorkspace(model, settings, parts);
  }

  /** Follows a path. If `listening`, the work yields its events, `end` last; if not, it yields only to pause. */
  *follow(request: PathRequest, pacer: Pacer, listening: boolean): Work<PathResult, PathEvent> {
    let run = new Run(this.workspace, request, pacer, listening);
    let arrival = new Arrival(run);
    let ending: Ending | undefined;
    try {
      const singular = !this.regular && startsSingular(run.geometry, run.history.here, run.needsTangents);
      const totals = singular ? findTotals(run.geometry, run.history.here) : [];
      this.regular ||= !singular && Number.isFinite(run.history.here.norm);
      if (totals.length > 0) {
        run = holding(totals, run, listening);
        arrival = new Arrival(run);
      }
      const reached = yield* follow(run, arrival);
      if (run.settings.source && reached.status !== 'bad-start')
        run.recorder.warn(yield* isolationWarning(run, singular && totals.length === 0));
      ending = reached;
    } catch (error) {
      if (!(error instanceof Cancelled)) throw error;
    }
    const last = ending ? run.history.here : arrival.reached;
    ending ??= run.endings.cancelled(last.t);
    const [result, event] = run.recorder.end(ending, last, run.checkpoint(last, run.departure));
    if (event) yield event;
    return result;
  }

  /** Follows a path to its end without pausing. */
  run(request: PathRequest, pacer: Pacer = new Pacer()): PathResult {
    return finish(this.follow(request, pacer, false));
  }

  /**
   * The bare loop, for a path that is made of many short runs: no search for conservation laws, and no result to build.
   * The end and the cost stay in the workspace.
   */
  runBare(request: PathRequest): BareResult {
    const run = new Run(this.workspace, request, this.workspace.geometry.pacer, false);
    const { status } = finish(follow(run, new Arrival(run)));
    const { steps, rejected } = run.recorder;
    return { ok: status === 'converged', t: run.history.here.t, steps, rejected };
  }
}

/** Follows one path with a tracker of its own, whose large matrices' memory then goes to later runs. */
export function* followOnce(
  model: Model,
  settings: Settings,
  request: PathRequest,
  pacer: Pacer,
  listening: boolean,
  parts?: PathParts,
): Work<PathResult, PathEvent> {
  const tracker = new PathTracker(model, settings, parts);
  try {
    return yield* tracker.follow(request, pacer, listening);
  } finally {
    const { cost } = tracker.workspace.geometry.evaluator;
    releaseWorkspaces(cost);
    closeArena(cost);
  }
}

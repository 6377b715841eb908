import type { Pacer } from '../core/pacer.js';
import type { Work } from '../core/work.js';
import { stepBelow } from '../correctors/loop/step-length.js';
import { CONFIRMED_ROOT, PROVISIONAL_ROOT, type SolveRequest, terminationFor } from '../correctors/loop/termination.js';
import type { IterationStatus } from '../correctors/status.js';
import type { Course, Ray } from './course.js';
import { Endings } from './endings.js';
import type { Checkpoint, IterationEvent, PathEvent } from './events.js';
import type { Frame } from './frames/frame.js';
import { unstableCount } from './landmarks/stability.js';
import type { Lookout } from './landmarks/survey.js';
import type { PathPoint } from './path-point.js';
import { Recorder } from './recorder.js';
import type { Workspace } from './workspace.js';

/** What the parts of the tracking loop share during one run. */
export class Run implements Lookout {
  readonly recorder: Recorder;
  readonly endings: Endings;
  /** Whether t rises (1) or falls (−1) at the start. */
  readonly heading: number;
  /** The size of a notable change in t. */
  readonly range: number;
  /** Where a run by parameter ends: `to`, or the bound before it. */
  readonly end: number;
  readonly stopsAtFolds: boolean;
  /** Whether eigenvalues are wanted. Their signs need points sharper than a loose tolerance gives. */
  readonly spectral: boolean;
  /** The latest landmark reported from a step that is not yet complete: a cancelled run goes on from there. */
  reported: PathPoint | undefined = undefined;
  origin: Ray | undefined;
  /** Whether the ruler has been set up. Fixed steps with no tangents may never need it. */
  measured: boolean = false;
  /** Whether the latest correction at the end found a root only in the limit. */
  endDiverged: boolean = false;
  private readonly goal: SolveRequest = { termination: CONFIRMED_ROOT, maxIterations: 0, impatient: false };
  private lazyLevels: number[] | undefined = undefined;

  constructor(
    readonly workspace: Workspace,
    readonly course: Course,
    readonly pacer: Pacer,
    private readonly listening: boolean,
  ) {
    const { settings, byParameter, cost } = workspace;
    const { from, to, by, scale } = course;
    const [low, high] = settings.bounds;
    this.recorder = new Recorder(cost, pacer, listening, {
      path: settings.keepPath,
      samples: settings.at !== undefined,
    });
    this.heading = course.heading ?? (to < from ? -1 : 1);
    this.end = Math.min(Math.max(to, low), high);
    const extent = by === 'parameter' ? Math.abs(this.end - from) : Math.min(Math.abs(to - from), high - low);
    this.range =
      (by === 'arclength' ? scale?.[course.x.length] : undefined) ??
      [extent, Math.abs(from)].find((size) => size > 1e-200 && size < Infinity) ??
      1;
    this.endings = new Endings(settings.parameter, this.range);
    this.stopsAtFolds = by === 'parameter';
    this.spectral = settings.stability || settings.detect.includes('hopf');
    this.origin = course.origin;
    workspace.reset();
    byParameter.span = this.heading * this.range;
    workspace.resolution.scale = this.range;
    workspace.resolution.stride = Infinity;
    workspace.options.signal = pacer;
  }

  get levels(): readonly number[] {
    const { at = [], bounds } = this.workspace.settings;
    this.lazyLevels ??= [...new Set([...at, ...bounds, this.course.to])].filter(Number.isFinite).sort((a, b) => a - b);
    return this.lazyLevels;
  }

  /**
   * Runs the chosen corrector from `guess`, on the plane that the frame is pinned to, and on success puts the answer
   * in `out`. A step gives up early, since it can be shortened; the start and the end are given more time.
   */
  *correct(
    frame: Frame,
    guess: Float64Array,
    out: PathPoint,
    role: 'start' | 'step' | 'end',
  ): Work<IterationStatus, PathEvent> {
    const { goal, pacer } = this;
    const { settings, history } = this.workspace;
    const { iteration } = frame;
    const patience = role === 'step' ? 1 : role === 'end' ? 3 : 10;
    goal.maxIterations = settings.maxIterations ?? patience * iteration.run.effort.limit;
    goal.impatient = role !== 'start';
    const forwardError = role === 'step' ? settings.stepForwardError : settings.forwardError;
    goal.termination =
      forwardError !== undefined
        ? stepBelow(forwardError)
        : terminationFor(settings.tolerance, role === 'step' ? PROVISIONAL_ROOT : CONFIRMED_ROOT);
    goal.floor = role === 'start' ? undefined : frame.forCorrector(history.here.y, 'floor');
    // A path that met no trouble on the way has not come to an asymptote.
    const troubled = this.recorder.rejected > 0 || history.frame !== frame;
    goal.origin = role === 'end' && troubled ? this.course.x : undefined;
    const reporting = settings.iterations && this.listening;
    const events = reporting ? (moved: boolean): IterationEvent[] => (moved ? [iterationEvent(frame)] : []) : undefined;
    const status = yield* iteration.drive(frame.forCorrector(guess, 'guess'), goal, { pacer, events });
    if (role === 'end') this.endDiverged = status === 'diverged';
    if (status === 'converged') frame.take(iteration, out);
    return status;
  }

  /** Adds the count of unstable eigenvalues to a point, if that was asked for. */
  described(point: PathPoint): PathPoint {
    const { settings, evaluator } = this.workspace;
    if (settings.stability) point.unstable ??= unstableCount(evaluator, point);
    return point;
  }

  /** How to go on from a point. */
  checkpoint(point: PathPoint, withOrigin: boolean): Checkpoint {
    const { course, origin } = this;
    const to = Number.isFinite(course.to) ? course.to : null;
    if (!this.measured || point.tangentKind === 'none' || point.tangentKind === 'guessed') {
      return { version: 1, by: course.by, to, heading: this.heading };
    }
    return {
      version: 1,
      by: course.by,
      to,
      heading: Math.sign(point.drift) || this.heading,
      direction: point.tangent.slice(),
      scale: this.workspace.ruler.scale.slice(),
      ...(withOrigin && origin && { origin }),
    };
  }
}

function iterationEvent(frame: Frame): IterationEvent {
  const { iteration } = frame;
  return { type: 'iteration', t: frame.timeOf(iteration), index: iteration.count, residual: iteration.norm };
}

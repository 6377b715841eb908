import type { Pacer } from '../../core/pacer.js';
import type { Work } from '../../core/work.js';
import { isUnstable } from '../../linalg/eigen/spectrum.js';
import type { PredictorRun } from '../../predictors/predictor.js';
import type { StepAcceptance } from '../acceptance/step-acceptance.js';
import { Detection } from '../detectors/detection.js';
import type { DetectorContext } from '../detectors/detector.js';
import { type Ending, Endings } from '../endings.js';
import type { Checkpoint, IterationEvent } from '../events.js';
import type { Geometry } from '../geometry/geometry.js';
import type { History } from '../geometry/history.js';
import type { Parametrization } from '../geometry/parametrization.js';
import type { PathPoint } from '../geometry/path-point.js';
import type { Departure, PathRequest } from '../path-request.js';
import { Recorder } from '../recorder.js';
import type { Settings } from '../settings.js';
import { Stability } from '../stability/stability.js';
import { Correction } from './correction.js';
import type { PathParts } from './parts.js';
import { MAX_SETTLING } from './tuning.js';

/** What tracking keeps from one run to the next. */
export interface Workspace {
  readonly settings: Settings;
  readonly parts: PathParts;
  readonly geometry: Geometry;
  readonly history: History;
  readonly predictor: PredictorRun;
  readonly acceptance: StepAcceptance;
}

/** One run: what it was asked, and the parts that serve it. */
export class Run implements Workspace, DetectorContext {
  readonly settings: Settings;
  readonly parts: PathParts;
  readonly geometry: Geometry;
  readonly history: History;
  readonly predictor: PredictorRun;
  readonly acceptance: StepAcceptance;
  readonly recorder: Recorder;
  readonly endings: Endings;
  readonly correction: Correction;
  readonly detection: Detection;
  /** Whether t rises (1) or falls (−1) at the start. */
  readonly heading: number;
  /** The size of a notable change in t. */
  readonly range: number;
  /** Where a run by parameter ends: `to`, or the bound before it. */
  readonly end: number;
  departure: Departure | undefined;
  private lazyStops: number[] | undefined = undefined;
  private lazyStability: Stability | undefined = undefined;

  constructor(
    { settings, parts, geometry, history, predictor, acceptance }: Workspace,
    readonly request: PathRequest,
    pacer: Pacer,
    listening: boolean,
  ) {
    const { x, from, to, by, scale } = request;
    const [low, high] = settings.bounds;
    this.settings = settings;
    this.parts = parts;
    this.geometry = geometry;
    this.history = history;
    this.predictor = predictor;
    this.acceptance = acceptance;
    this.heading = request.heading ?? (to < from ? -1 : 1);
    this.end = Math.min(Math.max(to, low), high);
    const extent = by === 'parameter' ? Math.abs(this.end - from) : Math.min(Math.abs(to - from), high - low);
    this.range =
      (by === 'arclength' ? scale?.[x.length] : undefined) ??
      [extent, Math.abs(from)].find((size) => size > 1e-200 && size < Infinity) ??
      1;
    this.departure = request.departure;
    const keep = { path: settings.keepPath, bytes: request.keptBytes, samples: settings.at !== undefined };
    this.recorder = new Recorder(geometry.evaluator.cost, pacer, listening, keep, settings.source);
    this.endings = new Endings(settings.parameter, geometry.resolution);
    this.correction = new Correction(geometry, history, parts, settings.iterations && listening);
    this.detection = new Detection(this, parts.detectors);
    geometry.begin(x, this.heading * this.range, pacer);
    history.begin(x, from);
  }

  get stops(): readonly number[] {
    const { at = [], bounds } = this.settings;
    this.lazyStops ??= [...new Set([...at, ...bounds, this.request.to])].filter(Number.isFinite).sort((a, b) => a - b);
    return this.lazyStops;
  }

  get stability(): Stability {
    this.lazyStability ??= new Stability(this.geometry.evaluator, this.settings.parameter);
    return this.lazyStability;
  }

  /** Whether every step needs tangents. If not, only those that look suspicious get them. */
  get needsTangents(): boolean {
    const { step, predictor } = this.settings;
    return step.adaptive || predictor.usesSlopes || this.request.by === 'arclength' || this.detection.requested;
  }

  arrived(t: number): Ending {
    return this.endings.arrived(t, this.recorder.steps + 1);
  }

  /** What is reported of a point besides its place. */
  describe(point: PathPoint): object | undefined {
    const own = this.parts.describe?.(point);
    if (!this.settings.stability) return own;
    const { eigenvalues, doubt } = this.stability.spectrumAt(point);
    if (doubt) this.recorder.warn(this.stability.warning(point, doubt));
    return { ...own, unstable: eigenvalues.filter(isUnstable).length };
  }

  *solveAt(
    t: number,
    near: PathPoint,
    parametrization: Parametrization,
  ): Work<PathPoint | 'diverged' | 'failed', IterationEvent> {
    const { natural, metric } = this.geometry;
    const point = near.clone();
    natural.constrainAt(t);
    if (t === this.request.to) {
      const troubled = this.recorder.rejected > 0 || parametrization !== natural;
      const status = yield* this.correction.solve(natural, point, 'end', troubled);
      if (status !== 'converged') return status === 'diverged' ? status : 'failed';
    } else if (!(yield* natural.refine(near.y, this.history.here.y, point))) return 'failed';
    if (metric.distance(point.y, near.y) > MAX_SETTLING) return 'failed';
    point.estimateTangent(near.tangent);
    return point;
  }

  checkpoint(point: PathPoint, origin?: Departure): Checkpoint {
    const { request, geometry, heading } = this;
    const { by } = request;
    const to = Number.isFinite(request.to) ? request.to : null;
    if (!geometry.measured || point.tangentKind === 'none' || point.tangentKind === 'guessed')
      return { version: 1, by, to, heading };
    const onward = { direction: point.tangent.slice(), scale: geometry.metric.scale.slice() };
    return { version: 1, by, to, heading: Math.sign(point.tSlope) || heading, ...onward, ...(origin && { origin }) };
  }
}

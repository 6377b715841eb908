import { adaptiveStep } from '../control/adaptive-step.js';
import type { StepAttempt, StepController, StepDefaults, StepPolicy } from '../control/controller.js';
import { addCost, type Cost } from '../linalg/cost.js';
import type { PathResult } from '../tracker/events.js';
import { readSettings, type Settings } from '../tracker/settings.js';
import { PathTracker } from '../tracker/tracker.js';
import { complexPade } from './pade.js';
import type { PathModel } from './path-model.js';

/** How one stretch of a path is to be tracked. Step sizes are shares of the stretch. */
export interface Gait {
  readonly firstStep: number;
  readonly longestStep: number;
  readonly shortestStep: number;
  readonly maxSteps: number;
  /** The error allowed in each unknown, beside 1 or its size. */
  readonly accuracy: number;
  /** Lets the points on the way be rough. For stretches where paths are far apart and well conditioned. */
  readonly rough: boolean;
  /** A relative distance within which no path with a different end is expected, or 0. */
  readonly clearance: number;
}

/** Newton iterations allowed in a step: more where the Jacobian has so few digits that convergence is only linear. */
const MAX_ITERATIONS: number = 5;
const MAX_PRECISE_ITERATIONS: number = 9;
const STEP_GROWTH: number = 3;
/** Each level of care shortens the steps by this factor. */
const CARE_FACTOR: number = 4;
/** Steps may bend this much more than on a lone path, since paths that have run together are found and tracked again. */
const LENIENCY: number = 3;
/** A rough point's error, and how far off the Jacobian for its tangent may be: both small beside a predictor's error. */
const ROUGH_ERROR: number = 1e-4;
const ROUGH_JACOBIAN_REACH: number = 1e-2;

/** Drives the shared tracker along one stretch of a polynomial path after another, and keeps the count. */
export class Follower {
  /** 1 at first, and higher when a path is tracked again. */
  caution: number = 1;
  steps: number = 0;
  private gait!: Gait;
  private range: number = 1;
  private readonly adaptive: StepController = adaptiveStep();
  private readonly settings: { -readonly [Key in keyof Settings]: Settings[Key] };
  private readonly tracker: PathTracker;

  constructor(
    readonly model: PathModel,
    readonly cost: Cost,
  ) {
    const step: StepController = { ...this.adaptive, start: (defaults): StepPolicy => this.startPolicy(defaults) };
    this.settings = {
      ...readSettings('solveAll', { step, predictor: complexPade() }, model),
      forwardError: 0,
      stepForwardError: 0,
      jacobianReach: 0,
      clearance: 0,
    };
    this.tracker = new PathTracker(model, this.settings);
  }

  /** Begins a path. A higher `care` takes shorter steps. */
  begin(care: number): void {
    this.caution = CARE_FACTOR ** care;
    this.steps = 0;
    this.model.precise = false;
  }

  /** Moves y along the model's route, to the end or to the last good point. With `from` = `to` it only corrects y. */
  advance(y: Float64Array, from: number, to: number, gait: Gait): PathResult {
    const { settings, caution } = this;
    this.gait = gait;
    this.range = Math.abs(to - from) || 1;
    settings.maxSteps = gait.maxSteps * caution;
    settings.maxIterations = this.model.precise ? MAX_PRECISE_ITERATIONS : MAX_ITERATIONS;
    settings.forwardError = gait.accuracy;
    const rough = gait.rough && caution === 1;
    settings.stepForwardError = rough ? ROUGH_ERROR : gait.accuracy;
    settings.jacobianReach = rough ? ROUGH_JACOBIAN_REACH : gait.accuracy;
    settings.clearance = Math.max(gait.accuracy, caution === 1 ? gait.clearance : 0);
    const result = this.tracker.run({ x: y, from, to, by: 'parameter' });
    y.set(result.x);
    this.model.removeDrift(y, result.t);
    this.steps += result.steps;
    addCost(this.cost, result.cost);
    return result;
  }

  private startPolicy({ min }: StepDefaults): StepPolicy {
    const unit = this.range / this.caution;
    const { firstStep, longestStep, shortestStep } = this.gait;
    const least = Math.max(min, shortestStep * unit);
    const sizes = { initial: firstStep * unit, min: least, max: longestStep * unit, growth: STEP_GROWTH };
    return new LenientPolicy(this.adaptive.start(sizes), least, LENIENCY / Math.min(this.caution, 2 * LENIENCY));
  }
}

/** Another policy, which hears every error divided by `leniency`. */
class LenientPolicy implements StepPolicy {
  private readonly heard: StepAttempt = { size: 0, failed: false, error: 0, order: 1, effort: 0 };

  constructor(
    private readonly policy: StepPolicy,
    readonly min: number,
    private readonly leniency: number,
  ) {}

  propose(residual: number): number {
    return this.policy.propose(residual);
  }

  review(attempt: Readonly<StepAttempt>): boolean {
    const { heard } = this;
    heard.size = attempt.size;
    heard.failed = attempt.failed;
    heard.error = attempt.error / this.leniency;
    heard.order = attempt.order;
    heard.effort = attempt.effort;
    return this.policy.review(heard);
  }
}

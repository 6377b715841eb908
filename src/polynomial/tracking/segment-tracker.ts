import type { StepController, StepDefaults, StepPolicy } from '../../control/controller.js';
import { stepBelow } from '../../correctors/loop/step-length.js';
import type { Termination } from '../../correctors/loop/termination.js';
import { addCost, type Cost } from '../../linalg/cost.js';
import type { PathParts } from '../../tracker/loop/parts.js';
import { type BareResult, PathTracker } from '../../tracker/loop/path-tracker.js';
import { readSettings, type Settings } from '../../tracker/settings.js';
import { COMPLEX_SCALING } from './complex-scaling.js';
import { complexPade } from './pade.js';
import type { PathModel } from './path-model.js';
import { PreviousPoint } from './previous-point.js';
import { ComplexSegmentTests, LENIENCY, SegmentPolicy } from './segment-steps.js';

/** A point's stopping rule, and how far off the Jacobian for its tangent may be. */
export interface Slack {
  readonly termination: Termination;
  readonly jacobianReach: number;
}

/** Both errors are small beside a predictor's. */
export const SLIGHT_SLACK: Slack = { termination: /* @__PURE__ */ stepBelow(1e-4), jacobianReach: 1e-2 };
/** For segments after which a jump would show. With any more, the predictions suffer and no work is saved. */
export const WIDE_SLACK: Slack = { termination: /* @__PURE__ */ stepBelow(3e-3), jacobianReach: 3e-2 };

/** How one segment of a path is to be tracked. Step sizes are shares of the segment. */
export interface SegmentOptions {
  readonly firstStep: number;
  readonly longestStep: number;
  readonly shortestStep: number;
  readonly maxSteps: number;
  /** The error allowed in each unknown, beside 1 or its size. */
  readonly accuracy: number;
  /** Lets the points on the way be less accurate. For segments where paths are far apart and well conditioned. */
  readonly loose: Slack | false;
  /** A relative distance within which no path with a different end is expected, or 0. */
  readonly clearance: number;
}

/** Newton iterations allowed in a step: more where the Jacobian has so few digits that convergence is only linear. */
const MAX_ITERATIONS: number = 5;
const MAX_PRECISE_ITERATIONS: number = 9;
const STEP_GROWTH: number = 3;
/** Each retry shortens the steps by this factor. */
const RETRY_STEP_DIVISOR: number = 4;

/** Drives the shared tracker along one segment of a polynomial path after another, and keeps the count. */
export class SegmentTracker {
  /** 1 at first, and higher when a path is tracked again. */
  stepDivisor: number = 1;
  steps: number = 0;
  private options!: SegmentOptions;
  private range: number = 1;
  private policy: SegmentPolicy | undefined = undefined;
  private readonly previous: PreviousPoint;
  private readonly settings: { -readonly [Key in keyof Settings]: Settings[Key] };
  private readonly parts: { -readonly [Key in keyof PathParts]: PathParts[Key] } = {
    scaling: COMPLEX_SCALING,
    Tests: ComplexSegmentTests,
    detours: false,
  };
  private readonly pathTracker: PathTracker;

  constructor(
    readonly model: PathModel,
    readonly cost: Cost,
  ) {
    const step: StepController = {
      name: 'segmentSteps',
      adaptive: true,
      start: (defaults): StepPolicy => this.startPolicy(defaults),
    };
    this.previous = new PreviousPoint(model.variables);
    this.settings = readSettings('solveAll', { step, predictor: complexPade(this.previous) }, model);
    this.pathTracker = new PathTracker(model, this.settings, this.parts);
  }

  /** Begins a path. Each `retry` takes shorter steps. */
  begin(retry: number): void {
    this.stepDivisor = RETRY_STEP_DIVISOR ** retry;
    this.steps = 0;
    this.model.precise = false;
  }

  /**
   * Moves y along the model's contour, to the end or to the last good point. With `from` = `to` it only corrects y.
   * A segment `resumes` if it goes on from the end of the last along the same curve, in whatever units and drift.
   */
  track(y: Float64Array, from: number, to: number, options: SegmentOptions, resumes: boolean = false): BareResult {
    const { settings, parts, stepDivisor, previous, model } = this;
    this.options = options;
    this.range = Math.abs(to - from) || 1;
    settings.maxSteps = options.maxSteps * stepDivisor;
    settings.maxIterations = this.model.precise ? MAX_PRECISE_ITERATIONS : MAX_ITERATIONS;
    const loose = stepDivisor === 1 && options.loose;
    const exact = stepBelow(options.accuracy);
    parts.termination = (role): Termination => (loose && role === 'step' ? loose.termination : exact);
    parts.jacobianReach = loose ? loose.jacobianReach : options.accuracy;
    parts.clearance = Math.max(options.accuracy, stepDivisor === 1 ? options.clearance : 0);
    if (!resumes) previous.forget();
    previous.recall(y, this.range, model.drift);
    const result = this.pathTracker.runBare({ x: y, from, to, by: 'parameter' });
    const { history, geometry } = this.pathTracker.workspace;
    const { hasLast, last, here } = history;
    if (hasLast && to > from && last.tangentKind === 'exact') previous.keep(last, here, model.drift);
    else previous.forget();
    y.set(here.x);
    this.model.removeDrift(y, result.t);
    this.steps += result.steps;
    addCost(this.cost, geometry.evaluator.cost);
    return result;
  }

  /** The step that the errors allowed at the end of the latest segment. */
  get allowedStep(): number {
    return this.policy?.wanted ?? 0;
  }

  private startPolicy({ min }: StepDefaults): StepPolicy {
    const unit = this.range / this.stepDivisor;
    const { firstStep, longestStep, shortestStep } = this.options;
    const least = Math.max(min, shortestStep * unit);
    const sizes = { initial: firstStep * unit, min: least, max: longestStep * unit, growth: STEP_GROWTH };
    this.policy = new SegmentPolicy(sizes, LENIENCY / Math.min(this.stepDivisor, 2 * LENIENCY), this.range);
    return this.policy;
  }
}

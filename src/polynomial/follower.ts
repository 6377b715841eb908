import { adaptiveStep } from '../control/adaptive-step.js';
import type { StepController, StepPolicy } from '../control/controller.js';
import { addCost, type Cost } from '../linalg/cost.js';
import type { PathResult } from '../tracker/events.js';
import { readSettings, type Settings } from '../tracker/options.js';
import { PathTracker } from '../tracker/tracker.js';
import type { PathModel } from './path-model.js';

/** How one stretch of a path is to be tracked. Step sizes are shares of the stretch. */
export interface Gait {
  readonly firstStep: number;
  readonly longestStep: number;
  readonly shortestStep: number;
  readonly maxSteps: number;
  /** The error allowed in each point, relative to its largest unknown. */
  readonly accuracy: number;
}

/** Newton iterations allowed in a step. One that needs more began outside the region of quadratic convergence. */
const MAX_ITERATIONS: number = 5;
const STEP_GROWTH: number = 3;
/** Each level of care shortens the steps by this factor. */
const CARE_FACTOR: number = 4;

/** Drives the shared tracker along one stretch of a polynomial path after another, and keeps the count. */
export class Follower {
  /** 0 at first, and higher when a path is tracked again. */
  care: number = 0;
  steps: number = 0;
  private gait!: Gait;
  private readonly settings: { -readonly [Key in keyof Settings]: Settings[Key] };
  private readonly tracker: PathTracker;

  constructor(
    readonly model: PathModel,
    readonly cost: Cost,
  ) {
    const adaptive = adaptiveStep();
    const step: StepController = {
      ...adaptive,
      start: ({ min }): StepPolicy => {
        const range = this.range / this.caution;
        const { firstStep, longestStep, shortestStep } = this.gait;
        return adaptive.start({
          initial: firstStep * range,
          min: Math.max(min, shortestStep * range),
          max: longestStep * range,
          growth: STEP_GROWTH,
        });
      },
    };
    this.settings = readSettings('solveAll', { step, maxIterations: MAX_ITERATIONS }, model);
    this.tracker = new PathTracker(model, this.settings);
  }

  private range: number = 1;

  get caution(): number {
    return CARE_FACTOR ** this.care;
  }

  /** Moves y along the model's route, to the end or to the last good point. With `from` = `to` it only corrects y. */
  advance(y: Float64Array, from: number, to: number, gait: Gait): PathResult {
    this.gait = gait;
    this.range = Math.abs(to - from) || 1;
    this.settings.maxSteps = gait.maxSteps * this.caution;
    const result = this.tracker.run({ x: y, from, to, by: 'parameter' });
    y.set(result.x);
    this.model.removeDrift(y, result.t);
    this.steps += result.steps;
    addCost(this.cost, result.cost);
    return result;
  }
}

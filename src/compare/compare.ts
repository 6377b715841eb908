import type { Corrector } from '../correctors/corrector.js';
import { addCost, type Cost, zeroCost } from '../linalg/cost.js';
import { checkMethod, checkOptions, describe, isArrayLike, wrongArgument } from '../systems/arguments.js';
import type { Homotopy } from '../systems/system.js';
import type { PathEvent, PathResult, PathStart, RejectEvent, StepEvent } from '../tracker/events.js';
import { TRACK_OPTIONS, type TrackOptions } from '../tracker/options.js';
import { Pacer } from '../tracker/pacer.js';
import { readTracking } from '../tracker/track.js';
import { PathTracker } from '../tracker/tracker.js';

/** Options of {@link compare}: those of `track`, with several correctors in place of one. */
export interface CompareOptions extends Omit<TrackOptions, 'corrector' | 'iterations'> {
  /** The correctors, by label. */
  readonly correctors: Readonly<Record<string, Corrector>>;
}

/** One accepted step of one corrector. */
export interface ComparedStep extends Pick<StepEvent, 'index' | 't' | 'dt' | 'residual'> {
  /**
   * All the work since the step before, rejected attempts included. The first step also bears the start's, and the
   * last any that follows it, so that the steps add up to the run.
   */
  readonly cost: Cost;
  /** The attempts that were rejected on the way to this step. */
  readonly rejections: Pick<RejectEvent, 't' | 'dt' | 'reason'>[];
  /** ‖H‖ by iteration in the accepted attempt. A long history is thinned, and keeps its last entry. */
  readonly convergence: { readonly index: number; readonly residual: number }[];
}

/** One corrector's run. */
export interface ComparedRun {
  readonly label: string;
  readonly result: PathResult;
  readonly steps: ComparedStep[];
}

/** What each corrector cost on one path. */
export interface Comparison {
  readonly runs: ComparedRun[];
}

/** A history keeps every iteration at first, and later ones at least this many times further on. */
const THINNING: number = 1.03;

/** Folds one path's events into its steps. */
export class StepCollector {
  readonly steps: ComparedStep[] = [];
  private cost: Cost = zeroCost();
  private rejections: ComparedStep['rejections'] = [];
  private convergence: ComparedStep['convergence'] = [];

  hear(event: PathEvent): void {
    if (event.type === 'iteration') {
      if (event.index === 0) this.convergence = [];
      const { convergence } = this;
      const { length } = convergence;
      if (length > 1 && convergence[length - 1].index < THINNING * convergence[length - 2].index) convergence.pop();
      convergence.push({ index: event.index, residual: event.residual });
      return;
    }
    addCost(this.cost, event.cost);
    if (event.type === 'reject') this.rejections.push({ t: event.t, dt: event.dt, reason: event.reason });
    if (event.type === 'end' && this.steps.length > 0) addCost(this.steps[this.steps.length - 1].cost, this.cost);
    if (event.type !== 'step') return;
    const { index, t, dt, residual } = event;
    this.steps.push({
      index,
      t,
      dt,
      residual,
      cost: this.cost,
      rejections: this.rejections,
      convergence: this.convergence,
    });
    this.cost = zeroCost();
    this.rejections = [];
    this.convergence = [];
  }
}

/**
 * Runs several correctors over one path, and gives the cost of each, for every step and in total. One corrector's
 * failure is in its own result, and does not end the others.
 * @example
 * const comparison = compare(H, x0, { correctors: { Newton: newton(), GD: gradientDescent() }, step: 0.1 });
 * console.log(formatComparison(comparison));
 */
export function compare(H: Homotopy, x0: ArrayLike<number> | PathStart, options: CompareOptions): Comparison {
  checkOptions('compare', options, [
    'correctors',
    ...TRACK_OPTIONS.filter((key) => key !== 'corrector' && key !== 'iterations'),
  ]);
  const { correctors, ...shared } = options;
  if (
    typeof correctors !== 'object' ||
    !correctors ||
    isArrayLike(correctors) ||
    Object.keys(correctors).length === 0
  ) {
    throw wrongArgument('correctors', 'an object of labels and correctors, such as { Newton: newton() }', correctors);
  }
  const plans = Object.entries(correctors).map(([label, corrector]) => {
    checkMethod(`correctors[${describe(label)}]`, corrector, 'newton()');
    return { label, ...readTracking('compare', H, x0, { ...shared, corrector, iterations: true }) };
  });
  const runs = plans.map(({ label, settings, course }): ComparedRun => {
    const collector = new StepCollector();
    const work = new PathTracker(H.model, settings).follow(course, new Pacer(options.signal), true);
    let step = work.next();
    for (; !step.done; step = work.next()) if (step.value) collector.hear(step.value);
    return { label, result: step.value, steps: collector.steps };
  });
  return { runs };
}

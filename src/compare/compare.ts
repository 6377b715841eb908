import type { Observable } from 'rxjs';
import { checkMethod, checkOptions, describe, isArrayLike, wrongArgument } from '../core/arguments.js';
import { Pacer } from '../core/pacer.js';
import { streamOf } from '../core/stream.js';
import type { Work } from '../core/work.js';
import { finish } from '../core/work.js';
import type { Corrector } from '../correctors/corrector.js';
import { addCost, type Cost, zeroCost } from '../linalg/cost.js';
import type { Homotopy } from '../systems/system.js';
import { readTracking } from '../tracker/entry/track.js';
import type {
  EndEvent,
  IterationEvent,
  PathEvent,
  PathResult,
  PathStart,
  RejectEvent,
  StepEvent,
} from '../tracker/events.js';
import { followOnce } from '../tracker/loop/path-tracker.js';
import type { TrackOptions } from '../tracker/options.js';
import { TRACK_OPTIONS } from '../tracker/settings.js';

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

/** A path's event, marked with its corrector's label; a finished run; or the end. */
export type ComparisonEvent =
  | (Exclude<PathEvent, EndEvent | IterationEvent> & { readonly label: string })
  | { readonly type: 'run'; readonly run: ComparedRun; readonly cost: Cost }
  | { readonly type: 'end'; readonly result: Comparison };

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

function planComparison(
  owner: string,
  H: Homotopy,
  x0: ArrayLike<number> | PathStart,
  options: CompareOptions,
): (pacer: Pacer) => Work<Comparison, ComparisonEvent> {
  checkOptions(owner, options, [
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
    return { label, ...readTracking(owner, H, x0, { ...shared, corrector, iterations: true }) };
  });
  return function* (pacer): Work<Comparison, ComparisonEvent> {
    const runs: ComparedRun[] = [];
    for (const { label, settings, request } of plans) {
      const collector = new StepCollector();
      pacer.lap();
      for (const event of followOnce(H.model, settings, request, pacer, true)) {
        if (event) collector.hear(event);
        if (event?.type === 'end') {
          const run = { label, result: event.result, steps: collector.steps };
          runs.push(run);
          yield { type: 'run', run, cost: event.cost };
        } else if (event?.type !== 'iteration') yield event && { ...event, label };
      }
    }
    yield { type: 'end', result: { runs } };
    return { runs };
  };
}

/**
 * Runs several correctors over one path, and gives the cost of each, for every step and in total. One corrector's
 * failure is in its own result, and does not end the others.
 * @example
 * const comparison = compare(H, x0, { correctors: { Newton: newton(), GD: gradientDescent() }, step: 0.1 });
 * console.log(formatComparison(comparison));
 */
export function compare(H: Homotopy, x0: ArrayLike<number> | PathStart, options: CompareOptions): Comparison {
  return finish(planComparison('compare', H, x0, options)(new Pacer(options.signal)));
}

/**
 * {@link compare} as a cold stream. The correctors run one after another. Aborting `signal` ends the one in hand and
 * those after it as `cancelled`.
 * @example
 * streamComparison(H, x0, { correctors }).subscribe((event) => {
 *   if (event.type === 'step') console.log(event.label, event.t);
 * });
 */
export function streamComparison(
  H: Homotopy,
  x0: ArrayLike<number> | PathStart,
  options: CompareOptions,
): Observable<ComparisonEvent> {
  return streamOf(planComparison('streamComparison', H, x0, options), options.signal);
}

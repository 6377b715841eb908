import type { Corrector } from '../correctors/corrector.js';
import type { Cost } from '../linalg/cost.js';
import type { EndEvent, IterationEvent, PathEvent, PathResult, RejectEvent, StepEvent } from '../tracker/events.js';
import type { TrackOptions } from '../tracker/options.js';

/** Options of {@link compare}: those of `track`, with several correctors in place of one. */
export interface CompareOptions extends Omit<TrackOptions, 'corrector' | 'iterations'> {
  /** The correctors, by label; or a list, in which each is labelled with its name. */
  readonly correctors: Readonly<Record<string, Corrector>> | readonly Corrector[];
  /**
   * Every corrector solves the steps of one reference run, from its predictions, and does nothing else. By default
   * each tracks the path by itself, with steps of its own.
   */
  readonly sameSteps?: boolean;
  /** The milliseconds that each corrector may spend on repeats, to steady its time. 0 turns them off. Default 200. */
  readonly timingBudget?: number;
}

/** One accepted step of one corrector. */
export interface ComparedStep extends Pick<StepEvent, 'index' | 't' | 'dt' | 'residual' | 'corrector'> {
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

/** How a run's time was measured. Its `cost.ms` is that of the fastest run. */
export interface Timing {
  /** How many runs were timed, the first included. */
  readonly runs: number;
  /** By what share a typical warm run was slower than the fastest: 0.05 is 5%. Absent if there was only one. */
  readonly spread?: number;
}

/** One corrector's run. */
export interface ComparedRun {
  readonly label: string;
  readonly result: PathResult;
  readonly steps: ComparedStep[];
  /** Absent from a `run` event, which comes before the repeats. */
  readonly timing?: Timing;
}

/** What each corrector cost on one path. */
export interface Comparison {
  readonly runs: ComparedRun[];
  /** Which corrector was cheapest, by how much, and whether that is beyond the noise. */
  readonly verdict?: string;
}

/** A path's event, marked with its corrector's label; a finished run; or the end. */
export type ComparisonEvent =
  | (Exclude<PathEvent, EndEvent | IterationEvent> & { readonly label: string })
  | { readonly type: 'run'; readonly run: ComparedRun; readonly cost: Cost }
  | { readonly type: 'end'; readonly result: Comparison };

/** A run of a sweep. */
export interface SweptRun extends ComparedRun {
  /** Over tolerances: the distance from the end found to full precision, over the larger of its norm and the start's. */
  readonly error?: number;
}

/** The comparison at one tolerance, or at one number of unknowns. */
export interface SweptComparison extends Comparison {
  readonly value: number;
  readonly runs: SweptRun[];
}

/** Comparisons at several tolerances or sizes, from the easiest to the hardest. */
export interface ComparisonSweep {
  readonly over: 'tolerance' | 'size';
  readonly comparisons: SweptComparison[];
  /** The verdict of the hardest, and where another corrector was cheapest. */
  readonly verdict: string;
}

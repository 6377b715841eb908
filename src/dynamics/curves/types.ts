import type { Warning } from '../../core/warning.js';
import type { Status } from '../../correctors/status.js';
import type { Cost } from '../../linalg/cost.js';
import type { Named } from '../../systems/names.js';
import type { ParameterValues } from '../../systems/parameters.js';
import type { Checkpoint, IterationEvent, RejectEvent } from '../../tracker/events.js';
import type { PathCondition, TextCondition, TrackOptions } from '../../tracker/options.js';

/** A fold or a Hopf point, at one pair of parameter values. */
export interface CurveSample extends Named {
  /** The two parameters that move, by name. */
  readonly parameters: ParameterValues;
  /** The equilibrium. */
  readonly x: Float64Array;
  /** On a Hopf curve: that of its pair of eigenvalues, in radians per unit time. */
  readonly frequency?: number;
  /** On a Hopf curve: the first Lyapunov coefficient, where it is defined. Negative means supercritical. */
  readonly lyapunov?: number;
}

/** The kinds of point at which a fold or a Hopf point is degenerate. */
export type CodimensionTwo = 'cusp' | 'bogdanov-takens' | 'generalized-hopf' | 'zero-hopf' | 'double-hopf';

/** A located point of interest on a curve. */
export interface CurvePoint extends CurveSample {
  readonly kind: CodimensionTwo | 'crossing';
  /** Of a zero-Hopf point on a fold curve, or a double Hopf point: the frequency of the pair that crosses there. */
  readonly otherFrequency?: number;
  /** Of a crossing: the name of its event, or else its place in `events`. */
  readonly name?: string;
}

/** Where a curve ends: at one of `bounds` or the domain's; at a Bogdanov–Takens point; after a lap; far away; or at an event. */
export type CurveEnding = 'bound' | 'bogdanov-takens' | 'closed-loop' | 'infinity' | 'stopped';

/** One end of a curve, or its last good point in that direction. */
export interface CurveEnd extends CurveSample {
  /** Unset if the curve could not be followed to an end. */
  readonly ending?: CurveEnding;
  readonly status: Status;
  readonly message: string;
  /** The way on, unless the curve has nothing more to it there. */
  readonly checkpoint?: Checkpoint;
}

/** A curve of folds or of Hopf points. A numerical failure is a result, never an exception. */
export interface CurveResult {
  readonly version: 1;
  readonly kind: 'fold' | 'hopf';
  /** The names of the two parameters: the homotopy's own, and the constant that was freed. */
  readonly parameters: readonly [string, string];
  /** Whether the curve was followed to an `ending` both ways. */
  readonly ok: boolean;
  readonly status: Status;
  readonly message: string;
  /** Empty as a rule. */
  readonly warnings: Warning[];
  /** The end that is reached by setting out with the second parameter falling, and the other. Lists run from one to the other. */
  readonly ends: readonly [CurveEnd, CurveEnd];
  /** Accepted steps, and rejected attempts. */
  readonly steps: number;
  readonly rejected: number;
  readonly points: CurvePoint[];
  /** The points at the values of the second parameter in `at`. */
  readonly samples: CurveSample[];
  /** The start, every step and every special point. Empty with `keepPath: false`. */
  readonly path: CurveSample[];
  readonly cost: Cost;
}

/** A fold or a Hopf point, as `trackPath` and `diagram` give it; or a result to go on from. */
export type CurveStart =
  | { readonly kind: string; readonly t: number; readonly x: ArrayLike<number>; readonly frequency?: number }
  | CurveResult;

/** A function whose zeros along the curve are located and reported as `crossing` points. */
export interface CurveCondition extends Omit<PathCondition, 'g'> {
  /** `parameters` has every constant's present value. Must not modify or keep its arguments. */
  g(x: Float64Array, t: number, parameters: ParameterValues): number;
}

/** Options of {@link bifurcationCurve}. Those that it shares with `track` mean the same. */
export interface CurveOptions
  extends Omit<TrackOptions, 'from' | 'to' | 'by' | 'bounds' | 'detect' | 'stability' | 'events' | 'at' | 'keepPath'> {
  /** The constant of the homotopy that moves as well. */
  readonly parameter: string;
  /** The curve ends where either parameter leaves its [lo, hi]. */
  readonly bounds?: Readonly<Record<string, readonly [number, number]>>;
  /** The special points to report. Default: all five kinds. */
  readonly detect?: readonly CodimensionTwo[];
  readonly events?: readonly (CurveCondition | CurveCondition['g'] | TextCondition | string)[];
  /** Values of `parameter` at which to report the curve, each time that it passes them. */
  readonly at?: ArrayLike<number>;
  /** Default true. */
  readonly keepPath?: boolean;
}

/**
 * What {@link traceBifurcationCurve} emits: the side that leads to `ends[1]`, then that to `ends[0]`, each outwards
 * from its `start`. Each `cost` is the work since the event before, so they add up to the result's.
 */
export type CurveEvent =
  | (CurveSample & { readonly type: 'start' | 'step' | 'sample'; readonly side: 0 | 1; readonly cost: Cost })
  | { readonly type: 'point'; readonly point: CurvePoint; readonly side: 0 | 1; readonly cost: Cost }
  | RejectEvent
  | IterationEvent
  | { readonly type: 'end'; readonly result: CurveResult; readonly cost: Cost };

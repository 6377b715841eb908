import type { Warning } from '../../core/warning.js';
import type { Status } from '../../correctors/status.js';
import type { Cost } from '../../linalg/cost.js';
import type { IterationEvent, RejectEvent } from '../../tracker/events.js';
import type { TrackOptions } from '../../tracker/options.js';

/** A Floquet multiplier. */
export interface Multiplier {
  readonly re: number;
  readonly im: number;
}

/** One period of a motion at the parameter value t. */
export interface Trajectory {
  readonly t: number;
  /** Ascending. The last is one period after the first. */
  readonly times: ArrayLike<number>;
  /** For each unknown, its values at `times`. */
  readonly series: readonly ArrayLike<number>[];
}

/** The size of a periodic orbit. */
export interface OrbitExtent {
  readonly t: number;
  readonly period: number;
  /** The largest and the least value of each unknown. */
  readonly max: Float64Array;
  readonly min: Float64Array;
}

/** A periodic orbit of x′ = H(x, t). */
export interface Orbit extends OrbitExtent, Trajectory {
  /** From 0 to `period`, closer together where the orbit changes fast. */
  readonly times: Float64Array;
  readonly series: Float64Array[];
  /** The trivial multiplier as it was computed, whose distance from 1 shows the error; then the others, largest first. */
  readonly multipliers: Multiplier[];
  /** How many of the others lie outside the unit circle. The orbit is stable if this is 0. */
  readonly unstable: number;
}

/** An orbit at which the branch or its stability changes, or at which an event's function is zero. */
export interface CyclePoint extends Orbit {
  readonly kind: 'fold' | 'period-doubling' | 'torus' | 'branch' | 'crossing';
  /** Of a crossing: the name of its event, or else its place in `events`. */
  readonly name?: string;
  /** Of a period doubling or a branch point: what `cycles` needs to start from it. */
  readonly checkpoint?: CycleCheckpoint;
}

/** An orbit on its mesh, and the way on from it. It survives `JSON.stringify` and `JSON.parse`. */
export interface CycleCheckpoint {
  readonly version: 1;
  /** The time that each interval takes, and x at each node in turn. */
  readonly durations: number[];
  readonly nodes: number[];
  /** The rates at which t, the durations and the nodes change along the branch. */
  readonly direction: { readonly t: number; readonly durations: number[]; readonly nodes: number[] };
  /** The size of a notable change in each unknown. */
  readonly units: number[];
  /** What the branch has been through, by which its end is recognised. */
  readonly history?: { readonly extent: number[]; readonly first: number[]; readonly second?: number[] };
}

/**
 * Where a branch of cycles ends: at one of `bounds`, or the edge of the domain; at a Hopf point; as the period grows without limit; at a period
 * doubling of orbits with half the period; back at its start; or at an event.
 */
export type CycleEnding = 'bound' | 'hopf' | 'infinite-period' | 'period-doubling' | 'closed-loop' | 'stopped';

/** A branch of periodic orbits. A numerical failure is a result, never an exception. */
export interface CycleResult {
  readonly version: 1;
  /** Whether the branch was followed to an `ending`. */
  readonly ok: boolean;
  readonly status: Status;
  readonly message: string;
  /** Empty as a rule. */
  readonly warnings: Warning[];
  readonly ending?: CycleEnding;
  /** Where the branch ends, or its last good orbit. */
  readonly t: number;
  readonly period: number;
  /** Of the Hopf point that the branch started from: whether its first Lyapunov coefficient is negative, positive or 0. */
  readonly criticality?: 'supercritical' | 'subcritical' | 'degenerate';
  /** That coefficient, for an eigenvector of length 1. */
  readonly lyapunov?: number;
  /** Accepted steps, and rejected attempts. */
  readonly steps: number;
  readonly rejected: number;
  /** Special points, in path order. */
  readonly points: CyclePoint[];
  /** The orbits at the values of t in `at`, in path order. */
  readonly samples: Orbit[];
  /** The start and every step, in path order. A Hopf point is an orbit of no width. Empty with `keepPath: false`. */
  readonly path: Orbit[];
  readonly cost: Cost;
  /** Set unless the branch has nothing more to it. */
  readonly checkpoint?: CycleCheckpoint;
}

/** A Hopf point of the equilibria, as `trackPath` and `diagram` give it. */
export interface HopfPoint {
  readonly kind: string;
  readonly t: number;
  readonly x: ArrayLike<number>;
  readonly frequency?: number;
}

/** A Hopf point; a period doubling or a branch point of cycles; one period of a motion; or a result to go on from. */
export type CycleStart = HopfPoint | CyclePoint | Trajectory | CycleResult;

/** A function of the orbit whose zeros along the branch are located and reported as `crossing` points. */
export interface CycleCondition {
  g(orbit: OrbitExtent): number;
  readonly name?: string;
  /** End the branch at the first zero. Default false. */
  readonly stop?: boolean;
  /** Count only zeros where g rises (1) or falls (−1) along the branch. Default: both. */
  readonly direction?: 1 | -1;
}

/** Options of {@link cycles}. Those that it shares with `track` mean the same. */
export interface CycleOptions
  extends Omit<TrackOptions, 'from' | 'to' | 'by' | 'detect' | 'stability' | 'events' | 'keepPath'> {
  /** The special points to report. Default: all four kinds. */
  readonly detect?: readonly Exclude<CyclePoint['kind'], 'crossing'>[];
  readonly events?: readonly (CycleCondition | CycleCondition['g'])[];
  /** From a trajectory, whether t rises (1, the default) or falls (−1) at first. From a branch point, which way to leave. */
  readonly direction?: 1 | -1;
  /** Default true. */
  readonly keepPath?: boolean;
}

/** What {@link traceCycles} emits. Each `cost` is the work since the event before, so they add up to the result's. */
export type CycleEvent =
  | (Orbit & { readonly type: 'start'; readonly cost: Cost })
  | (Orbit & { readonly type: 'step'; readonly index: number; readonly dt: number; readonly cost: Cost })
  | (Orbit & { readonly type: 'sample'; readonly cost: Cost })
  | { readonly type: 'point'; readonly point: CyclePoint; readonly cost: Cost }
  | RejectEvent
  | IterationEvent
  | { readonly type: 'end'; readonly result: CycleResult; readonly cost: Cost };

import type { SolveResult } from '../correctors/status.js';
import type { Cost } from '../linalg/cost.js';
import type { Named } from '../systems/names.js';

/** A point of a path. */
export interface PathSample {
  readonly t: number;
  readonly x: Float64Array;
  /** How many eigenvalues of ∂H/∂x have a positive real part. Only with `stability: true`. */
  readonly unstable?: number;
  /** The direction in which the path goes on, as x followed by t, of any length. Only in a kept path, where it is known. */
  readonly tangent?: Float64Array;
}

/** A located point of interest. */
export interface SpecialPoint extends Named {
  readonly kind: 'fold' | 'branch' | 'hopf' | 'crossing';
  readonly t: number;
  readonly x: Float64Array;
  /** Of a Hopf point: the imaginary part of the eigenvalue that crosses, in radians per unit time. */
  readonly frequency?: number;
  /** Of a crossing: the name of its event, or else its place in `events`. */
  readonly name?: string;
  /** Of a branch point: how the path passes through it, which `switchBranch` reads. */
  readonly checkpoint?: Checkpoint;
}

/** What it takes to go on from a point in the same direction. It survives `JSON.stringify` and `JSON.parse`. */
export interface Checkpoint {
  readonly version: 1;
  readonly by: 'parameter' | 'arclength';
  /** The end that the path was making for, or null if it had none. */
  readonly to: number | null;
  /** Whether t was rising (1) or falling (−1). */
  readonly heading: number;
  /** The tangent, as x followed by t. */
  readonly direction?: ArrayLike<number>;
  /** The size of each unknown, and of t, in the arclength norm. */
  readonly scale?: ArrayLike<number>;
  /** Where and in which direction the path first set out, so that a loop is still seen to close. */
  readonly origin?: { readonly point: ArrayLike<number>; readonly direction: ArrayLike<number> };
}

/** A place to go on from: an earlier result, or one side of `switchBranch`. */
export interface PathStart {
  readonly t: number;
  readonly x: ArrayLike<number>;
  readonly checkpoint?: Checkpoint;
}

/** The outcome of a path or a flow. `x` and `t` are its end, or the last good point. */
export interface PathResult extends SolveResult, Named {
  readonly t: number;
  /** Accepted steps. */
  readonly steps: number;
  /** Rejected attempts. */
  readonly rejected: number;
  /** Special points, in path order. */
  readonly points: SpecialPoint[];
  /** The start and every step. Only with `keepPath: true`. */
  readonly path?: PathSample[];
  /** The points at the values of t in `at`, in path order. Only with that option. */
  readonly samples?: PathSample[];
  readonly checkpoint?: Checkpoint;
}

/**
 * Why an attempt was rejected: the corrector's failure; `error`, too much bending or too large a correction for the
 * step's length; `jump`, a sign that it had left its path; or `unresolved`, special points too close to tell apart.
 */
export type RejectReason =
  'max-iterations' | 'stalled' | 'singular' | 'non-finite' | 'diverged' | 'error' | 'jump' | 'unresolved';

/** The start, after any correction. */
export interface StartEvent extends PathSample {
  readonly type: 'start';
  readonly cost: Cost;
}

/** An accepted step. */
export interface StepEvent extends PathSample {
  readonly type: 'step';
  /** Counts from 1. */
  readonly index: number;
  /** The change in t, with its sign. */
  readonly dt: number;
  readonly residual: number;
  /** Under `automatic()`, what it used: `'newton'`, `'chord'` (a reused factorization), `'broyden'` or `'newtonKrylov'`. */
  readonly corrector?: string;
  readonly cost: Cost;
}

/** A rejected attempt to move from `t` by `dt`. */
export interface RejectEvent {
  readonly type: 'reject';
  readonly t: number;
  readonly dt: number;
  readonly reason: RejectReason;
  readonly cost: Cost;
}

/** A special point. It comes before the step that passes it. */
export interface PointEvent {
  readonly type: 'point';
  readonly point: SpecialPoint;
  readonly cost: Cost;
}

/** The point at one of the values of t in `at`. */
export interface SampleEvent extends PathSample {
  readonly type: 'sample';
  readonly cost: Cost;
}

/** A corrector's iterate, with `iterations: true`. Index 0 is the prediction. Its cost is in the event that follows. */
export interface IterationEvent {
  readonly type: 'iteration';
  readonly t: number;
  readonly index: number;
  readonly residual: number;
}

/** The last event of every stream. */
export interface EndEvent {
  readonly type: 'end';
  readonly result: PathResult;
  readonly cost: Cost;
}

/** What a stream emits. Each `cost` is the work since the event before, so they add up to the result's. */
export type PathEvent = StartEvent | StepEvent | RejectEvent | PointEvent | SampleEvent | IterationEvent | EndEvent;

import type { Warning } from '../../../core/warning.js';
import type { Cycle, Dynamics } from '../orbit/cycle.js';
import type { Place } from '../orbit/place.js';
import type { CycleCheckpoint, CycleResult, Orbit } from '../types.js';

/** One way for a branch to begin. */
export interface Departure {
  /** Guesses at the first orbit, in the order in which to try them. */
  readonly guesses: Iterable<Place>;
  /** Whether an orbit that a guess led to will do. If none does, the last that `fits` is taken. */
  accepts?(cycle: Cycle): boolean;
  /** Whether an orbit is on the branch that was meant at all. */
  fits?(cycle: Cycle): boolean;
  /** The special orbit that the branch springs from, to be reported before the first. */
  origin?(first: Cycle): Orbit;
  warning?(first: Cycle): Warning | undefined;
  /** What to try if no guess leads to an orbit. */
  readonly advice: string;
  /** Set if an earlier run ended here, and has reported what lies at the start. */
  readonly resumed?: CycleCheckpoint;
  readonly hopf?: Pick<CycleResult, 'criticality' | 'lyapunov'>;
}

/** What a departure is told of its run. */
export interface Surroundings {
  readonly dynamics: Dynamics;
  /** The size of a notable change in t. */
  readonly range: number;
  /** The bounds and the values in `at`. */
  readonly stops: readonly number[];
  readonly direction: 1 | -1;
}

/** A start that has been read and checked. Only `depart` evaluates H. It gives advice if it can make no guess. */
export interface Start {
  readonly t: number;
  /** One state on it. */
  readonly x: Float64Array;
  depart(surroundings: Surroundings): Departure | string;
}

/** Each guess at an orbit beside a special point is nearer than the last by this factor, and there are so many. */
const APPROACH: number = 4;
const APPROACHES: number = 8;

/** The guesses at `first` times ever smaller distances. */
export function* approaching(first: number, guess: (distance: number) => Place): Iterable<Place> {
  for (let k = 0; k < APPROACHES; k++) yield guess(first / APPROACH ** k);
}

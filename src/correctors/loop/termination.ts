import { allFinite } from '../../linalg/vector.js';
import type { Equations } from '../../systems/equations.js';
import type { Iterate } from '../corrector.js';
import type { IterationStatus } from '../status.js';
import { UNSETTLED } from './root-at-infinity.js';
import type { RootTest } from './root-test.js';

/** What one solve is asked to do. */
export interface SolveRequest {
  termination: Termination;
  maxIterations: number;
  /** Give up at the first sign of trouble, because the caller has a shorter step to try. */
  impatient: boolean;
  /** Whether a corrector may stop short of `maxIterations` if it sees that they will not do. Not if the user set them. */
  mayGiveUp?: boolean;
  /** On a path, the point before: no unknown is measured against less than its size there. */
  floor?: Float64Array;
  /** Where the search began, if this solve is only a later part of it. */
  origin?: Float64Array;
}

/** A solve as a stopping rule reads it. After a move, `next` holds the iterate before x. */
export interface SolveState extends Iterate {
  norm: number;
  readonly equations: Equations;
  readonly request: SolveRequest;
  readonly count: number;
  readonly origin: Float64Array;
  readonly rootTest: RootTest;
}

const ANY_REQUEST: SolveRequest = {
  termination: /* @__PURE__ */ residualBelow(0),
  maxIterations: Infinity,
  impatient: false,
};

/** What the solve behind an iterate was asked. A user's corrector may hand one of ours an iterate of its own making. */
export function requestOf(at: Iterate): SolveRequest {
  return (at as Partial<SolveState>).request ?? ANY_REQUEST;
}

/** A rule for when an iteration is over. Each method returns the status that ends it, or undefined to go on. */
export interface Termination {
  /** Whether the rule also ends an iteration that is not closing in, so that nothing else need watch for that. */
  readonly detectsStalls?: boolean;
  /** The ‖F‖ that is enough, if the rule goes by that. */
  readonly tolerance?: number;
  atStart(state: SolveState): IterationStatus | undefined;
  afterMove(state: SolveState): IterationStatus | undefined;
  /** For an iteration that can get no further. */
  atRest?(state: SolveState): IterationStatus | undefined;
}

/** Converged means ‖F‖₂ ≤ tolerance. */
export function residualBelow(tolerance: number): Termination {
  const judge = ({ norm, x }: SolveState): IterationStatus | undefined => {
    if (!(norm <= tolerance)) return undefined;
    return allFinite(x) ? 'converged' : 'diverged';
  };
  return { tolerance, atStart: judge, afterMove: judge };
}

/** Converged means that the scale-free `RootTest` passes. */
class RootTermination implements Termination {
  /** `confirmed` asks for the extra evaluations that check a root against F itself. */
  constructor(private readonly confirmed: boolean) {}

  atStart(state: SolveState): IterationStatus | undefined {
    const { equations, request } = state;
    state.rootTest.begin(state, request.floor);
    // Without a Jacobian the test would cost evaluations, and the first iteration is about to make one.
    const unlinearized = !equations.stored || equations.jacobianAge === Infinity;
    return state.norm > 0 && unlinearized && request.maxIterations > 0 ? undefined : this.judge(state, undefined);
  }

  afterMove(state: SolveState): IterationStatus | undefined {
    return this.judge(state, state.next);
  }

  atRest(state: SolveState): IterationStatus | undefined {
    return state.rootTest.passesAtRest(state, state.origin) ? this.conclude(state, undefined) : undefined;
  }

  private judge(state: SolveState, previous: Float64Array | undefined): IterationStatus | undefined {
    const passes = state.rootTest.passes(state) && (!this.confirmed || confirm(state, previous));
    return passes ? this.conclude(state, previous) : undefined;
  }

  private conclude(state: SolveState, previous: Float64Array | undefined): IterationStatus {
    const { origin, floor } = state.request;
    if (!allFinite(state.x)) return 'diverged';
    // A point of a path, which has a floor, is checked for an asymptote only if the tracker says where it came from.
    const doubtful = this.confirmed && (!floor || origin);
    return doubtful && state.rootTest.liesAtInfinity(state, state.origin, previous, !!origin)
      ? 'diverged'
      : 'converged';
  }
}

/** The test may have leant on a Jacobian from elsewhere, which is then renewed. On a path it is always near. */
function confirm(state: SolveState, previous: Float64Array | undefined): boolean {
  const { x, equations } = state;
  if (equations.stored && !state.request.floor) {
    let near = previous !== undefined && equations.jacobianAge <= 1;
    for (let j = 0; previous && near && j < x.length; j++) {
      near = Math.abs(x[j] - previous[j]) <= UNSETTLED * Math.abs(x[j]);
    }
    if (!near) state.jacobian();
  }
  return state.rootTest.confirms(state);
}

/** The root test, for an answer. */
export const CONFIRMED_ROOT: Termination = new RootTermination(true);
/** The root test, for a point that is only on the way to the answer. */
export const PROVISIONAL_ROOT: Termination = new RootTermination(false);

/** What a user's `tolerance` option means: a bound on ‖F‖, or else the root test. */
export function terminationFor(tolerance: number | undefined, rootTest: Termination = CONFIRMED_ROOT): Termination {
  return tolerance === undefined ? rootTest : residualBelow(tolerance);
}

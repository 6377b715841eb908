import { brief, counted } from '../core/phrases.js';
import {
  advise,
  CONDITIONING_ADVICE,
  ITERATION_ADVICE,
  type IterationStatus,
  type Status,
} from '../correctors/status.js';
import type { RejectReason } from './events.js';

/** How a run ends. */
export interface Ending {
  readonly status: Status;
  readonly message: string;
}

const GO_ON: string = 'Pass this result as the start to go on.';

/** The ways in which a path ends, in words. */
export class Endings {
  /** `parameter` is the user's name for t, and `resolution.scale` the size of a notable change in it. */
  constructor(
    private readonly parameter: string,
    private readonly resolution: { readonly scale: number },
  ) {}

  arrived(t: number, steps: number): Ending {
    return {
      status: 'converged',
      message: `Reached ${this.parameter} = ${t} in ${counted(steps, 'step')}.`,
    };
  }

  cancelled(t: number): Ending {
    return { status: 'cancelled', message: `Cancelled at ${this.place(t)}. ${GO_ON}` };
  }

  outOfSteps(t: number, steps: number): Ending {
    return { status: 'max-steps', message: `Used all ${steps} steps by ${this.place(t)}. Raise maxSteps. ${GO_ON}` };
  }

  leftBounds(t: number): Ending {
    const message = `The path leaves its bounds at ${this.parameter} = ${brief(t, 10)}. Widen bounds to follow it further.`;
    return { status: 'out-of-bounds', message };
  }

  leftDomain(t: number, unknown: string, bound: number): Ending {
    const message = `The path leaves its domain at ${this.place(t)}, where ${unknown} reaches ${brief(bound, 10)}.`;
    return { status: 'out-of-bounds', message };
  }

  startsOutside(t: number, unknown: string, value: number): Ending {
    const message = `The solution at ${this.place(t)} is outside the domain, with ${unknown} = ${brief(value, 6)}. Find a start inside with solve.`;
    return { status: 'bad-start', message };
  }

  closedLoop(t: number): Ending {
    const message = `The path is a closed loop, and is back at its start at ${this.place(t)}.`;
    return { status: 'closed-loop', message };
  }

  stopped(t: number, name: string | undefined): Ending {
    return { status: 'stopped', message: `Stopped by event ${JSON.stringify(name)} at ${this.place(t)}. ${GO_ON}` };
  }

  turnedBack(t: number): Ending {
    const message = `The path turns back at ${this.place(t)}. Use by: 'arclength' to follow it round the fold.`;
    return { status: 'turning-point', message };
  }

  ranAway(t: number): Ending {
    const advice = 'Stop short of it with to or bounds, or follow another path.';
    return { status: 'diverged', message: `The path runs off to infinity near ${this.place(t)}. ${advice}` };
  }

  badStart(
    t: number,
    norm: number,
    status: Exclude<IterationStatus, 'converged'>,
    tooSlow: boolean,
    cause: string,
  ): Ending {
    const opening = `The start is not a solution at ${this.place(t)} (‖H‖ = ${brief(norm)}), and correcting it failed.`;
    return { status: 'bad-start', message: `${opening} ${tooSlow ? CONDITIONING_ADVICE : advise(status, cause)}` };
  }

  /** No step from t succeeds; the latest failed for `reason`. */
  stuck(t: number, reason: RejectReason, cause: string): Ending {
    const opening = `No step from ${this.place(t)} succeeds, however short.`;
    if (reason === 'error' || reason === 'jump' || reason === 'unresolved') {
      const advice = 'Check that the equations are smooth there, and any derivatives that you gave.';
      return {
        status: 'step-too-small',
        message: `${opening} The path breaks, branches or bends too sharply. ${advice}`,
      };
    }
    const status = reason === 'non-finite' || reason === 'singular' ? reason : 'step-too-small';
    return { status, message: `${opening} ${advise(reason, cause)}` };
  }

  missedEnd(t: number): Ending {
    const opening = `The path reaches ${this.place(t)}, but the last correction failed.`;
    return { status: 'stalled', message: `${opening} ${ITERATION_ADVICE.stalled}` };
  }

  tooSlow(t: number, corrector: string): Ending {
    const opening = `${corrector} converges too slowly at ${this.place(t)}, whatever the step.`;
    return { status: 'max-iterations', message: `${opening} ${CONDITIONING_ADVICE}` };
  }

  /** To ten digits, and 0 for what is only the error in locating a 0. A wide range does not make a small t noise. */
  private place(t: number): string {
    const { scale } = this.resolution;
    const noise = Math.max(1e-13 * scale, 1e-10 * Math.min(scale, 1));
    return `${this.parameter} = ${Math.abs(t) < noise ? 0 : brief(t, 10)}`;
  }
}

import { brief, ITERATION_ADVICE, type IterationStatus } from '../correctors/status.js';
import type { RejectReason } from './events.js';
import type { Ending } from './recorder.js';

const place = (t: number): string => `t = ${brief(t, 10)}`;
const GO_ON: string = 'Pass this result as the start to go on.';

export function arrived(t: number, steps: number): Ending {
  return { status: 'converged', message: `Reached t = ${t} in ${steps} step${steps === 1 ? '' : 's'}.` };
}

export function cancelled(t: number): Ending {
  return { status: 'cancelled', message: `Cancelled at ${place(t)}. ${GO_ON}` };
}

export function outOfSteps(t: number, steps: number): Ending {
  return { status: 'max-steps', message: `Used all ${steps} steps by ${place(t)}. Raise maxSteps. ${GO_ON}` };
}

export function leftBounds(t: number): Ending {
  return {
    status: 'out-of-bounds',
    message: `The path leaves its bounds at ${place(t)}. Widen bounds to follow it further.`,
  };
}

export function closedLoop(t: number): Ending {
  return { status: 'closed-loop', message: `The path is a closed loop, and is back at its start at ${place(t)}.` };
}

export function stopped(t: number, name: string | undefined): Ending {
  return { status: 'stopped', message: `Stopped by event ${name} at ${place(t)}. ${GO_ON}` };
}

export function turnedBack(t: number): Ending {
  const message = `The path turns back at ${place(t)}. Use by: 'arclength' to follow it round the fold.`;
  return { status: 'turning-point', message };
}

export function ranAway(t: number): Ending {
  const message = `The path runs off to infinity near ${place(t)}. Stop short of it with to or bounds, or follow another path.`;
  return { status: 'diverged', message };
}

export function badStart(t: number, norm: number, status: Exclude<IterationStatus, 'converged'>): Ending {
  const message = `The start is not a solution at ${place(t)} (‖H‖ = ${brief(norm)}), and correcting it failed. ${ITERATION_ADVICE[status]}`;
  return { status: 'bad-start', message };
}

/** No step from t succeeds; the latest failed for `reason`. */
export function stuck(t: number, reason: RejectReason): Ending {
  const opening = `No step from ${place(t)} succeeds, however short.`;
  if (reason === 'error' || reason === 'jump' || reason === 'unresolved') {
    const advice =
      'The path breaks or branches there. Check that the equations are smooth, and any derivatives that you gave.';
    return { status: 'step-too-small', message: `${opening} ${advice}` };
  }
  const status = reason === 'non-finite' || reason === 'singular' ? reason : 'step-too-small';
  return { status, message: `${opening} ${ITERATION_ADVICE[reason]}` };
}

export function missedEnd(t: number): Ending {
  return {
    status: 'stalled',
    message: `The path reaches ${place(t)}, but the last correction failed. ${ITERATION_ADVICE.stalled}`,
  };
}

export function tooSlow(t: number, corrector: string): Ending {
  const message = `${corrector} converges too slowly at ${place(t)}, whatever the step: the Jacobian is ill-conditioned. Try newton(), or raise maxIterations.`;
  return { status: 'max-iterations', message };
}

import { larger } from '../../linalg/complex-vector.js';
import type { IterationStatus } from '../status.js';
import type { SolveState, Termination } from './termination.js';

/** A Newton step below this share of x is too short to be a sign of trouble. */
const SHORT_STEP: number = 0.05;

/**
 * Judges a complex Newton iterate by the step that would follow it, which the factors at hand give. That step must be at most
 * half the last (Deuflhard's natural monotonicity test), and below `forwardError` in each unknown, beside 1 or that
 * unknown. Unlike a residual, it bounds the error of an ill-conditioned root; the unknowns must be scaled beforehand.
 */
export function stepBelow(forwardError: number): Termination {
  return { detectsStalls: true, atStart: () => undefined, afterMove: (state) => judgeNextStep(state, forwardError) };
}

function judgeNextStep(iteration: SolveState, forwardError: number): IterationStatus | undefined {
  const { x, next: previous, nextResidual: step, equations } = iteration;
  if (!equations.stored?.solve(iteration.residual, step)) return 'singular';
  let last = 0;
  let coming = 0;
  for (let j = 0; j < x.length; j += 2) {
    const weight = 1 / larger(1, Math.abs(x[j]) + Math.abs(x[j + 1]));
    last = larger(last, weight * larger(Math.abs(x[j] - previous[j]), Math.abs(x[j + 1] - previous[j + 1])));
    coming = larger(coming, weight * larger(Math.abs(step[j]), Math.abs(step[j + 1])));
  }
  if (coming <= forwardError) return 'converged';
  // Near a singular Jacobian the first step only regains the valley that the root lies in, and the second may be longer.
  const longest = iteration.count === 1 ? Math.max(last / 2, SHORT_STEP) : last / 2;
  return coming <= longest ? undefined : 'stalled';
}

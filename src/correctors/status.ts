import type { Warning } from '../core/warning.js';
import type { Cost } from '../linalg/cost.js';

/** How an iteration ends. */
export type IterationStatus = 'converged' | 'max-iterations' | 'stalled' | 'singular' | 'non-finite' | 'diverged';

/** How a run ended. `docs/statuses.md` says what each means and what to try. */
export type Status =
  | 'converged'
  | 'minimum'
  | 'saddle'
  | 'max-iterations'
  | 'stalled'
  | 'singular'
  | 'non-finite'
  | 'diverged'
  | 'bad-start'
  | 'turning-point'
  | 'step-too-small'
  | 'max-steps'
  | 'out-of-bounds'
  | 'closed-loop'
  | 'stopped'
  | 'cancelled';

/** The outcome of a solve. A numerical failure is a result, never an exception. */
export interface SolveResult {
  /** Whether x is what was asked for. */
  readonly ok: boolean;
  readonly status: Status;
  /** What happened, where, and what to try. */
  readonly message: string;
  /** Empty as a rule. */
  readonly warnings: Warning[];
  /** The solution, or the last good point. */
  readonly x: Float64Array;
  /** ‖F(x)‖₂ */
  readonly residual: number;
  readonly cost: Cost;
}

/** What it means that a corrector gave up for its slow rate, and what to try. */
export const CONDITIONING_ADVICE: string =
  'The Jacobian is too ill-conditioned for this corrector. Use newton(), or conjugateGradient() if nothing may be factorized; or raise maxIterations.';

/** What an iteration's failure means, and what to try. */
export const ITERATION_ADVICE: Readonly<Record<Exclude<IterationStatus, 'converged'>, string>> = {
  'max-iterations': 'The corrector ran out of iterations. Raise maxIterations, or try another corrector or start.',
  stalled:
    'The corrector stopped making progress. Check any Jacobian that you gave and that the tolerance is within reach, or try another corrector or start.',
  singular: "The corrector's step is undefined there. Try levenbergMarquardt() or another start.",
  'non-finite': 'The equations or their derivatives gave NaN or Infinity. Check their domain, or try another start.',
  diverged: 'The iterates ran off towards infinity, or to where the equations are flat. Try a closer start.',
};

/** The advice for a failure. `cause` is a sentence that names what was not finite, or is empty. */
export function advise(failure: Exclude<IterationStatus, 'converged'>, cause: string): string {
  return failure === 'non-finite' && cause
    ? `${cause} Check the domain, or try another start.`
    : ITERATION_ADVICE[failure];
}

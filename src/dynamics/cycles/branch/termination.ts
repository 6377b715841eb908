import type { SolveState, Termination } from '../../../correctors/loop/termination.js';
import type { IterationStatus } from '../../../correctors/status.js';

/** An orbit is found once Newton's next step would be below this, in units. */
const SETTLED: number = 1e-10;
/** The same for an iteration that rounding keeps from getting that far. */
const NEARLY_SETTLED: number = 1e-7;

/**
 * Judges an iterate by the Newton step that would follow it, which the factors at hand give. The residual is a poor
 * guide to a stiff orbit: it may grow by orders of magnitude in a step that comes much nearer.
 */
export const BY_NEXT_STEP: Termination = {
  atStart: () => undefined,
  afterMove(state: SolveState): IterationStatus | undefined {
    const coming = nextStep(state);
    if (coming <= SETTLED) return 'converged';
    const { x, next: previous } = state;
    let last = 0;
    for (let j = 0; j < x.length - 1; j++) last = Math.max(last, Math.abs(x[j] - previous[j]));
    return coming <= NEARLY_SETTLED && coming > last / 2 && state.equations.jacobianAge <= 1 ? 'converged' : undefined;
  },
  atRest: (state) => (nextStep(state) <= NEARLY_SETTLED ? 'converged' : undefined),
};

function nextStep({ equations, residual, nextResidual: step }: SolveState): number {
  if (!equations.stored?.solve(residual, step)) return Infinity;
  let largest = 0;
  for (let j = 0; j < step.length; j++) largest = Math.max(largest, Math.abs(step[j]));
  return largest;
}

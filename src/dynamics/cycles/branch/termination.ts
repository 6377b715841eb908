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
export function byNextStep(sizes: Float64Array): Termination {
  const nextStep = ({ equations, residual, nextResidual: step }: SolveState): number => {
    if (!equations.stored?.solve(residual, step)) return Infinity;
    let largest = 0;
    for (let j = 0; j < sizes.length; j++) largest = Math.max(largest, Math.abs(step[j]) / sizes[j]);
    return largest;
  };
  return {
    atStart: () => undefined,
    afterMove(state: SolveState): IterationStatus | undefined {
      const coming = nextStep(state);
      if (coming <= SETTLED) return 'converged';
      if (!(coming <= NEARLY_SETTLED) || state.equations.jacobianAge > 1) return undefined;
      const { x, next: previous } = state;
      return sizes.some((size, j) => Math.abs(x[j] - previous[j]) > 2 * coming * size) ? undefined : 'converged';
    },
    atRest: (state) => (nextStep(state) <= NEARLY_SETTLED ? 'converged' : undefined),
  };
}

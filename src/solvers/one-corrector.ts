import type { Corrector } from '../correctors/corrector.js';
import type { Iteration } from '../correctors/loop/iteration.js';
import { diagnose } from '../correctors/stationary/examine.js';
import type { IterationStatus } from '../correctors/status.js';
import { liesOnStrictBound } from './bounds.js';
import type { Outcome, Search } from './search.js';

/** A whole solve may take this many times the iterations that one step along a path may. */
const ITERATION_MULTIPLE: number = 10;

/** Runs the corrector that the user named. A failure is reported at its last good iterate. */
export function runCorrector(search: Search, corrector: Corrector): Outcome {
  const iteration = search.iteration(corrector);
  const request = search.request(search.options.maxIterations ?? ITERATION_MULTIPLE * iteration.run.effort.limit);
  request.mayGiveUp = search.options.maxIterations === undefined;
  const status =
    search.options.signal || search.options.onIteration
      ? search.run(iteration, search.origin, request)
      : iteration.solve(search.origin, request);
  return search.outcome(iteration, explain(search, iteration, status));
}

/** The status and advice for an iteration that has ended. */
export function explain(
  search: Search,
  iteration: Iteration,
  status: IterationStatus,
): Pick<Outcome, 'status' | 'advice' | 'level'> {
  if (search.wanted === 'root' && status === 'converged' && liesOnStrictBound(iteration)) {
    return {
      status: 'out-of-bounds',
      advice: 'The root here lies on a bound that the domain excludes. Try another start.',
    };
  }
  if (status === 'converged') return { status };
  if (
    search.options.tolerance !== undefined &&
    status !== 'diverged' &&
    Number.isFinite(iteration.norm) &&
    iteration.isRootToRounding()
  ) {
    const advice = 'This is a root to within rounding, but the tolerance is out of reach. Raise it, or leave it out.';
    return { status: 'stalled', advice };
  }
  return diagnose(iteration, status, search.system);
}

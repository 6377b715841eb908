import { checkOptions, readFlag } from '../../core/arguments.js';
import { builtIn } from '../../core/built-in.js';
import {
  type Corrector,
  type CorrectorProblem,
  type CorrectorRun,
  type Iterate,
  NEWTON_EFFORT,
  type Proposal,
} from '../corrector.js';
import { newtonStep } from './newton-step.js';

/** Options of {@link gaussNewton}. */
export interface GaussNewtonOptions {
  /** Shorten each step until ‖F‖ falls enough (Armijo's rule). Default false. */
  readonly lineSearch?: boolean;
}

/**
 * Gauss–Newton: each step is the shortest d that minimises ‖F + J·d‖, for any number of equations and unknowns.
 * Where J is square and regular, that is Newton's step.
 * @example
 * solve(parseSystem(['x + y = 3', 'x - y = 1', 'x*y = 2']), [3, 0], { corrector: gaussNewton() });
 */
export function gaussNewton(options: GaussNewtonOptions = {}): Corrector {
  checkOptions('gaussNewton', options, ['lineSearch']);
  const lineSearch = readFlag('lineSearch', options.lineSearch);
  return builtIn({
    name: 'gaussNewton',
    factorizes: true,
    start(problem: CorrectorProblem): CorrectorRun {
      const step = newtonStep(lineSearch, problem);
      return {
        effort: NEWTON_EFFORT,
        propose: (at: Iterate): Proposal =>
          at.jacobian().solveLeastSquares(at.residual, at.next) ? step(at) : 'singular',
      };
    },
  });
}

import { checkOptions } from '../../core/arguments.js';
import {
  type Corrector,
  type CorrectorProblem,
  type CorrectorRun,
  DESCENT_EFFORT,
  type Iterate,
  type Proposal,
} from '../corrector.js';
import { GradientLine } from './gradient-line.js';

/**
 * Booth's descent to a minimum (1949, eq. 22): x ← x − (g·g)·g/(gᵀGg), for the gradient g and Hessian G of ‖F‖².
 * Where ‖F‖² curves downwards the step goes uphill, so from a poor start it can end on a saddle or a maximum.
 * @example
 * solve(F, x0, { corrector: steepestDescent() });
 */
export function steepestDescent(options: Record<string, never> = {}): Corrector {
  checkOptions('steepestDescent', options, []);
  return Object.freeze({
    name: 'steepestDescent',
    factorizes: false,
    start(problem: CorrectorProblem): CorrectorRun {
      const line = new GradientLine(problem);
      return {
        effort: DESCENT_EFFORT,
        propose: (at: Iterate): Proposal => (line.moveTo(at) ? line.toMinimum(at) : 'stationary'),
      };
    },
  });
}

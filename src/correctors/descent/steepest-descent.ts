import { checkOptions } from '../../core/arguments.js';
import { type Corrector, DESCENT_EFFORT, type Proposal } from '../corrector.js';
import { type DescentOptions, descentCorrector } from './descent-run.js';
import { GradientLine } from './gradient-line.js';
import type { DescentIterate } from './scaled-iterate.js';

/**
 * Booth's descent to a minimum (1949, eq. 22): x ← x − (g·g)·g/(gᵀGg), for the gradient g and Hessian G of ‖F‖².
 * Where ‖F‖² curves downwards the step goes uphill, so from a poor start it can end on a saddle or a maximum.
 * @example
 * solve(F, x0, { corrector: steepestDescent() });
 */
export function steepestDescent(options: DescentOptions = {}): Corrector {
  checkOptions('steepestDescent', options, ['scaled']);
  return descentCorrector('steepestDescent', options, (problem) => {
    const line = new GradientLine(problem);
    return {
      effort: DESCENT_EFFORT,
      propose: (at: DescentIterate): Proposal => (line.moveTo(at) ? line.toMinimum(at) : 'stationary'),
    };
  });
}

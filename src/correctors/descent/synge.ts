import { checkOptions } from '../../core/arguments.js';
import type { Corrector } from '../corrector.js';
import { type DescentOptions, descentCorrector } from './descent-run.js';
import { type Axis, relaxation } from './relaxation.js';
import type { DescentIterate } from './scaled-iterate.js';

function mostRewardingAxis(at: DescentIterate, gradient: Float64Array, columnNorms: Float64Array, axis: Axis): void {
  const { next: bends } = at;
  at.curvature().diagonals(bends);
  let greatest = -Infinity;
  for (let j = 0; j < gradient.length; j++) {
    const curvature = columnNorms[j] ** 2 + bends[j];
    // An axis with no curvature offers no step, and is chosen only if there is no other.
    const fall = curvature === 0 ? -Number.MAX_VALUE : gradient[j] * (gradient[j] / curvature);
    if (gradient[j] === 0 || !(fall > greatest)) continue;
    greatest = fall;
    axis.index = j;
    axis.curvature = curvature;
  }
}

/**
 * Synge's relaxation (Booth 1949, eqs. 12 and 17): each iteration changes only the unknown that promises the
 * greatest fall in ‖F‖². The units of the unknowns do not matter to it. For small systems.
 * @example
 * solve(parseSystem(['x + 2y = 7', '2x + y = 5']), [0, 0], { corrector: synge() });
 */
export function synge(options: DescentOptions = {}): Corrector {
  checkOptions('synge', options, ['scaled']);
  return descentCorrector('synge', options, (problem) => relaxation(problem, mostRewardingAxis), 'entries');
}

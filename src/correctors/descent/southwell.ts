import { checkOptions } from '../../core/arguments.js';
import type { Corrector } from '../corrector.js';
import { type DescentOptions, descentCorrector } from './descent-run.js';
import { type Axis, relaxation } from './relaxation.js';
import type { DescentIterate } from './scaled-iterate.js';

function steepestAxis(at: DescentIterate, gradient: Float64Array, columnNorms: Float64Array, axis: Axis): void {
  let steepest = 0;
  for (let j = 0; j < gradient.length; j++) {
    if (!(Math.abs(gradient[j]) > steepest)) continue;
    steepest = Math.abs(gradient[j]);
    axis.index = j;
  }
  if (axis.index >= 0) axis.curvature = columnNorms[axis.index] ** 2 + at.curvature().diagonal(axis.index);
}

/**
 * Southwell's relaxation (Booth 1949, eq. 12): each iteration changes only the unknown along which ‖F‖² is steepest.
 * For small systems.
 * @example
 * solve(parseSystem(['x + 2y = 7', '2x + y = 5']), [0, 0], { corrector: southwell() });
 */
export function southwell(options: DescentOptions = {}): Corrector {
  checkOptions('southwell', options, ['scaled']);
  return descentCorrector('southwell', options, (problem) => relaxation(problem, steepestAxis), 'entries');
}

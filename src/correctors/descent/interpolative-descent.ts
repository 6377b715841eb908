import { checkOptions } from '../../core/arguments.js';
import { type Corrector, DESCENT_EFFORT, type Proposal } from '../corrector.js';
import { type DescentOptions, descentCorrector } from './descent-run.js';
import { GradientLine } from './gradient-line.js';
import type { DescentIterate } from './scaled-iterate.js';

/**
 * Booth's interpolative descent (1949, eq. 25): samples ‖F‖² at half the tangent step and at all of it, and goes to
 * the vertex of the parabola. It needs no second derivatives. Where the parabola has no minimum, it takes the tangent
 * step, halved until ‖F‖ falls.
 * @example
 * solve(F, x0, { corrector: interpolativeDescent() });
 */
export function interpolativeDescent(options: DescentOptions = {}): Corrector {
  checkOptions('interpolativeDescent', options, ['scaled']);
  return descentCorrector('interpolativeDescent', options, (problem) => {
    const line = new GradientLine(problem);
    return { effort: DESCENT_EFFORT, propose: (at: DescentIterate): Proposal => interpolate(at, line) };
  });
}

function interpolate(at: DescentIterate, line: GradientLine): Proposal {
  if (!line.moveTo(at)) return 'stationary';
  const distance = line.tangentDistance(at);
  const half = line.valueAt(at, distance / 2);
  const whole = line.valueAt(at, distance);
  const bend = whole - 2 * half + 1;
  if (bend > 0 && bend < Infinity) return line.go(at, (distance * (whole - 4 * half + 3)) / (4 * bend));
  return whole < 1 || line.firstFall(at, distance / 2) > 0 ? 'evaluated' : 'stationary';
}

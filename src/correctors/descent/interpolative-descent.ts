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
 * Booth's interpolative descent (1949, eq. 25): samples ‖F‖² at half the tangent step and at all of it, and goes to
 * the vertex of the parabola. It needs no second derivatives. Where the parabola has no minimum, it takes the tangent
 * step, halved until ‖F‖ falls.
 * @example
 * solve(F, x0, { corrector: interpolativeDescent() });
 */
export function interpolativeDescent(options: Record<string, never> = {}): Corrector {
  checkOptions('interpolativeDescent', options, []);
  return Object.freeze({
    name: 'interpolativeDescent',
    factorizes: false,
    start(problem: CorrectorProblem): CorrectorRun {
      const line = new GradientLine(problem);
      return { effort: DESCENT_EFFORT, propose: (at: Iterate): Proposal => interpolate(at, line) };
    },
  });
}

function interpolate(at: Iterate, line: GradientLine): Proposal {
  if (!line.moveTo(at)) return 'stationary';
  const distance = line.tangentDistance(at);
  const half = line.valueAt(at, distance / 2);
  const whole = line.valueAt(at, distance);
  const bend = whole - 2 * half + 1;
  if (bend > 0 && bend < Infinity) return line.go(at, (distance * (whole - 4 * half + 3)) / (4 * bend));
  return whole < 1 || line.firstFall(at, distance / 2) > 0 ? 'evaluated' : 'stationary';
}

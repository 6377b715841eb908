import { checkOptions, readFlag } from '../../core/arguments.js';
import { type Corrector, DESCENT_EFFORT, type Proposal } from '../corrector.js';
import { type DescentOptions, descentCorrector } from './descent-run.js';
import { GradientLine } from './gradient-line.js';
import type { DescentIterate } from './scaled-iterate.js';

/** Options of {@link tangentDescent}. */
export interface TangentDescentOptions extends DescentOptions {
  /** Take twice the step (Booth's eq. 16), which suits a double zero such as ‖F‖² has at a root. Default false. */
  readonly doubled?: boolean;
  /** At the first step that would raise ‖F‖, change to {@link steepestDescent} for the rest of the solve. Default false. */
  readonly switchOver?: boolean;
}

/**
 * Booth's tangent descent (1949, eq. 24): down the gradient g of Φ = ‖F‖² to where the tangent reaches zero,
 * x ← x − Φ·g/(g·g). It needs one product with Jᵀ an iteration and no curvature. ‖F‖ may rise on the way.
 * @example
 * solve(F, x0, { corrector: tangentDescent({ doubled: true }) });
 */
export function tangentDescent(options: TangentDescentOptions = {}): Corrector {
  checkOptions('tangentDescent', options, ['doubled', 'switchOver', 'scaled']);
  const stretch = readFlag('doubled', options.doubled) ? 2 : 1;
  const switchOver = readFlag('switchOver', options.switchOver);
  return descentCorrector('tangentDescent', options, (problem) => {
    const line = new GradientLine(problem);
    let switched = false;
    return {
      effort: DESCENT_EFFORT,
      restart(): void {
        switched = false;
      },
      propose(at: DescentIterate): Proposal {
        if (!line.moveTo(at)) return 'stationary';
        const distance = stretch * line.tangentDistance(at);
        if (!switchOver) return line.go(at, distance);
        switched ||= line.valueAt(at, distance) >= 1;
        return switched ? line.toMinimum(at) : 'evaluated';
      },
    };
  });
}

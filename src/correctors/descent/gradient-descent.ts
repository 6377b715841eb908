import { checkOptions, oneOf, positiveNumber } from '../../core/arguments.js';
import { addScaled, allFinite, norm } from '../../linalg/vector.js';
import { type Corrector, type CorrectorProblem, DESCENT_EFFORT, type Proposal } from '../corrector.js';
import { LineSearch } from '../line-search.js';
import { type DescentMethod, type DescentOptions, descentCorrector } from './descent-run.js';
import { minimiseAlong } from './exact-search.js';
import type { DescentIterate } from './scaled-iterate.js';

/** Options of {@link gradientDescent}. */
export interface GradientDescentOptions extends DescentOptions {
  /**
   * How α is chosen in x ← x − α·∇‖F‖², where ∇‖F‖² = 2JᵀF.
   * - `'explicit'` (the default): Hao's step, which minimises the linearised residual.
   * - A number: a fixed α, in the problem's own units unless `scaled: true` is given. Near a root it must be below 1/σ², for J's largest singular value σ.
   * - `'backtracking'`: the first of 1, ½, ¼, … that lowers ‖F‖.
   * - `'exact'`: the first minimum of ‖F‖ along the ray.
   */
  readonly step?: number | 'explicit' | 'backtracking' | 'exact';
}

type StepRule = Required<GradientDescentOptions>['step'];

/** An exact search sets out from this share of the explicit step, so as not to pass over a nearer minimum. */
const FIRST_TRIAL: number = 0.25;
/** Over a step below this share of x, F is linear to rounding: the explicit step is exact, and a search sees noise. */
const LINEAR_RANGE: number = 1e-10;

/**
 * Gradient descent, by default with Hao's explicit step (2021, eq. 6): p = JᵀF and x ← x − (‖p‖²/‖Jp‖²)·p. It needs
 * only products with J and Jᵀ, and converges linearly, at a rate set by the square of J's condition number.
 * @example
 * trackPath(H, x0, { corrector: gradientDescent() });
 * solve(F, x0, { corrector: gradientDescent({ step: 'backtracking' }) });
 */
export function gradientDescent(options: GradientDescentOptions = {}): Corrector {
  checkOptions('gradientDescent', options, ['step', 'scaled']);
  const { step = 'explicit' } = options;
  const fixed = typeof step === 'number';
  if (fixed) positiveNumber('step', step);
  else oneOf('step, if not a number,', step, ['explicit', 'backtracking', 'exact']);
  return descentCorrector('gradientDescent', { scaled: options.scaled ?? !fixed }, (problem) =>
    startDescent(step, problem),
  );
}

function startDescent(step: StepRule, { variables, cost }: CorrectorProblem): DescentMethod {
  const search = step === 'backtracking' || step === 'exact' ? new LineSearch(variables, cost) : undefined;
  function explicitLength(at: DescentIterate, gradient: Float64Array): number {
    const { nextResidual: image } = at;
    at.jacobian().apply(gradient, image);
    cost.flops += 2 * (gradient.length + image.length);
    return (norm(gradient) / norm(image)) ** 2;
  }
  return {
    effort: DESCENT_EFFORT,
    propose(at: DescentIterate): Proposal {
      const gradient = search?.direction ?? at.next;
      at.jacobian().applyTranspose(at.residual, gradient);
      if (search && step === 'backtracking') {
        return allFinite(gradient) && search.firstFall(at, 2) > 0 ? 'evaluated' : 'stationary';
      }
      const length = typeof step === 'number' ? 2 * step : explicitLength(at, gradient);
      if (!Number.isFinite(length)) return 'stationary';
      if (search && length * norm(gradient) > LINEAR_RANGE * norm(at.x))
        return minimiseAlong(search, at, FIRST_TRIAL * length);
      addScaled(at.x, -length, gradient, at.next);
      return 'moved';
    },
  };
}

import { adaptiveStep } from '../../control/adaptive-step.js';
import { checkOptions, oneOf, positiveNumber } from '../../core/arguments.js';
import type { Corrector } from '../corrector.js';
import { flowCorrector } from './gradient-flow.js';

/** Options of {@link levenbergMarquardt}. */
export interface LevenbergMarquardtOptions {
  /** The first μ. Default: 10⁻³ times the largest diagonal entry of JᵀJ. */
  readonly damping?: number;
  /** Damp by μ·diag(JᵀJ) in place of μ·I, so that the units of the unknowns do not matter. Default false. */
  readonly scaled?: boolean;
}

/**
 * Levenberg–Marquardt, (JᵀJ + μI)·d = −JᵀF: the gradient flow with θ = 1 and μ = 1/h, under adaptive step control.
 * It damps any step that would raise ‖F‖.
 * @example
 * solve(F, x0, { corrector: levenbergMarquardt() });
 */
export function levenbergMarquardt(options: LevenbergMarquardtOptions = {}): Corrector {
  checkOptions('levenbergMarquardt', options, ['damping', 'scaled']);
  const initial = options.damping === undefined ? undefined : 1 / positiveNumber('damping', options.damping);
  return flowCorrector('levenbergMarquardt', {
    theta: 1,
    step: adaptiveStep({ initial }),
    hessian: 'none',
    scaled: oneOf('scaled', options.scaled ?? false, [true, false]),
  });
}

import type { StepController, StepPolicy } from './controller.js';

/**
 * Andrei's rule for the gradient flow, h = 1/‖F‖², which turns into Newton's method as a root comes near.
 * @example
 * solve(F, x0, { corrector: gradientFlow({ step: residualStep() }) });
 */
export function residualStep(): StepController {
  return Object.freeze({
    name: 'residualStep',
    adaptive: false,
    start: (): StepPolicy => ({
      propose: (residual: number): number => Math.min(Math.max(1 / (residual * residual), 1e-300), 1e300),
      review: (): boolean => true,
    }),
  });
}

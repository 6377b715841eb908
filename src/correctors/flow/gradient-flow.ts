import { adaptiveStep } from '../../control/adaptive-step.js';
import type { StepController } from '../../control/controller.js';
import { readStep } from '../../control/step-control.js';
import { checkOptions, numberBetween, oneOf } from '../../core/arguments.js';
import { builtIn } from '../../core/built-in.js';
import type { Corrector, CorrectorProblem, CorrectorRun } from '../corrector.js';
import { FlowRun, type FlowSettings } from './flow-run.js';
import { FLOW_HESSIANS, type FlowHessian } from './theta-scheme.js';

/** Options of {@link gradientFlow}. */
export interface GradientFlowOptions {
  /** From 0 (explicit Euler, which is gradient descent) to 1 (implicit Euler, the default). */
  readonly theta?: number;
  /** The time step h: a number, `residualStep()` or `adaptiveStep()` (the default). */
  readonly step?: number | StepController;
  /** Default `'none'`. */
  readonly hessian?: FlowHessian;
}

/**
 * Andrei's gradient flow: each iteration is one step of the linearised θ-scheme for x′ = −JᵀF.
 * @example
 * solve(F, x0, { corrector: gradientFlow({ theta: 1, step: 1e4 }) });
 */
export function gradientFlow(options: GradientFlowOptions = {}): Corrector {
  checkOptions('gradientFlow', options, ['theta', 'step', 'hessian']);
  return flowCorrector('gradientFlow', {
    theta: numberBetween('theta', options.theta ?? 1, 0, 1),
    step: readStep(options.step ?? adaptiveStep()),
    hessian: oneOf('hessian', options.hessian ?? 'none', FLOW_HESSIANS),
    scaled: false,
  });
}

export function flowCorrector(name: string, settings: FlowSettings): Corrector {
  return builtIn({
    name,
    factorizes: settings.theta > 0,
    start: (problem: CorrectorProblem): CorrectorRun => new FlowRun(settings, problem),
  });
}

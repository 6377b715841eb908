export { type AdaptiveStepOptions, adaptiveStep } from './adaptive-step.js';
export type { StepAttempt, StepController, StepDefaults, StepPolicy } from './controller.js';
export { fixedStep } from './fixed-step.js';
export { residualStep } from './residual-step.js';

import { positiveNumber } from '../core/arguments.js';
import type { StepController, StepPolicy } from './controller.js';

/**
 * Steps of one size; `step: 0.1` is short for this. A step that fails is covered in shorter ones.
 * @example
 * trackPath(H, x0, { step: fixedStep(0.1) });
 */
export function fixedStep(size: number): StepController {
  positiveNumber('step', size);
  const policy: StepPolicy = { propose: (): number => size, review: (): boolean => true };
  return Object.freeze({ name: 'fixedStep', adaptive: false, start: (): StepPolicy => policy });
}

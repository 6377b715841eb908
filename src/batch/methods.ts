import { adaptiveStep, fixedStep, residualStep, type StepController } from '../control/index.js';
import { positiveNumber } from '../core/arguments.js';
import {
  automatic,
  broyden,
  type Corrector,
  columnBlockDescent,
  conjugateGradient,
  type GradientFlowOptions,
  gaussNewton,
  gradientDescent,
  gradientFlow,
  interpolativeDescent,
  levenbergMarquardt,
  newton,
  newtonKrylov,
  scbn,
  southwell,
  steepestDescent,
  stochasticGradientDescent,
  synge,
  tangentDescent,
} from '../correctors/index.js';
import { hermite, type Predictor, rungeKutta, secant, tangent, zeroOrder } from '../predictors/index.js';
import { createMethod, type MethodDescription, type MethodEntry } from './method-description.js';

export type { MethodDescription, MethodEntry } from './method-description.js';

const FLAG: string = 'true|false';

/** Every corrector that can be named as plain data. */
export const CORRECTORS: readonly MethodEntry<Corrector>[] = [
  { name: 'newton', summary: "Newton's method", options: { lineSearch: FLAG, reuse: `${FLAG}|N` }, create: newton },
  { name: 'automatic', alias: 'auto', summary: 'The cheapest method for each step', options: {}, create: automatic },
  {
    name: 'newtonKrylov',
    alias: 'krylov',
    summary: 'Newton with GMRES, no factorization',
    options: { restart: 'N', forcing: 'adaptive|X', maxLinearIterations: 'N', lineSearch: FLAG },
    create: newtonKrylov,
  },
  { name: 'gaussNewton', alias: 'gn', summary: 'Gauss–Newton', options: { lineSearch: FLAG }, create: gaussNewton },
  {
    name: 'levenbergMarquardt',
    alias: 'lm',
    summary: 'Gauss–Newton with adaptive damping',
    options: { damping: 'X', scaled: FLAG },
    create: levenbergMarquardt,
  },
  {
    name: 'broyden',
    summary: 'Secant updates of the Jacobian',
    options: { form: 'inverse|direct', initial: 'jacobian|identity', memory: 'N|Infinity' },
    create: broyden,
  },
  {
    name: 'conjugateGradient',
    alias: 'cg',
    summary: 'Conjugate gradients on ‖F‖²',
    options: { scaled: FLAG },
    create: conjugateGradient,
  },
  {
    name: 'gradientDescent',
    alias: 'gd',
    summary: 'Gradient descent on ‖F‖²',
    options: { step: 'explicit|backtracking|exact|X', scaled: FLAG },
    create: gradientDescent,
  },
  {
    name: 'stochasticGradientDescent',
    alias: 'sgd',
    summary: 'Descent on random equations',
    options: { batch: 'N', seed: 'N', scaled: FLAG },
    create: stochasticGradientDescent,
  },
  {
    name: 'columnBlockDescent',
    alias: 'block',
    summary: 'Descent in random unknowns',
    options: { block: 'N', delta: 'X', seed: 'N', scaled: FLAG },
    create: columnBlockDescent,
  },
  {
    name: 'scbn',
    summary: 'Block descent with a set multiplier',
    options: { block: 'N', alpha: 'X', seed: 'N', scaled: FLAG },
    create: scbn,
  },
  {
    name: 'gradientFlow',
    alias: 'flow',
    summary: "The θ-scheme on x' = −JᵀF",
    options: { theta: 'X', step: 'adaptive|residual|X', hessian: 'none|exact|FG|P|F' },
    create: ({ step, ...rest }: Omit<GradientFlowOptions, 'step'> & { step?: number | string }) =>
      gradientFlow({ ...rest, step: step === undefined ? undefined : createStep(step) }),
  },
  { name: 'southwell', summary: 'Relaxation of the steepest unknown', options: { scaled: FLAG }, create: southwell },
  { name: 'synge', summary: 'Relaxation by the greatest gain', options: { scaled: FLAG }, create: synge },
  {
    name: 'tangentDescent',
    summary: 'Along the gradient to the tangent’s zero',
    options: { doubled: FLAG, switchOver: FLAG, scaled: FLAG },
    create: tangentDescent,
  },
  {
    name: 'steepestDescent',
    summary: 'Along the gradient to a minimum',
    options: { scaled: FLAG },
    create: steepestDescent,
  },
  {
    name: 'interpolativeDescent',
    summary: 'Along the gradient by a fitted parabola',
    options: { scaled: FLAG },
    create: interpolativeDescent,
  },
];

/** Every predictor that can be named as plain data. */
export const PREDICTORS: readonly MethodEntry<Predictor>[] = [
  { name: 'zeroOrder', alias: 'zero', summary: 'The last point', options: {}, create: zeroOrder },
  { name: 'secant', summary: 'The line through the last two points', options: {}, create: secant },
  { name: 'tangent', alias: 'euler', summary: 'The tangent at the last point', options: {}, create: tangent },
  { name: 'hermite', summary: 'The cubic through two points and tangents', options: {}, create: hermite },
  { name: 'rungeKutta', alias: 'rk4', summary: 'A Runge–Kutta step along the path', options: {}, create: rungeKutta },
];

/** Every step controller that can be named as plain data. */
export const CONTROLLERS: readonly MethodEntry<StepController>[] = [
  {
    name: 'adaptiveStep',
    alias: 'adaptive',
    summary: 'Sizes set by how each step went',
    options: { initial: 'X', min: 'X', max: 'X', growth: 'X' },
    create: adaptiveStep,
  },
  {
    name: 'fixedStep',
    alias: 'fixed',
    summary: 'One size',
    options: { size: 'X' },
    create: ({ size }: { size: number }) => fixedStep(positiveNumber('The size of fixedStep', size)),
  },
  { name: 'residualStep', alias: 'residual', summary: 'h = 1/‖F‖²', options: {}, create: residualStep },
];

/** The corrector that a description names. `seed` goes to a random method whose description gives none. */
export function createCorrector(description: MethodDescription, seed?: number | string): Corrector {
  return createMethod('corrector', CORRECTORS, description, seed);
}

/** The predictor that a description names. */
export function createPredictor(description: MethodDescription): Predictor {
  return createMethod('predictor', PREDICTORS, description);
}

/** The controller that a description names. A number is a fixed size. */
export function createStep(description: MethodDescription | number): StepController {
  if (typeof description === 'number') return fixedStep(description);
  return createMethod('step controller', CONTROLLERS, description);
}

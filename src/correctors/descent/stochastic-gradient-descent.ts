import { checkOptions, readSeed, wholeNumber } from '../../core/arguments.js';
import type { Corrector } from '../corrector.js';
import { blockDescent, explicitBlockStep } from './block-descent.js';
import { type DescentOptions, descentCorrector } from './descent-run.js';

/** Options of {@link stochasticGradientDescent}. */
export interface StochasticGradientDescentOptions extends DescentOptions {
  /** How many equations each iteration draws. Default: half of them. */
  readonly batch?: number;
  /** The same seed gives the same run. Default 0. */
  readonly seed?: number | string;
}

/**
 * Hao's stochastic gradient descent (2021, section 2.2): each iteration is a gradient step on a random batch of the
 * equations.
 * @example
 * trackPath(H, x0, { corrector: stochasticGradientDescent({ batch: 32, seed: 1 }) });
 */
export function stochasticGradientDescent(options: StochasticGradientDescentOptions = {}): Corrector {
  checkOptions('stochasticGradientDescent', options, ['batch', 'seed', 'scaled']);
  const batch = options.batch === undefined ? undefined : wholeNumber('batch', options.batch, 1);
  const seed = readSeed(options.seed);
  return descentCorrector(
    'stochasticGradientDescent',
    options,
    (problem, units) => blockDescent(problem, units, 'rows', batch, seed, explicitBlockStep),
    'entries',
  );
}

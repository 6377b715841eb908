import { checkOptions, readSeed, wholeNumber, wrongArgument } from '../../core/arguments.js';
import type { Corrector } from '../corrector.js';
import { type BlockStepRule, blockDescent, explicitBlockStep } from './block-descent.js';
import { type DescentOptions, descentCorrector } from './descent-run.js';

/** Options of {@link columnBlockDescent}. */
export interface ColumnBlockDescentOptions extends DescentOptions {
  /** How many unknowns each iteration draws. Default: half of them. */
  readonly block?: number;
  /** The multiple of the explicit step to take, between 0 and 2. Default 1. */
  readonly delta?: number;
  /** The same seed gives the same run. Default 0. */
  readonly seed?: number | string;
}

/**
 * Stochastic column-block gradient descent, SCBGD (Jiang et al. 2025, eq. 2.2): each iteration changes only a random
 * block of the unknowns, by −δ·(‖p‖²/‖Bp‖²)·p, where B holds their columns of J and p = BᵀF.
 * @example
 * solve(F, x0, { corrector: columnBlockDescent({ block: 10, seed: 1 }) });
 */
export function columnBlockDescent(options: ColumnBlockDescentOptions = {}): Corrector {
  checkOptions('columnBlockDescent', options, ['block', 'delta', 'seed', 'scaled']);
  const { delta = 1 } = options;
  if (!(typeof delta === 'number' && delta > 0 && delta < 2))
    throw wrongArgument('delta', 'above 0 and below 2', delta);
  return columnCorrector(
    'columnBlockDescent',
    options,
    (gradientSquared, imageSquared, block) => delta * explicitBlockStep(gradientSquared, imageSquared, block),
  );
}

export function columnCorrector(
  name: string,
  options: Pick<ColumnBlockDescentOptions, 'block' | 'seed' | 'scaled'>,
  stepLength: BlockStepRule,
): Corrector {
  const size = options.block === undefined ? undefined : wholeNumber('block', options.block, 1);
  const seed = readSeed(options.seed);
  return descentCorrector(
    name,
    options,
    (problem, units) => blockDescent(problem, units, 'columns', size, seed, stepLength),
    'entries',
  );
}

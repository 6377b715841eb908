import { checkOptions, positiveNumber } from '../../core/arguments.js';
import type { Corrector } from '../corrector.js';
import { explicitBlockStep } from './block-descent.js';
import { type ColumnBlockDescentOptions, columnCorrector } from './column-block-descent.js';

/** Options of {@link scbn}. */
export interface ScbnOptions extends Omit<ColumnBlockDescentOptions, 'delta'> {
  /**
   * The step's multiplier, of the order of `block`. Too large a value diverges. Default: `block`, lowered wherever
   * the step would pass the least linearised residual. That check costs one more product.
   */
  readonly alpha?: number;
}

/**
 * SCBN, the column-block method that Jiang et al. (2025) compare theirs with: a random block of the unknowns changes
 * by −α·BᵀF/‖B‖², where B holds their columns of J and the norm is Frobenius's.
 *
 * This formula is a reconstruction. Jiang et al. cite the method from Bao et al. (2025) without defining it. It
 * reproduces their table 3.1, and has not been checked against Bao's paper.
 * @example
 * solve(F, x0, { corrector: scbn({ block: 100, alpha: 100 }) });
 */
export function scbn(options: ScbnOptions = {}): Corrector {
  checkOptions('scbn', options, ['block', 'alpha', 'seed', 'scaled']);
  const alpha = options.alpha === undefined ? undefined : positiveNumber('alpha', options.alpha);
  return columnCorrector('scbn', options, (gradientSquared, imageSquared, block) => {
    const length = (alpha ?? block.columns) / block.squaredNorm();
    return alpha ? length : Math.min(length, explicitBlockStep(gradientSquared, imageSquared, block));
  });
}

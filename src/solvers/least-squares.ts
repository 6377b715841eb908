import type { Point } from '../systems/names.js';
import { checkSystem, type System } from '../systems/system.js';
import { checkIsolated } from './isolation.js';
import { findMinimum, fitWith } from './minimum-stages.js';
import { checkSolveOptions, type SolveOptions, type StagedResult } from './options.js';
import { Search } from './search.js';

/**
 * Finds a local minimum of ‖F‖₂ from x0. The result is `ok` at a root (`converged`) or at a point that has passed the
 * eigenvalue test (`minimum`): never on a plateau, at a saddle or on the way to infinity.
 * @example
 * const fit = parseSystem(['a*exp(b) = 2.1', 'a*exp(2b) = 3.9', 'a*exp(3b) = 8.2']);
 * leastSquares(fit, [1, 1]).x;
 */
export function leastSquares(F: System, x0: Point, options: SolveOptions = {}): StagedResult {
  checkSystem('F', F);
  checkSolveOptions('leastSquares', options);
  const { corrector } = options;
  const search = new Search(F, x0, options, 'minimum');
  return search.report(() => checkIsolated(search, corrector ? fitWith(search, corrector) : findMinimum(search)));
}

import type { Point } from '../systems/names.js';
import { checkSystem, type System } from '../systems/system.js';
import { holdingTotals } from './conserved.js';
import { checkIsolated } from './isolation.js';
import { runCorrector } from './one-corrector.js';
import { checkSolveOptions, type SolveOptions, type StagedResult } from './options.js';
import { findRoot } from './root-stages.js';
import { type Outcome, Search } from './search.js';

/**
 * Finds a root of F from x0. With no corrector named, it tries damped Newton, Levenberg–Marquardt, two homotopies
 * and seeded restarts in turn, and a failure comes with the best point that any of them reached.
 * @example
 * solve(parseSystem('x^2 = 2'), [1]).x; // [1.4142135623730951]
 */
export function solve(F: System, x0: Point, options: SolveOptions = {}): StagedResult {
  checkSystem('F', F);
  checkSolveOptions('solve', options);
  const { corrector } = options;
  const search = new Search(F, x0, options, 'root');
  const stages = (): Outcome => (corrector ? runCorrector(search, corrector) : findRoot(search));
  return search.report(() => checkIsolated(search, holdingTotals(search, x0, stages)));
}

import { type Corrector, jacobianUseOf } from '../correctors/corrector.js';
import { Iteration } from '../correctors/iteration.js';
import { levenbergMarquardt } from '../correctors/levenberg-marquardt.js';
import { diagnose } from '../correctors/stationary-point.js';
import { brief, type SolveResult } from '../correctors/status.js';
import { zeroCost } from '../linalg/cost.js';
import { checkMethod, checkOptions, numberBetween, readVector, wholeNumber } from '../systems/arguments.js';
import { Evaluator } from '../systems/evaluator.js';
import { checkSystem, type System } from '../systems/system.js';

/** Options of {@link solve}. */
export interface SolveOptions {
  /** The one method to use. */
  readonly corrector?: Corrector;
  /** Converged means ‖F‖₂ ≤ tolerance. By default, convergence is judged against the problem's own scale. */
  readonly tolerance?: number;
  /** Default: what suits the corrector. */
  readonly maxIterations?: number;
}

/**
 * Finds a root of F from x0.
 * @example
 * solve(parseSystem('x^2 = 2'), [1]).x; // [1.4142135623730951]
 */
export function solve(F: System, x0: ArrayLike<number>, options: SolveOptions = {}): SolveResult {
  const began = performance.now();
  checkSystem('F', F);
  checkOptions('solve', options, ['corrector', 'tolerance', 'maxIterations']);
  const { corrector = levenbergMarquardt({ scaled: true }), tolerance } = options;
  checkMethod('corrector', corrector, 'newton()');
  if (tolerance !== undefined) numberBetween('tolerance', tolerance, 0, Infinity);
  const start = readVector('x0', x0, F.variableCount);
  const cost = zeroCost();
  const iteration = new Iteration(new Evaluator(F.model, cost, { use: jacobianUseOf(corrector) }), corrector);
  const maxIterations = wholeNumber('maxIterations', options.maxIterations ?? 10 * iteration.run.effort.limit, 0);
  const ending = iteration.solve(start, { tolerance, maxIterations, impatient: false, provisional: false });
  const { status, advice } = ending === 'converged' ? { status: ending, advice: '' } : diagnose(iteration, ending);
  const where = `after ${iteration.count} iterations, with ‖F‖ = ${brief(iteration.norm)}.`;
  const message = status === 'converged' ? `Converged ${where}` : `No root ${where} ${advice}`;
  cost.ms = performance.now() - began;
  return { ok: status === 'converged', status, message, x: iteration.x, residual: iteration.norm, cost };
}

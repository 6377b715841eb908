import { checkOptions, oneOf, wholeNumber } from '../../core/arguments.js';
import { builtIn } from '../../core/built-in.js';
import type { Corrector, CorrectorProblem, CorrectorRun } from '../corrector.js';
import { BroydenRun } from './broyden-run.js';
import { DirectModel } from './direct.js';
import { InverseModel } from './inverse.js';
import { LimitedMemoryModel } from './limited-memory.js';
import type { SecantModel } from './secant-model.js';

/** Options of {@link broyden}. */
export interface BroydenOptions {
  /** Whether a full matrix holds B⁻¹ (the default) or B, which is then factorized at every iteration. */
  readonly form?: 'inverse' | 'direct';
  /** The first B. Default `'jacobian'`. The identity suits only equations near the form x = g(x). */
  readonly initial?: 'jacobian' | 'identity';
  /**
   * How many updates to keep, as pairs of vectors, before starting afresh; `Infinity` keeps a full n × n matrix.
   * Default: `Infinity` up to 40 unknowns, and 20 above.
   */
  readonly memory?: number;
}

const DEFAULT_MEMORY: number = 20;
/** Up to this size a full matrix takes no more room than those pairs of vectors. */
const LARGEST_FULL_MATRIX: number = 2 * DEFAULT_MEMORY;

/**
 * Broyden's method: Newton's, with the Jacobian replaced by a matrix B that learns from each step. An iteration
 * evaluates F once and no derivative. Along a path B is carried from step to step, until it goes stale.
 * @example
 * trackPath(H, x0, { corrector: broyden() });
 */
export function broyden(options: BroydenOptions = {}): Corrector {
  checkOptions('broyden', options, ['form', 'initial', 'memory']);
  const direct = oneOf('form', options.form ?? 'inverse', ['inverse', 'direct']) === 'direct';
  const fromJacobian = oneOf('initial', options.initial ?? 'jacobian', ['jacobian', 'identity']) === 'jacobian';
  const { memory } = options;
  if (memory !== undefined && memory !== Infinity) wholeNumber('memory', memory, 1);
  function createModel(problem: CorrectorProblem): SecantModel {
    const { variables, equations } = problem;
    if (!fromJacobian && variables !== equations) {
      throw new RangeError(
        `broyden cannot start from the identity with ${equations} equations in ${variables} unknowns.`,
      );
    }
    const kept = memory ?? (Math.max(variables, equations) <= LARGEST_FULL_MATRIX ? Infinity : DEFAULT_MEMORY);
    if (kept < Infinity) return new LimitedMemoryModel(problem, kept);
    return direct ? new DirectModel(problem) : new InverseModel(problem);
  }
  return builtIn({
    name: 'broyden',
    factorizes: fromJacobian || direct,
    jacobianUse: fromJacobian ? 'entries' : 'forward-products',
    start: (problem: CorrectorProblem): CorrectorRun => new BroydenRun(createModel(problem), fromJacobian, problem),
  });
}

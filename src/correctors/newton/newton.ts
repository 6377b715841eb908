import { checkOptions, readFlag, wholeNumber } from '../../core/arguments.js';
import { builtIn } from '../../core/built-in.js';
import type { Linearization } from '../../linalg/linearization.js';
import {
  type Corrector,
  type CorrectorProblem,
  type CorrectorRun,
  type Effort,
  type Iterate,
  NEWTON_EFFORT,
  type Proposal,
} from '../corrector.js';
import { type NewtonStep, newtonStep, pseudoSolve, wholeStep } from './newton-step.js';

/** Options of {@link newton}. */
export interface NewtonOptions {
  /** Shorten each step until ‖F‖ falls enough (Armijo's rule). Default false. */
  readonly lineSearch?: boolean;
  /**
   * Keep a factorization for as long as its steps converge fast: `true`, or the most iterations that one may serve.
   * Default false.
   */
  readonly reuse?: boolean | number;
}

/** An old factorization is kept while each step multiplies ‖F‖ by less than this: a digit in two solves. */
const WORTH_KEEPING: number = 0.3;
const REUSE_EFFORT: Effort = { typical: 12, limit: 60 };

/**
 * Newton's method, x ← x − J⁺F. The tracker's default.
 * @example
 * solve(parseSystem('x^2 = 2'), [1], { corrector: newton() });
 * solve(parseSystem('atan(x) = 0'), [10], { corrector: newton({ lineSearch: true }) });
 */
export function newton(options: NewtonOptions = {}): Corrector {
  checkOptions('newton', options, ['lineSearch', 'reuse']);
  const lineSearch = readFlag('lineSearch', options.lineSearch);
  const { reuse = false } = options;
  const uses = typeof reuse === 'boolean' ? (reuse ? Infinity : 1) : wholeNumber('reuse, if not a boolean,', reuse, 1);
  return builtIn({
    name: 'newton',
    factorizes: true,
    start(problem: CorrectorProblem): CorrectorRun {
      const step = newtonStep(lineSearch, problem);
      return uses > 1 ? reusingRun(step, uses) : { effort: NEWTON_EFFORT, propose: (at) => freshStep(at, step) };
    },
  });
}

function freshStep(at: Iterate, step: NewtonStep): Proposal {
  return pseudoSolve(at.jacobian(), at.residual, at.next) ? step(at) : 'singular';
}

/** The chord method, which falls back on a new Jacobian as soon as the old one is slow. */
function reusingRun(step: NewtonStep, uses: number): CorrectorRun {
  let kept: Linearization | undefined;
  let served = 0;
  return {
    effort: REUSE_EFFORT,
    restart(): void {
      kept = undefined;
    },
    propose(at: Iterate): Proposal {
      if (kept && served++ < uses && pseudoSolve(kept, at.residual, at.next)) {
        wholeStep(at);
        const contraction = at.evaluateNext() / at.norm;
        if (contraction > WORTH_KEEPING) kept = undefined;
        if (contraction < 1) return 'evaluated';
      }
      kept = at.jacobian();
      served = 1;
      return freshStep(at, step);
    },
  };
}

import { checkOptions } from '../../core/arguments.js';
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
import { wholeStep } from '../newton/newton-step.js';
import { BudgetedKrylov } from './budgeted-krylov.js';
import { DirectSteps } from './direct-steps.js';
import { pricesOf } from './prices.js';

/** Each method is held to the iterations that are typical of it alone, and all to the limit of the slowest. */
const LIMIT: number = 60;
const EFFORTS: Readonly<Record<Method, Effort>> = {
  newton: { typical: NEWTON_EFFORT.typical, limit: LIMIT },
  newtonKrylov: { typical: 8, limit: LIMIT },
  chord: { typical: 16, limit: LIMIT },
  broyden: { typical: 16, limit: LIMIT },
};
/** Inexact solves may be to blame for this many failed steps in a row. */
const FAILURES_BEFORE_FACTORIZING: number = 2;

type Method = DirectSteps['method'] | 'newtonKrylov';

/**
 * Chooses at each step among Newton's method, a reused factorization, Broyden's updates and GMRES. It goes by counted
 * flops, never by the clock, so a run replays exactly. Each step event names the choice in `corrector`.
 * @example
 * trackPath(H, x0, { corrector: automatic() });
 */
export function automatic(options: Record<string, never> = {}): Corrector {
  checkOptions('automatic', options, []);
  return builtIn({
    name: 'automatic',
    factorizes: true,
    jacobianUse: 'either',
    start: (problem: CorrectorProblem): CorrectorRun => new AutomaticRun(problem),
  });
}

class AutomaticRun implements CorrectorRun {
  /** Both are set up at the first Jacobian. A matrix-free one leaves `direct` only what GMRES cannot do. */
  private direct: DirectSteps | undefined = undefined;
  private krylov: BudgetedKrylov | undefined = undefined;
  private latest: Method | undefined = undefined;
  /** How many solves in a row have failed. */
  private failures: number = -1;

  constructor(private readonly problem: CorrectorProblem) {}

  /** The last that was used in the present solve. Newton's step followed by cheaper ones goes by their name. */
  get chosenMethod(): Method {
    return this.latest ?? (this.krylov?.active ? 'newtonKrylov' : (this.direct?.method ?? 'newton'));
  }

  get effort(): Effort {
    return EFFORTS[this.latest ?? 'chord'];
  }

  get solvesInexactly(): boolean {
    return this.krylov !== undefined;
  }

  restart(continuing: boolean): void {
    this.failures = continuing ? 0 : this.failures + 1;
    this.latest = undefined;
    this.direct?.restart(continuing);
    this.krylov?.restart();
    if (this.failures >= FAILURES_BEFORE_FACTORIZING) this.krylov?.giveWay();
  }

  propose(at: Iterate): Proposal {
    const direct = this.direct ?? this.setUp(at.jacobian());
    if (this.krylov?.active && this.byKrylov(at, this.krylov)) return wholeStep(at);
    // After a failure only Newton's method will do, so that the step fails again only where that would.
    const proposal = direct.propose(at, this.failures === 0);
    if (direct.method !== 'newton' || this.latest === undefined || this.latest === 'newtonKrylov')
      this.latest = direct.method;
    return proposal;
  }

  solve(jacobian: Linearization, b: Float64Array, out: Float64Array, tolerance: number): boolean {
    if (!this.direct) this.setUp(jacobian);
    return this.krylov?.solveForTracker(jacobian, b, out, tolerance) ?? false;
  }

  private byKrylov(at: Iterate, krylov: BudgetedKrylov): boolean {
    const { cost } = this.problem;
    const before = cost.flops;
    const jacobian = at.jacobian();
    krylov.charge(cost.flops - before);
    this.latest = 'newtonKrylov';
    return krylov.solve(jacobian, at.residual, at.next);
  }

  private setUp(jacobian: Linearization): DirectSteps {
    const prices = pricesOf(jacobian);
    const matrixFree = !('values' in jacobian);
    if (jacobian.rows === jacobian.columns && (matrixFree || BudgetedKrylov.mayPay(prices))) {
      this.krylov = new BudgetedKrylov(this.problem, prices, matrixFree);
    }
    this.direct = new DirectSteps(this.problem, prices);
    return this.direct;
  }
}

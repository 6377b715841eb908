import type { Corrector, Effort, Iterate, Proposal } from '../../../correctors/corrector.js';
import type { SolveState, Termination } from '../../../correctors/loop/termination.js';
import { pseudoSolve, wholeStep } from '../../../correctors/newton/newton-step.js';
import type { IterationStatus } from '../../../correctors/status.js';

/** An orbit is found once Newton's next step would be below this, in units. */
const SETTLED: number = 1e-10;
/** The same for an iteration that rounding keeps from getting that far. */
const NEARLY_SETTLED: number = 1e-7;
/** A Jacobian this near to the orbit gives the last step, and then serves the tracker for the tangent. */
const BESIDE: number = 2e-6;
/** A new Jacobian and its factors cost about as much as this many steps with the old ones. */
const STEPS_PER_FACTORIZATION: number = 4;
/** Newton's usual iterations and their limit, and those steps besides. */
const EFFORT: Effort = { typical: 7, limit: 24 };

/**
 * Judges an iterate by the Newton step that would follow it, which the factors at hand give. The residual is a poor
 * guide to a stiff orbit: it may grow by orders of magnitude in a step that comes much nearer.
 */
export class NextStepTest implements Termination {
  /** The step that the latest test solved for, and its length. */
  private step: Float64Array = new Float64Array(0);
  private coming: number = Infinity;
  /** The length of the move that led to that iterate. */
  private latest: number = Infinity;

  constructor(private readonly sizes: Float64Array) {}

  /**
   * Newton's method for the solves that this test judges. It takes the test's own step wherever a few such will lead
   * beside the orbit (the simplified Newton method).
   */
  get corrector(): Corrector {
    return {
      name: 'newton',
      factorizes: true,
      scaleInvariant: true,
      start: () => ({ effort: EFFORT, propose: (at) => this.propose(at) }),
    };
  }

  atStart(): undefined {
    this.coming = Infinity;
  }

  afterMove(state: SolveState): IterationStatus | undefined {
    const { x, next: previous } = state;
    const { sizes } = this;
    const coming = this.solveForStep(state);
    if (coming <= SETTLED) return 'converged';
    let latest = 0;
    for (let j = 0; j < sizes.length; j++) latest = Math.max(latest, Math.abs(x[j] - previous[j]) / sizes[j]);
    this.latest = latest;
    return coming <= NEARLY_SETTLED && state.equations.jacobianAge <= 1 && latest <= 2 * coming
      ? 'converged'
      : undefined;
  }

  atRest(state: SolveState): IterationStatus | undefined {
    return this.solveForStep(state) <= NEARLY_SETTLED ? 'converged' : undefined;
  }

  private propose(at: Iterate): Proposal {
    const { coming, latest } = this;
    const afterReuse = coming * (coming / latest) ** STEPS_PER_FACTORIZATION;
    if (coming > BESIDE && afterReuse <= BESIDE) at.next.set(this.step);
    else if (!pseudoSolve(at.jacobian(), at.residual, at.next)) return 'singular';
    return wholeStep(at);
  }

  /** Returns the step's length. */
  private solveForStep({ equations, residual }: SolveState): number {
    // By arclength, t is one more unknown.
    if (this.step.length !== residual.length) this.step = new Float64Array(residual.length);
    const { sizes, step } = this;
    this.coming = Infinity;
    if (!equations.stored?.solve(residual, step)) return Infinity;
    let largest = 0;
    for (let j = 0; j < sizes.length; j++) largest = Math.max(largest, Math.abs(step[j]) / sizes[j]);
    this.coming = largest;
    return largest;
  }
}

import type { StoredJacobian } from '../../linalg/linearization.js';
import { addScaled } from '../../linalg/vector.js';
import type { CorrectorProblem, Iterate, Proposal } from '../corrector.js';
import { pseudoSolve, wholeStep } from '../newton/newton-step.js';
import { LimitedMemoryModel } from '../secant/limited-memory.js';
import type { Prices } from './prices.js';

/** The digits that a Newton step gains, on average over a solve from a prediction. */
const NEWTON_DIGITS: number = 4;
/** The share of ‖F‖ that a step with the last point's factorization usually leaves. */
const USUAL_CONTRACTION: number = 0.05;
/** A step that leaves more is barely converging, whatever it costs. */
const WORST_CONTRACTION: number = 0.5;
/** Broyden's updates double the solves, so they begin only where the chord method leaves more than this share. */
const WORTH_UPDATING: number = 0.1;
/** The most steps in one solve with one factorization. */
const MOST_REUSES: number = 15;
/** A step with a factorization at hand, before any has been counted: a solve, its check and a residual. */
const REUSE_PRODUCTS: number = 3;

/**
 * Steps by a factorization. The one at hand, which on a path is usually that of the last tangent, serves for as long
 * as it gains more digits for each flop than a new one would: first as it is, and then with Broyden's updates.
 */
export class DirectSteps {
  method: 'newton' | 'chord' | 'broyden' = 'newton';
  private kept: StoredJacobian | undefined = undefined;
  private reuses: number = 0;
  /** The share of ‖F‖ that the next step with `kept` is expected to leave. */
  private contraction: number = USUAL_CONTRACTION;
  /** The flops of the latest step of each kind. */
  private newtonFlops: number;
  private chordFlops: number;
  private readonly secant: LimitedMemoryModel;
  private readonly lastX: Float64Array;
  private readonly lastResidual: Float64Array;

  constructor(
    private readonly problem: CorrectorProblem,
    { product, factorization }: Prices,
  ) {
    this.chordFlops = REUSE_PRODUCTS * product;
    this.newtonFlops = this.chordFlops + factorization;
    this.secant = new LimitedMemoryModel(problem, MOST_REUSES);
    this.lastX = new Float64Array(problem.variables);
    this.lastResidual = new Float64Array(problem.equations);
  }

  restart(continuing: boolean): void {
    if (!continuing) this.kept = undefined;
    this.beginReuse();
  }

  /** With `mayReuse` false, this is Newton's method. */
  propose(at: Iterate, mayReuse: boolean): Proposal {
    const { kept } = this;
    return mayReuse && kept?.factorized && this.worthReusing() && this.reuse(at, kept) ? 'evaluated' : this.renew(at);
  }

  private beginReuse(): void {
    this.reuses = 0;
    this.contraction = USUAL_CONTRACTION;
  }

  private get updating(): boolean {
    return this.reuses > 0 && (this.method === 'broyden' || this.contraction > WORTH_UPDATING);
  }

  private worthReusing(): boolean {
    if (this.reuses >= MOST_REUSES || this.contraction > WORST_CONTRACTION) return false;
    const flops = this.updating ? 2 * this.chordFlops : this.chordFlops;
    return -Math.log10(this.contraction) / flops > NEWTON_DIGITS / this.newtonFlops;
  }

  /** Returns whether ‖F‖ fell. */
  private reuse(at: Iterate, kept: StoredJacobian): boolean {
    const { secant, lastX, lastResidual, updating } = this;
    const { cost } = this.problem;
    const before = cost.flops;
    if (updating) {
      addScaled(at.x, -1, lastX, lastX);
      addScaled(at.residual, -1, lastResidual, lastResidual);
      if (!secant.update(lastX, lastResidual)) return false;
    } else secant.beginWith(kept);
    if (!secant.solve(at.residual, at.next)) return false;
    lastX.set(at.x);
    lastResidual.set(at.residual);
    wholeStep(at);
    this.contraction = at.evaluateNext() / at.norm;
    this.method = updating ? 'broyden' : 'chord';
    this.reuses++;
    if (!updating) this.chordFlops = cost.flops - before;
    return this.contraction < 1;
  }

  private renew(at: Iterate): Proposal {
    const { cost } = this.problem;
    const before = cost.flops;
    this.kept = at.jacobian() as StoredJacobian;
    this.method = 'newton';
    this.beginReuse();
    if (!pseudoSolve(this.kept, at.residual, at.next)) return 'singular';
    wholeStep(at);
    at.evaluateNext();
    // A Jacobian that was evaluated before this step has made it look too cheap.
    this.newtonFlops = Math.max(this.newtonFlops, cost.flops - before);
    return 'evaluated';
  }
}

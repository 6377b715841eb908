import { addScaled, allFinite } from '../../linalg/vector.js';
import type { CorrectorProblem, CorrectorRun, Effort, Iterate, Proposal } from '../corrector.js';
import { wholeStep } from '../newton/newton-step.js';
import type { SecantModel } from './secant-model.js';

/** A matrix from earlier on the path is stale once a step multiplies ‖F‖ by more than this. */
const STALE: number = 0.5;
/** Iterations without a new least ‖F‖, after which any matrix gives way to the Jacobian. */
const PATIENCE: number = 10;
const FROM_JACOBIAN: Effort = { typical: 16, limit: 60 };
/** The identity takes up to 2n iterations to learn even a linear system. */
const FROM_IDENTITY: Effort = { typical: 60, limit: 600 };

/** Broyden's iteration, and the rules for when its matrix is begun afresh. */
export class BroydenRun implements CorrectorRun {
  readonly effort: Effort;
  /** The iterate before this one and its residual, until `learn` turns them into differences. */
  private readonly lastX: Float64Array;
  private readonly lastResidual: Float64Array;
  private usable: boolean = false;
  private carried: boolean = false;
  private moved: boolean = false;
  private bestNorm: number = Infinity;
  private sinceBest: number = 0;

  constructor(
    private readonly model: SecantModel,
    private readonly fromJacobian: boolean,
    { variables, equations }: CorrectorProblem,
  ) {
    this.effort = fromJacobian ? FROM_JACOBIAN : FROM_IDENTITY;
    this.lastX = new Float64Array(variables);
    this.lastResidual = new Float64Array(equations);
  }

  restart(continuing: boolean): void {
    this.usable &&= continuing && this.model.lasting;
    // A matrix that has learned anything is better than the identity, so only a Jacobian replaces a stale one.
    this.carried = this.fromJacobian;
    this.moved = false;
    this.bestNorm = Infinity;
  }

  propose(at: Iterate): Proposal {
    this.usable &&= this.progressing(at.norm) && (!this.moved || this.learn(at));
    this.lastX.set(at.x);
    this.lastResidual.set(at.residual);
    this.moved = true;
    if (this.usable && this.step(at)) {
      if (!this.carried) return 'moved';
      const contraction = at.evaluateNext() / at.norm;
      this.usable = contraction <= STALE;
      if (contraction < 1) return 'evaluated';
    }
    this.carried = false;
    this.bestNorm = at.norm;
    this.sinceBest = 0;
    this.usable = this.model.reset(this.fromJacobian ? at.jacobian() : undefined);
    return this.usable && this.step(at) ? 'moved' : 'singular';
  }

  private step(at: Iterate): boolean {
    return this.model.solve(at.residual, at.next) && allFinite(at.next) && wholeStep(at) === 'moved';
  }

  /** From the step that was really taken, which the loop may have shortened. */
  private learn(at: Iterate): boolean {
    const { lastX: s, lastResidual: y } = this;
    addScaled(at.x, -1, s, s);
    addScaled(at.residual, -1, y, y);
    return this.model.update(s, y);
  }

  private progressing(norm: number): boolean {
    this.sinceBest = norm < this.bestNorm ? 0 : this.sinceBest + 1;
    this.bestNorm = Math.min(this.bestNorm, norm);
    return !this.fromJacobian || this.sinceBest < PATIENCE;
  }
}

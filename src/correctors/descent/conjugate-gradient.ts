import { checkOptions } from '../../core/arguments.js';
import { addScaled, norm } from '../../linalg/vector.js';
import { type Corrector, type CorrectorProblem, DESCENT_EFFORT, type Effort, type Proposal } from '../corrector.js';
import { LineSearch } from '../line-search.js';
import { type DescentMethod, type DescentOptions, descentCorrector } from './descent-run.js';
import type { DescentIterate, DescentJacobian } from './scaled-iterate.js';

/** The linear model has served its turn once F differs from it by this share of what it leaves. */
const MISMATCH: number = 0.5;
/** Where it leaves a residual for good, as in a fit, it has done so once its gradient has shrunk to this share. */
const FIT_SOLVED: number = 1e-4;
/** The same for a square system, whose gradient shrinks by its condition number before its residual does. */
const SYSTEM_SOLVED: number = 1e-12;
/** n steps solve a linear system in exact arithmetic. Rounding and a few new models take some times that. */
const TYPICAL_PER_UNKNOWN: number = 10;

/**
 * Conjugate gradients on ‖F‖²: descent whose iterations grow with the condition number of J, not with its square. It
 * needs only products with J and Jᵀ, and keeps a Jacobian for as long as that predicts F.
 * @example
 * trackPath(H, x0, { corrector: conjugateGradient() });
 */
export function conjugateGradient(options: DescentOptions = {}): Corrector {
  checkOptions('conjugateGradient', options, ['scaled']);
  return descentCorrector('conjugateGradient', options, (problem) => new ConjugateGradient(problem));
}

/** CGLS (Hestenes and Stiefel 1952, section 10) on a linear model of F, restarted with each new model. */
class ConjugateGradient implements DescentMethod {
  readonly effort: Effort;
  readonly superlinear: boolean = true;
  private jacobian: DescentJacobian | undefined = undefined;
  private readonly search: LineSearch;
  /** The model's residual at the present iterate. */
  private readonly predicted: Float64Array;
  private readonly image: Float64Array;
  private readonly gradient: Float64Array;
  /** ‖F‖ and the gradient's norm where the model was made, and the latter at the last step. */
  private firstNorm: number = 0;
  private firstSlope: number = 0;
  private slope: number = 0;

  constructor(private readonly problem: CorrectorProblem) {
    const { variables, equations, cost } = problem;
    const typical = Math.max(DESCENT_EFFORT.typical, TYPICAL_PER_UNKNOWN * variables);
    this.effort = { typical: Math.min(typical, DESCENT_EFFORT.limit), limit: DESCENT_EFFORT.limit };
    this.search = new LineSearch(variables, cost);
    this.gradient = new Float64Array(variables);
    this.predicted = new Float64Array(equations);
    this.image = new Float64Array(equations);
  }

  restart(): void {
    this.jacobian = undefined;
  }

  propose(at: DescentIterate): Proposal {
    if (this.jacobian && this.modelHolds(at) && this.conjugateStep(at, this.jacobian)) return 'evaluated';
    return this.firstStep(at);
  }

  private modelHolds(at: DescentIterate): boolean {
    const { predicted, image } = this;
    addScaled(at.residual, -1, predicted, image);
    this.problem.cost.flops += 5 * image.length;
    return norm(image) <= MISMATCH * norm(predicted);
  }

  /** Returns false if the model has no more to give, or leads to where ‖F‖ is higher than where it was made. */
  private conjugateStep(at: DescentIterate, jacobian: DescentJacobian): boolean {
    const { gradient, search, slope: before } = this;
    jacobian.applyTranspose(this.predicted, gradient);
    this.slope = norm(gradient);
    const solved = this.predicted.length > gradient.length ? FIT_SOLVED : SYSTEM_SOLVED;
    if (!(this.slope > solved * this.firstSlope)) return false;
    addScaled(gradient, (this.slope / before) ** 2, search.direction, search.direction);
    const length = this.advanceModel(jacobian);
    return search.moves(at, length) && search.valueAt(at, length) < (this.firstNorm / at.norm) ** 2;
  }

  /** A step of gradient descent from a new model, halved until ‖F‖ falls. */
  private firstStep(at: DescentIterate): Proposal {
    const { search, predicted } = this;
    const jacobian = at.jacobian();
    predicted.set(at.residual);
    jacobian.applyTranspose(predicted, search.direction);
    this.firstNorm = at.norm;
    this.firstSlope = this.slope = norm(search.direction);
    const length = this.advanceModel(jacobian);
    const taken = Number.isFinite(length) ? search.firstFall(at, length) : 0;
    this.jacobian = taken === length ? jacobian : undefined;
    return taken > 0 ? 'evaluated' : 'stationary';
  }

  /** Moves the model to its least residual along the direction. Returns the multiple of the direction that this takes. */
  private advanceModel(jacobian: DescentJacobian): number {
    const { image, predicted } = this;
    jacobian.apply(this.search.direction, image);
    const length = (this.slope / norm(image)) ** 2;
    addScaled(predicted, -length, image, predicted);
    this.problem.cost.flops += 4 * (image.length + this.gradient.length);
    return length;
  }
}

import type { StepController } from '../../control/controller.js';
import { StepControl } from '../../control/step-control.js';
import { addScaled, dot, maxNorm, norm } from '../../linalg/vector.js';
import {
  type CorrectorProblem,
  type CorrectorRun,
  DESCENT_EFFORT,
  type Effort,
  type Iterate,
  type Proposal,
} from '../corrector.js';
import { requestOf } from '../loop/termination.js';
import { type FlowHessian, ThetaScheme } from './theta-scheme.js';

export interface FlowSettings {
  readonly theta: number;
  readonly step: StepController;
  readonly hessian: FlowHessian;
  /** Damp each unknown in proportion to the norm of its column; or, if `'relative'`, its relative change. */
  readonly scaled: boolean | 'relative';
}

/** The first damping 1/h as a share of the largest diagonal entry of JᵀJ (Madsen, Nielsen and Tingleff, 2004). */
const FIRST_DAMPING: number = 1e-3;
/** A relative fall in ‖F‖² below this is lost in rounding. */
const UNMEASURABLE: number = 1e-13;
/** With damping below this share of JᵀJ along the step, the step is Gauss–Newton's and h need grow no further. */
const UNDAMPED: number = 1e-8;
/** How far h may grow on no evidence. Beyond that, rounding would drive x along the null space of J. */
const TRUSTED_GROWTH: number = 1e6;
/** The ratio between the last-resort values of h, and their range: the square of 10²⁸ between two units. */
const UNDAMPING: number = 1e4;
const MAX_UNDAMPING: number = 1e56;
/** Newton's method is taken to be converging where each step is below this share of the last. */
const CONTRACTION: number = 0.25;
/** From a prediction, more iterations than this show that units, not distance, keep the damping up. */
const NEAR_ITERATIONS: number = 3;
const MAX_ATTEMPTS: number = 60;
/** The scale of an unknown whose column has always been 0. Any column that comes later outweighs it. */
const NO_SCALE: number = 1e-100;
const SIZE_KEPT: number = 0.9;
const DAMPED_EFFORT: Effort = { typical: 10, limit: 100 };
const FIXED_TIME_EFFORT: Effort = { typical: 50, limit: 5000 };

/**
 * The gradient flow as a corrector: one θ-step an iteration, with h from the step-control core. Under an adaptive
 * controller the error is how far the fall in ‖F‖² misses the linear model's, which makes it Levenberg–Marquardt.
 */
export class FlowRun implements CorrectorRun {
  readonly effort: Effort;
  private readonly scheme: ThetaScheme;
  private readonly step: Float64Array;
  private readonly image: Float64Array;
  private readonly scale: Float64Array | undefined;
  private control: StepControl | undefined;
  private trustedTime: number = 0;
  private lastLength: number = Infinity;
  private count: number = 0;
  private undamped: boolean = false;

  constructor(
    private readonly settings: FlowSettings,
    { variables, equations, cost }: CorrectorProblem,
  ) {
    const { theta, step, hessian, scaled } = settings;
    const implicit = step.adaptive && theta === 1 ? DAMPED_EFFORT : FIXED_TIME_EFFORT;
    this.effort = theta < 0.5 ? DESCENT_EFFORT : implicit;
    this.scheme = new ThetaScheme(theta, hessian, variables, equations, cost);
    this.step = new Float64Array(variables);
    this.image = new Float64Array(equations);
    this.scale = scaled ? new Float64Array(variables) : undefined;
  }

  restart(continuing: boolean): void {
    this.scheme.forget();
    this.undamped &&= continuing;
    this.count = 0;
    this.lastLength = Infinity;
    this.scale?.fill(0);
    if (!continuing) this.control = undefined;
  }

  propose(at: Iterate): Proposal {
    const lingering = ++this.count > NEAR_ITERATIONS && this.effort === DAMPED_EFFORT && requestOf(at).impatient;
    if ((this.undamped || lingering) && this.newtonContracts(at)) return 'evaluated';
    if (this.scale) this.rescale(at, this.scale);
    if (!this.control) {
      const first = this.firstTime(at);
      this.trustedTime = TRUSTED_GROWTH * first;
      this.control = this.startControl(first);
    }
    const { control, scheme, step } = this;
    if (control.adaptive) {
      const h = control.propose(at.norm);
      const proposal = this.search(at, control);
      if (proposal !== 'stationary' && !isSame(at.next, at.x)) return proposal;
      // The failed search has driven h down to nothing, which the next solve along a path must not inherit.
      this.control = undefined;
      if (this.settings.theta < 1) return 'stationary';
      const lessDamped = this.reduceDamping(at, h);
      return lessDamped === 'stationary' && this.newtonContracts(at) ? 'evaluated' : lessDamped;
    }
    if (!scheme.step(at, control.propose(at.norm), step, this.scale)) return 'singular';
    control.review(0, 1);
    scheme.remember(at, step);
    addScaled(at.x, 1, step, at.next);
    return 'moved';
  }

  private search(at: Iterate, control: StepControl): Proposal {
    const { scheme, step, image } = this;
    let rejected = false;
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const h = control.propose(at.norm);
      if (!scheme.step(at, h, step, this.scale)) {
        control.fail();
        rejected = true;
        continue;
      }
      at.jacobian().apply(step, image);
      const length = this.scaledLength(step);
      if (length === 0) return 'stationary';
      // Relative to ‖F‖², the linear model promises a fall of 2·slope − square.
      const square = (norm(image) / at.norm) ** 2;
      const slope = -dot(at.residual, image) / at.norm / at.norm;
      const promised = 2 * slope - square;
      const dampingShare = (length / at.norm) ** 2 / h / square;
      const flat = Math.abs(promised) < UNMEASURABLE;
      const lostInX = norm(step) < UNMEASURABLE * norm(at.x);
      const overdamped = dampingShare > 1 && ((flat && h < this.trustedTime) || lostInX);
      if (overdamped && !rejected && this.settings.theta === 1) {
        // Too heavily damped to tell anything: ask for a longer step.
        control.review(0, 1);
        continue;
      }
      addScaled(at.x, 1, step, at.next);
      const fall = 1 - (at.evaluateNext() / at.norm) ** 2;
      // Where ‖F‖ can no longer tell better from worse, steps that keep shrinking still sharpen a minimum.
      if (flat) return fall > -UNMEASURABLE && length < 0.9 * this.lastLength ? this.take(at, length) : 'stationary';
      let error = promised > 0 ? Math.max(1 - fall / promised, 0) : Infinity;
      // With θ < 1 a long step overshoots even a linear problem's root, by square/slope.
      if (this.settings.theta < 1) error = Math.max(error, square / slope / 2);
      if (dampingShare < UNDAMPED) error = Math.max(error, 0.5);
      if (!(fall > UNMEASURABLE / 10)) control.fail();
      else if (control.review(error, 1)) return this.take(at, length);
      if (control.exhausted) break;
      rejected = true;
    }
    return 'stationary';
  }

  /**
   * Before giving up, tries ever less damping. Where unknowns differ widely in scale, the damping that suits one
   * freezes another, and rounding hides that from the search.
   */
  private reduceDamping(at: Iterate, from: number): Proposal {
    const { scheme, step } = this;
    let before = 0;
    for (let h = from * UNDAMPING; h < Math.min(from * MAX_UNDAMPING, 1e300); h *= UNDAMPING) {
      if (!scheme.step(at, h, step, this.scale)) break;
      const length = this.scaledLength(step);
      if (length === before) continue;
      before = length;
      addScaled(at.x, 1, step, at.next);
      const fall = 1 - (at.evaluateNext() / at.norm) ** 2;
      if (fall > UNDAMPING * UNMEASURABLE) {
        this.control = this.startControl(h);
        return this.take(at, length);
      }
      if (!(fall > -1)) break;
    }
    return 'stationary';
  }

  /**
   * Rounding in a large equation can hide the others from ‖F‖. Newton's step is then judged in the unknowns, by
   * Deuflhard's natural monotonicity test: the step after it, by the same Jacobian, must be far shorter.
   */
  private newtonContracts(at: Iterate): boolean {
    const { step, image: following } = this;
    const jacobian = at.jacobian();
    this.undamped = false;
    if (!jacobian.solve(at.residual, step)) return false;
    addScaled(at.x, -1, step, at.next);
    if (!Number.isFinite(at.evaluateNext()) || !jacobian.solve(at.nextResidual, following)) return false;
    let [first, second] = [0, 0];
    for (let j = 0; j < step.length; j++) {
      const size = Math.max(Math.abs(at.x[j]), Math.abs(step[j])) || Infinity;
      first = Math.max(first, Math.abs(step[j]) / size);
      second = Math.max(second, Math.abs(following[j]) / size);
    }
    this.undamped = second < CONTRACTION * first;
    return this.undamped;
  }

  private take(at: Iterate, length: number): Proposal {
    this.scheme.remember(at, this.step);
    this.lastLength = length;
    return 'evaluated';
  }

  private scaledLength(step: Float64Array): number {
    const { scale } = this;
    if (!scale) return norm(step);
    let squares = 0;
    for (let j = 0; j < step.length; j++) squares += (scale[j] * step[j]) ** 2;
    return Math.sqrt(squares);
  }

  private rescale(at: Iterate, scale: Float64Array): void {
    const { step: columns } = this;
    at.jacobian().columnNorms(columns);
    for (let j = 0; j < scale.length; j++) {
      if (this.settings.scaled === 'relative') {
        // An unknown at 0 takes the size at which it would matter, and one passing through 0 keeps some of its own.
        const size = Math.max(Math.abs(at.x[j]), scale[j] && SIZE_KEPT / scale[j]) || at.norm / columns[j];
        scale[j] = size < Infinity ? 1 / size : 1;
      } else {
        // Moré's rule (1978): the largest norm that the column has had.
        scale[j] = Math.max(scale[j], columns[j]) || NO_SCALE;
      }
    }
  }

  private firstTime(at: Iterate): number {
    const { step: controller, theta, scaled } = this.settings;
    const { step: columns, scale } = this;
    let largest = 1;
    if (controller.adaptive && scaled !== true) {
      at.jacobian().columnNorms(columns);
      if (scale) for (let j = 0; j < scale.length; j++) columns[j] /= scale[j];
      largest = maxNorm(columns) || 1;
    }
    return 1 / ((theta === 1 ? FIRST_DAMPING : 1) * largest * largest) || 1e-300;
  }

  private startControl(initial: number): StepControl {
    return new StepControl(this.settings.step, { initial, min: 1e-300, max: 1e300, growth: 10 });
  }
}

function isSame(a: Float64Array, b: Float64Array): boolean {
  for (let j = 0; j < a.length; j++) if (a[j] !== b[j]) return false;
  return true;
}

import type { StepController } from '../../control/controller.js';
import { StepControl } from '../../control/step-control.js';
import {
  type Corrector,
  type CorrectorRun,
  DESCENT_EFFORT,
  type Effort,
  type Iterate,
  type Proposal,
} from '../../correctors/corrector.js';
import { type FlowHessian, ThetaScheme } from '../../correctors/flow/theta-scheme.js';
import { Iteration } from '../../correctors/loop/iteration.js';
import { residualBelow, type SolveRequest } from '../../correctors/loop/termination.js';
import { addScaled, maxNorm, norm } from '../../linalg/vector.js';
import type { Equations } from '../../systems/equations.js';
import type { RejectReason } from '../events.js';

export interface IntegratorSettings {
  readonly theta: number;
  readonly hessian: FlowHessian;
  readonly step: StepController;
  readonly accuracy: number;
  readonly from: number;
  readonly to: number;
}

/** A step's error may be this share of its own length, so that the flow keeps closing in however small it has become. */
const SHARE_OF_STEP: number = 0.1;
/** An unknown is measured against at least this share of the largest. */
const SIZE_FLOOR: number = 1e-3;
/** A midpoint is evaluated by a solve of no iterations. */
const JUST_EVALUATE: SolveRequest = { termination: residualBelow(0), maxIterations: 0, impatient: true };

/**
 * The gradient flow in true time, as a corrector of the shared loop: each proposal is one accepted step. Under an
 * adaptive controller a step is taken whole and in two halves, and their difference is its error.
 */
export class FlowIntegrator implements CorrectorRun {
  readonly effort: Effort = DESCENT_EFFORT;
  /** The time at the latest proposal, and the length of the step to it. */
  t: number;
  dt: number = 0;
  /** The attempts rejected on the way to the latest proposal. */
  readonly rejections: { dt: number; reason: RejectReason }[] = [];
  private control: StepControl | undefined;
  private midpoint: Iteration | undefined;
  private readonly scheme: ThetaScheme;
  private readonly whole: Float64Array;
  private readonly half: Float64Array;
  private readonly size: Float64Array;

  constructor(
    private readonly equations: Equations,
    private readonly settings: IntegratorSettings,
  ) {
    const { variables: n, equations: m, cost } = equations;
    this.t = settings.from;
    this.scheme = new ThetaScheme(settings.theta, settings.hessian, n, m, cost);
    this.whole = new Float64Array(n);
    this.half = new Float64Array(n);
    this.size = new Float64Array(n);
  }

  get corrector(): Corrector {
    return { name: 'flow', factorizes: this.settings.theta > 0, start: (): CorrectorRun => this };
  }

  propose(at: Iterate): Proposal {
    this.control ??= this.startControl(at);
    const { control, settings } = this;
    this.rejections.length = 0;
    do {
      const h = control.propose(at.norm, settings.to - this.t);
      let reason = this.attempt(at, h, control.adaptive);
      if (reason) control.fail();
      else if (control.review(control.adaptive ? this.error(at) : 0, settings.theta === 0.5 ? 3 : 2)) {
        addScaled(at.next, -1, at.x, this.whole);
        if (control.adaptive && this.hasSettled(at)) return 'stationary';
        this.scheme.remember(at, this.whole);
        this.dt = h;
        this.t = control.lands ? settings.to : this.t + h;
        return 'evaluated';
      } else reason = 'error';
      this.rejections.push({ dt: h, reason });
    } while (!control.exhausted && this.t + this.rejections[this.rejections.length - 1].dt > this.t);
    return 'stationary';
  }

  /** On the way to a minimum at 0, x would go on shrinking long after F has ceased to change. */
  private hasSettled({ residual, nextResidual }: Iterate): boolean {
    const { whole: step, size } = this;
    return (
      step.every((move, j) => Math.abs(move) <= Number.EPSILON * size[j]) &&
      residual.every((value, i) => value === nextResidual[i])
    );
  }

  /** Puts the step's end in `at.next`, and with `twice` its single-step rival in `whole`. */
  private attempt(at: Iterate, h: number, twice: boolean): RejectReason | undefined {
    const { scheme, whole, half } = this;
    if (!scheme.step(at, h, whole)) return 'singular';
    addScaled(at.x, 1, whole, at.next);
    if (twice) {
      this.midpoint ??= new Iteration(this.equations.twin(), this.corrector);
      if (!scheme.step(at, h / 2, half)) return 'singular';
      addScaled(at.x, 1, half, at.next);
      if (this.midpoint.solve(at.next, JUST_EVALUATE) === 'non-finite') return 'non-finite';
      if (!scheme.step(this.midpoint, h / 2, half)) return 'singular';
      addScaled(at.next, 1, half, at.next);
    }
    return Number.isFinite(at.evaluateNext()) ? undefined : 'non-finite';
  }

  private error({ x, next }: Iterate): number {
    const { whole, half: difference, size } = this;
    for (let j = 0; j < x.length; j++) {
      difference[j] = next[j] - x[j] - whole[j];
      size[j] = Math.max(size[j], Math.abs(x[j]));
    }
    const floor = SIZE_FLOOR * Math.max(maxNorm(size), maxNorm(next));
    let worst = 0;
    for (let j = 0; j < x.length; j++)
      worst = Math.max(worst, Math.abs(difference[j]) / Math.max(size[j], Math.abs(next[j]), floor));
    const beyondRounding = Math.max(norm(difference) - 4 * Number.EPSILON * norm(x), 0);
    return Math.max(worst / this.settings.accuracy || 0, beyondRounding / (SHARE_OF_STEP * norm(whole)) || 0);
  }

  /** The flow's fastest rate is about the largest diagonal entry of JᵀJ. */
  private startControl(at: Iterate): StepControl {
    at.jacobian().columnNorms(this.whole);
    const initial = Math.min(0.01 / maxNorm(this.whole) ** 2, 1e100) || 1;
    return new StepControl(this.settings.step, { initial, min: 1e-30 * Math.min(initial, 1), max: 1e300, growth: 4 });
  }
}

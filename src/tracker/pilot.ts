import { adaptiveStep } from '../control/adaptive-step.js';
import type { StepController, StepDefaults } from '../control/controller.js';
import { StepControl } from '../control/step-control.js';
import { addScaled, maxNorm, norm, scaleInto } from '../linalg/vector.js';
import type { Run } from './run.js';
import { depart } from './scale/departure.js';
import { FIRST_STEP } from './scale/sizing.js';

/** Step sizes as shares of the range of t. */
const SIZES: StepDefaults = { initial: FIRST_STEP, min: 1e-13, max: 0.1, growth: 2 };
/** By parameter, arclength takes over where t's share of the path falls to `STEEP` times the usual, until `LEVEL`. */
const STEEP: number = 0.01;
const LEVEL: number = 0.05;
/** The path runs to infinity if x grows for `ESCAPE_STEPS` steps while t moves less than this, for its length. */
const T_AT_REST: number = 1e-11;
/** The same once the error of tangents from differences or Krylov solves shows, and would soon pass for a fold. */
const T_ROUGHLY_AT_REST: number = 1e-7;
/** The same for a path that no step can follow any further. */
const T_SLOWING: number = 1e-4;
const ESCAPE_STEPS: number = 10;
/** A step with less error than this could have been longer. */
const EASY: number = 0.3;
/** How far beyond a corner its other side is looked at, in scaled units. */
const ROUND_CORNER: number = 1e-6;

/** Chooses the frame and the step control for each stretch of a path, and notices a path that is leaving for infinity. */
export class Pilot {
  control: StepControl;
  /** Whether x grew in the last step while t all but stood still. */
  escaping: boolean = false;
  /** The run's own control, while a steep stretch of a run by parameter is followed by arclength. */
  private suspended: StepControl | undefined = undefined;
  private escapeSteps: number = 0;
  private roughEscapeSteps: number = 0;
  /** How far the steps by parameter have come, in t and along the path. */
  private spanInT: number = 0;
  private spanAlong: number = 0;
  /** The step counts at the last detour and the last corner: neither is tried twice from one point. */
  private detourAt: number = -1;
  private cornerAt: number = -1;

  constructor(private readonly run: Run) {
    this.control = this.startControl(run.workspace.settings.step, run.course.by === 'parameter' ? run.range : 1);
  }

  /** Looks at a new point that has a tangent. Returns whether the path has gone to infinity. */
  watch(grew: boolean, struggling: boolean, error: number): boolean {
    const { workspace, range, course } = this.run;
    const { history, ruler, byParameter, evaluator, settings } = workspace;
    const { here, last, frame } = history;
    const shareOfT = this.shareOfT();
    const motion = (shareOfT * ruler.range) / Math.max(ruler.range, Math.abs(here.t));
    const sharp = evaluator.exactJacobian && settings.corrector.factorizes;
    this.escaping = grew && motion < T_SLOWING;
    this.escapeSteps = grew && motion < T_AT_REST ? this.escapeSteps + 1 : 0;
    this.roughEscapeSteps = grew && !sharp && motion < T_ROUGHLY_AT_REST ? this.roughEscapeSteps + 1 : 0;
    if (this.roughEscapeSteps >= ESCAPE_STEPS && !this.driftIsReal()) return true;
    if (this.escapeSteps >= ESCAPE_STEPS || ruler.range > 1e15 * range || maxNorm(here.x) > 1e150) return true;
    if (frame === byParameter) {
      if (shareOfT < STEEP * this.usualShare && (struggling || this.control.adaptive)) this.beginDetour();
      else {
        this.spanInT += Math.abs(here.t - last.t);
        this.spanAlong += Math.abs(here.t - last.t) / shareOfT;
      }
    } else if (!this.suspended) {
      // On a long easy run in t, its scale keeps up with the distance covered.
      if (error < EASY && shareOfT > 0.5)
        this.setRange(Math.max(ruler.range, Math.min(1.2 * ruler.range, Math.abs(here.t - course.from))));
    } else if (shareOfT > LEVEL * this.usualShare) {
      this.control = this.suspended;
      this.suspended = undefined;
      history.frame = byParameter;
    }
    return false;
  }

  /**
   * By arclength, `to` may be far beyond anything of interest, which would squash the path along t. So a first step
   * that fails takes the scale of t down, in place of its own size.
   */
  reconsiderRange(): void {
    const { workspace, course, recorder, range } = this.run;
    if (course.by !== 'arclength' || course.scale || recorder.steps > 0 || !this.control.adaptive) return;
    if (this.shareOfT() < 0.5 || workspace.ruler.range < 1e-12 * range) return;
    this.setRange(workspace.ruler.range / 4);
    this.control = this.startControl(workspace.settings.step, 1);
  }

  /** Only arclength can tell a fold from a pole, or from a stretch that is merely steep. Returns whether it can be tried. */
  beginDetour(): boolean {
    const { workspace, recorder, course } = this.run;
    const { history, evaluator } = workspace;
    if (evaluator.complex || !workspace.curve || this.detourAt === recorder.steps) return false;
    if (!this.run.measured || history.here.tangentKind === 'none') {
      this.run.measured = true;
      depart(workspace, history.here, course.x);
    }
    if (history.here.tangentKind === 'guessed') return false;
    this.detourAt = recorder.steps;
    this.suspended = this.control;
    this.control = this.startControl(adaptiveStep(), 1);
    history.frame = workspace.byArclength;
    return true;
  }

  /**
   * At a kink of `abs`, `min` or `max` the path turns all at once, perhaps right back. Its new direction is the
   * tangent just beyond, in whichever sense keeps H nearer to 0. Returns whether there is such a corner.
   */
  turnCorner(): boolean {
    const { workspace, recorder, course } = this.run;
    const { history, ruler, evaluator, settings, byArclength } = workspace;
    const { here, trial: beyond } = history;
    if (this.cornerAt === recorder.steps) return false;
    this.cornerAt = recorder.steps;
    const residualAlong = (direction: Float64Array, sense: number): number => {
      addScaled(here.y, (sense * ROUND_CORNER) / ruler.length(direction), direction, beyond.y);
      beyond.moved();
      evaluator.residual(beyond.x, beyond.t, beyond.residual);
      return norm(beyond.residual);
    };
    const straightOn = residualAlong(here.tangent, 1);
    byArclength.aimAnywhere();
    if (!byArclength.findTangent(beyond)) return false;
    // The same line, travelled backwards, is what lies beyond a break in the path.
    const cosine =
      ruler.inner(here.tangent, beyond.tangent) / ruler.length(here.tangent) / ruler.length(beyond.tangent);
    if (Math.abs(cosine) > 1 - 1e-10) return false;
    const [forwards, backwards] = [1, -1].map((sense) => residualAlong(beyond.tangent, sense));
    if (!(Math.min(forwards, backwards) < 0.01 * Math.min(straightOn, Math.max(forwards, backwards)))) return false;
    scaleInto(forwards < backwards ? 1 : -1, beyond.tangent, here.tangent);
    here.tangentKind = 'estimated';
    here.orientation = 0;
    history.hasLast = false;
    this.control = this.startControl(course.by === 'arclength' ? settings.step : adaptiveStep(), 1);
    return true;
  }

  /** Whether t changed in the last step about as the tangents at its ends say. */
  private driftIsReal(): boolean {
    const { here, last, frame, behind } = this.run.workspace.history;
    const first = frame.rise(last, behind);
    const second = frame.rise(here, behind);
    return Math.abs(here.t - last.t - (first + second) / 2) < 0.1 * Math.max(Math.abs(first), Math.abs(second));
  }

  /** How much of the tangent's length is t. */
  private shareOfT(): number {
    const { history, ruler } = this.run.workspace;
    return Math.abs(history.here.drift) / ruler.range / ruler.length(history.here.tangent);
  }

  /** The same for the path so far. */
  private get usualShare(): number {
    return this.spanInT / this.spanAlong || 1;
  }

  private setRange(range: number): void {
    const { ruler, resolution } = this.run.workspace;
    ruler.range = range;
    resolution.scale = Math.min(range, this.run.range);
  }

  private startControl(controller: StepController, unit: number): StepControl {
    const { course, range } = this.run;
    // A step must be able to change t at all.
    const min = Math.max(SIZES.min, (8 * Number.EPSILON * Math.abs(course.from)) / range) * unit;
    return new StepControl(controller, {
      initial: SIZES.initial * unit,
      min,
      max: SIZES.max * unit,
      growth: SIZES.growth,
    });
  }
}

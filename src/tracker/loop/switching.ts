import { adaptiveStep } from '../../control/adaptive-step.js';
import type { StepController } from '../../control/controller.js';
import { StepControl } from '../../control/step-control.js';
import type { Parametrization } from '../geometry/parametrization.js';
import type { Run } from './run.js';
import * as tuning from './tuning.js';

/**
 * Owns the present parametrization and its step control. A run by parameter makes a detour by arclength where the path
 * is steep, since only arclength can tell a fold from a pole. A run by arclength keeps the scale of t in step with the path.
 */
export class Switching {
  parametrization: Parametrization;
  control: StepControl;
  /** The run's own control, during a detour. */
  private suspended: StepControl | undefined = undefined;
  /** How far the steps by parameter have come, in t and along the path. */
  private spanInT: number = 0;
  private spanAlong: number = 0;
  /** The step count at the last detour: none is tried twice from one point. */
  private detourAt: number = -1;
  private level: number = tuning.LEVEL;

  constructor(
    private readonly run: Run,
    first: Parametrization,
  ) {
    const byParameter = run.request.by === 'parameter';
    this.parametrization = first;
    this.control = this.startControl(run.settings.step, byParameter ? run.range : 1);
    if (byParameter && !first.fixesT) this.beginDetour();
  }

  /** How much of the latest tangent's length is t. */
  get shareOfT(): number {
    const { here } = this.run.history;
    const { metric } = this.run.geometry;
    return Math.abs(here.tSlope) / metric.range / metric.length(here.tangent);
  }

  /** The same for the steps by parameter so far. */
  private get usualShare(): number {
    return this.spanInT / this.spanAlong || 1;
  }

  /** Looks at a new point. `struggling` says that a rejection came shortly before. */
  accepted(shareOfT: number, error: number, struggling: boolean): void {
    const { geometry, history, request } = this.run;
    const { here, last } = history;
    const { usualShare } = this;
    // A scale of t that was cut down at the start returns to the user's range as the path gets on.
    const covered = Math.min(this.run.range, Math.abs(here.t - request.from) / tuning.SIZES.max);
    if (request.by === 'parameter' && covered > geometry.metric.range) geometry.rescaleT(covered);
    if (this.parametrization.fixesT) {
      if (shareOfT < tuning.STEEP * usualShare && (struggling || this.control.adaptive)) this.beginDetour();
      else {
        this.spanInT += Math.abs(here.t - last.t);
        this.spanAlong += Math.abs(here.t - last.t) / shareOfT;
      }
    } else if (!this.suspended) {
      // On a long easy run in t, its scale keeps up with the distance covered.
      const { range } = geometry.metric;
      if (error < tuning.EASY && shareOfT > tuning.MOSTLY_T)
        geometry.rescaleT(Math.max(range, Math.min(tuning.RANGE_GROWTH * range, Math.abs(here.t - request.from))));
    } else if (shareOfT > this.level * usualShare) {
      this.control = this.suspended;
      this.suspended = undefined;
      this.parametrization = geometry.natural;
    }
  }

  /**
   * By arclength, `to` may be far beyond anything of interest, which would squash the path along t. So a first step
   * that fails takes the scale of t down, in place of its own size.
   */
  rejected(): void {
    const { geometry, request, recorder, range } = this.run;
    if (request.by !== 'arclength' || request.scale || recorder.steps > 0 || !this.control.adaptive) return;
    if (this.shareOfT < tuning.MOSTLY_T || geometry.metric.range < tuning.LEAST_RANGE * range) return;
    geometry.rescaleT(geometry.metric.range / tuning.RANGE_CUT);
    this.restartArclength();
  }

  /** For a corrector that is slow: the cause may be a fold, where only the equations by parameter are ill-conditioned. */
  detourIfSteep(): boolean {
    const steep =
      this.parametrization.fixesT && this.control.adaptive && this.shareOfT < tuning.STEEP_IF_SLOW * this.usualShare;
    return steep && this.beginDetour(tuning.LEVEL_IF_SLOW);
  }

  /** Returns whether a detour can be tried from here. It lasts until t has regained `level` times its usual share. */
  beginDetour(level: number = tuning.LEVEL): boolean {
    const { geometry, history, recorder, parts } = this.run;
    if (parts.detours === false || !geometry.curve || this.detourAt === recorder.steps) return false;
    if (!geometry.measured || history.here.tangentKind === 'none') geometry.measure(history.here);
    if (history.here.tangentKind === 'guessed') return false;
    this.detourAt = recorder.steps;
    this.level = level;
    this.suspended = this.control;
    this.parametrization = geometry.arclength;
    this.restartArclength();
    return true;
  }

  /** Sizes the steps by arclength as at a start. */
  restartArclength(): void {
    this.control = this.startControl(this.suspended ? adaptiveStep() : this.run.settings.step, 1);
  }

  private startControl(controller: StepController, unit: number): StepControl {
    const { request, range } = this.run;
    const { initial, min, max, growth } = tuning.SIZES;
    // A step must be able to change t at all.
    const least = Math.max(min, (8 * Number.EPSILON * Math.abs(request.from)) / range);
    return new StepControl(controller, { initial: initial * unit, min: least * unit, max: max * unit, growth });
  }
}

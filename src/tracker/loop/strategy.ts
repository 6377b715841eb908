import type { Work } from '../../core/work.js';
import { nonFiniteCause } from '../../correctors/loop/non-finite.js';
import type { Step } from '../acceptance/step-acceptance.js';
import { TINY_STEP } from '../acceptance/tuning.js';
import { type Detected, NOTHING } from '../detectors/detection.js';
import type { Finding } from '../detectors/detector.js';
import type { Ending } from '../endings.js';
import type { PathEvent, RejectReason } from '../events.js';
import type { Parametrization } from '../geometry/parametrization.js';
import type { Arrival } from './arrival.js';
import { turnCorner } from './corner.js';
import { DivergenceTest } from './divergence.js';
import type { Run } from './run.js';
import { Switching } from './switching.js';
import * as tuning from './tuning.js';

/** How an attempt to move t by `dt` came out. */
export interface Attempt {
  readonly dt: number;
  readonly rejection: RejectReason | undefined;
  readonly error: number;
  readonly findings: readonly Finding[];
}

/** Chooses each step, and what to do after it: how to recover from a failure, and when to give up. */
export class Strategy {
  private readonly step: Step;
  private readonly switching: Switching;
  private readonly divergence: DivergenceTest;
  /** The detectors' limit on the next step. */
  private limit: number = Infinity;
  /** How many more steps are to be careful ones. */
  private careful: number = 0;
  private tinySteps: number = 0;
  private slowAttempts: number = 0;
  private usualIterations: number = 0;
  private lastRejection: RejectReason = 'error';
  /** The step count at the last corner: none is tried twice from one point. */
  private cornerAt: number = -1;

  constructor(
    private readonly run: Run,
    first: Parametrization,
    private readonly arrival: Arrival,
  ) {
    this.step = { parametrization: first, size: 0, end: undefined, movable: true, scrutiny: 'full' };
    this.switching = new Switching(run, first);
    this.divergence = new DivergenceTest(run);
  }

  /** A path that sets out from a bound, or was corrected to beyond one, heading outwards, is over at once. */
  endingAtStart(): Ending | undefined {
    const { history, heading, settings, endings } = this.run;
    const { here } = history;
    const sense = this.switching.parametrization.fixesT ? heading : Math.sign(here.tSlope);
    const outside = sense !== 0 && sense * (here.t - settings.bounds[sense > 0 ? 1 : 0]) >= 0;
    return outside ? endings.leftBounds(here.t) : undefined;
  }

  propose(): Readonly<Step> {
    const { run, step } = this;
    const { parametrization, control } = this.switching;
    const { fixesT } = parametrization;
    const { here } = run.history;
    // The user's steps by parameter are in units of t.
    const unit = fixesT ? run.range : 1;
    const room = fixesT ? Math.abs(run.end - here.t) : Infinity;
    step.parametrization = parametrization;
    step.size = control.propose(here.norm, room, control.adaptive ? this.limit * unit : Infinity) / unit;
    step.end = control.lands ? run.end : undefined;
    step.movable = control.adaptive && !control.lands;
    step.scrutiny = this.careful > 0 ? 'careful' : run.needsTangents || !fixesT ? 'full' : 'routine';
    return step;
  }

  /** Whether the controller is likely to refuse a step with this error. */
  doubts(error: number): boolean {
    return error > 1 && this.switching.control.adaptive;
  }

  /** Puts a usable step to the controller, unless it has given its `consent` already. */
  review(dt: number, error: number, { findings, limit }: Detected, consent?: Attempt): Attempt {
    const { count, run } = this.step.parametrization.iteration;
    // A linear method that is this slow would be hardly quicker over a shorter step.
    const usual = count >= tuning.SLOW_ITERATIONS ? count : this.usualIterations;
    const effort = count / Math.max(run.effort.typical, usual);
    const accepted = consent || this.switching.control.review(error, 1, effort);
    this.limit = limit ?? this.limit;
    return { dt, rejection: accepted ? undefined : 'error', error, findings };
  }

  /** Tells the controller of a step that gave nothing usable. */
  fail(dt: number, rejection: RejectReason, error: number): Attempt {
    this.switching.control.fail();
    return { dt, rejection, error, findings: NOTHING.findings };
  }

  /** Brings the norm and the tests up to the accepted trial point, while its Jacobian is at hand. Returns whether x grew. */
  measure(): boolean {
    const { geometry, acceptance } = this.run;
    const { trial } = this.run.history;
    const { parametrization } = this.step;
    const exact = trial.tangentKind === 'exact';
    if (exact && geometry.curve) acceptance.testsFor(parametrization).remember(trial);
    return (
      trial.tangentKind !== 'none' && geometry.scaling.update(geometry, trial, exact ? parametrization : undefined)
    );
  }

  /** Hears that the path has advanced. Returns an ending if it is going nowhere, or to infinity. */
  accepted(error: number, grew: boolean): Ending | undefined {
    const { switching } = this;
    const { endings, history } = this.run;
    const { parametrization, size } = this.step;
    const { here } = history;
    const struggling = this.careful > 0;
    this.usualIterations = parametrization.iteration.count;
    this.slowAttempts = Math.max(this.slowAttempts - tuning.SLOW_ATTEMPT_FORGIVEN, 0);
    this.tinySteps = size <= TINY_STEP && (struggling || switching.control.adaptive) ? this.tinySteps + 1 : 0;
    if (struggling) this.careful--;
    if (here.tangentKind !== 'none') {
      const { shareOfT } = switching;
      if (this.divergence.diverges(parametrization, shareOfT, grew)) return endings.ranAway(here.t);
      switching.accepted(shareOfT, error, struggling);
      if (parametrization.fixesT && this.usualIterations >= tuning.SLOW_ITERATIONS) switching.detourIfSteep();
    }
    return this.tinySteps > tuning.MAX_TINY_STEPS ? this.stuck() : undefined;
  }

  /** Prepares for a shorter step. Returns an ending if none can help. */
  *recover(rejection: RejectReason, error: number): Work<Ending | undefined, PathEvent> {
    const { switching } = this;
    const { geometry, history, settings, endings } = this.run;
    const { parametrization, size } = this.step;
    const { here, trial } = history;
    const loose = settings.tolerance !== undefined;
    this.lastRejection = rejection;
    // The failed attempt may have strayed far, and the root test would take its Jacobian for one nearby.
    geometry.evaluator.outdateJacobian();
    const { tooSlow, count, run } = parametrization.iteration;
    // A solve that outlasts the usual limit has been slow, however it ends.
    const spent = rejection === 'max-iterations' || (rejection === 'stalled' && count >= run.effort.limit);
    const slow = spent && (tooSlow || count >= tuning.SLOW_ITERATIONS);
    if (slow && ++this.slowAttempts >= tuning.MAX_SLOW_ATTEMPTS)
      return endings.tooSlow(here.t, settings.corrector.name);
    if (slow && switching.detourIfSteep()) return undefined;
    if (this.careful === 0 && loose && (rejection === 'error' || rejection === 'jump')) {
      // The fault may lie with the point that the step began from, if the tolerance left it off the path.
      parametrization.constrain(here, 0);
      if ((yield* parametrization.refine(here.y, here.y, trial)) && parametrization.findTangent(trial))
        here.copy(trial);
    }
    // Adaptive steps are all tested in full, and need care only against a tolerance.
    if (loose || !switching.control.adaptive) this.careful = tuning.CAREFUL_STEPS;
    if (geometry.measured && size < tuning.CRAMPED) geometry.scaling.refine?.(geometry);
    switching.rejected();
    return switching.control.exhausted ? yield* this.lastResort(rejection, error) : undefined;
  }

  /** A bound on the edge of the equations' domain cannot be passed, so a path that is stuck just short of one has left. */
  private stuck(): Ending {
    const { settings, history, endings, geometry, recorder } = this.run;
    const { t } = history.here;
    const bound = settings.bounds.find((value) => Math.abs(t - value) <= tuning.AT_BOUND * geometry.metric.range);
    const left = bound !== undefined && (recorder.steps > 0 || this.lastRejection === 'non-finite');
    if (left) return endings.leftBounds(bound);
    const [obstacle] = this.run.detection.at('atImpasse', history.here);
    const cause = nonFiniteCause(
      this.step.parametrization.iteration,
      settings.source,
      'just beyond',
      geometry.evaluator.stored,
    );
    return obstacle?.ending ?? endings.stuck(t, this.lastRejection, cause);
  }

  /** No step succeeds. The path may still go on by arclength, or round a corner. */
  private *lastResort(rejection: RejectReason, error: number): Work<Ending | undefined, PathEvent> {
    const { geometry, history, endings, recorder, detection, request } = this.run;
    const { parametrization, size } = this.step;
    const { here } = history;
    if (this.divergence.suspected) return endings.ranAway(here.t);
    const stuck = this.stuck();
    const refused = rejection === 'error' && error <= 1;
    if (size > TINY_STEP || refused || rejection === 'non-finite') return stuck;
    this.tinySteps = 0;
    if (parametrization.fixesT) return this.switching.beginDetour() ? undefined : stuck;
    const { tSlope } = here;
    if (this.cornerAt === recorder.steps || !turnCorner(geometry, history)) return stuck;
    this.cornerAt = recorder.steps;
    this.switching.restartArclength();
    if (tSlope * here.tSlope >= 0) return undefined;
    for (const finding of detection.at('atTurningCorner', here)) yield* this.arrival.report(finding);
    return request.by === 'parameter' ? endings.turnedBack(here.t) : undefined;
  }
}

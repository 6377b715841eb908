import { adaptiveStep } from '../control/adaptive-step.js';
import type { StepController, StepDefaults } from '../control/controller.js';
import { StepControl } from '../control/step-control.js';
import { maxNorm } from '../linalg/vector.js';
import { pass, touchDown } from './arrival.js';
import { depart } from './departure.js';
import { arrived, leftBounds, outOfSteps, ranAway, stuck, tooSlow, turnedBack } from './endings.js';
import type { RejectReason, Work } from './events.js';
import type { Frame } from './frame.js';
import { Inspector, TINY_STEP } from './inspector.js';
import { polish } from './locator.js';
import { open } from './opening.js';
import type { Ending } from './recorder.js';
import type { Run } from './run.js';
import { FIRST_STEP, sizeNewcomers } from './sizing.js';

/** Step sizes as shares of the range of t. */
const SIZES: StepDefaults = { initial: FIRST_STEP, min: 1e-13, max: 0.1, growth: 2 };
/** By parameter, the path is followed by arclength from where t makes up less of it than `STEEP`, until `LEVEL`. */
const STEEP: number = 0.01;
const LEVEL: number = 0.05;
/** The path runs to infinity if x keeps growing for `ESCAPE_STEPS` steps while t moves less than this. */
const T_AT_REST: number = 1e-11;
const ESCAPE_STEPS: number = 10;
const MAX_TINY_STEPS: number = 50;
/** After a doubt, this many steps are inspected in full and sharpened beyond a loose tolerance. */
const CAREFUL_STEPS: number = 4;
/** A linear method gains little from a shorter step: after this many slow attempts in a row, it is hopeless. */
const MAX_SLOW_ATTEMPTS: number = 5;

/** The one tracking loop: predict, correct, inspect, and accept or retry, until the path ends. */
export class Stepper {
  private control: StepControl;
  /** The run's own control, while a steep stretch of a run by parameter is followed by arclength. */
  private suspended: StepControl | undefined = undefined;
  private readonly inspector: Inspector;
  /** Whether every step is inspected in full. If not, only those that look suspicious are. */
  private readonly guarded: boolean;
  private careful: number = 0;
  private tinySteps: number = 0;
  private escapeSteps: number = 0;
  private slowAttempts: number = 0;
  private usualIterations: number = 0;
  private lastReason: RejectReason = 'error';
  /** The number of steps at the last change to arclength, which is not tried twice from one point. */
  private detourAt: number = -1;

  constructor(private readonly run: Run) {
    const { workspace, course, range } = run;
    const { step, predictor } = workspace.settings;
    this.inspector = new Inspector(workspace);
    this.control = this.startControl(step, course.by === 'parameter' ? range : 1);
    this.guarded =
      step.adaptive ||
      predictor.usesSlopes ||
      course.by === 'arclength' ||
      this.inspector.needsSurvey(workspace.byParameter);
  }

  *follow(): Work<Ending> {
    const { run } = this;
    const { history, settings, byParameter } = run.workspace;
    let ending = yield* open(run, this.guarded);
    if (!ending && run.stopsAtFolds && history.frame !== byParameter) this.beginDetour();
    ending ??= this.endingAtStart();
    while (!ending) {
      run.workspace.evaluator.charge(0);
      ending =
        run.recorder.steps < settings.maxSteps ? yield* this.attempt() : outOfSteps(history.here.t, settings.maxSteps);
    }
    return ending;
  }

  private startControl(controller: StepController, unit: number): StepControl {
    const { from } = this.run.course;
    // A step must be able to change t at all.
    const min = Math.max(SIZES.min, (8 * Number.EPSILON * Math.abs(from)) / this.run.range) * unit;
    return new StepControl(controller, {
      initial: SIZES.initial * unit,
      min,
      max: SIZES.max * unit,
      growth: SIZES.growth,
    });
  }

  /** A path that sets out from a bound, heading outwards, is over at once. */
  private endingAtStart(): Ending | undefined {
    const { workspace, heading } = this.run;
    const { here, frame } = workspace.history;
    const sense = frame === workspace.byParameter ? heading : Math.sign(here.drift);
    return sense !== 0 && here.t === workspace.settings.bounds[sense > 0 ? 1 : 0] ? leftBounds(here.t) : undefined;
  }

  private *attempt(): Work<Ending | undefined> {
    const { run, control, inspector } = this;
    const { history, predictor, byParameter, evaluator } = run.workspace;
    const { frame, here, trial } = history;
    const inT = frame === byParameter;
    const unit = inT ? run.range : 1;
    const limit = control.adaptive ? inspector.limit * unit : Infinity;
    const size = control.propose(here.norm, inT ? Math.abs(run.end - here.t) : Infinity, limit) / unit;
    const { lands } = control;
    frame.aim(here);
    predictor.predict(history, size, trial.y);
    frame.pin(here, size);
    if (lands) evaluator.t = run.end;
    const dt = (inT ? evaluator.t : trial.t) - here.t;
    const status = yield* run.correct(frame, trial.y, trial, lands ? 'end' : 'step');
    inspector.clear();
    let reason: RejectReason | undefined = status === 'converged' ? undefined : status;
    if (!reason && this.careful > 0 && run.workspace.settings.tolerance !== undefined && !lands) {
      yield* polish(frame, trial.y, here.y, trial, run.pacer);
    }
    reason ??= this.inspect(frame, size, lands);
    const effort = frame.iteration.count / Math.max(frame.iteration.run.effort.typical, this.usualIterations);
    // A step that the controller is likely to refuse is put to it before any work goes into its landmarks.
    const doubtful = inspector.error > 1 && control.adaptive;
    let reviewed = !reason && doubtful;
    if (reviewed && !control.review(inspector.error, 1, effort)) return yield* this.reject('error', dt, size);
    if (!reason && inspector.needsSurvey(frame)) reason = yield* inspector.survey(frame, run, run.pacer);
    if (reason) {
      control.fail();
      return yield* this.reject(reason, dt, size);
    }
    if (!reviewed) reviewed = control.review(inspector.error, 1, effort);
    return reviewed ? yield* this.accept(size, lands) : yield* this.reject('error', dt, size);
  }

  private inspect(frame: Frame, size: number, lands: boolean): RejectReason | undefined {
    const { run, inspector } = this;
    const { workspace } = run;
    const { here, trial } = workspace.history;
    const { iteration } = frame;
    if (!this.guarded && this.careful === 0 && !inspector.suspects(iteration, size)) return undefined;
    if (!run.measured) {
      run.measured = true;
      if (depart(workspace, here, run.course.x)) frame.guessTangent(here, run.heading);
    } else if (here.tangentKind === 'none') {
      workspace.ruler.follow(here.x);
      if (!frame.findTangent(here)) frame.guessTangent(here, run.heading);
    } else if (this.guarded && workspace.settings.detect.length === 0 && this.careful === 0) {
      // The corrector's last Jacobian serves, with its factorization, if its last move was slight beside the step.
      const recent = iteration.count > 0 && frame.equations.jacobianAge === 1 && frame.equations.stored !== undefined;
      if (recent && workspace.ruler.gap(iteration.x, iteration.next) < 1e-4 * size) frame.assume(trial);
    }
    return inspector.judge(frame, frame.between(here.y, trial.y), lands || !this.control.adaptive);
  }

  private *reject(reason: RejectReason, dt: number, size: number): Work<Ending | undefined> {
    const { run } = this;
    const { history, settings, byParameter } = run.workspace;
    const { frame, here } = history;
    yield run.recorder.reject(here.t, dt, reason);
    this.lastReason = reason;
    const slow = reason === 'max-iterations' && settings.maxIterations === undefined && frame.iteration.count >= 1000;
    this.slowAttempts = slow ? this.slowAttempts + 1 : 0;
    if (this.slowAttempts >= MAX_SLOW_ATTEMPTS) return tooSlow(here.t, settings.corrector.name);
    if (this.careful === 0 && settings.tolerance !== undefined && (reason === 'error' || reason === 'jump')) {
      // The fault may lie with the point that the step began from, if the tolerance left it off the path.
      frame.pin(here, 0);
      if ((yield* polish(frame, here.y, here.y, history.trial, run.pacer)) && frame.findTangent(history.trial)) {
        here.copy(history.trial);
      }
    }
    if (settings.tolerance === undefined ? !this.guarded : reason !== 'non-finite') this.careful = CAREFUL_STEPS;
    if (!this.control.exhausted) return undefined;
    if (frame === byParameter && size <= TINY_STEP && reason !== 'non-finite' && this.beginDetour()) return undefined;
    return stuck(here.t, reason);
  }

  private *accept(size: number, lands: boolean): Work<Ending | undefined> {
    const { run, inspector } = this;
    const { history, byParameter } = run.workspace;
    const { frame, here, trial } = history;
    this.usualIterations = frame.iteration.count;
    this.slowAttempts = 0;
    if (this.careful > 0) this.careful--;
    let ending = inspector.landmarks.length > 0 ? yield* pass(run, inspector.landmarks) : undefined;
    if (!ending && lands)
      ending = run.end === run.course.to ? arrived(run.end, run.recorder.steps + 1) : leftBounds(run.end);
    if (!ending && frame !== byParameter) {
      const end = yield* touchDown(run, trial);
      if (end) trial.copy(end);
      if (end) ending = arrived(end.t, run.recorder.steps + 1);
      // A start on a fold whose two halves both lead away from `to`.
      else if (run.stopsAtFolds && (trial.t - here.t) * run.heading < -1e-10 * run.range) return turnedBack(here.t);
    }
    const grew = !ending && trial.tangentKind !== 'none' && this.takeMeasurements(frame);
    run.described(trial);
    history.advance();
    yield run.recorder.step(trial, trial.t - here.t);
    return ending ?? this.watch(size, grew);
  }

  /** Brings the ruler and the pencil up to the trial point, while its Jacobian is at hand. Returns whether x grew. */
  private takeMeasurements(frame: Frame): boolean {
    const { workspace } = this.run;
    const { ruler, evaluator, history } = workspace;
    const { trial } = history;
    if (!evaluator.complex && trial.tangentKind === 'exact') {
      if (workspace.curve) workspace.guardOf(frame).pencil.remember(trial);
      sizeNewcomers(ruler, frame, trial, 1 / Math.max(frame.along(trial.tangent), ruler.length(trial.tangent)));
    }
    if (frame !== workspace.byParameter) ruler.widen(trial.x.length, Math.abs(trial.t - this.run.course.from));
    return ruler.follow(trial.x);
  }

  /** Looks for a path that is going nowhere or to infinity, and changes frame where the path is steep. */
  private watch(size: number, grew: boolean): Ending | undefined {
    const { run } = this;
    const { history, ruler, byParameter } = run.workspace;
    const { here, frame } = history;
    this.tinySteps = size <= TINY_STEP && this.control.adaptive ? this.tinySteps + 1 : 0;
    if (here.tangentKind === 'none') return undefined;
    const shareOfT = Math.abs(here.drift) / ruler.range / ruler.length(here.tangent);
    const resting = shareOfT * ruler.range < T_AT_REST * Math.max(ruler.range, Math.abs(here.t));
    this.escapeSteps = grew && resting ? this.escapeSteps + 1 : 0;
    if (this.escapeSteps >= ESCAPE_STEPS || ruler.range > 1e15 * run.range || maxNorm(here.x) > 1e150)
      return ranAway(here.t);
    const struggling = this.control.adaptive || this.careful > 0;
    if (frame === byParameter && shareOfT < STEEP && struggling) this.beginDetour();
    else if (this.suspended && shareOfT > LEVEL) this.endDetour(this.suspended);
    return this.tinySteps > MAX_TINY_STEPS ? stuck(here.t, this.lastReason) : undefined;
  }

  /** Only arclength can tell a fold from a pole, or from a stretch that is merely steep. Returns whether it can be tried. */
  private beginDetour(): boolean {
    const { workspace, recorder, course } = this.run;
    const { history, evaluator } = workspace;
    if (evaluator.complex || !workspace.curve || this.detourAt === recorder.steps) return false;
    if (!this.run.measured || history.here.tangentKind === 'none') {
      this.run.measured = true;
      depart(workspace, history.here, course.x);
    }
    this.detourAt = recorder.steps;
    this.suspended = this.control;
    this.control = this.startControl(adaptiveStep(), 1);
    this.tinySteps = 0;
    history.frame = workspace.byArclength;
    return true;
  }

  private endDetour(control: StepControl): void {
    const { history, byParameter } = this.run.workspace;
    this.control = control;
    this.suspended = undefined;
    history.frame = byParameter;
  }
}

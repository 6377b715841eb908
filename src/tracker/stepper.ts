import type { Work } from '../core/work.js';
import { pass, touchDown } from './arrival.js';
import type { PathEvent, RejectReason } from './events.js';
import type { Frame } from './frames/frame.js';
import { Inspector, TINY_STEP } from './inspection/inspector.js';
import { polish } from './landmarks/locator.js';
import { open } from './opening.js';
import { Pilot } from './pilot.js';
import type { Ending } from './recorder.js';
import type { Run } from './run.js';
import { depart } from './scale/departure.js';
import { sizeNewcomers } from './scale/sizing.js';

/** A path that takes this many tiny steps in a row is going nowhere. */
const MAX_TINY_STEPS: number = 50;
/** A step that fails though it is this short may be measured badly. */
const CRAMPED: number = 1e-3;
/** After a rejection, this many steps are inspected in full, and sharpened beyond a loose tolerance. */
const CAREFUL_STEPS: number = 4;
/** A linear method gains little from a shorter step: after this many slow attempts in a row, it is hopeless. */
const MAX_SLOW_ATTEMPTS: number = 5;
const SLOW_ITERATIONS: number = 1000;
/** The corrector's last Jacobian stands for that at its answer if its last move was below this share of the step. */
const SLIGHT_MOVE: number = 1e-4;

/** The one tracking loop: predict, correct, inspect, and accept or retry, until the path ends. */
export class Stepper {
  private readonly pilot: Pilot;
  private readonly inspector: Inspector;
  /** Whether every step is inspected in full. If not, only those that look suspicious are. */
  private readonly guarded: boolean;
  private careful: number = 0;
  private tinySteps: number = 0;
  private slowAttempts: number = 0;
  private usualIterations: number = 0;
  private lastReason: RejectReason = 'error';

  constructor(private readonly run: Run) {
    const { workspace, course } = run;
    const { step, predictor } = workspace.settings;
    this.inspector = new Inspector(workspace);
    this.pilot = new Pilot(run);
    const surveyed = course.by === 'arclength' || this.inspector.needsSurvey(workspace.byParameter);
    this.guarded = step.adaptive || predictor.usesSlopes || surveyed;
  }

  *follow(): Work<Ending, PathEvent> {
    const { run } = this;
    const { history, settings, byParameter, evaluator } = run.workspace;
    let ending = yield* open(run, this.guarded);
    if (!ending && run.stopsAtFolds && history.frame !== byParameter) this.pilot.beginDetour();
    ending ??= this.endingAtStart();
    while (!ending) {
      evaluator.charge(0);
      if (run.recorder.steps >= settings.maxSteps) return run.endings.outOfSteps(history.here.t, settings.maxSteps);
      ending = yield* this.attempt();
    }
    return ending;
  }

  /** A path that sets out from a bound, or was corrected to beyond one, heading outwards, is over at once. */
  private endingAtStart(): Ending | undefined {
    const { workspace, heading, endings } = this.run;
    const { here, frame } = workspace.history;
    const sense = frame === workspace.byParameter ? heading : Math.sign(here.drift);
    return sense * (here.t - workspace.settings.bounds[sense > 0 ? 1 : 0]) >= 0 && sense !== 0
      ? endings.leftBounds(here.t)
      : undefined;
  }

  private *attempt(): Work<Ending | undefined, PathEvent> {
    const { run, inspector } = this;
    const { control } = this.pilot;
    const { history, predictor, byParameter, settings } = run.workspace;
    const { frame, here, trial } = history;
    const inT = frame === byParameter;
    const unit = inT ? run.range : 1;
    const limit = control.adaptive ? inspector.limit * unit : Infinity;
    const size = control.propose(here.norm, inT ? Math.abs(run.end - here.t) : Infinity, limit) / unit;
    const { lands } = control;
    frame.aim(here);
    predictor.predict(history, size, trial.y);
    frame.pin(here, size);
    frame.putOnPlane(here, trial.y);
    if (lands) byParameter.bind(run.end);
    const dt = (inT ? byParameter.timeOf() : trial.t) - here.t;
    run.workspace.resolution.stride = Math.abs(dt);
    const status = yield* run.correct(frame, trial.y, trial, lands ? 'end' : 'step');
    inspector.clear();
    let reason: RejectReason | undefined = status === 'converged' ? undefined : status;
    const sharpen =
      settings.tolerance !== undefined && (this.careful > 0 || run.spectral || here.tangentKind === 'guessed');
    if (!reason && sharpen && (!lands || run.spectral)) yield* polish(frame, trial.y, here.y, trial, run.pacer);
    reason ??= this.inspect(frame, size, lands);
    const effort = frame.iteration.count / Math.max(frame.iteration.run.effort.typical, this.usualIterations);
    // A step that the controller is likely to refuse is put to it before any work goes into its landmarks.
    const doubtful = !reason && inspector.error > 1 && control.adaptive;
    if (doubtful && !control.review(inspector.error, 1, effort)) return yield* this.reject('error', dt, size);
    if (!reason && inspector.needsSurvey(frame)) reason = yield* inspector.survey(frame, run, run.pacer);
    if (reason) control.fail();
    else if (doubtful || control.review(inspector.error, 1, effort)) return yield* this.accept(size, lands);
    return yield* this.reject(reason ?? 'error', dt, size);
  }

  private inspect(frame: Frame, size: number, lands: boolean): RejectReason | undefined {
    const { run, inspector } = this;
    const { workspace } = run;
    const { here, trial } = workspace.history;
    const { iteration, equations } = frame;
    const routine = !this.guarded && this.careful === 0 && frame === workspace.byParameter;
    if (routine && !inspector.suspects(iteration, size)) return undefined;
    if (!run.measured) {
      run.measured = true;
      if (depart(workspace, here, run.course.x)) frame.guessTangent(here, run.heading);
    } else if (here.tangentKind === 'none') {
      workspace.ruler.follow(here.x);
      if (!frame.findTangent(here)) frame.guessTangent(here, run.heading);
    } else if (workspace.settings.detect.length === 0 && this.careful === 0 && here.tangentKind === 'exact') {
      const recent = iteration.equations === equations && iteration.count > 0 && equations.jacobianAge === 1;
      const reach = workspace.settings.jacobianReach ?? SLIGHT_MOVE * size;
      if (recent && equations.stored && workspace.ruler.gap(iteration.x, iteration.next) < reach) frame.assume(trial);
    }
    return inspector.judge(frame, frame.between(here.y, trial.y), lands || !this.pilot.control.adaptive);
  }

  private *reject(reason: RejectReason, dt: number, size: number): Work<Ending | undefined, PathEvent> {
    const { run } = this;
    const { history, settings, evaluator } = run.workspace;
    const { frame, here, trial } = history;
    yield run.recorder.reject(here.t, dt, reason);
    this.lastReason = reason;
    // The failed attempt may have strayed far, and the root test would take its Jacobian for one nearby.
    evaluator.jacobianAge = Infinity;
    const slow = reason === 'max-iterations' && frame.iteration.count >= SLOW_ITERATIONS;
    this.slowAttempts = slow ? this.slowAttempts + 1 : 0;
    if (this.slowAttempts >= MAX_SLOW_ATTEMPTS) return run.endings.tooSlow(here.t, settings.corrector.name);
    if (this.careful === 0 && settings.tolerance !== undefined && (reason === 'error' || reason === 'jump')) {
      // The fault may lie with the point that the step began from, if the tolerance left it off the path.
      frame.pin(here, 0);
      if ((yield* polish(frame, here.y, here.y, trial, run.pacer)) && frame.findTangent(trial)) here.copy(trial);
    }
    // Adaptive steps are all inspected in full, and need care only against a tolerance.
    if (settings.tolerance !== undefined || !this.pilot.control.adaptive) this.careful = CAREFUL_STEPS;
    if (run.measured && size < CRAMPED && !evaluator.complex)
      run.workspace.ruler.zoomIn(evaluator.exactJacobian ? 1e-8 : 1e-5);
    this.pilot.reconsiderRange();
    return this.pilot.control.exhausted ? yield* this.lastResort(size) : undefined;
  }

  /** No step succeeds. The path may still go on by arclength, or round a corner. */
  private *lastResort(size: number): Work<Ending | undefined, PathEvent> {
    const { run, pilot, lastReason } = this;
    const { history, byParameter, settings } = run.workspace;
    const { here, frame } = history;
    if (pilot.escaping) return run.endings.ranAway(here.t);
    const refused = lastReason === 'error' && this.inspector.error <= 1;
    if (size > TINY_STEP || refused || lastReason === 'non-finite') return run.endings.stuck(here.t, lastReason);
    this.tinySteps = 0;
    if (frame === byParameter) return pilot.beginDetour() ? undefined : run.endings.stuck(here.t, lastReason);
    const { drift } = here;
    if (!pilot.turnCorner()) return run.endings.stuck(here.t, lastReason);
    if (drift * here.drift >= 0) return undefined;
    if (settings.detect.includes('fold')) yield run.recorder.point({ kind: 'fold', t: here.t, x: here.x.slice() });
    return run.stopsAtFolds ? run.endings.turnedBack(here.t) : undefined;
  }

  private *accept(size: number, lands: boolean): Work<Ending | undefined, PathEvent> {
    const { run, inspector, pilot } = this;
    const { recorder } = run;
    const { history, byParameter } = run.workspace;
    const { frame, here, trial } = history;
    const struggling = this.careful > 0;
    this.usualIterations = frame.iteration.count;
    this.slowAttempts = 0;
    this.tinySteps = size <= TINY_STEP && (struggling || pilot.control.adaptive) ? this.tinySteps + 1 : 0;
    if (struggling) this.careful--;
    let ending = inspector.landmarks.length > 0 ? yield* pass(run, inspector.landmarks) : undefined;
    if (lands)
      ending ??=
        run.end === run.course.to ? run.endings.arrived(run.end, recorder.steps + 1) : run.endings.leftBounds(run.end);
    if (!ending && frame !== byParameter) {
      const end = yield* touchDown(run, trial);
      if (end) {
        trial.copy(end);
        ending = run.endings.arrived(end.t, recorder.steps + 1);
      } else if (run.stopsAtFolds && (trial.t - here.t) * run.heading < -1e-10 * run.range) {
        // A start on a fold whose two halves both lead away from `to`.
        return run.endings.turnedBack(here.t);
      }
    }
    const measured = !ending && trial.tangentKind !== 'none';
    const grew = measured && this.takeMeasurements(frame);
    run.described(trial);
    history.advance();
    run.reported = undefined;
    yield recorder.step(trial, trial.t - here.t);
    if (measured && pilot.watch(grew, struggling, inspector.error)) return run.endings.ranAway(trial.t);
    return ending ?? (this.tinySteps > MAX_TINY_STEPS ? run.endings.stuck(trial.t, this.lastReason) : undefined);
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
    return ruler.follow(trial.x);
  }
}

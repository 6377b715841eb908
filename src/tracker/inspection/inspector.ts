import type { Pacer } from '../../core/pacer.js';
import type { Work } from '../../core/work.js';
import type { Iteration } from '../../correctors/loop/iteration.js';
import type { RejectReason } from '../events.js';
import type { Frame } from '../frames/frame.js';
import { hopfTest } from '../landmarks/stability.js';
import { type Landmark, type Lookout, Survey } from '../landmarks/survey.js';
import { nearlySingular } from '../scale/sizing.js';
import type { Workspace } from '../workspace.js';
import { type Crossing, resolveCrossing } from './crossing.js';
import { Forecast } from './forecast.js';

/** A step in t this short that moves x by less than `CORNER_MOVE` is taken as it comes: it rounds a kink or ends at one. */
export const TINY_STEP: number = 1e-8;
const CORNER_MOVE: number = 1e-3;
/** A step this short may pass a point where H is infinite, as x = t does in t/x = 1. */
const POLE_RESOLUTION: number = 1e-11;
/** The search for special points never asks for a step shorter than this. */
const MIN_LIMIT: number = 1e-4;
const NO_LANDMARKS: readonly Landmark[] = [];

/** Decides what a converged attempt, from `history.here` to `history.trial`, is worth, and what it has passed. */
export class Inspector {
  /** The attempt's error, for the step controller. */
  error: number = 0;
  /** The longest next step that cannot pass two special points unseen. */
  limit: number = Infinity;
  landmarks: readonly Landmark[] = NO_LANDMARKS;
  private readonly branchForecast: Forecast = new Forecast();
  private readonly hopfForecast: Forecast = new Forecast();
  private crosses: boolean = false;
  private endsSingular: boolean = false;

  constructor(private readonly workspace: Workspace) {}

  /** Forgets the last attempt. */
  clear(): void {
    this.error = 0;
    this.landmarks = NO_LANDMARKS;
    this.crosses = this.endsSingular = false;
  }

  /**
   * For fixed steps without tangents, the signs of a jump that cost nothing to read: a quadratic method that did
   * not converge like one, a change of orientation, or a chord quite unlike the last.
   */
  suspects(iteration: Iteration, size: number): boolean {
    const { history, byParameter, curve } = this.workspace;
    const { here, trial, last } = history;
    const { typical } = iteration.run.effort;
    if (!curve) return false;
    if (iteration.equations.jacobianAge <= 1) byParameter.orient(trial);
    if (here.orientation * trial.orientation < 0) return true;
    if (typical <= 10 && (!iteration.monotone || iteration.count > 2 * typical)) return true;
    return history.hasLast && swerves(last.x, here.x, trial.x, size / history.behind);
  }

  /**
   * Finds the trial point's tangent and judges the step's shape. `mustLand` says that the step cannot be made to end
   * elsewhere, so a singular end has to be put up with.
   */
  judge(frame: Frame, size: number, mustLand: boolean): RejectReason | undefined {
    const { history, ruler, curve, evaluator, settings, byParameter } = this.workspace;
    const { here: a, trial: b } = history;
    const tiny = frame === byParameter && size <= TINY_STEP && ruler.gap(a.y, b.y) <= CORNER_MOVE;
    const regular = frame.findTangent(b);
    if (!curve || a.tangentKind === 'guessed') {
      if (!regular || (curve && !evaluator.complex && nearlySingular(frame, ruler)))
        frame.guessTangent(b, Math.sign(b.t - a.t));
      return undefined;
    }
    const guard = this.workspace.guardOf(frame);
    if (regular) guard.judge(a, b, size, settings.clearance);
    const hopeless = regular && !tiny && !mustLand && (guard.jumped || (settings.step.adaptive && guard.error > 1));
    const compared = regular && !hopeless && a.tangentKind === 'exact' && !evaluator.complex;
    const passage = compared ? guard.pencil.compare(a, b, settings.detect.includes('branch')) : 'regular';
    if (!regular || passage === 'ends-singular') {
      if (!mustLand && size > TINY_STEP && a.tangentKind === 'exact') return 'singular';
      this.estimateTangent(frame, size);
      // Two singular points in a row mean a family of solutions, and a singular one in a tiny step means a corner.
      this.endsSingular = a.tangentKind === 'exact' && size > TINY_STEP;
      guard.judge(a, b, size);
      if (guard.error > 1 && !tiny) return 'jump';
    }
    if (guard.jumped && !(tiny && mustLand)) return 'jump';
    if (!evaluator.complex && size > POLE_RESOLUTION && guard.crossesPole(a, b, size)) return 'jump';
    if (tiny) return undefined;
    if (passage === 'tangled') return 'unresolved';
    this.crosses = passage === 'crossing';
    this.error = guard.error;
    // A tangent that has turned most of a right angle no longer makes the path a graph over the step.
    return frame !== byParameter && ruler.length(b.tangent) > 2 ? 'error' : undefined;
  }

  /** Whether `survey` has anything to do for this attempt. */
  needsSurvey(frame: Frame): boolean {
    const { detect, events, at } = this.workspace.settings;
    return (
      this.crosses || frame !== this.workspace.byParameter || detect.length + events.length > 0 || at !== undefined
    );
  }

  /** Makes sure of any crossing, and locates the landmarks. */
  *survey(frame: Frame, lookout: Lookout, pacer: Pacer): Work<RejectReason | undefined> {
    const { history, ruler, settings } = this.workspace;
    const { here: a, trial: b } = history;
    const guard = this.workspace.guardOf(frame);
    const ratio = a.tangentKind === 'exact' && b.tangentKind === 'exact' ? guard.pencil.ratio : Number.NaN;
    let crossing: Crossing | undefined;
    if (this.crosses) {
      const outcome = yield* resolveCrossing(guard, a, b, pacer);
      if (outcome === 'jump' || outcome === 'unresolved') return outcome;
      if (outcome !== 'none') crossing = outcome;
    } else if (this.endsSingular) crossing = { point: b, turns: a.drift * b.drift <= 0 };
    const survey = new Survey(frame, ruler, settings, lookout, a, b, history.stage, pacer);
    if (!(yield* survey.run(crossing))) return 'unresolved';
    this.landmarks = survey.landmarks;
    const size = frame.between(a.y, b.y);
    let limit = settings.detect.includes('branch') ? this.branchForecast.limit(ratio, size) : Infinity;
    if (settings.detect.includes('hopf')) {
      const [before, after] = [a, b].map((point) => hopfTest(frame.evaluator, point));
      limit = Math.min(limit, this.hopfForecast.limit(before / after, size));
    }
    this.limit = Math.max(limit, MIN_LIMIT) || Infinity;
    return undefined;
  }

  /** Where the Jacobian is singular, the parabola through the step's ends gives the tangent. */
  private estimateTangent(frame: Frame, size: number): void {
    const { here: a, trial: b } = this.workspace.history;
    const reach = 1 / frame.along(a.tangent);
    const { tangent } = b;
    for (let j = 0; j < tangent.length; j++) tangent[j] = (2 * (b.y[j] - a.y[j])) / size - reach * a.tangent[j];
    b.tangentKind = 'estimated';
    b.orientation = 0;
  }
}

/** Whether the chord from b to c differs from `ratio` times that from a to b by most of its own length. */
function swerves(a: Float64Array, b: Float64Array, c: Float64Array, ratio: number): boolean {
  let excess = 0;
  for (let j = 0; j < c.length; j++) {
    const move = c[j] - b[j];
    const off = move - ratio * (b[j] - a[j]);
    excess += off * off - 0.4 * move * move;
  }
  return excess > 0;
}

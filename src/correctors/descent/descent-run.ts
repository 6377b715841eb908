import { readFlag } from '../../core/arguments.js';
import { builtIn } from '../../core/built-in.js';
import { longestRestart } from '../../linalg/krylov/gmres.js';
import { addScaled } from '../../linalg/vector.js';
import type { JacobianUse } from '../../systems/equations.js';
import {
  type Corrector,
  type CorrectorProblem,
  type CorrectorRun,
  DESCENT_EFFORT,
  type Effort,
  type Iterate,
  type Proposal,
} from '../corrector.js';
import { requestOf } from '../loop/termination.js';
import { BACKWARD_ERROR } from '../loop/terms.js';
import { EVENLY_SCALED, type SquaredEntries, WELL_SCALED } from '../scaling/equilibration.js';
import { squaredEntries } from '../scaling/squared-entries.js';
import { RateForecast } from './rate-forecast.js';
import { type DescentIterate, ScaledIterate } from './scaled-iterate.js';
import { TangentSolver } from './tangent-solver.js';
import { Units } from './units.js';

/** The option that every descent method has. */
export interface DescentOptions {
  /**
   * Work in units in which the Jacobian's rows and columns are equally long, so that those of the problem do not
   * matter. `false` gives the textbook method. Default true.
   */
  readonly scaled?: boolean;
}

/** A descent method as its paper has it. `DescentRun` does the rest. */
export interface DescentMethod {
  readonly effort: Effort;
  readonly sweep?: number;
  /** Set if the method gathers speed, so that its rate so far says nothing of the rest. */
  readonly superlinear?: boolean;
  /** Called before each solve, and when the units change. */
  restart?(): void;
  propose(at: DescentIterate, iterations: number): Proposal;
  /** For a method that never sees the whole Jacobian. It gets the unscaled iterate, and applies the units itself. */
  squaredEntries?(at: Iterate): SquaredEntries;
}

/** Far from a root the Jacobian changes, so the units are checked after this many iterations, and at each doubling. */
const FIRST_RECHECK: number = 8;
/** A step that is allowed more than the usual iterations may go slower, and takes this share of them to show its rate. */
const TRIAL_SHARE: number = 0.02;
const LONGEST_NEAR_TRIAL: number = 5000;
/** Far from a root a method may yet gather speed. It is given up only this many times too slow, and no sooner than this. */
const DISTANT_MARGIN: number = 3;
const DISTANT_TRIAL: number = DESCENT_EFFORT.limit;
/** Near a root, a Newton step that is solved to the first of these leaves less than the second share of the residual. */
const TRIAL_TOLERANCE: number = 1e-6;
const NEWTON_GAIN: number = 0.1;

/** A corrector that makes no factorization, from a descent method. */
export function descentCorrector(
  name: string,
  options: DescentOptions,
  create: (problem: CorrectorProblem, units: Units) => DescentMethod,
  jacobianUse: JacobianUse = 'products',
): Corrector {
  const scaled = readFlag('scaled', options.scaled ?? true);
  function start(problem: CorrectorProblem): CorrectorRun {
    const units = new Units(problem);
    const run = new DescentRun(problem, create(problem, units), units, scaled);
    // A plain object, which a user's corrector can spread into its own.
    return {
      effort: run.effort,
      sweep: run.sweep,
      get onCourse(): boolean {
        return run.onCourse;
      },
      restart: (): void => run.restart(),
      propose: (at, iterations = 1): Proposal => run.propose(at, iterations),
      solve: (jacobian, b, out, tolerance): boolean => run.solver.solve(jacobian, b, out, tolerance),
    };
  }
  return builtIn({ name, factorizes: false, jacobianUse, start });
}

/** Runs a descent method in equilibrated units, and gives up when its rate shows that it will not arrive. */
class DescentRun {
  readonly effort: Effort;
  readonly sweep: number | undefined;
  onCourse: boolean = false;
  private lazyView: ScaledIterate | undefined = undefined;
  private readonly forecast: RateForecast;
  /** The iterations made in the present solve. */
  private count: number = 0;
  private lazySolver: TangentSolver | undefined = undefined;
  private checkAt: number = 0;
  /** False once the method has come to rest at a minimum of the weighted norm. */
  private weighsRows: boolean = true;
  /** The norm of the equations' terms; NaN until it is needed. */
  private terms: number = Number.NaN;

  constructor(
    private readonly problem: CorrectorProblem,
    private readonly method: DescentMethod,
    private readonly units: Units,
    private readonly scaled: boolean,
  ) {
    this.effort = method.effort;
    this.sweep = method.sweep;
    this.forecast = new RateForecast(method.effort.typical, method.sweep ?? 1);
  }

  get solver(): TangentSolver {
    this.lazySolver ??= new TangentSolver(this.problem, EVENLY_SCALED);
    return this.lazySolver;
  }

  private get view(): ScaledIterate {
    this.lazyView ??= new ScaledIterate(this.units, this.problem.cost);
    return this.lazyView;
  }

  restart(): void {
    this.count = this.checkAt = 0;
    this.weighsRows = true;
    this.begin();
  }

  propose(at: Iterate, iterations: number): Proposal {
    const proposal = this.proposeInUnits(at, iterations);
    this.count += iterations;
    return proposal;
  }

  private proposeInUnits(at: Iterate, iterations: number): Proposal {
    const { units, method, forecast } = this;
    if (this.scaled && this.count >= this.checkAt) this.checkUnits(at);
    const view = units.active ? this.view : undefined;
    view?.moveTo(at);
    const { norm } = view ?? at;
    const { impatient } = requestOf(at);
    if (forecast.note(norm, iterations) && this.isHopeless(at, norm))
      return this.hasNoRootNear(at, norm) ? 'stationary' : 'too-slow';
    // ‖F‖ tells the loop little: it is not the norm that falls, and some methods lower it in bursts.
    this.onCourse = (impatient || units.active) && forecast.falling;
    if (!view) return method.propose(at, iterations);
    const proposal = method.propose(method.squaredEntries ? at : view, iterations);
    const stuck = proposal === 'stationary' || (proposal === 'moved' && !method.squaredEntries && !view.handOver());
    if (!(stuck || forecast.level) || !this.weighsRows || impatient) return proposal;
    // A minimum of the weighted norm is none of ‖F‖, which is what a failure reports and what a fit wants.
    this.weighsRows = false;
    this.checkAt = 0;
    units.reset();
    this.begin();
    return this.proposeInUnits(at, iterations);
  }

  private begin(): void {
    this.terms = Number.NaN;
    this.forecast.restart();
    this.method.restart?.();
  }

  private entriesAt(at: Iterate): SquaredEntries {
    return this.method.squaredEntries?.(at) ?? squaredEntries(at.jacobian(), this.problem.cost);
  }

  /** A step along a path starts so near its root that one check serves, and is sure to gain from it. */
  private checkUnits(at: Iterate): void {
    const { units } = this;
    const near = requestOf(at).impatient;
    this.checkAt = near ? Infinity : Math.max(2 * this.count, FIRST_RECHECK * (this.sweep ?? 1));
    const entries = this.entriesAt(at);
    const sides = this.weighsRows ? units.harmlessSides : { rows: false, columns: units.harmlessSides.columns };
    if (units.fit(entries, near || units.active ? EVENLY_SCALED : WELL_SCALED, sides)) this.begin();
    this.terms = units.active ? units.measureTerms(entries, at.x) : Number.NaN;
  }

  /** A step past a fold or a corner slows descent too. Only where Newton's step succeeds is the conditioning to blame. */
  private hasNoRootNear(at: Iterate, norm: number): boolean {
    const { variables, equations } = this.problem;
    if (!requestOf(at).impatient || variables !== equations) return false;
    // GMRES without restarts fails only on a singular matrix.
    if (!this.solver.solve(at.jacobian(), at.residual, at.next, TRIAL_TOLERANCE))
      return variables <= longestRestart(variables);
    addScaled(at.x, -1, at.next, at.next);
    at.evaluateNext();
    return !(this.units.scaleResidual(at.nextResidual, at.nextResidual) < NEWTON_GAIN * norm);
  }

  private isHopeless(at: Iterate, norm: number): boolean {
    const { mayGiveUp, impatient, maxIterations, termination } = requestOf(at);
    const trial = impatient
      ? Math.min(TRIAL_SHARE * (maxIterations - this.effort.limit), LONGEST_NEAR_TRIAL)
      : DISTANT_TRIAL;
    if (!mayGiveUp || this.method.superlinear || this.count < trial) return false;
    if (Number.isNaN(this.terms)) this.terms = this.units.measureTerms(this.entriesAt(at), at.x);
    const toRounding = norm / (BACKWARD_ERROR * this.terms);
    const factor = Math.min(toRounding, at.norm / (termination.tolerance ?? 0), 1 / Number.EPSILON);
    const left = maxIterations - this.count;
    if (impatient) return this.forecast.toRoot(factor) > left;
    return Math.min(this.forecast.toRoot(factor), this.forecast.toRest(factor)) > DISTANT_MARGIN * left;
  }
}

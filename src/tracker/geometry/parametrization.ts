import type { Pacer } from '../../core/pacer.js';
import type { Work } from '../../core/work.js';
import {
  type Corrector,
  type CorrectorRun,
  type Iterate,
  NEWTON_EFFORT,
  type Proposal,
} from '../../correctors/corrector.js';
import { Iteration } from '../../correctors/loop/iteration.js';
import { PROVISIONAL_ROOT, type SolveRequest } from '../../correctors/loop/termination.js';
import { sharedVector } from '../../linalg/kernels/arena.js';
import { copyRun } from '../../linalg/kernels/workspace.js';
import { iterativeLinearization } from '../../linalg/krylov/iterative.js';
import type { Linearization } from '../../linalg/linearization.js';
import { addScaled, allFinite, norm, scaleInto } from '../../linalg/vector.js';
import type { Equations } from '../../systems/equations.js';
import type { Evaluator } from '../../systems/evaluator.js';
import type { Settings } from '../settings.js';
import type { PathPoint } from './path-point.js';
import { LOCATING_TOLERANCE, REFINING_ITERATIONS, STEERING_TOLERANCE } from './tuning.js';
import type { WeightedNorm } from './weighted-norm.js';

/** What the parametrizations of one path share. */
export interface ParametrizationContext {
  readonly evaluator: Evaluator;
  readonly settings: Pick<Settings, 'corrector' | 'tolerance' | 'exactTangents'>;
  /** The `TimeResolution` of differences in t. */
  readonly resolution: { readonly scale: number; stride: number };
  readonly pacer: Pacer;
}

/**
 * A way to see the path as a graph over a distance s, in units of the whole range of t. A step fixes s and solves
 * `equations` for the rest. The tracking loop is the same whether s is t or arclength.
 */
export abstract class Parametrization {
  /** Whether a step chooses its t beforehand, and so cannot pass a fold. */
  abstract readonly fixesT: boolean;
  readonly evaluator: Evaluator;
  /** The Jacobian at the point last given to `linearize`. */
  jacobian!: Linearization;
  private lazySide: Float64Array | undefined = undefined;
  private lazyIteration: Iteration | undefined = undefined;
  private refiner: Iteration | undefined = undefined;
  private krylov: Linearization | undefined = undefined;
  /** That of the solves that stand in for factorizations, under a corrector that makes none. */
  private readonly krylovTolerance: number;
  private stamp: number = -1;
  private version: number = -1;

  constructor(
    readonly context: ParametrizationContext,
    readonly equations: Equations,
  ) {
    this.evaluator = context.evaluator;
    this.krylovTolerance = context.settings.exactTangents ? LOCATING_TOLERANCE : STEERING_TOLERANCE;
  }

  /** How much s changes along v. */
  abstract along(v: Float64Array): number;
  /** How much s changes from a to b. */
  abstract between(a: Float64Array, b: Float64Array): number;
  /** Makes `equations` those for the point `distance` beyond `base`. */
  abstract constrain(base: PathPoint, distance: number): void;
  /** The same for a step, whose guess is moved to fit. Returns the guess's t, which is `end` if that is given. */
  protected abstract constrainGuess(
    base: PathPoint,
    distance: number,
    guess: Float64Array,
    end: number | undefined,
  ): number;
  /** The unknowns of `equations` at a point. */
  abstract unknowns(point: PathPoint): Float64Array;
  /** Writes the tangent at the linearized point, with ds = 1, by a plain or a least-squares solve. */
  protected abstract solveTangent(point: PathPoint, plain: boolean): boolean;
  /** The t of an iteration's present iterate. */
  abstract timeOf(iteration: Iteration): number;
  /** The sign that turns det of the Jacobian into the path's orientation. */
  abstract get handedness(): number;

  /** Whether points and tangents are right to rounding: no tolerance, finite differences or Krylov solves blur them. */
  get exactToRounding(): boolean {
    const { exactJacobian, model } = this.evaluator;
    return (
      exactJacobian && model.dt !== undefined && this.solvesExactly && this.context.settings.tolerance === undefined
    );
  }

  /** Whether `solve` goes by factorizations. */
  get solvesExactly(): boolean {
    return this.context.settings.corrector.factorizes && !this.iteration.run.solvesInexactly;
  }

  /** Lets s grow in the direction of travel at a point. */
  alignWith(_base: PathPoint): void {}

  /** Whether the path is still safely a graph over s at a point that has a tangent. */
  isGraphAt(_point: PathPoint): boolean {
    return true;
  }

  /** Sets up the equations for a step from `base` to the predicted point `guess`. Returns its change in t. */
  beginStep(base: PathPoint, distance: number, guess: Float64Array, end: number | undefined): number {
    const dt = this.constrainGuess(base, distance, guess, end) - base.t;
    this.context.resolution.stride = Math.abs(dt);
    return dt;
  }

  /** The equations as the chosen corrector sees them. */
  protected get correctorEquations(): Equations {
    return this.equations;
  }

  /** A point in the units of `correctorEquations`. */
  forCorrector(y: Float64Array, _role: 'guess' | 'floor'): Float64Array {
    return y;
  }

  /** The loop that runs the chosen corrector. */
  get iteration(): Iteration {
    this.lazyIteration ??= new Iteration(this.correctorEquations, this.context.settings.corrector);
    return this.lazyIteration;
  }

  /**
   * Solves `equations` to rounding by Newton's method, however slow or loose the chosen corrector. No unknown is measured
   * against less than its size in `floor`. Returns whether it converged, and if so moves `out` to the answer.
   */
  *refine(guess: Float64Array, floor: Float64Array, out: PathPoint): Work<boolean> {
    this.refiner ??= new Iteration(this.equations, this.newtonOnOwnSolves());
    const request: SolveRequest = {
      termination: PROVISIONAL_ROOT,
      maxIterations: REFINING_ITERATIONS,
      impatient: true,
      floor,
    };
    const status = yield* this.refiner.drive<never>(guess, request, { pacer: this.context.pacer });
    if (status === 'converged') this.take(this.refiner, out);
    return status === 'converged';
  }

  private newtonOnOwnSolves(): Corrector {
    const propose = (at: Iterate): Proposal => {
      this.jacobian = at.jacobian();
      if (!this.solve(at.residual, at.next) && !this.solveLeastSquares(at.residual, at.next)) return 'singular';
      addScaled(at.x, -1, at.next, at.next);
      return 'moved';
    };
    const start = (): CorrectorRun => ({ effort: NEWTON_EFFORT, propose });
    return { name: 'refiner', factorizes: this.context.settings.corrector.factorizes, start };
  }

  /** out ← d(x, t)/ds at a point that has a tangent. By default the tangent itself is rescaled, which needs no memory. */
  slopeAt(point: PathPoint, out: Float64Array = point.tangent): Float64Array {
    const along = this.along(point.tangent);
    if (along !== 1 || out !== point.tangent) scaleInto(1 / along, point.tangent, out);
    return out;
  }

  /** How far t would rise over `distance`, along the tangent at a point. */
  rise(point: PathPoint, distance: number): number {
    return (distance * point.tSlope) / this.along(point.tangent);
  }

  /** Scratch space, the size of the residual. */
  protected get side(): Float64Array {
    this.lazySide ??= sharedVector('value', this.equations.equations, this.evaluator.cost);
    return this.lazySide;
  }

  /** Makes the next run independent of the last. A corrector with a seed, or with a solver that learns, starts again. */
  reset(): void {
    const run = this.lazyIteration?.run;
    if (run?.sweep !== undefined || run?.solve) this.lazyIteration?.restartCorrector();
    this.lazyIteration?.forget();
    this.evaluator.outdateJacobian();
  }

  /** Makes `point` the iteration's latest iterate. */
  take(iteration: Iteration, point: PathPoint): void {
    const { residual } = point;
    point.y.set(iteration.x);
    point.y[point.x.length] = this.timeOf(iteration);
    if (residual.length === iteration.residual.length) {
      residual.set(iteration.residual);
      point.norm = iteration.norm;
    } else {
      copyRun(iteration.residual, 0, residual, 0, residual.length);
      point.norm = norm(residual);
    }
    point.moved();
  }

  /** Evaluates the Jacobian at a point, unless it is there already. */
  linearize(point: PathPoint): void {
    if (this.stamp === point.stamp && this.version === this.evaluator.version) return;
    this.jacobian = this.jacobianAt(point, this.equations);
    this.reuseJacobianFor(point);
  }

  /** The Jacobian of `equations`, which are this parametrization's own or their twin, at a point. */
  jacobianAt(point: PathPoint, equations: Equations): Linearization {
    return equations.jacobian(this.unknowns(point), point.residual);
  }

  /** Lets the stored Jacobian, evaluated close by, stand for the one at `point`. */
  reuseJacobianFor(point: PathPoint): void {
    this.jacobian = this.equations.stored ?? this.jacobian;
    this.stamp = point.stamp;
    this.version = this.evaluator.version;
  }

  /** Does so if the corrector has just moved to `point` by less than `reach`, with a Jacobian of these equations. */
  reuseCorrectorJacobian(point: PathPoint, metric: WeightedNorm, reach: number): void {
    const { iteration, equations } = this;
    const recent = iteration.equations === equations && iteration.count > 0 && equations.jacobianAge === 1;
    if (recent && equations.stored && metric.distance(iteration.x, iteration.next) < reach)
      this.reuseJacobianFor(point);
  }

  /** Solves with `jacobian`, by least squares if it is not square. It factorizes only if the corrector does. */
  solve(b: Float64Array, out: Float64Array, tolerance: number = this.krylovTolerance): boolean {
    const { jacobian } = this;
    if (jacobian.rows !== jacobian.columns) return this.solveLeastSquares(b, out);
    return this.iteration.run.solve?.(jacobian, b, out, tolerance) || this.solver().solve(b, out);
  }

  solveLeastSquares(b: Float64Array, out: Float64Array): boolean {
    return this.solver().solveLeastSquares(b, out);
  }

  /** Finds the tangent and the orientation at a point. Returns false where the Jacobian is singular. */
  findTangent(point: PathPoint): boolean {
    this.linearize(point);
    if (!this.solveTangent(point, true) || !allFinite(point.tangent)) return false;
    point.solvedTangent('exact');
    this.orient(point);
    return true;
  }

  /** The shortest tangent that the singular Jacobian at a point allows, or else none of x. */
  guessTangent(point: PathPoint, heading: number): void {
    const { tangent } = point;
    this.linearize(point);
    const solved = this.solveTangent(point, false);
    if (!solved || !allFinite(tangent) || !(this.along(tangent) > 0)) tangent.fill(0)[point.x.length] = heading;
    point.solvedTangent('guessed');
  }

  /** Reads the orientation off the factorization that is at hand, if there is one. */
  orient(point: PathPoint): void {
    const { stored } = this.equations;
    if (!stored?.factorized || stored.rows !== stored.columns) return;
    point.orientation = this.handedness * stored.determinantSign();
  }

  protected forgetJacobian(): void {
    this.stamp = -1;
  }

  private solver(): Linearization {
    const { jacobian, evaluator, equations } = this;
    const descends = evaluator.options.use !== 'forward-products';
    if (this.context.settings.corrector.factorizes || !(equations.stored || descends)) return jacobian;
    this.krylov ??= iterativeLinearization(
      jacobian,
      equations.cost,
      this.fixesT ? this.krylovTolerance : LOCATING_TOLERANCE,
      descends,
    );
    return this.krylov;
  }
}

import {
  type Corrector,
  type CorrectorRun,
  type Iterate,
  NEWTON_EFFORT,
  type Proposal,
} from '../../correctors/corrector.js';
import { Iteration } from '../../correctors/loop/iteration.js';
import { iterativeLinearization } from '../../linalg/krylov/iterative.js';
import type { Linearization } from '../../linalg/linearization.js';
import { addScaled, allFinite, norm } from '../../linalg/vector.js';
import type { Equations } from '../../systems/equations.js';
import type { Evaluator } from '../../systems/evaluator.js';
import type { PathPoint } from '../path-point.js';
import type { Settings } from '../settings.js';

/**
 * A way to see the path as a graph over a distance s, in units of the whole range of t. A step fixes s and solves
 * `equations` for the rest. The tracking loop is the same whether s is t or arclength.
 */
export abstract class Frame {
  /** The Jacobian at the point last given to `linearize`. */
  jacobian!: Linearization;
  private lazySide: Float64Array | undefined = undefined;
  private lazyIteration: Iteration | undefined = undefined;
  private lazyPolisher: Iteration | undefined = undefined;
  private krylov: Linearization | undefined = undefined;
  private stamp: number = -1;
  private version: number = -1;

  /** `krylovTolerance` is that of the solves that stand in for factorizations, under a corrector that makes none. */
  constructor(
    readonly evaluator: Evaluator,
    readonly equations: Equations,
    private readonly settings: Settings,
    private readonly krylovTolerance: number,
  ) {}

  /** Sets s to 0 at a point, and to grow in its direction of travel. */
  abstract aim(base: PathPoint): void;
  /** How much s changes along v. */
  abstract along(v: Float64Array): number;
  /** How much s changes from a to b. */
  abstract between(a: Float64Array, b: Float64Array): number;
  /** Makes `equations` those for the point `distance` beyond `base`. */
  abstract pin(base: PathPoint, distance: number): void;
  /** The unknowns of `equations` at a point. */
  abstract unknowns(point: PathPoint): Float64Array;
  /** Writes the tangent at the linearized point, with ds = 1, by a plain or a least-squares solve. */
  protected abstract solveTangent(point: PathPoint, plain: boolean): boolean;
  /** The t of an iteration's present iterate. */
  abstract timeOf(iteration: Iteration): number;
  /** The sign that turns det of the Jacobian into the path's orientation. */
  abstract get handedness(): number;

  /** Whether points and tangents are right to rounding: no tolerance, finite differences or Krylov solves blur them. */
  get sharp(): boolean {
    const { exactJacobian, model } = this.evaluator;
    const { corrector, tolerance } = this.settings;
    return exactJacobian && model.dt !== undefined && corrector.factorizes && tolerance === undefined;
  }

  /** The equations as the chosen corrector sees them. */
  protected get correctorEquations(): Equations {
    return this.equations;
  }

  /** A point in the units of `correctorEquations`. */
  forCorrector(y: Float64Array, _role: 'guess' | 'floor'): Float64Array {
    return y;
  }

  /** Moves a guess along the tangent at `base` until it is as far as `pin` asked, where t does not see to that. */
  putOnPlane(_base: PathPoint, _guess: Float64Array): void {}

  /** The loop that runs the chosen corrector. */
  get iteration(): Iteration {
    this.lazyIteration ??= new Iteration(this.correctorEquations, this.settings.corrector);
    return this.lazyIteration;
  }

  /** Newton's method on this frame's solves: for points that must be sharp, however slow the chosen corrector. */
  get polisher(): Iteration {
    this.lazyPolisher ??= new Iteration(this.equations, this.newtonOnOwnSolves());
    return this.lazyPolisher;
  }

  private newtonOnOwnSolves(): Corrector {
    const propose = (at: Iterate): Proposal => {
      this.jacobian = at.jacobian();
      if (!this.solve(at.residual, at.next) && !this.solveLeastSquares(at.residual, at.next)) return 'singular';
      addScaled(at.x, -1, at.next, at.next);
      return 'moved';
    };
    const start = (): CorrectorRun => ({ effort: NEWTON_EFFORT, propose });
    return { name: 'polisher', factorizes: this.settings.corrector.factorizes, start };
  }

  /** How far t would rise over `distance`, along the tangent at a point. */
  rise(point: PathPoint, distance: number): number {
    return (distance * point.drift) / this.along(point.tangent);
  }

  bind(_t: number): void {}

  /** Scratch space, the size of the residual. */
  protected get side(): Float64Array {
    this.lazySide ??= new Float64Array(this.equations.equations);
    return this.lazySide;
  }

  /** Makes the next run independent of the last. A stochastic corrector starts again from its seed. */
  reset(): void {
    if (this.lazyIteration?.run.sweep !== undefined) this.lazyIteration = undefined;
    this.lazyIteration?.forget();
    this.evaluator.jacobianAge = Infinity;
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
      for (let i = 0; i < residual.length; i++) residual[i] = iteration.residual[i];
      point.norm = norm(residual);
    }
    point.moved();
  }

  /** Evaluates the Jacobian at a point, unless it is there already. */
  linearize(point: PathPoint): void {
    if (this.stamp === point.stamp && this.version === this.evaluator.version) return;
    this.bind(point.t);
    this.jacobian = this.equations.jacobian(this.unknowns(point), point.residual);
    this.assume(point);
  }

  /** Lets the stored Jacobian, evaluated close by, stand for the one at `point`. */
  assume(point: PathPoint): void {
    this.jacobian = this.equations.stored ?? this.jacobian;
    this.stamp = point.stamp;
    this.version = this.evaluator.version;
  }

  /** Solves with `jacobian`, by least squares if it is not square. It factorizes only if the corrector does. */
  solve(b: Float64Array, out: Float64Array): boolean {
    const { jacobian } = this;
    if (jacobian.rows !== jacobian.columns) return this.solveLeastSquares(b, out);
    return this.lazyIteration?.run.solve?.(jacobian, b, out) || this.solver().solve(b, out);
  }

  solveLeastSquares(b: Float64Array, out: Float64Array): boolean {
    return this.solver().solveLeastSquares(b, out);
  }

  /** Finds the tangent and the orientation at a point. Returns false where the Jacobian is singular. */
  findTangent(point: PathPoint): boolean {
    this.linearize(point);
    if (!this.solveTangent(point, true) || !allFinite(point.tangent)) return false;
    point.tangentKind = 'exact';
    this.orient(point);
    return true;
  }

  /** The shortest tangent that the singular Jacobian at a point allows, or else none of x. */
  guessTangent(point: PathPoint, heading: number): void {
    const { tangent } = point;
    this.linearize(point);
    const solved = this.solveTangent(point, false);
    if (!solved || !allFinite(tangent) || !(this.along(tangent) > 0)) tangent.fill(0)[point.x.length] = heading;
    point.tangentKind = 'guessed';
  }

  /** Reads the orientation off the factorization that is at hand, if there is one. */
  orient(point: PathPoint): void {
    const { stored, complex } = this.equations;
    if (complex || !stored?.factorized || stored.rows !== stored.columns) return;
    point.orientation = this.handedness * stored.determinantSign();
  }

  protected forgetJacobian(): void {
    this.stamp = -1;
  }

  private solver(): Linearization {
    const { jacobian, evaluator, equations } = this;
    const descends = evaluator.options.use !== 'forward-products';
    if (this.settings.corrector.factorizes || !(equations.stored || descends)) return jacobian;
    this.krylov ??= iterativeLinearization(jacobian, equations.cost, this.krylovTolerance, descends);
    return this.krylov;
  }
}

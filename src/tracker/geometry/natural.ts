import { sharedVector } from '../../linalg/kernels/arena.js';
import type { Linearization } from '../../linalg/linearization.js';
import { scaleInto } from '../../linalg/vector.js';
import type { Equations } from '../../systems/equations.js';
import { EquationsAt } from '../../systems/equations-at.js';
import { Parametrization, type ParametrizationContext } from './parametrization.js';
import type { PathPoint } from './path-point.js';

/** Natural-parameter continuation: steps in t, with x as the unknowns. */
export class NaturalParameter extends Parametrization {
  readonly fixesT: boolean = true;
  /** The change in t for each unit of s, with its sign. */
  span: number = 1;
  private readonly place: { t: number };
  private rate: Float64Array | undefined = undefined;

  constructor(context: ParametrizationContext) {
    const place = { t: 0 };
    super(context, new EquationsAt(context.evaluator, place));
    this.place = place;
  }

  get handedness(): number {
    return Math.sign(this.span);
  }

  override reset(span: number = this.span): void {
    super.reset();
    this.span = span;
  }

  timeOf(): number {
    return this.place.t;
  }

  along(v: Float64Array): number {
    return v[v.length - 1] / this.span;
  }

  between(a: Float64Array, b: Float64Array): number {
    return (b[b.length - 1] - a[a.length - 1]) / this.span;
  }

  constrain(base: PathPoint, distance: number): void {
    this.constrainAt(base.t + distance * this.span);
  }

  /** Makes `equations` those at exactly t. */
  constrainAt(t: number): void {
    this.place.t = t;
  }

  unknowns(point: PathPoint): Float64Array {
    return point.x;
  }

  override jacobianAt(point: PathPoint, equations: Equations): Linearization {
    this.constrainAt(point.t);
    return super.jacobianAt(point, equations);
  }

  protected constrainGuess(base: PathPoint, distance: number, _guess: Float64Array, end: number | undefined): number {
    this.constrainAt(end ?? base.t + distance * this.span);
    return this.place.t;
  }

  /** Davidenko's equation: J·dx/dt = −∂H/∂t. */
  protected solveTangent({ x, t, residual, tangent }: PathPoint, plain: boolean): boolean {
    const { side, span } = this;
    this.rate ??= sharedVector('change', x.length, this.evaluator.cost);
    const { rate } = this;
    this.evaluator.dt(x, t, residual, this.context.resolution, side);
    if (!(plain ? this.solve(side, rate) : this.solveLeastSquares(side, rate))) return false;
    scaleInto(-span, rate, tangent, x.length);
    tangent[x.length] = span;
    return true;
  }
}

import { EquationsAt } from '../../systems/equations-at.js';
import type { Evaluator } from '../../systems/evaluator.js';
import type { TimeResolution } from '../../systems/time-differences.js';
import type { PathPoint } from '../path-point.js';
import type { Settings } from '../settings.js';
import { Frame } from './frame.js';

/** Steps in t, with x as the unknowns. */
export class ParameterFrame extends Frame {
  /** The change in t for each unit of s, with its sign. */
  span: number = 1;
  private rate: Float64Array | undefined = undefined;

  constructor(
    evaluator: Evaluator,
    settings: Settings,
    readonly resolution: TimeResolution,
    readonly place: { t: number } = { t: 0 },
  ) {
    // Six digits steer a step. A special point is only as sharp as the solves that locate it.
    super(evaluator, new EquationsAt(evaluator, place), settings, settings.detect.length > 0 ? 1e-11 : 1e-6);
  }

  get handedness(): number {
    return Math.sign(this.span);
  }

  timeOf(): number {
    return this.place.t;
  }

  aim(): void {
    // s is t, wherever the step begins.
  }

  along(v: Float64Array): number {
    return v[v.length - 1] / this.span;
  }

  between(a: Float64Array, b: Float64Array): number {
    return (b[b.length - 1] - a[a.length - 1]) / this.span;
  }

  pin(base: PathPoint, distance: number): void {
    this.place.t = base.t + distance * this.span;
  }

  override bind(t: number): void {
    this.place.t = t;
  }

  unknowns(point: PathPoint): Float64Array {
    return point.x;
  }

  /** Davidenko's equation: J·dx/dt = −∂H/∂t. */
  protected solveTangent({ x, t, residual, tangent }: PathPoint, plain: boolean): boolean {
    const { side, span } = this;
    this.rate ??= new Float64Array(x.length);
    const { rate } = this;
    this.place.t = t;
    this.evaluator.dt(x, t, residual, this.resolution, side);
    if (!(plain ? this.solve(side, rate) : this.solveLeastSquares(side, rate))) return false;
    for (let j = 0; j < x.length; j++) tangent[j] = -span * rate[j];
    tangent[x.length] = span;
    return true;
  }
}

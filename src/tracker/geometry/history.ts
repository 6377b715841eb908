import type { Cost } from '../../linalg/cost.js';
import { runVector } from '../../linalg/kernels/arena.js';
import { allFinite } from '../../linalg/vector.js';
import type { PathHistory, PredictorRun } from '../../predictors/predictor.js';
import type { Parametrization } from './parametrization.js';
import { PathPoint } from './path-point.js';

/** The last two points and the one being tried, and the view of them that a predictor gets. */
export class History implements PathHistory {
  /** The latest accepted point. */
  here: PathPoint;
  /** The point before it, if `hasLast`. */
  last: PathPoint;
  hasLast: boolean = false;
  /** Where an attempt is made. */
  trial: PathPoint;
  private parametrization!: Parametrization;
  private readonly slopes: Float64Array[] = [];
  private lazyStage: PathPoint | undefined = undefined;

  constructor(
    variables: number,
    equations: number,
    private readonly run: Cost,
  ) {
    this.here = new PathPoint(variables, equations, run);
    this.last = new PathPoint(variables, equations, run);
    this.trial = new PathPoint(variables, equations, run);
  }

  /** Starts a path at (x, t). */
  begin(x: Float64Array, t: number): void {
    const { here } = this;
    here.x.set(x);
    here.y[x.length] = t;
    here.norm = Number.NaN;
    here.moved();
    this.forgetLast();
  }

  /** Call when the point before no longer tells how the path goes on. */
  forgetLast(): void {
    this.hasLast = false;
  }

  /** Predicts the trial point, at a distance `size` along the path. */
  predict(predictor: PredictorRun, parametrization: Parametrization, size: number): void {
    this.parametrization = parametrization;
    parametrization.alignWith(this.here);
    predictor.predict(this, size, this.trial.y);
  }

  /** Makes the trial point the latest. */
  advance(): void {
    const spare = this.last;
    this.last = this.here;
    this.here = this.trial;
    this.trial = spare;
    this.hasLast = true;
  }

  /** Scratch space for a point off the path. */
  get stage(): PathPoint {
    this.lazyStage ??= new PathPoint(this.here.x.length, this.here.residual.length, this.run);
    return this.lazyStage;
  }

  get current(): Float64Array {
    return this.here.y;
  }

  get previous(): Float64Array | undefined {
    return this.behind > 0 ? this.last.y : undefined;
  }

  get behind(): number {
    return this.hasLast ? this.parametrization.between(this.last.y, this.here.y) : 0;
  }

  slope(): Float64Array {
    const { parametrization, here } = this;
    if (here.tangentKind === 'none' && !parametrization.findTangent(here))
      parametrization.guessTangent(here, parametrization.handedness);
    return this.slopeOf(here, 0);
  }

  previousSlope(): Float64Array | undefined {
    const { parametrization, last } = this;
    if (!this.hasLast || last.tangentKind !== 'exact' || !(parametrization.along(last.tangent) > 0)) return undefined;
    return this.slopeOf(last, 1);
  }

  slopeAt(point: Float64Array, out: Float64Array): boolean {
    const { parametrization } = this;
    const { evaluator } = parametrization;
    const { stage } = this;
    stage.y.set(point);
    stage.moved();
    // Only finite differences read the residual.
    if (!evaluator.model.jacobian || !evaluator.model.dt) {
      evaluator.residual(stage.x, stage.t, stage.residual);
      if (!allFinite(stage.residual)) return false;
    }
    if (!parametrization.findTangent(stage)) return false;
    parametrization.slopeAt(stage, out);
    return true;
  }

  /** A tangent that was solved for by parameter is the slope already. Any other is rescaled into one of two vectors. */
  private slopeOf(point: PathPoint, place: number): Float64Array {
    const { parametrization, slopes } = this;
    if (parametrization.fixesT && parametrization.along(point.tangent) === 1) return point.tangent;
    slopes[place] ??= runVector(point.y.length, this.run);
    return parametrization.slopeAt(point, slopes[place]);
  }
}

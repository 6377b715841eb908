import type { Work } from '../../core/work.js';
import { cubicThrough } from '../../predictors/hermite.js';
import type { Parametrization } from './parametrization.js';
import { PathPoint } from './path-point.js';
import { DIFFERENCED_LOCATION, EXACT_LOCATION, MAX_SEARCH_STEPS } from './tuning.js';

/** The piece of path between two points that have tangents. It finds points on it; few steps need any. */
export class Segment {
  readonly width: number;
  private readonly slopeA: Float64Array;
  private readonly slopeB: Float64Array;

  constructor(
    readonly parametrization: Parametrization,
    readonly a: PathPoint,
    readonly b: PathPoint,
  ) {
    this.width = parametrization.between(a.y, b.y);
    this.slopeA = parametrization.slopeAt(a);
    this.slopeB = parametrization.slopeAt(b);
  }

  /** Writes the cubic through the ends, at a share of the way. */
  trace(share: number, out: Float64Array): void {
    cubicThrough(this.a.y, this.slopeA, this.b.y, this.slopeB, this.width, share, out);
  }

  /** A point on the cubic through the ends, at a share of the way, with the cubic's tangent. Not corrected. */
  interpolate(share: number): PathPoint {
    const { a, b, slopeA, slopeB, width } = this;
    const point = new PathPoint(a.x.length, a.residual.length);
    this.trace(share, point.y);
    point.moved();
    const ofChord = (6 * share * (1 - share)) / width;
    const ofA = (1 - share) * (1 - 3 * share);
    const ofB = share * (3 * share - 2);
    const { tangent } = point;
    for (let j = 0; j < tangent.length; j++)
      tangent[j] = ofChord * (b.y[j] - a.y[j]) + ofA * slopeA[j] + ofB * slopeB[j];
    point.estimateTangent();
    return point;
  }

  /** The point of the path at a share of the way, with an estimated tangent. */
  *at(share: number): Work<PathPoint | undefined> {
    const point = this.interpolate(share);
    this.parametrization.constrain(this.a, share * this.width);
    if (!(yield* this.parametrization.refine(point.y, this.a.y, point))) return undefined;
    point.estimateTangent();
    return point;
  }

  /** The piece between two of its points. */
  part(a: PathPoint, b: PathPoint): Segment {
    return new Segment(this.parametrization, a, b);
  }

  shareOf(point: PathPoint): number {
    return this.parametrization.between(this.a.y, point.y) / this.width;
  }

  /**
   * The point between `low` and `high` where `test` is zero; it must differ in sign at the two. By false position,
   * with Anderson and Björck's (1973) weighting of an end that stays put.
   */
  *zero(
    test: (point: PathPoint) => number,
    low: PathPoint = this.a,
    high: PathPoint = this.b,
  ): Work<PathPoint | undefined> {
    const tolerance =
      (this.parametrization.equations.exactJacobian ? EXACT_LOCATION : DIFFERENCED_LOCATION) / this.width;
    let [kept, keptValue] = [this.shareOf(low), test(low)];
    let [share, value, best] = [this.shareOf(high), test(high), high];
    for (let step = 0, checked = 1; step < MAX_SEARCH_STEPS && value !== 0; step++) {
      const bracket = Math.abs(kept - share);
      if (bracket <= 2 * tolerance) break;
      const secant = Math.abs((value * bracket) / (value - keptValue));
      // Bisection bounds the work where the function is flat or its zero multiple.
      const stalls = step % 4 === 3 && bracket > checked / 4;
      if (step % 4 === 3) checked = bracket;
      const move = stalls || !(secant < bracket) ? bracket / 2 : Math.max(secant, tolerance);
      const next = share + Math.sign(kept - share) * move;
      const point = yield* this.at(next);
      if (!point) return undefined;
      const nextValue = test(point);
      if (Number.isNaN(nextValue)) return undefined;
      if (nextValue > 0 === value > 0) keptValue *= 1 - nextValue / value > 0 ? 1 - nextValue / value : 0.5;
      else [kept, keptValue] = [share, value];
      // The last move is one of `tolerance`, made only to close the bracket. The point before it may be far better.
      const closes = Math.abs(kept - next) <= 2 * tolerance && kept === share;
      if (closes && best !== high && Math.abs(value) < Math.abs(nextValue)) break;
      [share, value, best] = [next, nextValue, point];
    }
    return best;
  }
}

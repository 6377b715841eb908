import { arbitraryNumbers, type Random } from '../../linalg/random.js';
import { allFinite, norm } from '../../linalg/vector.js';
import type { Evaluator } from '../../systems/evaluator.js';
import { PathPoint } from '../geometry/path-point.js';

/** Values of H at random points, and about the size of each equation's terms there. */
export interface Samples {
  readonly points: readonly PathPoint[];
  readonly terms: Float64Array;
}

/** Evaluates H round a start. Unknowns shrink, or rise from 0, and t moves on, so a sample seldom leaves the domain. */
export class Sampler {
  private readonly random: Random = arbitraryNumbers(0);

  /** `span` is a notable change in t, with its sign. */
  constructor(
    readonly evaluator: Evaluator,
    private readonly start: PathPoint,
    private readonly span: number,
  ) {}

  /** `count` samples within `spread` of the start's size; undefined if H is not finite at one. */
  take(count: number, spread: number): Samples | undefined {
    const { x, t } = this.start;
    const usual = norm(x) / Math.sqrt(x.length) || 1;
    const terms = new Float64Array(x.length);
    const points: PathPoint[] = [];
    for (let k = 0; k < count; k++) {
      const point = new PathPoint(x.length, x.length);
      for (let j = 0; j < x.length; j++) point.x[j] = x[j] + spread * this.random() * (-x[j] || usual);
      point.y[x.length] = t + spread * this.random() * this.span;
      point.moved();
      point.evaluate(this.evaluator);
      if (!allFinite(point.residual)) return undefined;
      // Near a solution H is about `spread` times its terms.
      for (let i = 0; i < x.length; i++) terms[i] = Math.max(terms[i], Math.abs(point.residual[i]) / spread);
      points.push(point);
    }
    return { points, terms };
  }
}

import { addScaled, allFinite, anyOpposite } from '../../linalg/vector.js';
import { cubicThrough } from '../../predictors/hermite.js';
import type { PathPoint } from '../geometry/path-point.js';
import { nearlySingular } from '../geometry/significance.js';
import { type Passage, Pencil } from './pencil.js';
import { SegmentTests, type Shape } from './segment-tests.js';
import * as tuning from './tuning.js';

/** The tests for a real path, which may also meet folds, branch points and poles. */
export class RealSegmentTests extends SegmentTests {
  private readonly pencil: Pencil = new Pencil(this.parametrization, this.metric);

  override nearlySingular(): boolean {
    return nearlySingular(this.parametrization, this.metric.sizeOf);
  }

  override passage(a: PathPoint, b: PathPoint, withRatio?: boolean): Passage {
    return this.pencil.compare(a, b, withRatio);
  }

  override remember(point: PathPoint): void {
    this.pencil.remember(point);
  }

  /**
   * Looks where the unknowns that change sign in the step are 0. A term such as K/x parts two paths there, and is felt
   * only so close by that nothing at the step's ends need show it.
   */
  override crossesPole(a: PathPoint, b: PathPoint, size: number): boolean {
    const { parametrization, shifted, value } = this;
    const { scale } = this.metric;
    if (!(size > tuning.POLE_RESOLUTION) || !anyOpposite(a.x, b.x)) return false;
    let any = false;
    for (let j = 0; j < shifted.length; j++) {
      const changesSign = j < a.x.length && scale[j] > 0 && a.y[j] * b.y[j] < 0;
      shifted[j] = changesSign ? 0 : (a.y[j] + b.y[j]) / 2;
      any ||= changesSign;
    }
    if (!any) return false;
    parametrization.constrain(a, size / 2);
    parametrization.equations.residual(shifted, value);
    return value.includes(Infinity) || value.includes(-Infinity);
  }

  /** A smooth path keeps much closer to the cubic than the defect. A narrow S that neither end felt does not. */
  protected override interiorError(a: PathPoint, b: PathPoint, size: number, shape: Readonly<Shape>): number {
    const { turn, defect, move } = shape;
    // Across an S the defect can vanish by chance, so in a sharp bend it counts as no less than is usual.
    const usual = tuning.USUAL_DEFECT * turn;
    const bound = Math.max(defect, usual);
    const least = this.parametrization.exactToRounding ? tuning.LEAST_EXACT_DEFECT : tuning.LEAST_DEFECT;
    if (bound <= least || !(defect > usual || turn > tuning.SHARP_BEND * move)) return 0;
    // Two places, since the S's middle branch may happen to pass through one.
    const deviation = Math.max(this.deviation(a, b, size, 0.4), this.deviation(a, b, size, 0.6));
    return Math.sqrt(deviation / (tuning.MAX_DEVIATION * bound));
  }

  /** The distance from the path to the cubic through a and b, at a share of the way. */
  private deviation(a: PathPoint, b: PathPoint, size: number, share: number): number {
    const { parametrization, shifted, value, inner, change } = this;
    cubicThrough(a.y, parametrization.slopeAt(a), b.y, parametrization.slopeAt(b), size, share, shifted);
    parametrization.constrain(a, share * size);
    parametrization.equations.residual(shifted, value);
    addScaled(inner, share - 1, a.residual, inner);
    addScaled(inner, -share, b.residual, inner);
    return allFinite(value) && parametrization.solve(value, change) ? this.metric.maxNorm(change) : 0;
  }
}

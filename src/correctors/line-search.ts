import type { Cost } from '../linalg/cost.js';
import { addScaled } from '../linalg/vector.js';
import type { Iterate, Proposal } from './corrector.js';

/** The share of the promised fall that a step must deliver (Dennis and Schnabel 1983, section 6.3). */
const SUFFICIENT_FALL: number = 1e-4;
/** A parabola's vertex may shorten a step by no more than the first, and no less than the second. */
const SHRINK_RANGE: readonly [number, number] = [0.1, 0.5];

/** A search needs no derivatives. */
export type SearchIterate = Omit<Iterate, 'jacobian' | 'curvature'>;

/** Searches along the ray x − α·direction. The caller writes `direction`, which must be finite. */
export class LineSearch {
  readonly direction: Float64Array;

  constructor(
    variables: number,
    private readonly cost: Cost,
  ) {
    this.direction = new Float64Array(variables);
  }

  /** Evaluates the point at α as the next iterate. Returns ‖F‖² there as a share of that at x, or Infinity for NaN. */
  valueAt(at: SearchIterate, alpha: number): number {
    addScaled(at.x, -alpha, this.direction, at.next);
    this.cost.flops += 2 * (at.x.length + at.residual.length);
    const value = (at.evaluateNext() / at.norm) ** 2;
    return Number.isNaN(value) ? Infinity : value;
  }

  /** The first of α, α/2, α/4, … at which ‖F‖ is smaller than at x. Returns 0 if there is none. */
  firstFall(at: SearchIterate, alpha: number): number {
    for (let trial = alpha; this.moves(at, trial); trial /= 2) {
      if (this.valueAt(at, trial) < 1) return trial;
    }
    return 0;
  }

  /** Armijo's rule from α = 1, where the linear model promises ‖F‖² a relative fall of 2α·`rate`. */
  backtrack(at: SearchIterate, rate: number): Proposal {
    for (let alpha = 1; this.moves(at, alpha); ) {
      const value = this.valueAt(at, alpha);
      if (value < 1 && value <= 1 - 2 * SUFFICIENT_FALL * alpha * rate) return 'evaluated';
      // The promised fall is now below rounding, and no shorter step could show one.
      if (alpha * rate < Number.EPSILON) break;
      const shrink = (alpha * rate) / (value - 1 + 2 * alpha * rate);
      alpha *= Math.min(Math.max(shrink || 0, SHRINK_RANGE[0]), SHRINK_RANGE[1]);
    }
    return 'stationary';
  }

  /** Whether a step of this length survives rounding in any unknown. */
  moves({ x }: SearchIterate, alpha: number): boolean {
    const { direction } = this;
    for (let j = 0; j < x.length; j++) if (Math.abs(x[j] - alpha * direction[j] - x[j]) > 0) return true;
    return false;
  }
}

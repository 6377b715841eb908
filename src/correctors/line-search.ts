import type { Cost } from '../linalg/cost.js';
import { addScaled, norm } from '../linalg/vector.js';
import type { Iterate, Proposal } from './corrector.js';

/** The share of the promised fall that a step must deliver (Dennis and Schnabel 1983, section 6.3). */
const SUFFICIENT_FALL: number = 1e-4;
/** A parabola's vertex may shorten a step by no more than the first, and no less than the second. */
const SHRINK_RANGE: readonly [number, number] = [0.1, 0.5];
/** The golden section, which an exact search takes where a parabola is of no use. */
const GOLDEN: number = (3 - Math.sqrt(5)) / 2;
const MAX_REFINEMENTS: number = 60;

/** A search needs no derivatives. */
type SearchIterate = Omit<Iterate, 'jacobian' | 'curvature'>;

/** The vertex of the parabola through three points. */
function vertex(a: number, fa: number, b: number, fb: number, c: number, fc: number): number {
  const left = (b - a) * (fb - fc);
  const right = (b - c) * (fb - fa);
  return b - ((b - a) * left - (b - c) * right) / (2 * (left - right));
}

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

  /** The first local minimum of ‖F‖ that doubling from α brackets, refined by parabolas. */
  minimise(at: SearchIterate, alpha: number): Proposal {
    let best = this.firstFall(at, alpha);
    if (best === 0) return 'stationary';
    let atBest = (norm(at.nextResidual) / at.norm) ** 2;
    let low = 0;
    let atLow = 1;
    let high = 2 * best;
    let atHigh = this.valueAt(at, high);
    while (atHigh < atBest) {
      low = best;
      atLow = atBest;
      best = high;
      atBest = atHigh;
      high *= 2;
      atHigh = this.valueAt(at, high);
    }
    // Values place a minimum only to the square root of their relative error, which grows as the step shrinks beside x.
    const resolution = 2 * Math.sqrt(Number.EPSILON * Math.max(1, norm(at.x) / (best * norm(this.direction))));
    for (let round = 0, width = Infinity; round < MAX_REFINEMENTS; round++) {
      let trial = vertex(low, atLow, best, atBest, high, atHigh);
      if (Math.abs(trial - best) <= resolution * best || high - low <= resolution * best) break;
      // Parabolas alone can creep in from one side, so the bracket must halve in every three rounds.
      const creeping = round % 3 === 2 && high - low > width / 2;
      if (round % 3 === 0) width = high - low;
      if (creeping || !(trial > low && trial < high)) {
        trial = best + GOLDEN * ((high - best > best - low ? high : low) - best);
      }
      let value = this.valueAt(at, trial);
      if (value < atBest) [best, atBest, trial, value] = [trial, value, best, atBest];
      if (trial < best) [low, atLow] = [trial, value];
      else [high, atHigh] = [trial, value];
    }
    this.valueAt(at, best);
    return 'evaluated';
  }

  /** Whether a step of this length survives rounding in any unknown. */
  moves({ x }: SearchIterate, alpha: number): boolean {
    const { direction } = this;
    for (let j = 0; j < x.length; j++) if (Math.abs(x[j] - alpha * direction[j] - x[j]) > 0) return true;
    return false;
  }
}

import { distanceAt, modulusAt } from '../../linalg/complex-vector.js';
import { type Examiner, ROUNDOFF } from './examiner.js';

/** Motion below this share of an unknown is of no interest, whatever its noise. */
const STILL: number = 1e-10;
/**
 * An unknown follows a power of t if |dv/d log t| ≤ this·v². For x = a + b·tʷ that ratio is |a / (b·tʷ)|, so the power
 * then outweighs any limit by the reciprocal.
 */
const POWER_LAW: number = 0.1;
/** A valuation counts only if it is this many times its noise. */
const CLEAR_OF_NOISE: number = 10;

/** A point of a path near t = 0, and how the path behaves there. Near its end, xⱼ ≈ c·t^vⱼ: vⱼ is the valuation. */
export class Sample {
  readonly y: Float64Array;
  readonly units: Int32Array;
  /** d log xⱼ / d log t, interleaved. */
  readonly valuation: Float64Array;
  /** How far rounding the coefficients would move each unknown, as a share of it. */
  readonly noise: Float64Array;
  /** The largest of those, in roundings. */
  readonly condition: number;
  /** Noise as a share of motion. Where it reaches 1, what is left of t is no more than rounding of the coefficients. */
  readonly depth: number;
  /** How far the valuations are from the whole numbers 0, 1, 2, … that a path to a regular root has. */
  readonly irregularity: number;

  /** The examiner has just found the motion along a ray. `ignored` unknowns are zero along the whole path. */
  constructor(
    readonly t: number,
    y: Float64Array,
    units: Int32Array,
    { motion, noise }: Examiner,
    ignored: Uint8Array,
  ) {
    this.y = y.slice();
    this.units = units.slice();
    this.valuation = new Float64Array(y.length);
    this.noise = new Float64Array(units.length);
    let [condition, depth, irregularity] = [1, 0, 0];
    for (let j = 0; j < units.length; j++) {
      const size = modulusAt(y, j);
      if (ignored[j] || size === 0) continue;
      const re = -(motion[2 * j] * y[2 * j] + motion[2 * j + 1] * y[2 * j + 1]) / (size * size);
      const im = -(motion[2 * j + 1] * y[2 * j] - motion[2 * j] * y[2 * j + 1]) / (size * size);
      this.valuation[2 * j] = re;
      this.valuation[2 * j + 1] = im;
      this.noise[j] = modulusAt(noise, j) / size;
      condition = Math.max(condition, this.noise[j] / ROUNDOFF);
      depth = Math.max(depth, this.noise[j] / (modulusAt(this.valuation, j) + STILL));
      irregularity = Math.max(irregularity, Math.abs(re - Math.max(0, Math.round(re))) + Math.abs(im));
    }
    this.condition = condition;
    this.depth = depth;
    this.irregularity = irregularity;
  }

  /** The valuation of unknown j if it has followed a power of t since the earlier sample, and otherwise 0. */
  power(j: number, earlier: Sample): number {
    const power = this.valuation[2 * j];
    const allowed = POWER_LAW * power * power * Math.log(earlier.t / this.t) + this.noise[j];
    const steady = distanceAt(this.valuation, earlier.valuation, j) <= allowed;
    return steady && Math.abs(power) > CLEAR_OF_NOISE * this.noise[j] ? power : 0;
  }

  diverges(earlier: Sample): boolean {
    return this.noise.some((_, j): boolean => this.power(j, earlier) < 0);
  }

  /** The accuracy that keeps the Jacobian, and so the tangent, good to a few digits at the given condition. */
  static accuracyFor(condition: number): number {
    return Math.max(FINEST, Math.min(COARSEST, JACOBIAN_ERROR / condition));
  }

  /** Whether plain residuals are too noisy to reach that accuracy. */
  static needsPrecision(condition: number): boolean {
    return CLEAR_OF_NOISE * condition * ROUNDOFF > Sample.accuracyFor(condition);
  }
}

const COARSEST: number = 1e-7;
export const FINEST: number = 8 * ROUNDOFF;
const JACOBIAN_ERROR: number = 1e-3;

import { distanceAt, modulusAt } from '../../linalg/complex-vector.js';
import { ROUNDOFF, timesPowerOfTwo } from '../algebra/scaling.js';
import type { FiniteEnd } from '../tracking/outcome.js';
import type { Sensitivity } from './sensitivity.js';
import {
  APPROACH_MARGIN,
  CLEAR_OF_NOISE,
  DIVERGENT_NOISE_RATIO,
  LARGE_UNIT,
  LEAST_APPROACH_ERROR,
  LEAST_T,
  NEGLIGIBLE_NOISE,
  NEGLIGIBLE_VALUATION,
  NOISY_SPAN,
  POWER_LAW,
  SPREAD_MARGIN,
} from './tuning.js';

/** A point of a path near t = 0, and how the path behaves there. Near its end, xⱼ ≈ c·t^vⱼ: vⱼ is the valuation. */
export class Sample {
  readonly y: Float64Array;
  readonly units: Int32Array;
  /** d log xⱼ / d log t, interleaved. */
  readonly valuation: Float64Array;
  /** How far each valuation has moved since the earlier sample, with its noise. */
  readonly valuationError: Float64Array;
  /** How far rounding the coefficients would move each unknown, as a share of it. */
  readonly noise: Float64Array;
  /** The largest of those, in roundings. */
  readonly condition: number;
  /** The same, but only among the unknowns that are not vanishing. */
  readonly worstNoise: number;
  /** Noise as a share of the tangent. Where it reaches 1, what is left of t is no more than rounding of the coefficients. */
  readonly noiseRatio: number;
  /** How far the valuations are from the whole numbers 0, 1, 2, … that a path to a regular root has. */
  readonly irregularity: number;
  /** The valuation of each unknown that has followed a power of t since the earlier sample, and 0 for the others. */
  readonly powers: Float64Array;
  /**
   * A step in log t that cannot reach another path. Paths with one end lie about 2π·|v| apart, and a step h along the
   * power law misses by |dv/d log t|·h²/2.
   */
  readonly safeStep: number = 0;
  readonly diverges: boolean = false;
  /** The sample before this one. */
  readonly earlier: Sample | undefined;
  /** The most noise in an unknown that diverges. */
  private readonly divergentNoise: number = 0;

  /** The sensitivity has just found the tangent along the geometric contour. `ignored` unknowns are zero along the whole path. */
  constructor(
    readonly t: number,
    y: Float64Array,
    units: Int32Array,
    { tangent, noise }: Sensitivity,
    ignored: Uint8Array,
    earlier: Sample | undefined,
  ) {
    this.earlier = earlier;
    this.y = y.slice();
    this.units = units.slice();
    this.valuation = new Float64Array(y.length);
    this.noise = new Float64Array(units.length);
    let condition = 1;
    let worstNoise = ROUNDOFF;
    let noiseRatio = 0;
    let irregularity = 0;
    for (let j = 0; j < units.length; j++) {
      const size = modulusAt(y, j);
      if (ignored[j] || size === 0) continue;
      const re = -(tangent[2 * j] * y[2 * j] + tangent[2 * j + 1] * y[2 * j + 1]) / (size * size);
      const im = -(tangent[2 * j + 1] * y[2 * j] - tangent[2 * j] * y[2 * j + 1]) / (size * size);
      this.valuation[2 * j] = re;
      this.valuation[2 * j + 1] = im;
      this.noise[j] = modulusAt(noise, j) / size;
      condition = Math.max(condition, this.noise[j] / ROUNDOFF);
      if (re < 0.5) worstNoise = Math.max(worstNoise, this.noise[j]);
      noiseRatio = Math.max(noiseRatio, this.noise[j] / (modulusAt(this.valuation, j) + NEGLIGIBLE_VALUATION));
      irregularity = Math.max(irregularity, Math.abs(re - Math.max(0, Math.round(re))) + Math.abs(im));
    }
    this.condition = condition;
    this.worstNoise = worstNoise;
    this.noiseRatio = noiseRatio;
    this.irregularity = irregularity;
    if (earlier) {
      let largest = 0;
      let change = 0;
      for (let k = 0; k < y.length; k++) {
        largest = Math.max(largest, Math.abs(this.valuation[k]));
        change = Math.max(change, Math.abs(this.valuation[k] - earlier.valuation[k]));
      }
      this.safeStep = change > 0 ? Math.sqrt((largest * Math.log(earlier.t / t)) / change) : Infinity;
    }
    this.powers = new Float64Array(units.length);
    this.valuationError = new Float64Array(units.length);
    for (let j = 0; earlier && j < units.length; j++) {
      this.valuationError[j] = distanceAt(this.valuation, earlier.valuation, j) + this.noise[j];
      this.powers[j] = this.power(j, earlier);
      // A small unknown has to show it twice, since a valuation that is turning round is also steady for a moment.
      if (!(this.powers[j] < 0 && (earlier.powers[j] < 0 || units[j] >= LARGE_UNIT))) continue;
      this.diverges = true;
      this.divergentNoise = Math.max(this.divergentNoise, this.noise[j]);
    }
  }

  /** The noise ratio beyond which going on towards t = 0 could tell nothing more. */
  get finalNoiseRatio(): number {
    if (!this.diverges) return 1;
    // Unknowns that rounding does not touch may yet turn to a large root, whatever it does to the others.
    return this.divergentNoise > NEGLIGIBLE_NOISE || this.noiseRatio < DIVERGENT_NOISE_RATIO
      ? DIVERGENT_NOISE_RATIO
      : Infinity;
  }

  /** The direction of dxⱼ/d log t for each unknown, and how far it may be from that at another sample near this one. */
  get approach(): FiniteEnd['approach'] {
    const x = this.directions();
    const before = this.earlier?.directions();
    const errors = Array.from(this.noise, (noise, j): number => {
      const error = before ? distanceAt(x, before, j) + noise / modulusAt(this.valuation, j) : 1;
      return error < 1 ? APPROACH_MARGIN * error + LEAST_APPROACH_ERROR : APPROACH_MARGIN;
    });
    return { x, error: errors };
  }

  /**
   * In the plan's units, how far each unknown will be from `limit` once t is no more than so many roundings of the
   * coefficients. Undefined if the path has come all the way without meeting rounding.
   */
  spreadAbout(limit: Float64Array, roundings: number): FiniteEnd['spread'] {
    if (this.t <= LEAST_T) return undefined;
    const fall = Math.min(1, roundings * this.noiseRatio);
    return Array.from(this.units, (unit, j): number => {
      const distance = distanceAt(this.y, limit, j);
      const order = (modulusAt(this.valuation, j) * modulusAt(this.y, j)) / distance;
      return distance > 0 ? timesPowerOfTwo(SPREAD_MARGIN * distance * fall ** Math.min(1, order), unit) : 0;
    });
  }

  private directions(): number[] {
    const { y, valuation } = this;
    return Array.from(this.noise, (_, j): number[] => {
      const angle = Math.atan2(y[2 * j + 1], y[2 * j]) + Math.atan2(valuation[2 * j + 1], valuation[2 * j]);
      return [Math.cos(angle), Math.sin(angle) + 0];
    }).flat();
  }

  private power(j: number, earlier: Sample): number {
    const power = this.valuation[2 * j];
    const drift = ({ t }: Sample): number => POWER_LAW * power * power * Math.log(t / this.t);
    // Over a short segment noise would hide any change, and a path that is coming to rest would seem to diverge.
    // A limit needs no such care, since its residual is checked.
    let before = earlier;
    while (power < 0 && before.earlier && drift(before) < this.noise[j] && before.t < NOISY_SPAN * this.t)
      before = before.earlier;
    const steady = distanceAt(this.valuation, before.valuation, j) <= drift(before) + this.noise[j];
    return steady && Math.abs(power) > CLEAR_OF_NOISE * this.noise[j] ? power : 0;
  }
}

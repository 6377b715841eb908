import { allFinite } from '../../../linalg/vector.js';

/** A difference is sound if its two sides differ by less than this many times its relative step. */
const STRAIGHT: number = 10;
/** Each retry shortens the step by this factor, down to 10⁻¹⁶ of the first. */
const SHORTENING: number = 100;
const RETRIES: number = 8;

/** How exact a function's values are, and the step that suits a central difference of them, each as a share. */
export interface Precision {
  readonly noise: number;
  readonly step: number;
}

/**
 * The derivative of a vector in a parameter, by central differences. The step is first a share of the parameter's range,
 * since its value may be passing 0, and falls to a share of that value where the vector bends, as 1/p does.
 */
export class ParameterSlope {
  readonly slope: Float64Array;
  private readonly ahead: Float64Array;
  private readonly behind: Float64Array;

  constructor(
    length: number,
    private readonly precision: Precision,
  ) {
    [this.slope, this.ahead, this.behind] = [0, 1, 2].map(() => new Float64Array(length));
  }

  /** `centre` is what `evaluate` gives at `value`. Returns `slope`. */
  at(
    value: number,
    range: number,
    centre: Float64Array,
    evaluate: (value: number, out: Float64Array) => void,
  ): Float64Array {
    const { slope, ahead, behind, precision } = this;
    const least = precision.step * Math.abs(value);
    let step = Math.max(precision.step * range, least);
    for (let retry = 0; ; retry++) {
      evaluate(value + step, ahead);
      evaluate(value - step, behind);
      if (step === least || retry === RETRIES || this.isStraight(centre)) break;
      // At the edge of the equations' domain, no step is short enough for both sides.
      if (value === 0 && allFinite(ahead) !== allFinite(behind)) break;
      step = Math.max(step / SHORTENING, least);
    }
    const [high, low] = [allFinite(ahead) ? ahead : centre, allFinite(behind) ? behind : centre];
    const width = high === centre || low === centre ? step : 2 * step;
    for (let k = 0; k < slope.length; k++) slope[k] = high === low ? Number.NaN : (high[k] - low[k]) / width;
    return slope;
  }

  private isStraight(centre: Float64Array): boolean {
    const { ahead, behind, precision } = this;
    let [bend, rise] = [0, 0];
    for (let k = 0; k < centre.length; k++) {
      bend = Math.max(bend, Math.abs(ahead[k] + behind[k] - 2 * centre[k]) - precision.noise * Math.abs(centre[k]));
      rise = Math.max(rise, Math.abs(ahead[k] - behind[k]));
    }
    return bend <= STRAIGHT * precision.step * rise && rise < Infinity;
  }
}

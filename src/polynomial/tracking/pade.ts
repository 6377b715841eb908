import { addScaled } from '../../linalg/vector.js';
import type { PathHistory, Predictor, PredictorRun } from '../../predictors/predictor.js';
import type { PreviousPoint } from './previous-point.js';

/** The fitted pole is ignored if the denominator's square falls below this: the step would end almost on it. */
const NEAR_POLE: number = 0.05;

/**
 * Extends the rational function with one complex pole, shared by all unknowns, that matches the last two points and their
 * tangents. A complex path bends because of its nearest singularity, which a pole imitates and a cubic cannot.
 * A segment's first step takes the point `before` it from the segment before.
 */
export function complexPade(before: PreviousPoint): Predictor {
  return { name: 'complexPade', usesSlopes: true, start: (length): PredictorRun => new PadeRun(length - 1, before) };
}

class PadeRun implements PredictorRun {
  /** The second and third divided differences, on the nodes 0, 0, −behind, −behind. */
  private readonly second: Float64Array;
  private readonly third: Float64Array;

  constructor(
    variables: number,
    private readonly before: PreviousPoint,
  ) {
    this.second = new Float64Array(variables);
    this.third = new Float64Array(variables);
  }

  predict(path: PathHistory, size: number, out: Float64Array): void {
    const { second, third, before } = this;
    const { current } = path;
    const resumes = path.behind === 0 && before.behind > 0;
    const previous = resumes ? before.point : path.previous;
    const behind = resumes ? before.behind : path.behind;
    const slope = path.slope();
    const slopeBefore = resumes ? before.slope : path.previousSlope();
    addScaled(current, size, slope, out);
    if (!previous || !slopeBefore) return;
    const perLength = 1 / behind;
    for (let j = 0; j < second.length; j++) {
      const chord = (current[j] - previous[j]) * perLength;
      second[j] = (slope[j] - chord) * perLength;
      third[j] = (second[j] - (chord - slopeBefore[j]) * perLength) * perLength;
    }
    // With one pole, third = ratio·second, and the cubic's last term is to be divided by 1 − ratio·span.
    let squares = Number.MIN_VALUE;
    let ratioRe = 0;
    let ratioIm = 0;
    for (let j = 0; j < second.length; j += 2) {
      squares += second[j] * second[j] + second[j + 1] * second[j + 1];
      ratioRe += second[j] * third[j] + second[j + 1] * third[j + 1];
      ratioIm += second[j] * third[j + 1] - second[j + 1] * third[j];
    }
    const span = size + behind;
    const belowRe = 1 - (span * ratioRe) / squares;
    const belowIm = (-span * ratioIm) / squares;
    const below = belowRe * belowRe + belowIm * belowIm;
    const rational = below > NEAR_POLE && below < Infinity;
    const re = rational ? (span * belowRe) / below : span;
    const im = rational ? (-span * belowIm) / below : 0;
    for (let j = 0; j < second.length; j += 2) {
      out[j] += size * size * (second[j] + re * third[j] - im * third[j + 1]);
      out[j + 1] += size * size * (second[j + 1] + re * third[j + 1] + im * third[j]);
    }
  }
}

import type { PathPoint } from '../../tracker/geometry/path-point.js';

/**
 * The point before the end of one segment, kept so that the next need not begin with an Euler step. It is stored as a
 * multiple of the end, which no change of units alters.
 */
export class PreviousPoint {
  /** After `recall`: the point, its slope, and how far back it lies, as a predictor sees them. `behind` is 0 if there is none. */
  readonly point: Float64Array;
  readonly slope: Float64Array;
  behind: number = 0;
  /** x/x(end) and (dx/du)/x(end), and the distance in u. */
  private readonly ratio: Float64Array;
  private readonly rate: Float64Array;
  private distance: number = 0;

  constructor(variables: number) {
    [this.point, this.slope, this.ratio, this.rate] = [0, 0, 0, 0].map(() => new Float64Array(variables));
  }

  forget(): void {
    this.distance = 0;
  }

  /** The two points are those of a model with this drift, on which u grows. */
  keep(last: PathPoint, end: PathPoint, drift: Float64Array | undefined): void {
    const { ratio, rate } = this;
    this.distance = end.t - last.t;
    const perU = 1 / last.tangent[ratio.length];
    for (let k = 0; k < ratio.length; k += 2) {
      const growth = drift ? drift[k >> 1] : 0;
      const scale = Math.exp(-growth * this.distance) / (end.x[k] * end.x[k] + end.x[k + 1] * end.x[k + 1] || 1);
      const re = scale * end.x[k];
      const im = -scale * end.x[k + 1];
      multiply(ratio, k, last.x[k], last.x[k + 1], re, im);
      const rateRe = perU * last.tangent[k] + growth * last.x[k];
      multiply(rate, k, rateRe, perU * last.tangent[k + 1] + growth * last.x[k + 1], re, im);
    }
  }

  /** For a segment of length `range` that begins at y, which is the former end in its new units. */
  recall(y: Float64Array, range: number, drift: Float64Array | undefined): void {
    const { ratio, rate, distance } = this;
    this.behind = distance / range;
    for (let k = 0; distance > 0 && k < y.length; k += 2) {
      const growth = drift ? drift[k >> 1] : 0;
      const scale = Math.exp(growth * distance);
      multiply(this.point, k, ratio[k], ratio[k + 1], scale * y[k], scale * y[k + 1]);
      const rateRe = range * (rate[k] - growth * ratio[k]);
      multiply(this.slope, k, rateRe, range * (rate[k + 1] - growth * ratio[k + 1]), scale * y[k], scale * y[k + 1]);
    }
  }
}

function multiply(out: Float64Array, at: number, aRe: number, aIm: number, bRe: number, bIm: number): void {
  out[at] = aRe * bRe - aIm * bIm;
  out[at + 1] = aRe * bIm + aIm * bRe;
}

import type { Work } from '../../../core/work.js';
import { RESOLUTION } from '../../../tracker/detectors/detector.js';
import type { PathPoint } from '../../../tracker/geometry/path-point.js';
import type { Segment } from '../../../tracker/geometry/segment.js';
import type { TestFunction } from './test-functions.js';

/** Where an interval is split. Off the middle, where a symmetric range has its special point. */
const SPLIT: number = 0.47;
/** A crossing is alone if the curvature of a parabola through the interval is below this share of its rise. */
const STRAIGHT: number = 0.5;
/** A function keeps its sign if that parabola sags from its chord by less than this share of the least value. */
const SAG: number = 0.5;
/** The samples within one step: enough to close in on a few near misses. */
const MAX_SAMPLES: number = 100;
/** A search is over at this share of the values at its ends, below which a fitted derivative is noise. */
const LOCATED: number = 1e-11;
/** A sign change is a zero, and no pole or jump, if the function falls to this share of the values at the ends. */
const CONFIRMED: number = 1e-3;

/** Zeros in path order, and the sign that the function is left with. */
interface Found {
  readonly points: PathPoint[];
  readonly sign: number;
}

/** Finds the zeros of test functions within one step. They share the points at which they sample it. */
export class ZeroSearch {
  private readonly samples: Map<number, PathPoint> = new Map();

  constructor(readonly segment: Segment) {
    this.samples.set(0, segment.a).set(1, segment.b);
  }

  /**
   * The zeros between two shares of the step; undefined if a point cannot be found. `before` is the last sign that the
   * function had, if it has none at `low`.
   */
  *zeros(test: TestFunction, low: number, high: number, before: number): Work<Found | undefined> {
    const samples = yield* this.sample(test, low, high);
    if (!samples) return undefined;
    const points: PathPoint[] = [];
    let [last, sign] = [samples[0], test(samples[0]).sign || before];
    for (const sample of samples.slice(1)) {
      const now = test(sample);
      // The last sample may be just past a zero, and still too near to have a sign.
      const crossed =
        now.sign === 0 ? sample === samples.at(-1) && test(last).sign * now.value < 0 : now.sign === -sign;
      if (crossed) {
        const size = Math.max(Math.abs(test(last).value), Math.abs(now.value));
        const valueAt = (place: PathPoint): number =>
          Math.abs(test(place).value) <= LOCATED * size ? 0 : test(place).value;
        const zero = valueAt(last) * now.value < 0 ? yield* this.segment.zero(valueAt, last, sample) : last;
        if (!zero) return undefined;
        if (Math.abs(test(zero).value) <= CONFIRMED * size) points.push(zero);
      }
      if (crossed || now.sign !== 0) [last, sign] = [sample, now.sign];
    }
    return { points, sign };
  }

  /** Points so close together that the function has at most one zero between neighbours. */
  private *sample(test: TestFunction, low: number, high: number): Work<PathPoint[] | undefined> {
    const shares = [low, high];
    const open = [[low, high]];
    for (let k = 0; k < open.length && k < MAX_SAMPLES; k++) {
      const [from, to] = open[k];
      const middle = from + SPLIT * (to - from);
      const values: number[] = [];
      for (const share of [from, middle, to]) {
        const point = this.samples.get(share) ?? (yield* this.segment.at(share));
        if (!point) return undefined;
        this.samples.set(share, point);
        values.push(test(point).sign && test(point).value);
      }
      shares.push(middle);
      if ((to - from) * this.segment.width > RESOLUTION && mayHideZeros(values))
        open.push([from, middle], [middle, to]);
    }
    return shares.sort((first, second) => first - second).map((share) => this.samples.get(share) as PathPoint);
  }
}

/** Whether a function with these values, at 0, `SPLIT` and 1, may have more zeros than their signs show. */
function mayHideZeros([first, middle, last]: readonly number[]): boolean {
  const curvature = (first + SPLIT * (last - first) - middle) / (SPLIT * (1 - SPLIT));
  if (first * middle * last === 0) return false;
  if (first * middle < 0 || middle * last < 0) return Math.abs(curvature) > STRAIGHT * Math.abs(last - first);
  const least = Math.min(Math.abs(first), Math.abs(middle), Math.abs(last));
  return (Math.sign(middle) * curvature) / 4 > SAG * least;
}

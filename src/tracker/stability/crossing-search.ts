import type { Work } from '../../core/work.js';
import { type Complex, type Eigenvalue, isUnstable, sideOf } from '../../linalg/eigen/spectrum.js';
import type { PathPoint } from '../geometry/path-point.js';
import type { Segment } from '../geometry/segment.js';
import type { Interval } from './intervals.js';
import type { Stability } from './stability.js';
import { between, distance, gapOf, match, type Track } from './tracks.js';
import { CHEAP_ORDER, MAX_REACH, NOISE_SHARE, SAME_PAIR, SECANT_STEPS, SHIFT_OFFSET } from './tuning.js';

/** Where an eigenvalue is on the imaginary axis. */
export interface Crossing {
  readonly point: PathPoint;
  readonly eigenvalue: Complex;
}

/** Finds where one track, which is unstable at one end of its interval only, meets the axis. */
export class CrossingSearch {
  constructor(
    private readonly segment: Segment,
    private readonly stability: Stability,
    private readonly interval: Interval,
    private readonly track: Track,
  ) {}

  *run(): Work<Crossing | undefined> {
    const { from, to } = this.track;
    if (sideOf(from) === 0 || sideOf(to) === 0) return yield* this.fromAxis();
    const eigenvalueAt = this.segment.a.x.length > CHEAP_ORDER ? this.alone() : (point: PathPoint) => this.at(point);
    const point = yield* this.zero((place) => eigenvalueAt(place).re);
    return point && { point, eigenvalue: eigenvalueAt(point) };
  }

  private zero(test: (point: PathPoint) => number): Work<PathPoint | undefined> {
    return this.segment.zero(test, this.interval.start.point, this.interval.end.point);
  }

  private expected({ from, to }: Track, point: PathPoint): Eigenvalue {
    const { start, end } = this.interval;
    return between(from, to, (this.segment.shareOf(point) - start.share) / (end.share - start.share));
  }

  /** The track's eigenvalue at a point, from the whole spectrum there. NaN if it is not among those found. */
  private at(point: PathPoint): Eigenvalue {
    const { track } = this;
    const { start, end, tracks } = this.interval;
    if (point === start.point || point === end.point) return point === start.point ? track.from : track.to;
    const expected = tracks.map((each) => this.expected(each, point));
    const partners = match(expected, this.stability.spectrumAt(point).eigenvalues);
    return partners[tracks.indexOf(track)] ?? { re: Number.NaN, im: Number.NaN, error: Number.NaN };
  }

  /** The same by inverse iteration, wherever that plainly finds the right eigenvalue. */
  private alone(): (point: PathPoint) => Complex {
    const { track, interval } = this;
    const follow = this.stability.follower();
    const reach = gapOf(track, interval.tracks) / 2;
    const offset = SHIFT_OFFSET * Math.min(distance(track.from, track.to), reach);
    const noise = NOISE_SHARE * Math.min(track.from.error, track.to.error);
    return (point) => {
      if (point === interval.start.point || point === interval.end.point) return this.at(point);
      const expected = this.expected(track, point);
      const found = follow(point, { re: expected.re + offset, im: expected.im });
      if (!found || !(distance(found, expected) < reach)) return this.at(point);
      return Math.abs(found.re) > noise ? found : { re: 0, im: found.im };
    };
  }

  /**
   * One end is on the axis, as far as can be told. The pair may rest there, as before flutter, where every point is a
   * zero. So the search starts where it leaves, and follows its slope back: a sudden departure leads nowhere else.
   */
  private *fromAxis(): Work<Crossing | undefined> {
    const { segment } = this;
    const { start, end } = this.interval;
    const [neutral, unstable] = isUnstable(this.track.from) ? [end.point, start.point] : [start.point, end.point];
    const realPart = (point: PathPoint): number => this.at(point).re;
    const frequency = (point: PathPoint): number => Math.abs(this.at(point).im);
    const beyond = (errors: number) => (point: PathPoint) => realPart(point) - errors * this.at(point).error;
    let best = yield* this.zero(beyond(1));
    let other = beyond(2)(unstable) > 0 ? yield* this.zero(beyond(2)) : neutral;
    for (let step = 0; best && other && step < SECANT_STEPS; step++) {
      const slope = (realPart(best) - realPart(other)) / (segment.shareOf(best) - segment.shareOf(other));
      const share = segment.shareOf(best) - realPart(best) / slope;
      const next: PathPoint | undefined = Math.abs(share) < MAX_REACH ? yield* segment.at(share) : undefined;
      if (!next || !(Math.abs(realPart(next)) < Math.abs(realPart(best)) / 2)) break;
      if (Math.abs(frequency(next) - frequency(best)) > SAME_PAIR * frequency(best)) break;
      [other, best] = [best, next];
    }
    return best && { point: best, eigenvalue: this.at(best) };
  }
}

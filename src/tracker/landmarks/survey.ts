import { wrongArgument } from '../../core/arguments.js';
import type { Pacer } from '../../core/pacer.js';
import type { Work } from '../../core/work.js';
import type { Ray } from '../course.js';
import type { Frame } from '../frames/frame.js';
import { BRANCH_RESOLUTION, type Crossing } from '../inspection/crossing.js';
import type { PathCondition } from '../options.js';
import type { PathPoint } from '../path-point.js';
import type { Ruler } from '../scale/ruler.js';
import type { Settings } from '../settings.js';
import { locateHopf } from './hopf.js';
import { Stretch } from './locator.js';
import { oscillates, spectrumAt, unstableCount } from './stability.js';

/** Something that a step passes. A `level` is a value of t that matters: the end, a bound, or one of `at`. */
export type Landmark = { readonly point: PathPoint; readonly share: number } & (
  | { readonly kind: 'fold' | 'loop' }
  | { readonly kind: 'branch'; readonly turns: boolean }
  | { readonly kind: 'hopf'; readonly frequency: number }
  | { readonly kind: 'crossing'; readonly condition: PathCondition }
  | { readonly kind: 'level'; readonly level: number }
);

/** What one run looks out for, beyond what its settings say. */
export interface Lookout {
  /** Ascending. */
  readonly levels: readonly number[];
  /** Whether a fold ends the path. */
  readonly stopsAtFolds: boolean;
  readonly origin: Ray | undefined;
}

/** A change in t below this share of its size is rounding: the path is vertical there, and has no folds to tell. */
const VERTICAL: number = 1e-12;
/** A loop has closed if it comes this near to its start, in scaled units. */
const SAME_POINT: number = 1e-7;
/** Where a user's function is sampled inside a step, in search of two zeros that would hide each other. */
const INNER_SAMPLES: number = 7;

/** Finds what lies within one step. Each search returns false if only a shorter step can tell. */
export class Survey {
  /** In path order, once `run` has returned true. */
  readonly landmarks: Landmark[] = [];
  private readonly stretch: Stretch;
  /** The step's ends, with any point between them at which t turns back. */
  private readonly corners: PathPoint[];
  /** A step this short is not made shorter to part two landmarks. */
  private readonly atResolution: boolean;

  constructor(
    private readonly frame: Frame,
    private readonly ruler: Ruler,
    private readonly settings: Settings,
    private readonly lookout: Lookout,
    private readonly a: PathPoint,
    private readonly b: PathPoint,
    private readonly scratch: PathPoint,
    pacer: Pacer,
  ) {
    this.stretch = new Stretch(frame, a, b, pacer);
    this.corners = [a, b];
    this.atResolution = this.stretch.width <= BRANCH_RESOLUTION;
  }

  *run(crossing: Crossing | undefined): Work<boolean> {
    if (crossing) this.add({ kind: 'branch', turns: crossing.turns }, crossing.point);
    const resolved =
      (yield* this.findFold(crossing)) &&
      (yield* this.findHopfPoints()) &&
      (yield* this.findCrossings()) &&
      (yield* this.findLevels()) &&
      (yield* this.findClosure());
    this.landmarks.sort((first, second) => first.share - second.share);
    return resolved;
  }

  private add<Details extends Pick<Landmark, 'kind'>>(details: Details, point: PathPoint): void {
    this.landmarks.push({ ...details, point, share: this.stretch.shareOf(point) } as Landmark);
  }

  private *findFold(crossing: Crossing | undefined): Work<boolean> {
    const { a, b, frame, stretch, lookout } = this;
    // The rise of t over the step, by each tangent and by the chord.
    const first = frame.rise(a, stretch.width);
    const second = frame.rise(b, stretch.width);
    const steepest = Math.max(Math.abs(first), Math.abs(second));
    const tSize = Math.max(this.ruler.range, Math.abs(a.t));
    if (steepest <= VERTICAL * tSize * stretch.width) return true;
    if (first * second > 0 || first === 0) {
      return this.atResolution || steepest <= 10 * VERTICAL * tSize || !dips(first, b.t - a.t, second);
    }
    if (crossing) {
      this.corners.splice(1, 0, crossing.point);
      return crossing.turns || this.atResolution;
    }
    const nearby = (level: number): boolean => Math.abs(level - a.t) <= 2 * steepest;
    if (!this.settings.detect.includes('fold') && !lookout.stopsAtFolds && !lookout.levels.some(nearby)) return true;
    const fold = yield* stretch.zero((point) =>
      point === a || point === b || frame.findTangent(point) ? frame.rise(point, 1) : Number.NaN,
    );
    if (!fold) return false;
    this.corners.splice(1, 0, fold);
    this.add({ kind: 'fold' }, fold);
    return true;
  }

  /**
   * With the eigenvalues in order of real part, the k-th real part is continuous along the path, and has a zero
   * wherever the unstable count passes k. A neutral saddle changes no count, so it is never taken for a Hopf point.
   */
  private *findHopfPoints(): Work<boolean> {
    if (!this.settings.detect.includes('hopf')) return true;
    const { a, b } = this;
    const { evaluator } = this.frame;
    const [before, after] = [a, b].map((point) => unstableCount(evaluator, point));
    const [pairsBefore, pairsAfter] = [before, after].map((count, end) => {
      const spectrum = spectrumAt(evaluator, end ? b : a);
      return spectrum.re.filter((_, k) => k < count && oscillates(spectrum, k)).length;
    });
    const change = after - before;
    if (change === 0 || (Math.abs(change) === 1 && pairsBefore === pairsAfter)) return true;
    // A real eigenvalue crosses too, and might mask the pair.
    if (change % 2 !== 0 && !this.atResolution) return false;
    if (pairsBefore === pairsAfter && this.landmarks.some(({ kind }) => kind === 'branch')) return true;
    for (let k = Math.min(before, after); k < Math.max(before, after); k++) {
      const point = yield* locateHopf(this.stretch, k);
      if (!point) return false;
      const spectrum = spectrumAt(evaluator, point);
      if (!oscillates(spectrum, k)) continue;
      this.add({ kind: 'hopf', frequency: Math.abs(spectrum.im[k]) }, point);
      k++;
    }
    return true;
  }

  private *findCrossings(): Work<boolean> {
    const { a, b, stretch } = this;
    const { events } = this.settings;
    if (events.length === 0) return true;
    for (const condition of events) {
      const g = (point: PathPoint): number => this.evaluate(condition, point);
      const values = [g(a)];
      for (let k = 1; k <= INNER_SAMPLES; k++) {
        stretch.trace(k / (INNER_SAMPLES + 1), this.scratch.y);
        values.push(g(this.scratch));
      }
      values.push(g(b));
      // A zero may also lie between the edge of g's domain and the first sample inside it.
      const leavesDomain = values.some(Number.isNaN) && !values.every(Number.isNaN);
      if ((leavesDomain || hidesZeros(values)) && !this.atResolution) return false;
      const [first, last] = [values[0], values[values.length - 1]];
      if (!(first * last < 0 || (last === 0 && first !== 0))) continue;
      if (condition.direction === Math.sign(first)) continue;
      // Where g goes to 0 and stays there, the crossing is where it first gets there.
      const point = yield* stretch.zero(last === 0 ? (place) => g(place) || -first * Number.EPSILON : g);
      if (!point) return false;
      // At a pole or a jump, g changes sign without coming near zero.
      if (Math.abs(g(point)) <= Math.max(Math.abs(first), Math.abs(last)))
        this.add({ kind: 'crossing', condition }, point);
    }
    return true;
  }

  private evaluate(condition: PathCondition, point: PathPoint): number {
    this.frame.evaluator.charge(0);
    const value = condition.g(point.x, point.t);
    if (typeof value !== 'number') throw wrongArgument(`The value of event ${condition.name}`, 'a number', value);
    return value;
  }

  private *findLevels(): Work<boolean> {
    const { corners, stretch } = this;
    for (let piece = 1; piece < corners.length; piece++) {
      const [low, high] = [corners[piece - 1], corners[piece]];
      for (const level of this.lookout.levels) {
        if (level === low.t || (level - low.t) * Math.sign(high.t - low.t) < 0) continue;
        if (Math.abs(level - low.t) > Math.abs(high.t - low.t)) continue;
        const point = yield* stretch.zero(({ t }) => t - level, low, high);
        if (!point) return false;
        this.add({ kind: 'level', level }, point);
      }
    }
    return true;
  }

  private *findClosure(): Work<boolean> {
    const { a, b, ruler } = this;
    const { origin } = this.lookout;
    if (!origin || ruler.gap(a.y, origin.point) > 2 * ruler.gap(a.y, b.y)) return true;
    const beyond = ({ y }: PathPoint): number =>
      ruler.inner(
        origin.direction,
        y.map((value, j) => value - origin.point[j]),
      );
    const margin = 1e-10 * ruler.length(origin.direction);
    // The margin keeps a start that rounding put just behind its own origin from closing a loop at once.
    if (!(beyond(a) < -margin && beyond(b) >= -margin)) return true;
    const point = beyond(b) <= 0 ? b : yield* this.stretch.zero(beyond);
    if (!point) return false;
    if (ruler.gap(point.y, origin.point) <= SAME_POINT) this.add({ kind: 'loop' }, point);
    return true;
  }
}

/**
 * Whether the cubic with these rises (by the first tangent, the chord and the second tangent) has a slope that falls
 * most of the way to zero between its ends, where a pair of folds may lie.
 */
function dips(first: number, chord: number, second: number): boolean {
  const curvature = 3 * (first + second) - 6 * chord;
  const [least, most] = [Math.min(Math.abs(first), Math.abs(second)), Math.max(Math.abs(first), Math.abs(second))];
  // Where the slope levels out at almost 0, the cubic is too rough to say on which side of that end its least lies.
  if (least < 0.1 * most && curvature * Math.sign(second) > 0.25 * most) return true;
  const place = (2 * first + second - 3 * chord) / curvature;
  if (!(place > 0 && place < 1)) return false;
  const extreme = first - curvature * place * place;
  return extreme * Math.sign(second) < 0.25 * least;
}

/** Whether evenly spaced values change sign more than once, or have a parabola between them that does. */
function hidesZeros(values: readonly number[]): boolean {
  let changes = 0;
  for (let k = 1; k < values.length; k++) if (values[k - 1] * values[k] < 0) changes++;
  if (changes > 0) return changes > 1;
  for (let k = 1; k < values.length - 1; k++) {
    const bend = values[k - 1] - 2 * values[k] + values[k + 1];
    const slope = (values[k + 1] - values[k - 1]) / 2;
    if (Math.abs(slope) < Math.abs(bend) && values[k] * (values[k] - (slope * slope) / (2 * bend)) < 0) return true;
  }
  return false;
}

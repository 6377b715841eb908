import { modulusAt } from '../../linalg/complex-vector.js';
import { degreeOf } from '../algebra/exponents.js';
import { ROUNDOFF, timesPowerOfTwo } from '../algebra/scaling.js';
import type { PathEnd } from '../tracking/outcome.js';
import type { PathScaling } from '../tracking/path-scaling.js';
import type { SegmentOptions, SegmentTracker } from '../tracking/segment-tracker.js';
import { cauchyLimit, type Limit } from './cauchy.js';
import { powerLawLasts } from './power-law.js';
import { finestAccuracy, precisionFor } from './precision.js';
import { Sample } from './sample.js';
import { Sensitivity } from './sensitivity.js';
import {
  CAUCHY_NOISE_RATIO,
  CAUCHY_SPACING,
  CLOSE_SAMPLING_NOISE_RATIO,
  DESCENT_STEPS,
  DIVERGED_CONDITION,
  DIVERGENT_CLEARANCE,
  ENDGAME_T,
  FIRST_SEGMENT,
  LAST_LOOP_NOISE_RATIO,
  LEAST_T,
  LIMIT_ERROR_MARGIN,
  LIMIT_ZERO_MARGIN,
  LOOSE_CONDITION,
  MAX_BACKTRACKS,
  MAX_CONDITION_GROWTH,
  MAX_MONOMIAL_GROWTH,
  MAX_SEGMENTS,
  MAX_SHORTFALL_CONDITION,
  MAX_SHORTFALLS,
  NEARLY_REGULAR,
  OVERSHOOT,
  REGULAR_ORDER,
  ROUNDINGS_PER_DEGREE,
  SEGMENT_CUT,
  SEGMENT_GROWTH,
  SHORTEST_DESCENT_STEP,
  SHORTEST_SAFE_STEP,
  SHORTEST_SEGMENT,
  STALLED_SEGMENT,
  ZERO_VALUATION,
} from './tuning.js';

/** One step, or two halves. A path that needs more is not yet near a regular root. */
function shortRun(accuracy: number): SegmentOptions {
  return { firstStep: 1, longestStep: 1, shortestStep: 0.5, maxSteps: 3, accuracy, loose: false, clearance: 0 };
}

/**
 * Takes a path from a small t to its end. It goes down in log t, reading valuations on the way, and runs straight to
 * t = 0 as soon as they are those of a regular root. Any other verdict waits until t is lost in the rounding of the
 * coefficients, because until then a diverging path may turn to a large root, and two merging paths may part.
 */
export class Endgame {
  private readonly sensitivity: Sensitivity;
  private readonly drift: Float64Array;
  private readonly degree: number;
  /** The length of the next segment, and how many so far have stopped short. */
  private length: number = 0;
  private shortfalls: number = 0;

  constructor(
    private readonly tracker: SegmentTracker,
    private readonly scaling: PathScaling,
    private readonly maxTurns: number,
  ) {
    const { evaluator } = tracker.model;
    this.sensitivity = new Sensitivity(tracker.model, tracker.cost);
    this.drift = new Float64Array(evaluator.size);
    this.degree = evaluator.supports.flat().reduce((most, monomial): number => Math.max(most, degreeOf(monomial)), 1);
  }

  /** y is the path's point at t, in the scaling's units. `ignored` unknowns are zero along the whole path. */
  run(y: Float64Array, start: number, ignored: Uint8Array): PathEnd {
    const { tracker, scaling, sensitivity } = this;
    const samples: Sample[] = [];
    let t = start;
    this.length = FIRST_SEGMENT;
    this.shortfalls = 0;
    let backtracks = 0;
    while (samples.length < MAX_SEGMENTS) {
      scaling.fit(y, t, ignored);
      tracker.model.setContour(scaling.geometric(t));
      if (!sensitivity.findTangent(y, 0)) break;
      const earlier = samples.at(-1);
      const sample = new Sample(t, y, scaling.units, sensitivity, ignored, earlier);
      const root = this.looksRegular(sample, earlier) && this.runToZero(sample);
      if (root && sensitivity.tolerance >= this.degree) return root;
      if (earlier && skipsCauchyZone(earlier, sample) && backtracks++ < MAX_BACKTRACKS) {
        this.length = Math.log(earlier.t / t) / 2;
        y.set(earlier.y);
        this.restore(earlier);
        t = this.descend(y, earlier, samples.at(-2));
        if (t === earlier.t) break;
        continue;
      }
      samples.push(sample);
      if (t <= LEAST_T) break;
      if (sample.noiseRatio >= sample.finalNoiseRatio && (sample.noiseRatio >= 1 || this.goesToInfinity(sample))) break;
      const stalls = this.shortfalls > 0 || this.length < STALLED_SEGMENT;
      if (this.shortfalls > MAX_SHORTFALLS || (stalls && sample.condition > MAX_SHORTFALL_CONDITION)) break;
      t = this.descend(y, sample, earlier);
      if (t === sample.t) break;
    }
    return this.conclude(samples) ?? { kind: 'failed', t, x: this.unscaled(y, scaling.units) };
  }

  private looksRegular(sample: Sample, earlier: Sample | undefined): boolean {
    if (sample.irregularity > NEARLY_REGULAR / this.tracker.stepDivisor) return false;
    if (!earlier) return true;
    // A singular end can be approached as smoothly as a regular one, but the condition gives it away.
    if (sample.worstNoise / earlier.worstNoise > (earlier.t / sample.t) ** (1 - REGULAR_ORDER)) return false;
    return sample.irregularity <= earlier.irregularity * (sample.t / earlier.t) ** REGULAR_ORDER;
  }

  /** Tracks one segment further down, and returns the t reached. */
  private descend(y: Float64Array, sample: Sample, earlier: Sample | undefined): number {
    const { tracker, scaling, drift } = this;
    const { t, condition, noiseRatio, valuation } = sample;
    let steepest = 0;
    for (let j = 0; j < drift.length; j++) {
      drift[j] = -valuation[2 * j];
      steepest = Math.max(steepest, Math.abs(drift[j]));
    }
    const rateOf = (now: number, before: number): number =>
      earlier ? Math.max(0, Math.log(now / before) / Math.log(earlier.t / t)) || 0 : 1;
    const conditionRate = rateOf(condition, earlier?.condition ?? 1);
    const noiseRatioRate = rateOf(noiseRatio, earlier?.noiseRatio ?? 1);
    const nextRatio = sample.diverges
      ? sample.finalNoiseRatio
      : Math.min(1, Math.max(CLOSE_SAMPLING_NOISE_RATIO, CAUCHY_SPACING * noiseRatio));
    const length = Math.min(
      this.length,
      MAX_CONDITION_GROWTH / conditionRate,
      MAX_MONOMIAL_GROWTH / (1 + steepest * this.degree),
      Math.max(1, Math.log(nextRatio / noiseRatio) + OVERSHOOT) / noiseRatioRate,
    );
    const firstStep = Math.min(1, Math.max(sample.safeStep, SHORTEST_SAFE_STEP) / length);
    const expected = condition * Math.exp(conditionRate * length);
    const plain = precisionFor(expected, this.shortfalls > 0 ? 1 : noiseRatio * Math.exp(noiseRatioRate * length));
    for (const { precise, accuracy } of plain.precise ? [plain] : [plain, precisionFor(expected, 1)]) {
      tracker.model.precise = precise;
      tracker.model.setContour(scaling.geometric(t), drift);
      const result = tracker.track(y, 0, length, {
        firstStep,
        longestStep: 2 * firstStep,
        shortestStep: SHORTEST_DESCENT_STEP,
        maxSteps: DESCENT_STEPS,
        accuracy,
        loose: expected < LOOSE_CONDITION,
        clearance: sample.diverges ? DIVERGENT_CLEARANCE * Math.min(1, steepest) : 0,
      });
      if (result.t === 0) continue;
      if (!result.ok) this.shortfalls++;
      this.length = Math.max(SHORTEST_SEGMENT, result.t * (SEGMENT_GROWTH[result.rejected] ?? SEGMENT_CUT));
      return t * Math.exp(-result.t);
    }
    return t;
  }

  /** The regular root at the end of a short run to t = 0, if there is one. The scaling is the sample's. */
  private runToZero(sample: Sample): PathEnd | undefined {
    const { tracker, scaling, sensitivity } = this;
    const y = sample.y.slice();
    const { precise, accuracy } = precisionFor(sample.condition, sample.noiseRatio);
    tracker.model.setContour(scaling.line(sample.t));
    tracker.model.precise = precise;
    if (!tracker.track(y, 1, 0, shortRun(accuracy)).ok) return undefined;
    tracker.model.precise = true;
    if (!tracker.track(y, 0, 0, shortRun(finestAccuracy(sample.condition))).ok || !sensitivity.isRegularRoot(y))
      return undefined;
    return this.finiteEnd('regular', { y, error: sensitivity.uncertainty, turns: 1 }, sample, sensitivity.rootResidual);
  }

  /** The verdict on a path that has gone as deep as it can. */
  private conclude(samples: readonly Sample[]): PathEnd | undefined {
    const last = samples.at(-1);
    if (!last || last.t > ENDGAME_T) return undefined;
    if (this.goesToInfinity(last)) return { kind: 'infinite' };
    if (last.t <= LEAST_T) {
      const limit = limitOfPowers(last);
      const end = limit && this.singularEnd(limit, last);
      if (end) return end;
    }
    this.restore(last);
    const root = this.runToZero(last);
    // A root that is only just regular may be part of a multiple one, split by the several roundings of an expansion.
    if (root && this.sensitivity.tolerance >= this.degree) return root;
    const radii = samples.filter(({ t }): boolean => t <= ENDGAME_T);
    const safe = radii.filter(({ noiseRatio }): boolean => noiseRatio <= CAUCHY_NOISE_RATIO).reverse();
    // The samples beyond these are too noisy to take back what these have shown.
    if (!root && safe.length > 0 && this.goesToInfinity(safe[0])) return { kind: 'infinite' };
    const loops = safe.slice(0, 1);
    if (!root)
      loops.push(
        ...radii.filter(
          ({ noiseRatio }): boolean => noiseRatio > CAUCHY_NOISE_RATIO && noiseRatio <= LAST_LOOP_NOISE_RATIO,
        ),
      );
    for (let back = 2; !root && back <= safe.length; back = Math.ceil(1.5 * back)) loops.push(safe[back - 1]);
    for (const sample of loops) {
      // A pole of high order could pass for a positive power among the few points of a loop.
      if (sample.valuation.some((part, k): boolean => k % 2 === 0 && part < -1)) continue;
      const limit = cauchyLimit(this.tracker, this.scaling, sample, this.maxTurns, ROUNDINGS_PER_DEGREE * this.degree);
      const end = limit && this.singularEnd(limit, sample);
      if (end) return end;
    }
    if (root) return root;
    // Coefficients given to a dozen digits can turn a diverging path aside, to where no digit of it can be trusted.
    const diverged = samples.some(
      (sample): boolean => sample.condition > DIVERGED_CONDITION && this.goesToInfinity(sample),
    );
    return diverged ? { kind: 'infinite' } : undefined;
  }

  private restore({ units, t }: Sample): void {
    this.scaling.units.set(units);
    this.scaling.apply(t);
  }

  private goesToInfinity(sample: Sample): boolean {
    return sample.diverges && powerLawLasts(this.tracker.model.evaluator.supports, this.scaling.logSizes, sample);
  }

  private singularEnd({ y, error, turns }: Limit, sample: Sample): PathEnd | undefined {
    const { tracker, scaling, sensitivity, degree } = this;
    this.restore(sample);
    tracker.model.setContour(scaling.line(sample.t));
    tracker.model.precise = true;
    const reach = error.map((bound): number => LIMIT_ERROR_MARGIN * bound);
    for (const margin of [LIMIT_ZERO_MARGIN, 1, 0]) {
      const vanishes = (j: number): boolean => modulusAt(y, j) <= margin * error[j];
      const root = y.map((part, k): number => (vanishes(k >> 1) ? 0 : part));
      if (!sensitivity.vanishesWithin(root, reach, ROUNDINGS_PER_DEGREE * degree * ROUNDOFF)) continue;
      const bounds = error.map((bound, j): number => (vanishes(j) ? bound + modulusAt(y, j) : bound));
      return this.finiteEnd('singular', { y: root, error: bounds, turns }, sample, sensitivity.rootResidual);
    }
    return undefined;
  }

  private finiteEnd(kind: 'regular' | 'singular', limit: Limit, { units }: Sample, residual: number): PathEnd {
    const { y, error, turns } = limit;
    const bounds = Array.from(error, (bound, j): number => timesPowerOfTwo(bound, units[j]));
    return { kind, x: this.unscaled(y, units), error: bounds, residual, turns };
  }

  private unscaled(y: Float64Array, units: Int32Array): number[] {
    const x: number[] = [];
    // Adding zero turns −0, which JSON would lose, into 0.
    for (let k = 0; k < y.length; k++) x.push(timesPowerOfTwo(y[k], units[k >> 1]) + 0);
    return x;
  }
}

function skipsCauchyZone(earlier: Sample, sample: Sample): boolean {
  return (
    !sample.diverges && earlier.noiseRatio < CLOSE_SAMPLING_NOISE_RATIO / 10 && sample.noiseRatio > CAUCHY_NOISE_RATIO
  );
}

/** The limit of a path on which every unknown has either come to rest or is falling to zero as a power of t. */
function limitOfPowers(last: Sample): Limit | undefined {
  const y = last.y.slice();
  for (let j = 0; j < last.units.length; j++) {
    if (last.powers[j] > 0) y.fill(0, 2 * j, 2 * j + 2);
    else if (modulusAt(last.valuation, j) > ZERO_VALUATION) return undefined;
  }
  return { y, error: last.noise.map((noise): number => noise + ZERO_VALUATION), turns: 1 };
}

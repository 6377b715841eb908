import { modulusAt } from '../../linalg/complex-vector.js';
import { degreeOf } from '../algebra/exponents.js';
import { ROUNDOFF, timesPowerOfTwo } from '../algebra/scaling.js';
import type { FailedEnd, FiniteEnd, PathEnd } from '../tracking/outcome.js';
import type { PathScaling } from '../tracking/path-scaling.js';
import type { SegmentOptions, SegmentTracker } from '../tracking/segment-tracker.js';
import { cauchyLimit } from './cauchy.js';
import { Descent } from './descent.js';
import { type Limit, limitOfPowers, roughLimit } from './limits.js';
import { nextTurn } from './power-law.js';
import { finestAccuracy, precisionFor } from './precision.js';
import { Sample } from './sample.js';
import { Sensitivity } from './sensitivity.js';
import * as tuning from './tuning.js';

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
  private readonly degree: number;
  /** How many roundings of the coefficients a root must bear to count as regular at once. */
  private readonly leastTolerance: number;
  private readonly descent: Descent;

  constructor(
    private readonly tracker: SegmentTracker,
    private readonly scaling: PathScaling,
    private readonly maxTurns: number,
    isAsWritten: boolean,
  ) {
    const { evaluator } = tracker.model;
    this.sensitivity = new Sensitivity(tracker.model, tracker.cost);
    this.degree = evaluator.supports.flat().reduce((most, monomial): number => Math.max(most, degreeOf(monomial)), 1);
    this.leastTolerance = isAsWritten ? 1 : this.degree;
    this.descent = new Descent(tracker, scaling, this.degree);
  }

  /** y is the path's point at t, in the scaling's units. `ignored` unknowns are zero along the whole path. */
  run(y: Float64Array, start: number, ignored: Uint8Array): PathEnd {
    const { tracker, scaling, sensitivity, descent } = this;
    const samples: Sample[] = [];
    let t = start;
    descent.begin(t);
    let backtracks = 0;
    while (samples.length < tuning.MAX_SEGMENTS) {
      scaling.fit(y, t, ignored);
      tracker.model.setContour(scaling.geometric(t));
      if (!sensitivity.findTangent(y, 0)) break;
      const earlier = samples.at(-1);
      const sample = new Sample(t, y, scaling.units, sensitivity, ignored, earlier);
      if (this.looksRegular(sample, earlier)) {
        const root = this.runToZero(sample);
        if (root && sensitivity.tolerance >= this.leastTolerance) return root;
        descent.interrupt();
      }
      if (earlier && skipsCauchyZone(earlier, sample) && backtracks++ < tuning.MAX_BACKTRACKS) {
        descent.interrupt(Math.log(earlier.t / t) / 2);
        y.set(earlier.y);
        this.restore(earlier);
        t = descent.next(y, earlier, samples.at(-2));
        if (t === earlier.t) break;
        continue;
      }
      samples.push(sample);
      if (t <= tuning.LEAST_T) break;
      if (sample.noiseRatio >= sample.finalNoiseRatio && (sample.noiseRatio >= 1 || this.goesToInfinity(sample))) break;
      if (descent.hasStalled(sample)) break;
      t = descent.next(y, sample, earlier);
      if (t === sample.t) break;
    }
    const x = this.unscaled(y, scaling.units);
    return this.conclude(samples) ?? { kind: 'failed', t, x, ...this.cluesTo(samples) };
  }

  /** What a lost path shows of where it was going. */
  private cluesTo(samples: readonly Sample[]): Pick<FailedEnd, 'turn' | 'limit'> {
    const last = samples.at(-1);
    const clear = samples.findLast(({ noiseRatio }): boolean => noiseRatio <= tuning.CAUCHY_NOISE_RATIO);
    const turn = clear && nextTurn(this.scaling, clear);
    if (turn) return { turn };
    const limit = last && !nextTurn(this.scaling, last) && roughLimit(last);
    return limit ? { limit: this.unscaled(limit, last.units) } : {};
  }

  private looksRegular(sample: Sample, earlier: Sample | undefined): boolean {
    if (sample.irregularity > tuning.NEARLY_REGULAR / this.tracker.stepDivisor) return false;
    if (!earlier) return true;
    // A singular end can be approached as smoothly as a regular one, but the condition gives it away.
    if (sample.worstNoise / earlier.worstNoise > (earlier.t / sample.t) ** (1 - tuning.REGULAR_ORDER)) return false;
    return sample.irregularity <= earlier.irregularity * (sample.t / earlier.t) ** tuning.REGULAR_ORDER;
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
    if (!last || last.t > tuning.ENDGAME_T) return undefined;
    if (this.goesToInfinity(last)) return { kind: 'infinite' };
    const radii = samples.filter(({ t }): boolean => t <= tuning.ENDGAME_T);
    const safe = radii.filter(({ noiseRatio }): boolean => noiseRatio <= tuning.CAUCHY_NOISE_RATIO).reverse();
    const deepest = radii.slice(radii.indexOf(safe[0] ?? last)).reverse();
    const byPowers = last.t <= tuning.LEAST_T && this.endByPowers(deepest);
    if (byPowers) return byPowers;
    this.restore(last);
    const root = this.runToZero(last);
    // A root that is only just regular may be part of a multiple one, split by the several roundings of an expansion.
    if (root && this.sensitivity.tolerance >= this.leastTolerance) return root;
    // The samples beyond these are too noisy to take back what these have shown.
    if (!root && safe.length > 0 && this.goesToInfinity(safe[0])) return { kind: 'infinite' };
    const end =
      (!root && this.endByPowers(deepest)) || this.endByLoops(root ? safe.slice(0, 1) : loopsToTry(radii, safe));
    if (end || root) return end ?? root;
    // Coefficients given to a dozen digits can turn a diverging path aside, to where no digit of it can be trusted.
    const diverged = samples.some(
      (sample): boolean => sample.condition > tuning.DIVERGED_CONDITION && this.goesToInfinity(sample),
    );
    return diverged ? { kind: 'infinite' } : undefined;
  }

  private endByPowers(samples: readonly Sample[]): PathEnd | undefined {
    for (const sample of samples) {
      const limit = limitOfPowers(sample);
      const end = limit && !nextTurn(this.scaling, sample) && this.singularEnd(limit, sample);
      if (end) return end;
    }
    return undefined;
  }

  private endByLoops(loops: readonly Sample[]): PathEnd | undefined {
    for (const sample of loops) {
      // A pole of high order could pass for a positive power among the few points of a loop.
      if (sample.diverges || sample.valuation.some((part, k): boolean => k % 2 === 0 && part < -1)) continue;
      if (nextTurn(this.scaling, sample)) continue;
      const roundings = tuning.ROUNDINGS_PER_DEGREE * this.degree;
      const limit = cauchyLimit(
        this.tracker,
        this.scaling,
        this.sensitivity.jacobian,
        sample,
        this.maxTurns,
        roundings,
      );
      const end = limit && this.singularEnd(limit, sample);
      if (end) return end;
    }
    return undefined;
  }

  private restore({ units, t }: Sample): void {
    this.scaling.units.set(units);
    this.scaling.apply(t);
  }

  private goesToInfinity(sample: Sample): boolean {
    return sample.diverges && !nextTurn(this.scaling, sample);
  }

  private singularEnd({ y, error, turns }: Limit, sample: Sample): PathEnd | undefined {
    const { tracker, scaling, sensitivity, degree } = this;
    this.restore(sample);
    tracker.model.setContour(scaling.line(sample.t));
    tracker.model.precise = true;
    const reach = error.map((bound): number => tuning.LIMIT_ERROR_MARGIN * bound);
    for (const margin of [tuning.LIMIT_ZERO_MARGIN, 1, 0]) {
      const vanishes = (j: number): boolean => modulusAt(y, j) <= margin * error[j];
      const root = y.map((part, k): number => (vanishes(k >> 1) ? 0 : part));
      if (!sensitivity.vanishesWithin(root, reach, tuning.ROUNDINGS_PER_DEGREE * degree * ROUNDOFF)) continue;
      const bounds = error.map((bound, j): number => (vanishes(j) ? bound + modulusAt(y, j) : bound));
      const end = this.finiteEnd('singular', { y: root, error: bounds, turns }, sample, sensitivity.rootResidual);
      const spread = sample.spreadAbout(root, tuning.ROUNDINGS_PER_DEGREE * degree);
      return { ...end, approach: sample.approach, ...(spread && { spread }) };
    }
    return undefined;
  }

  private finiteEnd(kind: 'regular' | 'singular', limit: Limit, { units }: Sample, residual: number): FiniteEnd {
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

/** The deepest of the `safe` samples, then those beyond it, then ever wider ones. */
function loopsToTry(radii: readonly Sample[], safe: readonly Sample[]): Sample[] {
  const beyond = radii.filter(
    ({ noiseRatio }): boolean => noiseRatio > tuning.CAUCHY_NOISE_RATIO && noiseRatio <= tuning.LAST_LOOP_NOISE_RATIO,
  );
  const loops = [...safe.slice(0, 1), ...beyond];
  for (let back = 2; back <= safe.length; back = Math.ceil(1.5 * back)) loops.push(safe[back - 1]);
  return loops;
}

function skipsCauchyZone(earlier: Sample, sample: Sample): boolean {
  return (
    !sample.diverges &&
    earlier.noiseRatio < tuning.CLOSE_SAMPLING_NOISE_RATIO / 10 &&
    sample.noiseRatio > tuning.CAUCHY_NOISE_RATIO
  );
}

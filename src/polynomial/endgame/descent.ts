import type { PathScaling } from '../tracking/path-scaling.js';
import { type SegmentTracker, SLIGHT_SLACK } from '../tracking/segment-tracker.js';
import { precisionFor } from './precision.js';
import type { Sample } from './sample.js';
import * as tuning from './tuning.js';

/** Takes a path down in log t, one segment at a time, in coordinates that move with its power law. */
export class Descent {
  private readonly drift: Float64Array;
  /** The length of the next segment, and how many so far have stopped short. */
  private length: number = 0;
  private shortfalls: number = 0;
  /** The longest first step that the last segment's steps suggest. */
  private step: number = Infinity;
  /** Whether the tracker's last segment was the one before the next. */
  private resumes: boolean = false;

  /** `degree` is the highest of any monomial. */
  constructor(
    private readonly tracker: SegmentTracker,
    private readonly scaling: PathScaling,
    private readonly degree: number,
  ) {
    this.drift = new Float64Array(tracker.model.evaluator.size);
  }

  /** The tracker has just come down the line to t. */
  begin(t: number): void {
    this.interrupt(tuning.FIRST_SEGMENT);
    this.shortfalls = 0;
    this.step = Math.log1p((this.tracker.allowedStep * this.tracker.stepDivisor) / t) || Infinity;
  }

  /** Hears that the tracker has been elsewhere. */
  interrupt(nextLength: number = this.length): void {
    this.length = nextLength;
    this.resumes = false;
  }

  hasStalled({ condition, diverges }: Sample): boolean {
    const stalls = this.shortfalls > 0 || this.step < tuning.STALLED_STEP;
    const limit = diverges ? tuning.MAX_DIVERGENT_CONDITION : tuning.MAX_SHORTFALL_CONDITION;
    return this.shortfalls > tuning.MAX_SHORTFALLS || (stalls && condition > limit);
  }

  /** Moves y on from the sample, and returns the t reached. */
  next(y: Float64Array, sample: Sample, earlier: Sample | undefined): number {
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
      : Math.min(1, Math.max(tuning.CLOSE_SAMPLING_NOISE_RATIO, tuning.CAUCHY_SPACING * noiseRatio));
    const length = Math.min(
      this.length,
      tuning.MAX_CONDITION_GROWTH / conditionRate,
      tuning.MAX_MONOMIAL_GROWTH / (1 + steepest * this.degree),
      Math.max(1, Math.log(nextRatio / noiseRatio) + tuning.OVERSHOOT) / noiseRatioRate,
    );
    const safeStep = Math.min(1, Math.max(sample.safeStep, tuning.SHORTEST_SAFE_STEP) / length);
    const expected = condition * Math.exp(conditionRate * length);
    const plain = precisionFor(expected, this.shortfalls > 0 ? 1 : noiseRatio * Math.exp(noiseRatioRate * length));
    for (const { precise, accuracy } of plain.precise ? [plain] : [plain, precisionFor(expected, 1)]) {
      tracker.model.precise = precise;
      tracker.model.setContour(scaling.geometric(t), drift);
      const options = {
        firstStep: Math.min(safeStep, this.step / length),
        longestStep: 2 * safeStep,
        shortestStep: tuning.SHORTEST_DESCENT_STEP,
        maxSteps:
          sample.diverges && expected > tuning.MAX_DIVERGENT_CONDITION
            ? tuning.STEPS_PER_SEGMENT
            : tuning.DESCENT_STEPS,
        accuracy,
        loose: expected < tuning.LOOSE_CONDITION && SLIGHT_SLACK,
        clearance: sample.diverges ? tuning.DIVERGENT_CLEARANCE * Math.min(1, steepest) : 0,
      };
      const result = tracker.track(y, 0, length, options, this.resumes);
      if (result.t === 0) continue;
      this.resumes = true;
      if (!result.ok) this.shortfalls++;
      const steps = result.steps / tracker.stepDivisor;
      this.step = steps <= 2 && result.rejected === 0 ? Infinity : tracker.allowedStep * tracker.stepDivisor;
      const growth = Math.max(tuning.SEGMENT_CUT, Math.min(tuning.SEGMENT_GROWTH, tuning.STEPS_PER_SEGMENT / steps));
      this.length = Math.max(tuning.SHORTEST_SEGMENT, result.t * growth);
      return t * Math.exp(-result.t);
    }
    return t;
  }
}

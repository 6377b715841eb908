import { modulusAt } from '../../linalg/complex-vector.js';
import { degreeOf } from '../evaluation/monomials.js';
import type { Follower, Gait } from '../follower.js';
import type { Gauge } from '../gauge.js';
import type { PathEnd } from '../outcome.js';
import { powerOfTwo } from '../scaling.js';
import { cauchyLimit, type Limit } from './cauchy.js';
import { Examiner } from './examiner.js';
import { FINEST, Sample } from './sample.js';

/** The endgame begins here. No verdict but `regular` is given before it. */
export const ENDGAME_T: number = 0.02;
/** A path that is still well conditioned here is taken to stay as it is. */
const LEAST_T: number = 1e-150;
/** Lengths of a stretch in log t. */
const FIRST_STRETCH: number = 1.5;
const SHORTEST_STRETCH: number = 0.05;
const MAX_STRETCHES: number = 200;
/** Within a stretch, the log of the most that the condition may grow, and of the most that a monomial may. */
const MAX_CONDITION_GROWTH: number = Math.log(300);
const MAX_MONOMIAL_GROWTH: number = 150;
/** A path that still diverges at this depth could only end at a root that has no correct digits to spare. */
const DIVERGENT_DEPTH: number = 1e-3;
/** A Cauchy loop at this depth or less encloses all the roots into which rounding may have split a multiple one. */
const CAUCHY_DEPTH: number = 1e-3;
const CAUCHY_TRIES: number = 4;
/** The most that the residual at a Cauchy limit may be, beside the terms on its loop. */
const MAX_LIMIT_RESIDUAL: number = 1e-9;
/** The run straight to t = 0 is tried once irregularity is below this and falls like t to at least this power. */
const NEARLY_REGULAR: number = 0.15;
const REGULAR_ORDER: number = 0.7;
/** Valuations this small are those of an unknown that has reached its limit. */
const AT_REST: number = 1e-12;
/** An unknown within this many times its error of zero is zero. */
const ZERO_MARGIN: number = 100;

const POLISH: Gait = { firstStep: 1, longestStep: 1, shortestStep: 1, maxSteps: 1, accuracy: FINEST };

/**
 * Takes a path from a small t to its end. It goes down in log t, reading valuations on the way, and runs straight to
 * t = 0 as soon as they are those of a regular root. Any other verdict waits until t is lost in the rounding of the
 * coefficients, because until then a diverging path may turn to a large root, and two merging paths may part.
 */
export class Endgame {
  private readonly examiner: Examiner;
  private readonly drift: Float64Array;
  private readonly degree: number;

  constructor(
    private readonly follower: Follower,
    private readonly gauge: Gauge,
    private readonly maxTurns: number,
  ) {
    const { evaluator } = follower.model;
    this.examiner = new Examiner(follower.model, follower.cost);
    this.drift = new Float64Array(evaluator.size);
    this.degree = evaluator.supports.flat().reduce((most, monomial): number => Math.max(most, degreeOf(monomial)), 1);
  }

  /** y is the path's point at t, in the gauge's units. `ignored` unknowns are zero along the whole path. */
  play(y: Float64Array, start: number, ignored: Uint8Array): PathEnd {
    const { follower, gauge, examiner } = this;
    const samples: Sample[] = [];
    let t = start;
    let stretch = FIRST_STRETCH / follower.caution;
    while (samples.length < MAX_STRETCHES * follower.caution) {
      gauge.fit(y, t, ignored);
      follower.model.follow(gauge.ray(t));
      if (!examiner.findMotion(y, 0)) break;
      const sample = new Sample(t, y, gauge.units, examiner, ignored);
      const earlier = samples.at(-1);
      samples.push(sample);
      const root = this.looksRegular(sample, earlier) && this.runToZero(sample);
      if (root) return root;
      const diverges = earlier !== undefined && sample.diverges(earlier);
      if (t <= LEAST_T || sample.depth >= (diverges ? DIVERGENT_DEPTH : 1)) break;
      [t, stretch] = this.descend(y, sample, earlier, stretch);
      if (t === sample.t) break;
    }
    return this.conclude(samples) ?? { kind: 'failed', t, x: this.unscaled(y, gauge.units) };
  }

  private looksRegular(sample: Sample, earlier: Sample | undefined): boolean {
    if (sample.irregularity > NEARLY_REGULAR / this.follower.caution) return false;
    return !earlier || sample.irregularity <= earlier.irregularity * (sample.t / earlier.t) ** REGULAR_ORDER;
  }

  /** Returns the t reached and a length for the next stretch. */
  private descend(y: Float64Array, sample: Sample, earlier: Sample | undefined, wanted: number): [number, number] {
    const { follower, gauge, drift } = this;
    const { t, condition, valuation } = sample;
    let steepest = 0;
    for (let j = 0; j < drift.length; j++) {
      drift[j] = -valuation[2 * j];
      steepest = Math.max(steepest, Math.abs(drift[j]));
    }
    const growth = earlier ? Math.max(0, Math.log(condition / earlier.condition) / Math.log(earlier.t / t)) : 1;
    const longest = Math.min(MAX_CONDITION_GROWTH / growth, MAX_MONOMIAL_GROWTH / (1 + steepest * this.degree));
    let length = Math.min(wanted, longest);
    for (const precise of [false, true]) {
      const expected = condition * Math.exp(precise ? MAX_CONDITION_GROWTH : growth * length);
      if (!precise && Sample.needsPrecision(expected)) continue;
      const accuracy = Sample.accuracyFor(expected);
      follower.model.precise = precise;
      follower.model.follow(gauge.ray(t), drift);
      const result = follower.advance(y, 0, length, {
        firstStep: 1,
        longestStep: 1,
        shortestStep: 1e-4,
        maxSteps: 30,
        accuracy,
      });
      if (result.t === 0) continue;
      const attempts = result.steps + result.rejected;
      length = result.t * (attempts <= 1 ? 2 : attempts <= 3 ? 1 : 0.7);
      return [t * Math.exp(-result.t), Math.max(length, SHORTEST_STRETCH)];
    }
    return [t, length];
  }

  /** The regular root at the end of a short run to t = 0, if there is one. The gauge is the sample's. */
  private runToZero(sample: Sample): PathEnd | undefined {
    const { follower, gauge, examiner } = this;
    const y = sample.y.slice();
    const accuracy = Sample.accuracyFor(sample.condition);
    follower.model.follow(gauge.line(sample.t));
    follower.model.precise = Sample.needsPrecision(sample.condition);
    if (!follower.advance(y, 1, 0, { firstStep: 1, longestStep: 1, shortestStep: 0.2, maxSteps: 4, accuracy }).ok) {
      return undefined;
    }
    follower.model.precise = true;
    if (!follower.advance(y, 0, 0, POLISH).ok || !examiner.isRegularRoot(y)) return undefined;
    return this.finiteEnd('regular', { y, error: examiner.uncertainty }, sample, examiner.rootResidual);
  }

  /** The verdict on a path that has gone as deep as it can. */
  private conclude(samples: readonly Sample[]): PathEnd | undefined {
    const [earlier, last] = samples.slice(-2);
    if (!last || last.t > ENDGAME_T) return undefined;
    if (last.diverges(earlier)) return { kind: 'infinite' };
    if (last.t <= LEAST_T) {
      const limit = limitOfPowers(last, earlier);
      const end = limit && this.singularEnd(limit, last);
      if (end) return end;
    }
    this.gauge.units.set(last.units);
    this.gauge.apply(last.t);
    const root = this.runToZero(last);
    if (root) return root;
    const radii = samples.filter(({ depth, t }): boolean => depth <= CAUCHY_DEPTH && t <= ENDGAME_T);
    for (const sample of radii.slice(-CAUCHY_TRIES).reverse()) {
      // A pole of high order could pass for a positive power among the few points of a loop.
      if (sample.valuation.some((part, k): boolean => k % 2 === 0 && part < -1)) continue;
      const limit = cauchyLimit(this.follower, this.gauge, sample, this.maxTurns);
      const end = limit && this.singularEnd(limit, sample);
      if (end) return end;
    }
    return undefined;
  }

  private singularEnd({ y, error }: Limit, sample: Sample): PathEnd | undefined {
    const { follower, gauge, examiner } = this;
    gauge.units.set(sample.units);
    gauge.apply(sample.t);
    follower.model.follow(gauge.ray(sample.t));
    examiner.relativeResidual(sample.y);
    const termSizes = examiner.termSizes.slice();
    const root = y.map((part, k): number => (modulusAt(y, k >> 1) <= ZERO_MARGIN * error[k >> 1] ? 0 : part));
    follower.model.follow(gauge.line(sample.t));
    follower.model.precise = true;
    const residual = examiner.relativeResidual(root, termSizes);
    return residual <= MAX_LIMIT_RESIDUAL
      ? this.finiteEnd('singular', { y: root, error }, sample, residual)
      : undefined;
  }

  private finiteEnd(kind: 'regular' | 'singular', { y, error }: Limit, { units }: Sample, residual: number): PathEnd {
    const bounds = Array.from(error, (bound, j): number => bound * powerOfTwo(units[j]));
    return { kind, x: this.unscaled(y, units), error: bounds, residual };
  }

  private unscaled(y: Float64Array, units: Int32Array): number[] {
    // Adding zero turns −0, which JSON would lose, into 0.
    return Array.from(y, (part, k): number => part * powerOfTwo(units[k >> 1]) + 0);
  }
}

/** The limit of a path on which every unknown has either come to rest or is falling to zero as a power of t. */
function limitOfPowers(last: Sample, earlier: Sample): Limit | undefined {
  const y = last.y.slice();
  for (let j = 0; j < last.units.length; j++) {
    if (last.power(j, earlier) > 0) y.fill(0, 2 * j, 2 * j + 2);
    else if (modulusAt(last.valuation, j) > AT_REST) return undefined;
  }
  return { y, error: last.noise.map((noise): number => noise + AT_REST) };
}

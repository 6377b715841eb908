import type { Cost } from '../cost.js';
import type { SparsePattern } from '../pattern.js';
import { type Random, seededRandom } from '../random.js';
import { addScaled, maxNorm } from '../vector.js';
import { MAX_STEPS, type RitzPair, type RitzValue, ShiftInvertArnoldi } from './arnoldi.js';
import { type Enclosure, enclosureOf } from './enclosure.js';
import {
  type Complex,
  type Eigenvalue,
  entryEffect,
  ILL_CONDITIONED,
  type InexactMatrix,
  ROUNDING,
  type Spectrum,
  withConjugate,
} from './spectrum.js';

/** An eigenvalue can hide only if a random start holds less than this share of its usual part: about that chance. */
const HIDDEN_SHARE: number = 1e-5;
/** The relative residual at which a Ritz pair is locked. */
const CONVERGED: number = 1e-11;
/** A Ritz value this near the axis, relative to its distance from the shift, is locked like an unstable one. */
const MARGINAL: number = 1e-6;
/** So many of the rightmost stable eigenvalues or pairs are found too, to be followed before they cross. */
export const GUARDS: number = 3;
/** A run that has shown the count goes no further than this for their sake. */
const GUARD_STEPS: number = 60;
/** A run gives up after so many steps, unless it has unstable Ritz values to show. */
const PATIENCE: number = 150;
/** The first look at a run, and the factor by which it grows between looks. */
const FIRST_LOOK: number = 12;
const GROWTH: number = 1.35;
/** A shift, as a share of the largest |z| that is left to it. No round number, which an eigenvalue might share. */
const SHIFT_SHARE: number = 0.6180339887;
/** What lies nearer to 0 than this share of a shift is left to a smaller one. */
const SPAN: number = 0.03;
/** The ratio between the points at which each axis is tested. */
const SPACING: number = 1.3;
/** Locking changes the matrix by the residual. Past this condition number, that could hide the next eigenvalue. */
const MAX_CONDITION: number = 1e6;
/** Bounds from one vector and from a subspace are widened by this factor. */
const SAFETY: number = 10;
/** An eigenvalue is not on the axis, but of unknown side, if its error is this share of its distance from the shift. */
const VAGUE: number = 1e-3;

/** Finds the rightmost eigenvalues of large sparse matrices of one pattern, each from the vectors of the one before. */
export class RightmostEigenvalues {
  private readonly arnoldi: ShiftInvertArnoldi;
  private readonly random: Random = seededRandom(0);
  private earlier: Harvest[] = [];

  constructor(
    readonly pattern: SparsePattern,
    cost: Cost,
  ) {
    this.arnoldi = new ShiftInvertArnoldi(pattern, cost);
  }

  /** Every unstable eigenvalue of a balanced matrix, and a few more, in no set order, within `budget` solves. */
  find(matrix: InexactMatrix, budget: number): Spectrum {
    const search = new Search(matrix, this.arnoldi, budget);
    const spectrum = search.run(this.earlier, this.random);
    this.earlier = search.harvests;
    return spectrum;
  }
}

/** The sum of the eigenvectors that were locked at one shift. A run from it finds them again in few steps. */
interface Harvest {
  readonly shift: number;
  readonly sum: Float64Array;
}

/**
 * Works inwards through the enclosure of the unstable eigenvalues, with ever smaller shifts. At each it locks those
 * that it finds, until a run from a random start excludes any more. That run also finds the twin of a double one.
 */
class Search {
  readonly harvests: Harvest[] = [];
  private readonly found: Eigenvalue[] = [];
  private readonly enclosure: Enclosure;
  /** No unstable eigenvalue further from 0 than this is still to be found. */
  private outer: number;
  private doubt: string | undefined;

  constructor(
    private readonly matrix: InexactMatrix,
    private readonly arnoldi: ShiftInvertArnoldi,
    private budget: number,
  ) {
    this.enclosure = enclosureOf(matrix.entries);
    this.outer = Math.hypot(this.enclosure.right, this.enclosure.height);
    arnoldi.locked = 0;
  }

  run(earlier: readonly Harvest[], random: Random): Spectrum {
    const { arnoldi, matrix } = this;
    const floor = ROUNDING * maxNorm(matrix.entries.values);
    const start = new Float64Array(matrix.entries.rows);
    const unused = [...earlier];
    // The enclosure may be a point, as for pure diffusion, and A − σ must still be regular.
    for (let shift = Math.max(SHIFT_SHARE * this.outer, floor / SPAN ** 3); ; shift = SHIFT_SHARE * this.outer) {
      if (!arnoldi.factorize(matrix.entries, shift) && !arnoldi.factorize(matrix.entries, shift * SPACING)) {
        return { eigenvalues: this.found, doubt: 'the shifted Jacobian could not be factorized' };
      }
      this.harvests.push({ shift, sum: new Float64Array(start.length) });
      for (const { sum } of unused.splice(0, unused.filter((old): boolean => old.shift > shift / 3).length)) {
        this.explore(sum, false);
      }
      const outer = this.outer;
      for (let locked = -1; arnoldi.locked > locked && this.outer > SPAN * shift && this.budget > 0; ) {
        locked = arnoldi.locked;
        for (let j = 0; j < start.length; j++) start[j] = random() - 0.5;
        this.explore(start, true);
      }
      if (this.outer <= floor) break;
      if (this.outer > outer / 3 || this.budget <= 0) {
        this.doubt ??= `Arnoldi's method could not rule out unstable eigenvalues of modulus up to ${this.outer.toPrecision(2)}`;
        // Smaller ones may still be found.
        this.outer = Math.min(this.outer, outer / 10);
      }
      if (this.budget <= 0) break;
    }
    return { eigenvalues: this.found, doubt: this.doubt };
  }

  /** One run, which locks what it finds. Only a random start can exclude anything, and so lower `outer`. */
  private explore(start: Float64Array, random: boolean): void {
    const { arnoldi } = this;
    arnoldi.begin(start);
    for (let steps = FIRST_LOOK; ; steps = Math.min(Math.ceil(steps * GROWTH), MAX_STEPS)) {
      this.budget += arnoldi.steps;
      const values = arnoldi.extendTo(steps)?.filter((value): boolean => this.isPossible(value));
      this.budget -= arnoldi.steps;
      if (!values) return;
      if (random) this.outer = this.reach(values);
      const wanted = this.wantedOf(values).map((value): RitzPair => arnoldi.pairOf(value));
      const unstable = wanted.filter((pair): boolean => this.mayBeUnstable(pair));
      const guarded = wanted.every(isConverged) || steps >= GUARD_STEPS;
      const passed = this.outer <= SPAN * arnoldi.shift;
      if (guarded && (passed || (unstable.every(isConverged) && (unstable.length > 0 || !random)))) {
        this.lock(wanted);
        if (this.outer === 0) this.keepRough(wanted);
      } else if (arnoldi.exhausted || this.budget <= 0 || (steps >= PATIENCE && unstable.length === 0)) {
        // Stable eigenvalues near the axis are in the way, or there are many unstable ones.
        this.lock(random ? values.map((value): RitzPair => arnoldi.pairOf(value)) : wanted);
      } else continue;
      return;
    }
  }

  /** Rounding makes Ritz values of the stiffest modes land anywhere far out. */
  private isPossible(value: RitzValue): boolean {
    return value.re < 0 || Math.hypot(value.re, value.im) <= SPACING * this.outer + MARGINAL * this.arnoldi.shift;
  }

  private mayBeUnstable({ re, im }: Complex): boolean {
    return re > -MARGINAL * Math.hypot(re - this.arnoldi.shift, im);
  }

  /** Those that may be unstable, and the stable ones that have few known ones to their right. */
  private wantedOf(values: readonly RitzValue[]): RitzValue[] {
    const stable = this.found.filter((value): boolean => value.im >= 0 && !this.mayBeUnstable(value));
    const rank = (value: Complex): number => stable.filter(({ re }): boolean => re >= value.re).length;
    let guards = 0;
    return values.filter((value): boolean => this.mayBeUnstable(value) || rank(value) + guards++ < GUARDS);
  }

  /**
   * The largest |z| in the enclosure at which an eigenvalue may still hide. The polynomials that exclude one are small
   * only near their zeros, the Ritz values. So the points nearest to those are tried, and points along both axes.
   */
  private reach(values: readonly RitzValue[]): number {
    const { arnoldi, outer } = this;
    const { right, height } = this.enclosure;
    if (right < 0) return 0;
    const share = HIDDEN_SHARE / Math.sqrt(this.matrix.entries.rows);
    const least = (SPAN * arnoldi.shift) / SPACING;
    let reach = 0;
    const test = (re: number, im: number, certain: boolean = false): void => {
      const z = { re: Math.min(Math.max(re, 0), right), im: Math.min(im, height) };
      const beyond = Math.min(outer, SPACING * Math.max(Math.hypot(z.re, z.im), least));
      if (beyond <= reach || Math.hypot(z.re, z.im) > SPACING * outer) return;
      if (certain || !arnoldi.excludes(z, share)) reach = beyond;
    };
    for (let radius = outer; radius > least; radius /= SPACING) {
      test(0, radius);
      test(radius, 0);
    }
    test(0, 0);
    for (const value of values) test(value.re, value.im, this.mayBeUnstable(value));
    return reach;
  }

  /** After the last run: stable Ritz values that have not quite converged still show what is coming. */
  private keepRough(pairs: readonly RitzPair[]): void {
    for (const pair of pairs) {
      const error = pair.residual * Math.hypot(pair.re - this.arnoldi.shift, pair.im);
      if (!isConverged(pair) && pair.re < -SAFETY * error) this.found.push(...withConjugate(pair, error));
    }
  }

  private lock(pairs: readonly RitzPair[]): void {
    const { arnoldi, matrix, found } = this;
    const ready = pairs.filter(isConverged);
    const vectors = ready.map((pair): Float64Array[] => arnoldi.partsOf(pair));
    const x = new Float64Array(2 * matrix.entries.rows);
    for (const [k, pair] of ready.entries()) {
      const [real, imaginary] = vectors[k];
      const condition = arnoldi.conditionOf(pair);
      if (condition > MAX_CONDITION && !this.mayBeUnstable(pair)) continue;
      if (!arnoldi.lock(vectors[k])) continue;
      const { sum } = this.harvests[this.harvests.length - 1];
      addScaled(sum, 1, real, sum);
      for (let j = 0; j < real.length; j++) {
        x[2 * j] = real[j];
        x[2 * j + 1] = imaginary ? imaginary[j] : 0;
      }
      const { re, im } = pair;
      const distance = Math.hypot(re - arnoldi.shift, im);
      const change = CONVERGED * distance + entryEffect(matrix, x, x) + matrix.accuracy * Math.hypot(re, im);
      const error = SAFETY * change * condition;
      if (condition > MAX_CONDITION || error > Math.max(Math.abs(re), VAGUE * distance)) this.doubt ??= ILL_CONDITIONED;
      found.push(...withConjugate(pair, error));
    }
  }
}

function isConverged({ residual }: RitzPair): boolean {
  return residual <= CONVERGED;
}

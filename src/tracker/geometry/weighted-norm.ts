import type { Cost } from '../../linalg/cost.js';
import { arenaOf, LONG_VECTOR, runVector } from '../../linalg/kernels/arena.js';
import { LITTLE_MOTION, SMALLEST_SIZE } from './tuning.js';

/**
 * Measures changes in (x, t) without regard to units or to n. Each unknown is measured against the largest size
 * that it has had, and t against its range. An unknown that has so far been only 0, or rounding noise, has no size
 * yet, and does not count.
 */
export class WeightedNorm {
  /** The size of each unknown and of t; 0 where there is none yet. */
  readonly scale: Float64Array;
  /** The reciprocals of `scale`; 0 where there is no size yet. */
  readonly weight: Float64Array;
  /** Factors on the sizes, if any, for work that only needs the unknowns to weigh alike in the Jacobian. */
  emphasis: Float64Array | undefined = undefined;
  private readonly variables: number;
  private largest: number = 0;
  /** Where each unknown was first seen, how far it has been from there, and what its size is measured from if not 0. */
  private readonly first: Float64Array;
  private readonly excursion: Float64Array;
  private centre: Float64Array | undefined = undefined;
  private unvisited: boolean = true;
  /** All unknowns before this one have a size. */
  private sized: number = 0;

  constructor(variables: number, run?: Cost) {
    this.variables = variables;
    this.scale = runVector(variables + 1, run);
    this.weight = runVector(variables + 1, run);
    this.first = runVector(variables, run);
    this.excursion = runVector(variables, run);
  }

  get range(): number {
    return this.scale[this.variables];
  }

  set range(size: number) {
    this.setSize(this.variables, size);
  }

  setSize(j: number, size: number): void {
    this.scale[j] = size;
    this.weight[j] = 1 / size;
  }

  /** Forgets all sizes but that of t. */
  reset(range: number): void {
    this.scale.fill(0);
    this.weight.fill(0);
    this.excursion.fill(0);
    this.emphasis = this.centre = undefined;
    this.unvisited = true;
    this.largest = this.sized = 0;
    this.range = range;
  }

  /** Takes the sizes that a checkpoint holds. */
  restore(scale: Float64Array): void {
    this.reset(scale[this.variables]);
    for (let j = 0; j < this.variables; j++) this.raise(j, scale[j]);
  }

  /** Raises the size of unknown j to `size`. Returns whether that was a rise. */
  raise(j: number, size: number): boolean {
    if (!(size > this.scale[j] && size > SMALLEST_SIZE && size < Infinity)) return false;
    this.setSize(j, size);
    if (size > this.largest) this.largest = size;
    return true;
  }

  /** Takes in a new point's sizes, for the unknowns that have one. Returns whether any grew. */
  update(x: Float64Array): boolean {
    const { scale, weight, first, excursion, centre } = this;
    if (this.unvisited) first.set(x);
    this.unvisited = false;
    const arena = x.length >= LONG_VECTOR && !centre && arenaOf(x, scale, weight, first, excursion);
    if (arena) {
      const risen = arena.raiseSizes(x, first, excursion, scale, weight);
      this.largest = Math.max(this.largest, risen);
      return risen > 0;
    }
    let grew = false;
    for (let j = 0; j < x.length; j++) {
      excursion[j] = Math.max(excursion[j], Math.abs(x[j] - first[j]));
      if (scale[j] > 0 && this.raise(j, Math.abs(centre ? x[j] - centre[j] : x[j]))) grew = true;
    }
    return grew;
  }

  /**
   * An unknown with a large offset, such as a temperature in kelvins, hardly counts, and its folds look like spikes.
   * Each that has moved little beside its size, but more than `noise` times it, is measured by that motion from now on.
   */
  removeOffsets(noise: number): void {
    const { scale, excursion } = this;
    for (let j = 0; j < excursion.length; j++) {
      if (excursion[j] >= LITTLE_MOTION * scale[j] || excursion[j] <= noise * Math.abs(this.first[j])) continue;
      if (Math.abs(this.first[j]) < 0.5 * scale[j]) continue;
      this.setSize(j, 0.1 * (excursion[j] / LITTLE_MOTION));
      this.centre ??= new Float64Array(excursion.length);
      this.centre[j] = this.first[j];
    }
  }

  /** Whether some unknown that has no size is not 0 in v. */
  lacksSizeFor(v: Float64Array): boolean {
    const { scale, variables } = this;
    while (this.sized < variables && scale[this.sized] > 0) this.sized++;
    for (let j = this.sized; j < variables; j++) if (scale[j] === 0 && v[j] !== 0) return true;
    return false;
  }

  /** The size of unknown j, or a stand-in if it has none. */
  readonly sizeOf = (j: number): number => this.scale[j] || this.largest || 1;

  /** The inner product of the arclength norm: the mean over the unknowns, plus the term for t. */
  inner(a: Float64Array, b: Float64Array): number {
    const { weight, variables: n } = this;
    let sum = 0;
    const arena = n >= LONG_VECTOR && arenaOf(weight, a, b);
    if (arena) sum = arena.weightedDot(a, b, weight, n);
    else for (let j = 0; j < n; j++) sum += a[j] * weight[j] * (b[j] * weight[j]);
    return sum / n + a[n] * weight[n] * (b[n] * weight[n]);
  }

  length(v: Float64Array): number {
    return Math.sqrt(this.inner(v, v));
  }

  /** Writes the row for which row·u is the length of u along v. */
  dual(v: Float64Array, row: Float64Array): void {
    const { weight, variables: n } = this;
    const length = this.length(v);
    for (let j = 0; j <= n; j++) row[j] = ((v[j] * weight[j]) / length) * (j < n ? weight[j] / n : weight[j]);
  }

  /** The largest scaled difference. One unknown that jumps among thousands is not lost in it, as in a mean. */
  distance(a: Float64Array, b: Float64Array): number {
    return this.largestOf(a, -1, b, a.length);
  }

  /** The largest scaled entry among the first `count` of a finite vector. */
  maxNorm(v: Float64Array, count: number = v.length): number {
    return this.largestOf(v, 0, v, count);
  }

  private largestOf(a: Float64Array, factor: number, b: Float64Array, count: number): number {
    const { weight } = this;
    const arena = count >= LONG_VECTOR && arenaOf(weight, a, b);
    if (arena) return arena.weightedMax(a, factor, b, weight, count);
    let largest = 0;
    for (let j = 0; j < count; j++) largest = Math.max(largest, Math.abs(a[j] + factor * b[j]) * weight[j]);
    return largest;
  }
}

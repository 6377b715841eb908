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
  /** Factors on the sizes, for work that only needs the unknowns to weigh alike in the Jacobian. */
  readonly emphasis: Float64Array;
  private readonly variables: number;
  private largest: number = 0;
  /** Where each unknown was first seen, how far it has been from there, and what its size is measured from. */
  private readonly first: Float64Array;
  private readonly excursion: Float64Array;
  private readonly centre: Float64Array;
  private unvisited: boolean = true;

  constructor(variables: number) {
    this.variables = variables;
    this.scale = new Float64Array(variables + 1);
    this.weight = new Float64Array(variables + 1);
    this.emphasis = new Float64Array(variables + 1).fill(1);
    this.first = new Float64Array(variables);
    this.excursion = new Float64Array(variables);
    this.centre = new Float64Array(variables);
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
    this.emphasis.fill(1);
    this.excursion.fill(0);
    this.centre.fill(0);
    this.unvisited = true;
    this.largest = 0;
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
    const { scale, first, excursion, centre } = this;
    if (this.unvisited) first.set(x);
    this.unvisited = false;
    let grew = false;
    for (let j = 0; j < x.length; j++) {
      excursion[j] = Math.max(excursion[j], Math.abs(x[j] - first[j]));
      if (scale[j] > 0 && this.raise(j, Math.abs(x[j] - centre[j]))) grew = true;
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
      this.centre[j] = this.first[j];
    }
  }

  /** Whether some unknown that has no size is not 0 in v. */
  lacksSizeFor(v: Float64Array): boolean {
    for (let j = 0; j < this.variables; j++) if (this.scale[j] === 0 && v[j] !== 0) return true;
    return false;
  }

  /** The size of unknown j, or a stand-in if it has none. */
  readonly sizeOf = (j: number): number => this.scale[j] || this.largest || 1;

  /** The inner product of the arclength norm: the mean over the unknowns, plus the term for t. */
  inner(a: Float64Array, b: Float64Array): number {
    const { weight, variables: n } = this;
    let sum = 0;
    for (let j = 0; j < n; j++) sum += a[j] * weight[j] * (b[j] * weight[j]);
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
    const { weight } = this;
    let largest = 0;
    for (let j = 0; j < a.length; j++) largest = Math.max(largest, Math.abs(a[j] - b[j]) * weight[j]);
    return largest;
  }
}

import { sharedVector } from '../../linalg/kernels/arena.js';
import type { Equations } from '../../systems/equations.js';
import { probeWeight } from './probe.js';
import { BACKWARD_ERROR, small, Terms } from './terms.js';

/** An equation is flat where it stays below this share of its first value. */
const FLAT: number = 1e-7;
/** A move of a thousandth of x cannot change a smooth equation by this share of its terms. */
const JUMP: number = 0.03;
/** And it changes one by more than this share, unless the terms cancel. */
const SLIGHT: number = 1e-5;
/** With no stored Jacobian, this many unknowns are still probed one by one. */
const FEW_UNKNOWNS: number = 32;
/** Below this, a double has lost digits to underflow. */
const UNDERFLOW: number = 1e-305;

/** What F is like around a point x that has passed the root test. */
export class Surroundings {
  /** About the largest share of any equation that a unit change in each unknown makes. */
  readonly sensitivity: Float64Array;
  /** Scratch space, for a direction and for a point along it. */
  readonly way: Float64Array;
  readonly point: Float64Array;
  private readonly value: Float64Array;
  private lazyElsewhere: Terms | undefined = undefined;

  /** `terms` and `floor` are those of the test, and `startResidual` is F where the search began. */
  constructor(
    private readonly equations: Equations,
    readonly x: Float64Array,
    private readonly residual: Float64Array,
    private readonly terms: Float64Array,
    private readonly floor: Float64Array | undefined,
    private readonly startResidual: Float64Array,
  ) {
    const { cost, stored } = equations;
    this.sensitivity = sharedVector('size', x.length, cost);
    this.way = sharedVector('change', x.length, cost);
    this.point = sharedVector('point', x.length, cost);
    this.value = sharedVector('value', residual.length, cost);
    const weights = this.weighEquations();
    if (stored) stored.applyTranspose(weights, this.sensitivity);
    else if (x.length <= FEW_UNKNOWNS) this.elsewhere.probe.gradient(x, residual, weights, this.sensitivity);
    else this.sensitivity.fill(0);
  }

  /** F at `point`, in a vector that is reused. */
  valueAt(point: Float64Array): Float64Array {
    this.equations.residual(point, this.value);
    return this.value;
  }

  /** The residual of each equation that rounding accounts for. */
  negligible(): Float64Array {
    return this.terms.map((size, i) => BACKWARD_ERROR * size + this.noise(i));
  }

  /** Whether F near x is still next to nothing, has changed as its derivatives say, or is at odds with them. */
  behaviourAt(point: Float64Array): 'flat' | 'sloping' | 'erratic' {
    const { terms, x, startResidual } = this;
    const { stored } = this.equations;
    const value = this.valueAt(point);
    const flat = (left: number, i: number): boolean =>
      Math.abs(left) <= 100 * BACKWARD_ERROR * terms[i] + this.noise(i) + FLAT * (Math.abs(startResidual[i]) || 0);
    if (value.every(flat)) return 'flat';
    const moderate = (left: number, i: number): boolean => !flat(left, i) && Math.abs(left) <= JUMP * terms[i];
    if (value.some((left, i) => Number.isNaN(left) || (moderate(left, i) && Math.abs(left) > SLIGHT * terms[i])))
      return 'sloping';
    // A slight change is in order where the terms cancel, as in a second difference. The Jacobian knows if they do.
    const linear = new Float64Array(value.length);
    stored?.apply(
      point.map((entry, j) => entry - x[j]),
      linear,
    );
    const agrees = (left: number, i: number): boolean => !stored || Math.abs(left - linear[i]) < 0.5 * Math.abs(left);
    return value.some((left, i) => moderate(left, i) && agrees(left, i)) ? 'sloping' : 'erratic';
  }

  /** The largest residual at `point` among the equations that fail the root test there, or 0 if none does. */
  excessAt(point: Float64Array): number {
    const { elsewhere } = this;
    const value = this.valueAt(point);
    elsewhere.measureByProbes(point, value, this.floor);
    const failing = (left: number, i: number): boolean =>
      !small(left, BACKWARD_ERROR * elsewhere.sums[i] + this.noise(i));
    return value.reduce((most, left, i) => (failing(left, i) ? Math.max(most, Math.abs(left)) : most), 0);
  }

  private get elsewhere(): Terms {
    this.lazyElsewhere ??= new Terms(this.equations);
    return this.lazyElsewhere;
  }

  private noise(i: number): number {
    const left = this.residual[i];
    return small(left, BACKWARD_ERROR * this.terms[i]) ? UNDERFLOW : 2 * Math.abs(left);
  }

  /** Random weights that make all equations alike in size. Terms that are NaN count as 0 from now on. */
  private weighEquations(): Float64Array {
    const { value, terms, startResidual } = this;
    for (let i = 0; i < value.length; i++) {
      terms[i] ||= 0;
      const whole = terms[i] + (Math.abs(startResidual[i]) || 0);
      value[i] = whole > UNDERFLOW ? probeWeight(i, 0) / whole : 0;
    }
    return value;
  }
}

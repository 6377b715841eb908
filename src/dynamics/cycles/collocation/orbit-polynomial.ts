import type { VectorField } from '../../normal-form/vector-field.js';
import { type DiscreteOrbit, periodOf } from './discrete-orbit.js';
import { LOBATTO, STAGES } from './nodes.js';

/** The coefficients of one unknown in one interval. */
const TERMS: number = STAGES + 2;
/** The highest coefficient of a resolved function is below this multiple of the next two. */
const SMOOTH_DECAY: number = 1;
/** An unknown whose range is below this share of its unit may be nothing but rounding. */
const VARYING: number = 1e-3;
/** Steps towards an extreme from the nodes on either side. Its value is right to twice the digits of its place. */
const EXTREME_STEPS: number = 6;

/** The monic polynomial in σ = 2·place − 1 that vanishes at all the Lobatto points but one, lowest power first. */
function vanishing(except: number): Float64Array {
  let product = new Float64Array(TERMS).fill(1, 0, 1);
  for (let j = 0; j <= STAGES; j++) {
    const root = 2 * LOBATTO.places[j] - 1;
    if (j !== except) product = product.map((value, p, all) => (p > 0 ? all[p - 1] : 0) - root * value);
  }
  return product;
}

const NODAL: Float64Array = /* @__PURE__ */ vanishing(-1);
/** The Lagrange polynomials, one after another. */
const BASIS: Float64Array = /* @__PURE__ */ Float64Array.from(
  [...LOBATTO.nodalSlopes].flatMap((slope, j) => [...vanishing(j)].map((value) => value / (slope * 2 ** STAGES))),
);
/** The nodal polynomial's largest value, near enough. */
const NODAL_PEAK: number = 2 ** (1 - STAGES);

/** The collocation polynomials of an orbit: in each interval, through its nodes and with the right slope at the first. */
export class OrbitPolynomial {
  readonly intervals: number;
  readonly period: number;
  /** The extremes of each unknown. */
  readonly max: Float64Array;
  readonly min: Float64Array;
  private readonly size: number;
  private readonly coefficients: Float64Array;

  constructor(
    readonly orbit: DiscreteOrbit,
    field: VectorField,
  ) {
    const n = field.size;
    this.size = n;
    this.intervals = orbit.durations.length;
    this.period = periodOf(orbit);
    this.coefficients = new Float64Array(this.intervals * n * TERMS);
    const [x, rate] = [new Float64Array(n), new Float64Array(n)];
    for (let i = 0; i < this.intervals; i++) {
      for (let j = 0; j < n; j++) x[j] = orbit.nodes[i * STAGES * n + j];
      field.rate(x, orbit.t, rate);
      for (let j = 0; j < n; j++) this.fit(i, j, orbit.durations[i] * rate[j]);
    }
    this.max = x.map((_, j) => this.extreme(j, 1));
    this.min = x.map((_, j) => this.extreme(j, -1));
  }

  /** out ← x at `place`, from 0 to 1, in interval i. */
  at(i: number, place: number, out: Float64Array): void {
    for (let j = 0; j < out.length; j++) out[j] = this.value(i, j, 2 * place - 1);
  }

  /** out ← x′ there. Unlike H at that x, it does not magnify the error of a stiff unknown. */
  velocity(i: number, place: number, out: Float64Array): void {
    for (let j = 0; j < out.length; j++) out[j] = (2 * this.slope(i, j, 2 * place - 1)) / this.orbit.durations[i];
  }

  /**
   * Whether unknown j varies and never changes sign, like a population or a concentration. Such an unknown may fall by
   * many decades, and the time that it takes to recover depends on how far, so its errors count against its own size.
   */
  keepsSign(j: number, unit: number): boolean {
    return Math.sign(this.max[j]) * this.min[j] > 0 && this.max[j] - this.min[j] > VARYING * unit;
  }

  /** How much unknown j would differ in interval i with a polynomial of one degree less: a safe estimate of its error. */
  error(i: number, j: number): number {
    return NODAL_PEAK * Math.abs(this.coefficients[(i * this.size + j + 1) * TERMS - 1]);
  }

  private fit(i: number, j: number, firstSlope: number): void {
    const { coefficients: c, size: n } = this;
    const { nodes } = this.orbit;
    const first = i * STAGES * n + j;
    const own = (i * n + j) * TERMS;
    let shortfall = firstSlope;
    for (let k = 1; k <= STAGES; k++) {
      const rise = nodes[first + k * n] - nodes[first];
      shortfall -= LOBATTO.slopes[k] * rise;
      for (let p = 0; p <= STAGES; p++) c[own + p] += rise * BASIS[k * TERMS + p];
    }
    // In a stiff unknown H magnifies any error, and the slope that it gives may be far worse than the nodes.
    const most = SMOOTH_DECAY * (Math.abs(c[own + STAGES]) + Math.abs(c[own + STAGES - 1]));
    const highest = Math.max(-most, Math.min(most, shortfall / (LOBATTO.nodalSlopes[0] * 2 ** (STAGES + 1))));
    for (let p = 0; p < TERMS; p++) c[own + p] += highest * NODAL[p];
    c[own] += nodes[first];
  }

  private value(i: number, j: number, sigma: number): number {
    const own = (i * this.size + j) * TERMS;
    let sum = 0;
    for (let p = TERMS - 1; p >= 0; p--) sum = sum * sigma + this.coefficients[own + p];
    return sum;
  }

  private slope(i: number, j: number, sigma: number): number {
    const own = (i * this.size + j) * TERMS;
    let sum = 0;
    for (let p = TERMS - 1; p >= 1; p--) sum = sum * sigma + p * this.coefficients[own + p];
    return sum;
  }

  /** The largest value of sign·xⱼ, times sign. Every peak among the nodes is looked into, since two may nearly tie. */
  private extreme(j: number, sign: number): number {
    const { nodes } = this.orbit;
    const [n, count] = [this.size, this.intervals * STAGES];
    let best = -Infinity;
    for (let k = 0, before = count - 1; k < count; before = k++) {
      const own = sign * nodes[k * n + j];
      if (own > best) best = own;
      if (own <= sign * nodes[before * n + j] || own < sign * nodes[(k + 1) * n + j]) continue;
      best = Math.max(best, this.peakAfter(before, j, sign), this.peakAfter(k, j, sign));
    }
    return sign * best;
  }

  /** The peak of sign·xⱼ between a node and the next, by false position on the slope; −Infinity if there is none. */
  private peakAfter(node: number, j: number, sign: number): number {
    const i = Math.floor(node / STAGES);
    let low = 2 * LOBATTO.places[node % STAGES] - 1;
    let high = 2 * LOBATTO.places[(node % STAGES) + 1] - 1;
    let rise = sign * this.slope(i, j, low);
    let fall = sign * this.slope(i, j, high);
    if (!(rise > 0 && fall < 0)) return -Infinity;
    let sigma = low;
    for (let step = 0; step < EXTREME_STEPS; step++) {
      sigma = low + ((high - low) * rise) / (rise - fall);
      const slope = sign * this.slope(i, j, sigma);
      if (slope > 0) {
        low = sigma;
        rise = slope;
      } else {
        high = sigma;
        fall = slope;
      }
    }
    return sign * this.value(i, j, sigma);
  }
}

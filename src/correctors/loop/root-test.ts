import { maxNorm, norm } from '../../linalg/vector.js';
import type { Equations } from '../../systems/equations.js';
import { Probe, probeWeight } from './probe.js';
import { type Approach, GROWN, liesAtInfinity } from './root-at-infinity.js';
import { isRoundingNoise } from './rounding-noise.js';

/** The relative change in the unknowns that may account for the residual: a few hundred roundings. */
export const BACKWARD_ERROR: number = 1e-13;
/** From one point of a path to the next, an equation's terms seldom grow by more than this. */
const TERMS_GROWTH: number = 30;
/** A solve for a residual that is rounding leaves about ε² of the other unknowns in one that should be 0. */
const SOLVED_ZERO: number = 1e-26;
const PROBE_DISTANCE: number = 1e-8;
const PROBES: number = 6;
/** At a root, a probe changes F by 10⁵ times |F| or more. This leaves room for cancellation along the probe. */
const CONFIRMING: number = 1e3;
/** Past this many residuals, the latest Jacobian says too little about the present point. */
const STALE: number = 12;
/** An equation is flat where it stays below this share of its first value. */
const FLAT: number = 1e-7;
/** A move of a thousandth of x cannot change a smooth equation by this share of its terms. */
const JUMP: number = 0.03;
/** And it changes one by more than this share, unless the terms cancel. */
const SLIGHT: number = 1e-5;
/** A fit that has run off must have shed all but this share of its residual. */
const HALF_SOLVED: number = 1e-10;
/** With no stored Jacobian, this many unknowns are still probed one by one. */
const FEW_UNKNOWNS: number = 32;
/** Below this, a double has lost digits to underflow. */
const UNDERFLOW: number = 1e-305;

/** The state that the test reads, and changes when it rounds unknowns to zero. */
export interface Candidate {
  readonly x: Float64Array;
  readonly residual: Float64Array;
  norm: number;
}

function small(value: number, bound: number): boolean {
  return value === 0 || (Math.abs(value) <= bound && bound < Infinity);
}

/**
 * Judges convergence when no tolerance is given. x is a root if, in every equation, |Fᵢ| ≤ ε·Σⱼ |Jᵢⱼ|·|xⱼ|: the
 * componentwise backward error of Oettli and Prager, which no scaling of equations or unknowns changes.
 * `docs/methods/root-test.md` explains the cases around that rule.
 */
export class RootTest {
  private floor: Float64Array | undefined = undefined;
  private readonly size: Float64Array;
  /** Σⱼ |Jᵢⱼ|·sizeⱼ: the size of each equation's terms. */
  private readonly terms: Float64Array;
  private readonly startResidual: Float64Array;
  private startNorm: number = 0;
  private normAtRefresh: number = 0;
  private onPath: boolean = false;
  private lastNorm: number = 0;
  private age: number = 0;
  /** Whether `terms` are those of some point of the present path. */
  private measured: boolean = false;
  private lazyProbe: Probe | undefined = undefined;
  private unproven: Uint8Array | undefined = undefined;

  /** `typical` holds the largest size that each unknown has been seen to have in the present solve. */
  constructor(
    private readonly equations: Equations,
    private readonly typical: Float64Array,
  ) {
    this.size = new Float64Array(equations.variables);
    this.terms = new Float64Array(equations.equations);
    this.startResidual = new Float64Array(equations.equations);
  }

  private get probe(): Probe {
    this.lazyProbe ??= new Probe(this.equations);
    return this.lazyProbe;
  }

  /** `floor` holds sizes below which an unknown is not measured: on a path, those at the previous point. */
  begin(start: Candidate, floor: Float64Array | undefined): void {
    this.floor = floor;
    this.onPath = floor !== undefined;
    this.measured &&= this.onPath;
    this.startResidual.set(start.residual);
    this.startNorm = start.norm;
    this.normAtRefresh = this.lastNorm = Infinity;
  }

  /** The test proper. The terms are kept while the residual changes little, and renewed before a pass. */
  passes(at: Candidate): boolean {
    if (at.norm === 0) return true;
    // On a path the terms change slowly, so an iterate that is still closing in fast is first held to the last ones.
    const closingIn = this.onPath && this.measured && at.norm < 0.1 * this.lastNorm;
    this.lastNorm = at.norm;
    if (closingIn && !this.within(at.residual, TERMS_GROWTH)) return false;
    const due = at.norm < 1e-3 * this.normAtRefresh || ++this.age >= 32;
    if (!due && !this.within(at.residual)) return false;
    this.normAtRefresh = at.norm;
    this.age = 0;
    this.measured = true;
    const { x } = at;
    const { typical } = this;
    for (let j = 0; j < x.length; j++) if (Math.abs(x[j]) > typical[j]) typical[j] = Math.abs(x[j]);
    if (this.holdsAt(x, at.residual)) return true;
    if (at.norm <= 1e-6 * this.startNorm) return this.roundsToRoot(at);
    // A start that is right to rounding has no way to fall, and may still hold what a solve has left of a 0.
    return at.norm <= BACKWARD_ERROR * maxNorm(this.terms) && this.tryZeros(at, SOLVED_ZERO, maxNorm(x));
  }

  /**
   * Checks a pass against F itself. Beside a pole, far out on an oscillation or with a wrong Jacobian, the
   * derivatives promise changes that do not happen. At a true root, a small move changes F by much more than |F|.
   */
  confirms({ x, residual }: Candidate): boolean {
    return this.holdsAt(x, residual) && !this.unprovenRows(x, residual).includes(1);
  }

  /** For an iteration that came from `origin` and can get no further: is the residual only rounding? */
  passesAtRest(at: Candidate, origin: Float64Array): boolean {
    const { x, residual } = at;
    const { floor, terms } = this;
    if (this.confirms(at) || this.roundsToRoot(at)) return true;
    // An unknown that has shrunk to almost nothing beside the others keeps the rounding errors of its first size.
    // That is allowed for if the residual is rounding at least beside the largest equation.
    this.holdsAt(x, residual);
    const largest = maxNorm(residual) <= BACKWARD_ERROR * maxNorm(terms) ? maxNorm(x) : 0;
    this.floor = x.map((_, j) => Math.max(0.01 * Math.min(Math.abs(origin[j]), largest), Math.abs(floor?.[j] ?? 0)));
    this.holdsAt(x, residual);
    const unproven = this.unprovenRows(x, residual);
    const rows = [...residual.keys()].filter((i) => unproven[i] || !small(residual[i], BACKWARD_ERROR * terms[i]));
    const widest = this.size.map((size, j) => Math.max(size, Math.abs(origin[j])) || 1);
    if (rows.length === 0 || isRoundingNoise(this.probe, x, residual, widest, rows)) return true;
    this.floor = floor;
    return false;
  }

  /**
   * Whether a point that has just been confirmed is a root only in the limit. `resumed` says that the search began
   * at `origin` before the present solve did.
   */
  liesAtInfinity(at: Candidate, origin: Float64Array, previous: Float64Array | undefined, resumed: boolean): boolean {
    const { equations, terms, startResidual } = this;
    const { x, residual } = at;
    const value = new Float64Array(residual.length);
    for (let i = 0; i < terms.length; i++) terms[i] ||= 0;
    const noise = residual.map((left, i) => (small(left, BACKWARD_ERROR * terms[i]) ? UNDERFLOW : 2 * Math.abs(left)));
    if (resumed) equations.residual(origin, startResidual);
    // A fit that improves for ever as its unknowns grow is stopped by rounding at about half the digits.
    const ranOff = x.length < value.length && maxNorm(x) > GROWN * (maxNorm(origin) || Infinity);
    if (ranOff && at.norm > HALF_SOLVED * norm(startResidual)) return true;
    for (let i = 0; i < value.length; i++) {
      const whole = terms[i] + (Math.abs(startResidual[i]) || 0);
      value[i] = whole > UNDERFLOW ? probeWeight(i, 0) / whole : 0;
    }
    const sensitivity = new Float64Array(x.length);
    if (equations.stored) equations.stored.applyTranspose(value, sensitivity);
    else if (x.length <= FEW_UNKNOWNS) this.probe.gradient(x, residual, value, sensitivity);

    const flat = terms.map(
      (size, i) => 100 * BACKWARD_ERROR * size + noise[i] + FLAT * (Math.abs(startResidual[i]) || 0),
    );
    const negligible = terms.map((size, i) => BACKWARD_ERROR * size + noise[i]);
    const valueAt = (point: Float64Array): Float64Array => {
      equations.residual(point, value);
      return value;
    };
    const behaviourAt: Approach['behaviourAt'] = (point) => {
      if (valueAt(point).every((left, i) => Math.abs(left) <= flat[i])) return 'flat';
      const moderate = (left: number, i: number): boolean =>
        Math.abs(left) > flat[i] && Math.abs(left) <= JUMP * terms[i];
      if (value.some((left, i) => Number.isNaN(left) || (moderate(left, i) && Math.abs(left) > SLIGHT * terms[i])))
        return 'sloping';
      // A slight change is in order where the terms cancel, as in a second difference. The Jacobian knows if they do.
      const linear = new Float64Array(value.length);
      equations.stored?.apply(
        point.map((entry, j) => entry - x[j]),
        linear,
      );
      const agrees = (left: number, i: number): boolean =>
        !equations.stored || Math.abs(left - linear[i]) < 0.5 * Math.abs(left);
      return value.some((left, i) => moderate(left, i) && agrees(left, i)) ? 'sloping' : 'erratic';
    };
    const excessAt = (point: Float64Array): number => {
      equations.residual(point, value);
      this.measureUnknowns(point);
      this.measureByProbes(point, value);
      const failing = (left: number, i: number): boolean => !small(left, BACKWARD_ERROR * terms[i] + noise[i]);
      return value.reduce((most, left, i) => (failing(left, i) ? Math.max(most, Math.abs(left)) : most), 0);
    };
    return liesAtInfinity({
      x,
      origin,
      lastResort: resumed && !this.onPath,
      previous,
      sensitivity,
      behaviourAt,
      valueAt,
      negligible,
      excessAt,
    });
  }

  /** Marks the equations that no slight move of the unknowns changes by far more than |F|. */
  private unprovenRows(x: Float64Array, residual: Float64Array): Uint8Array {
    this.unproven ??= new Uint8Array(residual.length);
    const { unproven } = this;
    for (let i = 0; i < residual.length; i++) unproven[i] = residual[i] === 0 ? 0 : 1;
    // Both ways, in case one leaves the domain; and in several directions, in case the terms cancel along one.
    for (let attempt = 0; attempt < PROBES && unproven.includes(1); attempt++) {
      const value = this.probe.near(x, this.size, attempt % 2 ? -PROBE_DISTANCE : PROBE_DISTANCE, attempt >> 1);
      for (let i = 0; i < residual.length; i++) {
        const change = Math.abs(value[i] - residual[i]);
        if (change >= CONFIRMING * Math.abs(residual[i]) && change < Infinity) unproven[i] = 0;
      }
    }
    return unproven;
  }

  /** Measures the terms at x, from a recent Jacobian if there is one, and applies the rule. */
  private holdsAt(x: Float64Array, residual: Float64Array): boolean {
    const { equations } = this;
    this.measureUnknowns(x);
    if (equations.stored && equations.jacobianAge <= STALE) equations.stored.applyAbsolute(this.size, this.terms);
    else this.measureByProbes(x, residual);
    return this.within(residual);
  }

  private within(residual: Float64Array, slack: number = 1): boolean {
    const { terms } = this;
    for (let i = 0; i < residual.length; i++) if (!small(residual[i], slack * BACKWARD_ERROR * terms[i])) return false;
    return true;
  }

  private measureUnknowns(x: Float64Array): void {
    const { size, floor } = this;
    for (let j = 0; j < x.length; j++) size[j] = floor ? Math.max(Math.abs(x[j]), Math.abs(floor[j])) : Math.abs(x[j]);
    if (this.equations.complex) for (let j = 0; j < size.length; j += 2) size[j] = size[j + 1] = size[j] + size[j + 1];
  }

  private measureByProbes(x: Float64Array, residual: Float64Array): void {
    const { terms, size } = this;
    terms.fill(0);
    for (let variant = 0; variant < 2; variant++) {
      const value = this.probe.near(x, size, variant ? -PROBE_DISTANCE : PROBE_DISTANCE, variant);
      for (let i = 0; i < value.length; i++) terms[i] += Math.abs(value[i] - residual[i]) / PROBE_DISTANCE || 0;
    }
  }

  /**
   * An unknown whose root is 0 never gets relatively close to it. So those that are tiny beside their earlier size,
   * or else beside the other unknowns, are set to 0; and if that point passes the test, it replaces x.
   */
  private roundsToRoot(at: Candidate): boolean {
    return this.tryZeros(at, 1e-6, 0) || this.tryZeros(at, 1e-12, maxNorm(at.x));
  }

  private tryZeros(at: Candidate, share: number, common: number): boolean {
    const { x } = at;
    const { typical } = this;
    let any = false;
    for (let j = 0; j < x.length; j++) any ||= x[j] !== 0 && Math.abs(x[j]) <= share * Math.max(typical[j], common);
    if (!any) return false;
    const rounded = {
      x: x.map((value, j) => (Math.abs(value) <= share * Math.max(typical[j], common) ? 0 : value)),
      residual: new Float64Array(at.residual.length),
      norm: 0,
    };
    this.equations.residual(rounded.x, rounded.residual);
    if (!this.confirms(rounded)) return false;
    x.set(rounded.x);
    at.residual.set(rounded.residual);
    at.norm = norm(rounded.residual);
    return true;
  }
}

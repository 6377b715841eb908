import { runVector } from '../../linalg/kernels/arena.js';
import { allWithin, largerMagnitudes, maxNorm, norm } from '../../linalg/vector.js';
import type { Equations } from '../../systems/equations.js';
import { GROWN, liesAtInfinity } from './root-at-infinity.js';
import { isRoundingNoise } from './rounding-noise.js';
import { Surroundings } from './surroundings.js';
import { BACKWARD_ERROR, PROBE_DISTANCE, small, Terms } from './terms.js';

/** From one point of a path to the next, an equation's terms seldom grow by more than this. */
const TERMS_GROWTH: number = 30;
/** A solve for a residual that is rounding leaves about ε² of the other unknowns in one that should be 0. */
const SOLVED_ZERO: number = 1e-26;
const PROBES: number = 6;
/** At a root, a probe changes F by 10⁵ times |F| or more. This leaves room for cancellation along the probe. */
const CONFIRMING: number = 1e3;
/** A fit that has run off must have shed all but this share of its residual. */
const HALF_SOLVED: number = 1e-10;

/** The state that the test reads, and changes when it rounds unknowns to zero. */
export interface Candidate {
  readonly x: Float64Array;
  readonly residual: Float64Array;
  norm: number;
}

/**
 * Judges convergence when no tolerance is given. x is a root if, in every equation, |Fᵢ| ≤ ε·Σⱼ |Jᵢⱼ|·|xⱼ|: the
 * componentwise backward error of Oettli and Prager, which no scaling of equations or unknowns changes.
 * `docs/methods/root-test.md` explains the cases around that rule.
 */
export class RootTest {
  private floor: Float64Array | undefined = undefined;
  private readonly terms: Terms;
  private readonly startResidual: Float64Array;
  private startNorm: number = 0;
  private normAtRefresh: number = 0;
  private onPath: boolean = false;
  private lastNorm: number = 0;
  private age: number = 0;
  /** Whether `terms` are those of some point of the present path. */
  private measured: boolean = false;
  private unproven: Uint8Array | undefined = undefined;

  /** `typical` holds the largest size that each unknown has been seen to have in the present solve. */
  constructor(
    private readonly equations: Equations,
    private readonly typical: Float64Array,
  ) {
    this.terms = new Terms(equations, equations.cost);
    this.startResidual = runVector(equations.equations, equations.cost);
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
    largerMagnitudes(this.typical, x, this.typical);
    if (this.holdsAt(x, at.residual)) return true;
    if (at.norm <= 1e-6 * this.startNorm) return this.roundsToRoot(at);
    // A start that is right to rounding has no way to fall, and may still hold what a solve has left of a 0.
    return at.norm <= BACKWARD_ERROR * maxNorm(this.terms.sums) && this.tryZeros(at, SOLVED_ZERO, maxNorm(x));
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
    const { floor } = this;
    const { sums: terms, size: sizes } = this.terms;
    if (this.confirms(at) || this.roundsToRoot(at)) return true;
    // An unknown that has shrunk to almost nothing beside the others keeps the rounding errors of its first size.
    // That is allowed for if the residual is rounding at least beside the largest equation.
    this.holdsAt(x, residual);
    const largest = maxNorm(residual) <= BACKWARD_ERROR * maxNorm(terms) ? maxNorm(x) : 0;
    this.floor = x.map((_, j) => Math.max(0.01 * Math.min(Math.abs(origin[j]), largest), Math.abs(floor?.[j] ?? 0)));
    this.holdsAt(x, residual);
    const unproven = this.unprovenRows(x, residual);
    const rows = [...residual.keys()].filter((i) => unproven[i] || !small(residual[i], BACKWARD_ERROR * terms[i]));
    const widest = sizes.map((size, j) => Math.max(size, Math.abs(origin[j])) || 1);
    if (rows.length === 0 || isRoundingNoise(this.terms.probe, x, residual, widest, rows)) return true;
    this.floor = floor;
    return false;
  }

  /**
   * Whether a point that has just been confirmed is a root only in the limit. `resumed` says that the search began
   * at `origin` before the present solve did.
   */
  liesAtInfinity(at: Candidate, origin: Float64Array, previous: Float64Array | undefined, resumed: boolean): boolean {
    const { equations, startResidual } = this;
    const { x, residual } = at;
    if (resumed) equations.residual(origin, startResidual);
    // A fit that improves for ever as its unknowns grow is stopped by rounding at about half the digits.
    const ranOff = x.length < residual.length && maxNorm(x) > GROWN * (maxNorm(origin) || Infinity);
    if (ranOff && at.norm > HALF_SOLVED * norm(startResidual)) return true;
    const around = new Surroundings(equations, x, residual, this.terms.sums, this.floor, startResidual);
    return liesAtInfinity({ around, origin, lastResort: resumed && !this.onPath, previous });
  }

  /** Marks the equations that no slight move of the unknowns changes by far more than |F|. */
  private unprovenRows(x: Float64Array, residual: Float64Array): Uint8Array {
    this.unproven ??= new Uint8Array(residual.length);
    const { unproven } = this;
    for (let i = 0; i < residual.length; i++) unproven[i] = residual[i] === 0 ? 0 : 1;
    // Both ways, in case one leaves the domain; and in several directions, in case the terms cancel along one.
    for (let attempt = 0; attempt < PROBES && unproven.includes(1); attempt++) {
      const value = this.terms.probe.near(
        x,
        this.terms.size,
        attempt % 2 ? -PROBE_DISTANCE : PROBE_DISTANCE,
        attempt >> 1,
      );
      for (let i = 0; i < residual.length; i++) {
        const change = Math.abs(value[i] - residual[i]);
        if (change >= CONFIRMING * Math.abs(residual[i]) && change < Infinity) unproven[i] = 0;
      }
    }
    return unproven;
  }

  /** Measures the terms at x, and applies the rule. */
  private holdsAt(x: Float64Array, residual: Float64Array): boolean {
    this.terms.measure(x, residual, this.floor);
    return this.within(residual);
  }

  private within(residual: Float64Array, slack: number = 1): boolean {
    return allWithin(residual, slack * BACKWARD_ERROR, this.terms.sums);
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

import { maxNorm, norm } from '../linalg/vector.js';
import type { Equations } from '../systems/equations.js';
import { Probe } from './probe.js';
import { liesAtInfinity } from './root-at-infinity.js';
import { isRoundingNoise } from './rounding-noise.js';

/** The relative change in the unknowns that may account for the residual: a few hundred roundings. */
export const BACKWARD_ERROR: number = 1e-13;
const PROBE_DISTANCE: number = 1e-8;
const PROBES: number = 6;
/** At a root, a probe changes F by 10⁵ times |F| or more. This leaves room for cancellation along the probe. */
const CONFIRMING: number = 1e3;
/** Past this many residuals, the latest Jacobian says too little about the present point. */
const STALE: number = 12;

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
 * `docs/convergence.md` explains the cases around that rule.
 */
export class RootTest {
  private floor: Float64Array | undefined = undefined;
  private backwardError: number = BACKWARD_ERROR;
  private readonly size: Float64Array;
  private readonly sensitivity: Float64Array;
  private readonly startResidual: Float64Array;
  private startNorm: number = 0;
  private normAtRefresh: number = 0;
  private age: number = 0;
  private lazyProbe: Probe | undefined = undefined;
  private unproven: Uint8Array | undefined = undefined;

  /** `typical` holds the largest size that each unknown has been seen to have in the present solve. */
  constructor(
    private readonly equations: Equations,
    private readonly typical: Float64Array,
  ) {
    this.size = new Float64Array(equations.variables);
    this.sensitivity = new Float64Array(equations.equations);
    this.startResidual = new Float64Array(equations.equations);
  }

  private get probe(): Probe {
    this.lazyProbe ??= new Probe(this.equations);
    return this.lazyProbe;
  }

  /** `floor` holds sizes below which an unknown is not measured: on a path, those at the previous point. */
  begin(start: Candidate, floor: Float64Array | undefined, backwardError: number): void {
    this.floor = floor;
    this.backwardError = backwardError;
    this.startResidual.set(start.residual);
    this.startNorm = start.norm;
    this.normAtRefresh = Infinity;
  }

  /** The test proper. The sensitivities are kept while the residual changes little, and renewed before a pass. */
  passes(at: Candidate): boolean {
    if (at.norm === 0) return true;
    const due = at.norm < 1e-3 * this.normAtRefresh || ++this.age >= 32;
    if (!due && !this.within(at.residual)) return false;
    this.refresh(at);
    return this.within(at.residual) || (at.norm <= 1e-6 * this.startNorm && this.roundsToRoot(at));
  }

  /**
   * For an iteration that can get no further: is what is left of the residual only rounding? Unless the root is
   * `provisional`, the answer is confirmed.
   */
  passesAtRest(at: Candidate, provisional: boolean): boolean {
    const { x, residual } = at;
    const { size, typical, sensitivity, backwardError } = this;
    this.refresh(at);
    if ((this.within(residual) || this.roundsToRoot(at)) && (provisional || this.confirms(at))) return true;
    // An unknown that has shrunk to almost nothing beside the others keeps the rounding errors of its earlier size.
    const largest = maxNorm(x);
    for (let j = 0; j < x.length; j++) size[j] = Math.max(Math.abs(x[j]), 0.01 * Math.min(typical[j], largest));
    this.measure(x, residual);
    const unproven = provisional ? undefined : this.unprovenRows(x, residual);
    const rows: number[] = [];
    for (let i = 0; i < residual.length; i++) {
      if (unproven?.[i] || !small(residual[i], backwardError * sensitivity[i])) rows.push(i);
    }
    for (let j = 0; j < x.length; j++) size[j] = Math.max(Math.abs(x[j]), typical[j]) || 1;
    return rows.length === 0 || isRoundingNoise(this.probe, x, residual, size, rows);
  }

  /**
   * Checks a pass against F itself. Beside a pole, far out on an oscillation or with a wrong Jacobian, the
   * derivatives promise changes that do not happen. At a true root, a small move changes F by much more than |F|.
   */
  confirms({ x, residual }: Candidate): boolean {
    this.sizeUp(x);
    return !this.unprovenRows(x, residual).includes(1);
  }

  /** Whether a point that has passed is a root only in the limit. The iteration came from `origin`. */
  liesAtInfinity({ x, residual }: Candidate, origin: Float64Array): boolean {
    const { sensitivity, backwardError, startResidual } = this;
    this.sizeUp(x);
    this.measure(x, residual);
    const allowed = sensitivity.map((terms, i) => backwardError * (terms || 0) + 2 * Math.abs(residual[i]));
    const terms = sensitivity.map((value, i) => value + Math.abs(startResidual[i]));
    return liesAtInfinity(this.equations, x, origin, allowed, terms);
  }

  /** Marks the equations that no move of the unknowns, by a small share of `size`, changes by far more than |F|. */
  private unprovenRows(x: Float64Array, residual: Float64Array): Uint8Array {
    this.unproven ??= new Uint8Array(residual.length);
    const { unproven } = this;
    const distance = (PROBE_DISTANCE * this.backwardError) / BACKWARD_ERROR;
    for (let i = 0; i < residual.length; i++) unproven[i] = residual[i] === 0 ? 0 : 1;
    // Both ways, in case one leaves the domain; and in several directions, in case the terms cancel along one.
    for (let attempt = 0; attempt < PROBES && unproven.includes(1); attempt++) {
      const value = this.probe.near(x, this.size, attempt % 2 ? -distance : distance, attempt >> 1);
      for (let i = 0; i < residual.length; i++) {
        const change = Math.abs(value[i] - residual[i]);
        if (change >= CONFIRMING * Math.abs(residual[i]) && change < Infinity) unproven[i] = 0;
      }
    }
    return unproven;
  }

  private within(residual: Float64Array): boolean {
    const { sensitivity, backwardError } = this;
    for (let i = 0; i < residual.length; i++) if (!small(residual[i], backwardError * sensitivity[i])) return false;
    return true;
  }

  private refresh(at: Candidate): void {
    this.sizeUp(at.x);
    this.measure(at.x, at.residual);
    this.normAtRefresh = at.norm;
    this.age = 0;
  }

  private sizeUp(x: Float64Array): void {
    const { size, typical, floor } = this;
    for (let j = 0; j < x.length; j++) {
      const now = Math.abs(x[j]);
      if (now > typical[j]) typical[j] = now;
      size[j] = floor ? Math.max(now, Math.abs(floor[j])) : now;
    }
    if (this.equations.complex) for (let j = 0; j < size.length; j += 2) size[j] = size[j + 1] = size[j] + size[j + 1];
  }

  /** sensitivity ← |J|·size, from a recent Jacobian if there is one and from two probes if not. */
  private measure(x: Float64Array, residual: Float64Array): void {
    const { equations, sensitivity, size } = this;
    if (equations.stored && equations.jacobianAge <= STALE) {
      equations.stored.applyAbsolute(size, sensitivity);
      return;
    }
    sensitivity.fill(0);
    for (let variant = 0; variant < 2; variant++) {
      const value = this.probe.near(x, size, variant ? -PROBE_DISTANCE : PROBE_DISTANCE, variant);
      for (let i = 0; i < value.length; i++) sensitivity[i] += Math.abs(value[i] - residual[i]) / PROBE_DISTANCE || 0;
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
    const negligible = (value: number, j: number): boolean =>
      value !== 0 && Math.abs(value) <= share * Math.max(this.typical[j], common);
    if (!x.some(negligible)) return false;
    const point = x.map((value, j) => (negligible(value, j) ? 0 : value));
    const residual = new Float64Array(at.residual.length);
    this.equations.residual(point, residual);
    this.sizeUp(point);
    this.measure(point, residual);
    if (!this.within(residual) || this.unprovenRows(point, residual).includes(1)) return false;
    x.set(point);
    at.residual.set(residual);
    at.norm = norm(residual);
    return true;
  }
}

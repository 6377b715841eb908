import type { Cost } from '../cost.js';
import type { Storage } from '../storage/storage.js';
import { addScaled, norm } from '../vector.js';
import { type LeastSquaresMethod, type Penalty, STALE } from './method.js';

/** The Gram matrix G of A's shorter side: AᵀA, or A·D⁻²·Aᵀ if A is wide. */
export interface Gram {
  /** Forms G from A's present values and D's diagonal, and writes G's diagonal. */
  form(scale: Float64Array, diagonal: Float64Array): void;
  /** Factorizes G with its diagonal replaced. Returns the least ratio of a pivot to its diagonal entry, or 0. */
  factor(diagonal: Float64Array): number;
  /** out ← the factorized matrix's inverse times b. May overwrite b. */
  solve(b: Float64Array, out: Float64Array): void;
}

/** Below this ratio a pivot has too few digits left for refinement to be trusted. */
const WEAK_PIVOT: number = 1e-11;
/** Refinement ends when a correction is this share of the answer, or the second share of the right side. */
const CONVERGED: number = 1e-10;
const NEGLIGIBLE: number = 1e-14;
/** Each correction must be at most this share of the one before. */
const CONTRACTION: number = 0.25;

/**
 * Least squares by the normal equations, refined with residuals from A itself (Björck 1987).
 * They square the condition number, so the method declines when refinement does not converge.
 */
export class NormalEquations implements LeastSquaresMethod {
  private readonly storage: Storage;
  private readonly gram: Gram;
  private readonly cost: Cost;
  private readonly wide: boolean;
  private formedVersion: number = STALE;
  private factoredVersion: number = STALE;
  private usable: boolean = false;
  private readonly undamped: Float64Array;
  private readonly diagonal: Float64Array;
  private readonly right: Float64Array;
  private readonly correction: Float64Array;
  /** The solution of the normal equations: x itself, or the y of x = D⁻²·Aᵀ·y if A is wide. */
  private readonly solution: Float64Array;
  private readonly longWork: Float64Array;

  constructor(storage: Storage, gram: Gram, cost: Cost) {
    const { rows, columns } = storage.matrix;
    const size = Math.min(rows, columns);
    this.storage = storage;
    this.gram = gram;
    this.cost = cost;
    this.wide = rows < columns;
    this.undamped = new Float64Array(size);
    this.diagonal = new Float64Array(size);
    this.right = new Float64Array(size);
    this.correction = new Float64Array(size);
    this.solution = new Float64Array(size);
    this.longWork = new Float64Array(Math.max(rows, columns));
  }

  changed(): void {
    this.formedVersion = this.factoredVersion = STALE;
  }

  solve(b: Float64Array, penalty: Penalty, out: Float64Array): boolean {
    if (this.factoredVersion !== penalty.version) this.factor(penalty);
    if (!this.usable) return false;
    const { solution, correction } = this;
    const floor = this.wide ? 0 : NEGLIGIBLE * norm(b);
    solution.fill(0);
    out.fill(0);
    for (let previous = Number.POSITIVE_INFINITY; ; ) {
      if (this.wide) this.correctWide(b, penalty, out);
      else this.correctTall(b, penalty, out);
      this.cost.flops += 4 * this.storage.matrix.values.length;
      const change = this.weightedNorm(correction);
      if (change <= CONVERGED * this.weightedNorm(solution) + floor) return true;
      if (!(change < CONTRACTION * previous)) return false;
      previous = change;
    }
  }

  private factor({ damping, scale, version, scaleVersion }: Penalty): void {
    const { undamped, diagonal, wide } = this;
    if (this.formedVersion === STALE || (wide && this.formedVersion !== scaleVersion)) this.gram.form(scale, undamped);
    for (let k = 0; k < diagonal.length; k++) diagonal[k] = undamped[k] + damping * (wide ? 1 : scale[k] * scale[k]);
    this.usable = this.gram.factor(diagonal) > WEAK_PIVOT;
    this.formedVersion = scaleVersion;
    this.factoredVersion = version;
    this.cost.factorizations++;
  }

  /** (AᵀA + μD²)·Δx = Aᵀ(b − A·x) − μD²·x */
  private correctTall(b: Float64Array, { damping, scale }: Penalty, x: Float64Array): void {
    const { storage, longWork, right, correction } = this;
    storage.apply(x, longWork);
    addScaled(b, -1, longWork, longWork);
    storage.applyTranspose(longWork, right);
    for (let j = 0; j < x.length; j++) right[j] -= damping * scale[j] * scale[j] * x[j];
    this.gram.solve(right, correction);
    addScaled(x, 1, correction, x);
    this.solution.set(x);
  }

  /** (A·D⁻²·Aᵀ + μI)·Δy = b − A·x − μ·y */
  private correctWide(b: Float64Array, { damping, scale }: Penalty, x: Float64Array): void {
    const { storage, longWork, right, correction, solution } = this;
    storage.apply(x, right);
    for (let i = 0; i < right.length; i++) right[i] = b[i] - right[i] - damping * solution[i];
    this.gram.solve(right, correction);
    addScaled(solution, 1, correction, solution);
    storage.applyTranspose(correction, longWork);
    for (let j = 0; j < x.length; j++) x[j] += longWork[j] / (scale[j] * scale[j]);
  }

  /** A norm that does not depend on the units of v's entries. */
  private weightedNorm(v: Float64Array): number {
    const { diagonal, right } = this;
    for (let k = 0; k < v.length; k++) right[k] = Math.sqrt(diagonal[k]) * v[k];
    return norm(right);
  }
}

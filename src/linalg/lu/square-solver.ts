import type { Cost } from '../cost.js';
import type { Entries } from '../entries.js';
import { tridiagonalShape } from '../storage/tridiagonal-shape.js';
import { addScaled, allFinite } from '../vector.js';
import { BorderedLu } from './bordered.js';
import type { Factorization, FactorizationFactory } from './factorization.js';
import { PivotingLu } from './pivoting.js';
import { type BandFactorization, TridiagonalLu } from './tridiagonal.js';
import { twistedLu } from './twisted.js';

/** An answer is good enough if it is exact for entries changed by this share: some tens of roundings. */
const BACKWARD_ERROR: number = 1e-14;
const MAX_REFINEMENTS: number = 5;

/** Solves with a square matrix by the cheapest factorization that is safe for its present values. */
export class SquareSolver {
  /** Whether the present values have been factorized, or found singular. */
  current: boolean = false;
  private readonly matrix: Entries;
  private readonly cost: Cost;
  private readonly shortcut: Factorization | undefined;
  /** The shortcut, if the whole matrix is tridiagonal. */
  private readonly band: BandFactorization | undefined;
  private general: PivotingLu | undefined;
  private chosen: Factorization | undefined;
  private residual: Float64Array | undefined;
  private correction: Float64Array | undefined;

  constructor(matrix: Entries, cost: Cost, structured?: FactorizationFactory) {
    this.matrix = matrix;
    this.cost = cost;
    const shape = matrix.pattern && tridiagonalShape(matrix.pattern);
    const block = shape && (twistedLu(matrix.values, shape, cost) ?? new TridiagonalLu(matrix.values, shape, cost));
    this.band = shape?.bordered ? undefined : block;
    this.shortcut =
      block && shape.bordered ? new BorderedLu(matrix, block, cost) : (block ?? structured?.(matrix, cost));
  }

  /** The factorization of the present values, or undefined if they are singular or not finite. */
  factorization(): Factorization | undefined {
    if (!this.current) {
      this.cost.factorizations++;
      this.chosen = this.shortcut?.factor() ? this.shortcut : this.factorWithPivoting();
      this.current = true;
    }
    return this.chosen;
  }

  /** Whether the latest factorization, of these values or of earlier ones, succeeded. */
  get wasRegular(): boolean {
    return this.chosen !== undefined;
  }

  /** Whether a failure may be the fault of elimination, and not of the matrix. */
  get unstable(): boolean {
    return this.general?.unstable ?? false;
  }

  solve(b: Float64Array, out: Float64Array): boolean {
    if (this.band && this.solveBand(this.band, b, out)) return true;
    const factorization = this.factorization();
    if (!factorization) return false;
    if ((factorization.solve(b, out) || this.refine(factorization, b, out)) && allFinite(out)) return true;
    if (!allFinite(b)) return false;
    if (!(factorization instanceof PivotingLu)) {
      this.chosen = this.factorWithPivoting();
      return this.solve(b, out);
    }
    // Rows whose terms nearly vanish can keep a large relative error in a sound answer.
    if (allFinite(out) && factorization.accepts(out, this.residual as Float64Array)) return true;
    if (!factorization.unstable) return false;
    if (!factorization.repivot()) this.chosen = undefined;
    return this.solve(b, out);
  }

  private solveBand(band: BandFactorization, b: Float64Array, out: Float64Array): boolean {
    if (!this.current) {
      this.cost.factorizations++;
      this.current = true;
      this.chosen = band.factorAndSolve(b, out) ? band : this.factorWithPivoting();
    } else if (this.chosen === band) band.solve(b, out);
    // Back substitution carries any NaN or infinity to an end.
    return this.chosen === band && Number.isFinite(out[0]) && Number.isFinite(out[this.matrix.rows - 1]);
  }

  private factorWithPivoting(): Factorization | undefined {
    this.general ??= new PivotingLu(this.matrix, this.cost);
    return this.general.factor() ? this.general : undefined;
  }

  /** Iterative refinement (Skeel 1980), for as long as it halves the error. Returns whether x ends up good enough. */
  private refine(factorization: Factorization, b: Float64Array, x: Float64Array): boolean {
    this.residual ??= new Float64Array(x.length);
    let previous = Number.POSITIVE_INFINITY;
    for (let round = 0; ; round++) {
      const error = backwardError(this.matrix, b, x, this.residual);
      this.cost.flops += 2 * this.matrix.values.length;
      if (error <= BACKWARD_ERROR) return true;
      if (!(error < previous / 2) || round === MAX_REFINEMENTS) return false;
      previous = error;
      this.correction ??= new Float64Array(x.length);
      factorization.solve(this.residual, this.correction);
      addScaled(x, 1, this.correction, x);
    }
  }
}

/** A row whose terms are all below this has underflowed, and has no relative accuracy to ask for. */
const UNDERFLOW: number = 1e-290;

/** residual ← b − A·x. Returns the largest |residual| / (|A|·|x| + |b|) (Oettli and Prager 1964). */
function backwardError(matrix: Entries, b: Float64Array, x: Float64Array, residual: Float64Array): number {
  const { rows, values, rowStart, columnIndex, shift } = matrix;
  let worst = 0;
  for (let i = 0, k = 0; i < rows; i++) {
    const start = k;
    let sum = b[i];
    let magnitude = Math.abs(sum) + UNDERFLOW;
    for (const end = rowStart[i + 1]; k < end; k++) {
      const term = values[k] * x[columnIndex[k - i * shift]];
      sum -= term;
      magnitude += Math.abs(term);
    }
    residual[i] = sum;
    // The rounding in a long row's own sum grows with the root of its length.
    if (!(Math.abs(sum) <= worst * magnitude))
      worst = Math.max(worst, Math.abs(sum) / (magnitude * Math.sqrt(k - start)));
  }
  return worst;
}

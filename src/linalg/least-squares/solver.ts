import type { Cost } from '../cost.js';
import { isNearlyDense } from '../lu/pivoting.js';
import type { Storage } from '../storage/storage.js';
import { addScaled, allFinite, norm } from '../vector.js';
import { AugmentedMethod } from './augmented.js';
import { normalEquationsFor } from './gram-choice.js';
import { type LeastSquaresMethod, Penalty } from './method.js';
import { OrthogonalMethod } from './orthogonal.js';

/** With no more unknowns or equations than this, QR costs little more than the normal equations. */
const QR_ORDER: number = 12;
/** A sparse matrix of up to this many places (150 × 150) may be made dense for QR, which judges rank more finely. */
const QR_PLACES: number = 22_500;
/** A minimiser that leaves more than this share of the right side is no solution. */
const SOLVED: number = 1e-9;

/** Damped and shortest least squares: the normal equations where they prove accurate, and a stable method otherwise. */
export class LeastSquaresSolver {
  private readonly storage: Storage;
  private readonly cost: Cost;
  private readonly penalty: Penalty;
  /** Undefined until first needed; null where they do not apply. */
  private normal: LeastSquaresMethod | null | undefined;
  private stable: OrthogonalMethod | AugmentedMethod | undefined;

  constructor(storage: Storage, cost: Cost) {
    this.storage = storage;
    this.cost = cost;
    this.penalty = new Penalty(storage.matrix.columns);
  }

  changed(): void {
    this.normal?.changed();
    this.stable?.changed();
  }

  /** With no damping, a square matrix is taken to be singular: LU serves the others. */
  solve(b: Float64Array, damping: number, scale: Float64Array | undefined, out: Float64Array): boolean {
    const { penalty } = this;
    const { rows, columns, values } = this.storage.matrix;
    if (!(damping >= 0 && allFinite(values) && allFinite(b))) return false;
    penalty.set(damping, scale);
    if (!allFinite(penalty.scale)) return false;
    if (damping === Number.POSITIVE_INFINITY) {
      out.fill(0);
      return true;
    }
    const singular = damping === 0 && rows === columns;
    if (!singular && this.solveNormalEquations(b, out)) return true;
    this.stable ??= this.createStableMethod();
    const { stable } = this;
    if (stable instanceof OrthogonalMethod) return stable.solve(b, penalty, out) && allFinite(out);
    // Damping too slight to make the system regular leaves its limit, the shortest solution.
    return (!singular && stable.solve(b, penalty, out)) || stable.solveDeficient(b, out);
  }

  /**
   * Solves a square system on which LU is unstable, as it is for some periodic boundary value problems (Wright 1993).
   * Returns false unless the matrix is well away from singular.
   */
  solveRegular(b: Float64Array, out: Float64Array): boolean {
    this.penalty.set(0, undefined);
    if (!this.solveNormalEquations(b, out)) return false;
    const residual = new Float64Array(b.length);
    this.storage.apply(out, residual);
    addScaled(residual, -1, b, residual);
    return norm(residual) <= SOLVED * norm(b);
  }

  private solveNormalEquations(b: Float64Array, out: Float64Array): boolean {
    const { storage } = this;
    if (Math.min(storage.matrix.rows, storage.matrix.columns) <= QR_ORDER) return false;
    if (this.normal === undefined) this.normal = normalEquationsFor(storage, this.cost);
    return (this.normal?.solve(b, this.penalty, out) ?? false) && allFinite(out);
  }

  private createStableMethod(): OrthogonalMethod | AugmentedMethod {
    const { matrix } = this.storage;
    const { rows, columns, pattern } = matrix;
    const affordable = isNearlyDense(matrix) || rows * columns <= QR_PLACES || Math.min(rows, columns) <= QR_ORDER;
    return affordable || !pattern
      ? new OrthogonalMethod(matrix, this.cost)
      : new AugmentedMethod(matrix, pattern, this.cost);
  }
}

import type { Cost } from '../cost.js';
import { type Entries, multiply } from '../entries.js';
import { arbitraryNumbers } from '../random.js';
import { DenseElimination } from './dense.js';
import { DOUBTFUL_PIVOT, type Factorization } from './factorization.js';
import type { Factors } from './factors.js';
import { Scaling } from './scaling.js';
import { SparseElimination } from './sparse.js';

/** Up to this order, or from this share of entries stored, sparse elimination only adds bookkeeping. */
const DENSE_ORDER: number = 24;
const DENSE_SHARE: number = 0.25;
/** A scaled pivot below this may come from poor scales, and not from the matrix. */
const SMALL_PIVOT: number = 1e-4;
/** Scaled entries start at about 1, and partial pivoting all but never takes them past this. */
const HARMLESS_GROWTH: number = 1e3;
/** Growth past this can defeat refinement, or swamp a pivot. */
const RUINOUS_GROWTH: number = 1e6;
/** Refinement with stable factors ends far below this backward error, and with unstable ones far above. */
const NORMWISE_ERROR: number = 1e-11;
/** The error within which a regular matrix gives back its weakest direction. */
const RECOVERY_ERROR: number = 0.1;
/** Noise passes a trial with a chance of about the error that it shows. Trials go on until all together have this one. */
const LUCK: number = 1e-8;

/** Whether a matrix is best handled as a dense one. */
export function isNearlyDense({ rows, columns, values }: Entries): boolean {
  return Math.max(rows, columns) <= DENSE_ORDER || values.length >= DENSE_SHARE * rows * columns;
}

/** LU with scaling and pivoting, for any square matrix. */
export class PivotingLu implements Factorization {
  private readonly matrix: Entries;
  private readonly cost: Cost;
  private readonly scaling: Scaling;
  private readonly dense: boolean;
  private readonly elimination: DenseElimination | SparseElimination;
  private readonly work: Float64Array;
  private eliminated: boolean = false;

  constructor(matrix: Entries, cost: Cost) {
    this.matrix = matrix;
    this.cost = cost;
    this.scaling = new Scaling(matrix);
    this.dense = isNearlyDense(matrix);
    this.elimination = this.dense ? new DenseElimination(matrix, cost) : new SparseElimination(matrix, cost);
    this.work = new Float64Array(matrix.rows);
  }

  /** Whether entries grew so much in the last elimination that a failure may be its fault, and not the matrix's. */
  get unstable(): boolean {
    return this.eliminated && !((this.elimination.factors?.growth ?? 0) < RUINOUS_GROWTH);
  }

  factor(): boolean {
    this.eliminated = this.scaling.fit();
    return this.eliminated && (this.eliminate() || (this.unstable && this.repivot()));
  }

  /** Factorizes again with pivots chosen afresh. Returns false if there are no others to choose, or they fail too. */
  repivot(): boolean {
    const { elimination, scaling } = this;
    const changed =
      elimination instanceof SparseElimination ? elimination.replan(scaling) === 'changed' : scaling.improve();
    return changed && this.eliminate();
  }

  private eliminate(): boolean {
    const { scaling, elimination } = this;
    let complete = elimination.eliminate(scaling);
    if (!(complete && this.factors.smallestPivot > SMALL_PIVOT) && scaling.improve()) {
      complete = elimination.eliminate(scaling);
    }
    if (!(complete && Number.isFinite(this.factors.growth))) return false;
    return this.factors.smallestPivot > DOUBTFUL_PIVOT || this.recoversWeakestDirection();
  }

  private get factors(): Factors {
    return this.elimination.factors as Factors;
  }

  /** Whether x is exact for a matrix that is close to this one in norm, once both are scaled. */
  accepts(x: Float64Array, residual: Float64Array): boolean {
    const { row, column } = this.scaling;
    let size = 0;
    let error = 0;
    for (let k = 0; k < x.length; k++) {
      size = Math.max(size, Math.abs(x[k]) / column[k]);
      error = Math.max(error, Math.abs(residual[k]) * row[k]);
    }
    return error <= NORMWISE_ERROR * size;
  }

  solve(b: Float64Array, out: Float64Array): boolean {
    const { work } = this;
    const { row, column, uneven } = this.scaling;
    for (let i = 0; i < work.length; i++) work[i] = b[i] * row[i];
    this.factors.solve(work, out);
    for (let j = 0; j < work.length; j++) out[j] *= column[j];
    this.cost.flops += 2 * this.factors.entries;
    // Sparse elimination gives up some stability to save fill.
    return this.dense && !uneven && this.factors.growth < HARMLESS_GROWTH;
  }

  determinantSign(): number {
    return this.factors.determinantSign();
  }

  logDeterminant(): number {
    const { row, column } = this.scaling;
    let sum = 0;
    this.factors.forEachPivot((i, j, pivot): void => {
      sum += Math.log(Math.abs(pivot) / row[i]) - Math.log(column[j]);
    });
    return sum;
  }

  /**
   * Tells an ill-conditioned matrix from a singular one, which no bound on the pivots can do at every size.
   * Solving for a random right side gives the direction v that A shrinks most. If A is regular, solving A·x = A·v gives
   * v back; if it is singular to working precision, A·v is rounding noise, and so is x.
   */
  private recoversWeakestDirection(): boolean {
    const { row, column } = this.scaling;
    const random = arbitraryNumbers('weakest direction');
    const image = new Float64Array(row.length);
    const weakest = new Float64Array(row.length);
    const recovered = new Float64Array(row.length);
    for (let i = 0; i < row.length; i++) image[i] = (random() - 0.5) / row[i];
    this.solve(image, weakest);
    for (let chance = 1; chance > LUCK; ) {
      // Each multiple of v rounds differently.
      const multiple = 1 + random();
      for (let j = 0; j < row.length; j++) weakest[j] *= multiple;
      multiply(this.matrix, weakest, image);
      this.cost.flops += 2 * this.matrix.values.length;
      this.solve(image, recovered);
      let size = 0;
      let error = 0;
      for (let j = 0; j < row.length; j++) {
        size = Math.max(size, Math.abs(weakest[j]) / column[j]);
        error = Math.max(error, Math.abs(recovered[j] - weakest[j]) / column[j]);
      }
      if (!(error < RECOVERY_ERROR * size)) return false;
      chance *= error / size;
    }
    return true;
  }
}

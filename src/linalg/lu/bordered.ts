import type { Cost } from '../cost.js';
import type { Entries } from '../entries.js';
import { runVector } from '../kernels/arena.js';
import { DOUBTFUL_PIVOT, type Factorization } from './factorization.js';
import type { BandFactorization } from './tridiagonal.js';

/** An answer this many times smaller than the terms that gave it is worth refining. */
const CANCELLATION: number = 1e3;

/**
 * Block elimination for [[T, u], [vᵀ, d]], with a full last row and column, given a factorization of T.
 * Where T is nearly singular it loses digits, and a step of refinement restores them (Govaerts and Pryce 1990).
 */
export class BorderedLu implements Factorization {
  private readonly matrix: Entries;
  private readonly block: BandFactorization;
  private readonly cost: Cost;
  /** The position of the last row. */
  private readonly border: number;
  private readonly sums: Float64Array = new Float64Array(2);
  /** T⁻¹·u */
  private readonly response: Float64Array;
  /** d − vᵀ·T⁻¹·u */
  private pivot: number = Number.NaN;

  constructor(matrix: Entries, block: BandFactorization, cost: Cost) {
    this.matrix = matrix;
    this.block = block;
    this.cost = cost;
    this.border = matrix.rowStart[matrix.rows - 1];
    this.response = runVector(matrix.rows - 1, cost);
  }

  factor(): boolean {
    const { response } = this;
    const size = response.length;
    this.gatherColumn();
    if (!this.block.factorAndSolve(response, response)) return false;
    const corner = this.matrix.values[this.border + size];
    this.multiplyRow(response);
    this.pivot = corner - this.sums[0];
    this.cost.flops += 2 * size;
    return Math.abs(this.pivot) > DOUBTFUL_PIVOT * (Math.abs(corner) + this.sums[1]);
  }

  solve(b: Float64Array, out: Float64Array): boolean {
    const size = this.response.length;
    this.block.solve(b, out);
    this.multiplyRow(out);
    const last = (b[size] - this.sums[0]) / this.pivot;
    out[size] = last;
    this.cost.flops += 4 * size;
    // Sizes are weighed by v, which makes them independent of the unknowns' units.
    const after = this.subtractResponse(last, out) + Math.abs(this.matrix.values[this.border + size] * last);
    return this.sums[1] <= CANCELLATION * after;
  }

  private gatherColumn(): void {
    const { response } = this;
    const { values, rowStart } = this.matrix;
    for (let i = 0; i < response.length; i++) response[i] = values[rowStart[i + 1] - 1];
  }

  /** sums ← (vᵀ·x, |v|ᵀ·|x|) */
  private multiplyRow(x: Float64Array): void {
    const { border, sums } = this;
    const { values } = this.matrix;
    for (let i = 0, size = this.response.length, sum = 0, magnitude = 0; i < size; i++) {
      const term = values[border + i] * x[i];
      sum += term;
      magnitude += Math.abs(term);
      sums[0] = sum;
      sums[1] = magnitude;
    }
  }

  /** x ← x − multiple·T⁻¹·u. Returns |v|ᵀ·|x|. */
  private subtractResponse(multiple: number, x: Float64Array): number {
    const { border, response } = this;
    const { values } = this.matrix;
    let magnitude = 0;
    for (let i = 0; i < response.length; i++) {
      const entry = x[i] - response[i] * multiple;
      x[i] = entry;
      magnitude += Math.abs(values[border + i] * entry);
    }
    return magnitude;
  }

  determinantSign(): number {
    return this.block.determinantSign() * Math.sign(this.pivot);
  }

  logDeterminant(): number {
    return this.block.logDeterminant() + Math.log(Math.abs(this.pivot));
  }
}

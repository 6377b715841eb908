import type { Cost } from '../cost.js';
import type { Entries } from '../entries.js';
import { DOUBTFUL_PIVOT, type Factorization } from './factorization.js';

/** An answer this many times smaller than the terms that gave it is worth refining. */
const CANCELLATION: number = 1e3;

/**
 * Block elimination for [[T, u], [vᵀ, d]], with a full last row and column, given a factorization of T.
 * Where T is nearly singular it loses digits, and a step of refinement restores them (Govaerts and Pryce 1990).
 */
export class BorderedLu implements Factorization {
  private readonly matrix: Entries;
  private readonly block: Factorization;
  private readonly cost: Cost;
  /** T⁻¹·u */
  private readonly response: Float64Array;
  /** d − vᵀ·T⁻¹·u */
  private pivot: number = Number.NaN;

  constructor(matrix: Entries, block: Factorization, cost: Cost) {
    this.matrix = matrix;
    this.block = block;
    this.cost = cost;
    this.response = new Float64Array(matrix.rows - 1);
  }

  factor(): boolean {
    if (!this.block.factor()) return false;
    const { response } = this;
    const { values, rowStart } = this.matrix;
    const size = response.length;
    const border = rowStart[size];
    for (let i = 0; i < size; i++) response[i] = values[rowStart[i + 1] - 1];
    this.block.solve(response, response);
    let pivot = values[border + size];
    let magnitude = Math.abs(pivot);
    for (let i = 0; i < size; i++) {
      const term = values[border + i] * response[i];
      pivot -= term;
      magnitude += Math.abs(term);
    }
    this.pivot = pivot;
    this.cost.flops += 2 * size;
    return Math.abs(pivot) > DOUBTFUL_PIVOT * magnitude;
  }

  solve(b: Float64Array, out: Float64Array): boolean {
    const { response } = this;
    const { values, rowStart } = this.matrix;
    const size = response.length;
    const border = rowStart[size];
    this.block.solve(b, out);
    // Sizes are weighed by v, which makes them independent of the unknowns' units.
    let last = b[size];
    let before = 0;
    for (let i = 0; i < size; i++) {
      const term = values[border + i] * out[i];
      last -= term;
      before += Math.abs(term);
    }
    last /= this.pivot;
    out[size] = last;
    let after = Math.abs(values[border + size] * last);
    for (let i = 0; i < size; i++) {
      const x = out[i] - response[i] * last;
      out[i] = x;
      after += Math.abs(values[border + i] * x);
    }
    this.cost.flops += 4 * size;
    return before <= CANCELLATION * after;
  }

  determinantSign(): number {
    return this.block.determinantSign() * Math.sign(this.pivot);
  }

  logDeterminant(): number {
    return this.block.logDeterminant() + Math.log(Math.abs(this.pivot));
  }
}

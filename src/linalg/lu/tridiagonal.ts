import type { Cost } from '../cost.js';
import type { TridiagonalShape } from '../tridiagonal-shape.js';
import { DOUBTFUL_PIVOT, type Factorization } from './factorization.js';

/** The most that elimination may subtract from a diagonal entry, as a multiple of that entry before or after. */
const GROWTH: number = 1e3;
/** Fill that has decayed to this share of its corner entry is dropped, long before it turns denormal and slow. */
const DECAYED: number = 1e-140;

/**
 * The Thomas algorithm, with the fill that cyclic corners cause in the last row and column.
 *
 * Without pivoting, |L|·|U| exceeds |A| only on the diagonal. Bounding that growth bounds the backward error entry by
 * entry (Higham 2002, §9.6), whatever the scales. `factor` declines a matrix that breaks the bound.
 */
export class TridiagonalLu implements Factorization {
  private readonly values: Float64Array;
  private readonly shape: TridiagonalShape;
  private readonly cost: Cost;
  /** The distance between the diagonal entries of neighbouring rows. */
  private readonly step: number;
  /** The pivots' reciprocals; then, in pairs, the fill in L's last row and in U's last column. */
  private readonly factors: Float64Array;
  /** How many pairs of fill there are. */
  private reach: number = 0;

  constructor(values: Float64Array, shape: TridiagonalShape, cost: Cost) {
    this.values = values;
    this.shape = shape;
    this.cost = cost;
    this.step = shape.bordered ? 4 : 3;
    this.factors = new Float64Array(shape.cyclic ? 3 * shape.size : shape.size);
  }

  factor(): boolean {
    const { values, factors, step } = this;
    const last = this.shape.size - 1;
    let inverse = 1 / values[0];
    let above = values[1];
    factors[0] = inverse;
    if (inverse === 0) return false;
    for (let i = 1, k = this.shape.secondDiagonal; i < last; i++, k += step) {
      const diagonal = values[k];
      const update = values[k - 1] * inverse * above;
      const pivot = diagonal - update;
      const bound = Math.abs(update) * (1 / GROWTH);
      inverse = 1 / pivot;
      if (!(bound < Math.abs(diagonal) && bound < Math.abs(pivot) && Math.abs(inverse) > 0)) return false;
      factors[i] = inverse;
      above = values[k + 1];
    }
    return this.factorLastRow(above);
  }

  /** `above` is the entry over the last diagonal one. */
  private factorLastRow(above: number): boolean {
    const { values, factors, step } = this;
    const { size, cyclic, secondDiagonal, lastDiagonal } = this.shape;
    const last = size - 1;
    let inRow = cyclic ? values[lastDiagonal - 2] * factors[0] : 0;
    let inColumn = cyclic ? values[2] : 0;
    const rowFloor = DECAYED * Math.abs(inRow);
    const columnFloor = DECAYED * Math.abs(inColumn);
    let update = 0;
    let magnitude = 0;
    let i = 0;
    for (let k = secondDiagonal, right = values[1]; inRow !== 0 || inColumn !== 0; k += step) {
      factors[size + 2 * i] = inRow;
      factors[size + 2 * i + 1] = inColumn;
      if (++i === last) break;
      update += inRow * inColumn;
      magnitude += Math.abs(inRow * inColumn);
      inRow *= -right * factors[i];
      inColumn *= -values[k - 1] * factors[i - 1];
      right = values[k + 1];
      if (Math.abs(inRow) < rowFloor) inRow = 0;
      if (Math.abs(inColumn) < columnFloor) inColumn = 0;
    }
    this.reach = i;
    this.cost.flops += 4 * size + 6 * i;
    const multiplier = values[lastDiagonal - 1] * factors[last - 1];
    update += (inRow + multiplier) * (inColumn + above);
    magnitude += (Math.abs(inRow) + Math.abs(multiplier)) * (Math.abs(inColumn) + Math.abs(above));
    const diagonal = values[lastDiagonal];
    const pivot = diagonal - update;
    factors[last] = 1 / pivot;
    return (
      magnitude < GROWTH * Math.abs(diagonal) && Math.abs(pivot) > DOUBTFUL_PIVOT * magnitude && factors[last] !== 0
    );
  }

  /** Touches only the block's entries of the vectors, which may be the same array. */
  solve(b: Float64Array, out: Float64Array): boolean {
    const { values, factors, step, reach } = this;
    const { size, secondDiagonal, lastDiagonal } = this.shape;
    const last = size - 1;
    let x = b[0];
    let k = secondDiagonal;
    out[0] = x;
    for (let i = 1; i < last; i++, k += step) {
      x = b[i] - values[k - 1] * factors[i - 1] * x;
      out[i] = x;
    }
    x = b[last] - values[lastDiagonal - 1] * factors[last - 1] * x;
    for (let i = 0; i < reach; i++) x -= factors[size + 2 * i] * out[i];
    x *= factors[last];
    out[last] = x;
    for (let i = 0; i < reach; i++) out[i] -= factors[size + 2 * i + 1] * x;
    for (let i = last - 1; i > 0; i--) {
      const inverse = factors[i];
      k -= step;
      x = out[i] * inverse - values[k + 1] * inverse * x;
      out[i] = x;
    }
    out[0] = (out[0] - values[1] * x) * factors[0];
    this.cost.flops += 7 * size + 4 * reach;
    return true;
  }

  determinantSign(): number {
    let sign = 1;
    for (let i = 0; i < this.shape.size; i++) if (this.factors[i] < 0) sign = -sign;
    return sign;
  }

  logDeterminant(): number {
    let sum = 0;
    for (let i = 0; i < this.shape.size; i++) sum -= Math.log(Math.abs(this.factors[i]));
    return sum;
  }
}

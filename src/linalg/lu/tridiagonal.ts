import type { Cost } from '../cost.js';
import type { TridiagonalShape } from '../storage/tridiagonal-shape.js';
import { DOUBTFUL_PIVOT, type Factorization } from './factorization.js';

/** The most that elimination may subtract from a diagonal entry, as a multiple of that entry before or after. */
export const GROWTH: number = 1e3;
/** Fill that has decayed to this share of its corner entry is dropped, long before it turns denormal and slow. */
export const DECAYED: number = 1e-140;
/** A product below this may have lost digits to underflow. */
const TINY: number = 1e-300;

/** A factorization of a tridiagonal block. Solves touch only the block's entries of the vectors, which may be one array. */
export interface BandFactorization extends Factorization {
  /** As `factor` and then `solve`, but forward substitution runs for free while each pivot waits for its division. */
  factorAndSolve(b: Float64Array, out: Float64Array): boolean;
}

/**
 * The Thomas algorithm, with the fill that cyclic corners cause in the last row and column.
 *
 * Without pivoting, |L|·|U| exceeds |A| only on the diagonal. Bounding that growth bounds the backward error entry by
 * entry (Higham 2002, §9.6), whatever the scales. `factor` declines a matrix that breaks the bound.
 */
export class TridiagonalLu implements BandFactorization {
  private readonly values: Float64Array;
  private readonly shape: TridiagonalShape;
  private readonly cost: Cost;
  /** The pivots' reciprocals; then, in pairs, the fill in L's last row and in U's last column. */
  private readonly factors: Float64Array;
  /** How many pairs of fill there are. */
  private reach: number = 0;
  /** Stands in for a right side when there is none. */
  private unused: Float64Array | undefined;

  constructor(values: Float64Array, shape: TridiagonalShape, cost: Cost) {
    this.values = values;
    this.shape = shape;
    this.cost = cost;
    this.factors = new Float64Array(shape.cyclic ? 3 * shape.size : shape.size);
  }

  factor(): boolean {
    this.unused ??= new Float64Array(this.shape.size);
    return this.factorAndSolve(this.unused, this.unused);
  }

  factorAndSolve(b: Float64Array, out: Float64Array): boolean {
    if (!(eliminateBand(this.values, this.shape, this.factors, b, out) && this.factorLastRow())) return false;
    this.finishSolve(b, out);
    return true;
  }

  private factorLastRow(): boolean {
    const { values, factors } = this;
    const { size, cyclic, step, secondDiagonal, lastDiagonal } = this.shape;
    const last = size - 1;
    const above = values[secondDiagonal + (last - 2) * step + 1];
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

  solve(b: Float64Array, out: Float64Array): boolean {
    substituteForward(this.values, this.shape, this.factors, b, out);
    this.finishSolve(b, out);
    return true;
  }

  /** Goes on from a forward substitution through all rows but the last. */
  private finishSolve(b: Float64Array, out: Float64Array): void {
    const { values, factors, reach } = this;
    const { size, lastDiagonal } = this.shape;
    const last = size - 1;
    let x = b[last] - values[lastDiagonal - 1] * factors[last - 1] * out[last - 1];
    for (let i = 0; i < reach; i++) x -= factors[size + 2 * i] * out[i];
    x *= factors[last];
    out[last] = x;
    for (let i = 0; i < reach; i++) out[i] -= factors[size + 2 * i + 1] * x;
    substituteBackward(values, this.shape, factors, out);
    out[0] = (out[0] - values[1] * out[1]) * factors[0];
    this.cost.flops += 7 * size + 4 * reach;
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

// Each long loop ends its function: code that follows one has not yet run when the engine compiles the loop.

/** Finds the inverse pivots of all rows but the last, and substitutes forward. Returns whether that was safe. */
function eliminateBand(
  values: Float64Array,
  shape: TridiagonalShape,
  inverses: Float64Array,
  b: Float64Array,
  out: Float64Array,
): boolean {
  const { size, step } = shape;
  let pivot = values[0];
  let inverse = 1 / pivot;
  let above = values[1];
  let x = b[0];
  inverses[0] = inverse;
  out[0] = x;
  if (inverse === 0) return false;
  for (let i = 1, k = shape.secondDiagonal; i < size - 1; i++, k += step) {
    const below = values[k - 1];
    const diagonal = values[k];
    const multiplier = below * inverse;
    // The first form puts only a division and a subtraction between one pivot and the next.
    const coupling = below * above;
    const update = Math.abs(coupling) > TINY ? coupling / pivot : multiplier * above;
    const bound = Math.abs(update) * (1 / GROWTH);
    pivot = diagonal - update;
    inverse = 1 / pivot;
    if (!(bound < Math.abs(diagonal) && bound < Math.abs(pivot) && Math.abs(inverse) > 0)) return false;
    inverses[i] = inverse;
    above = values[k + 1];
    x = b[i] - multiplier * x;
    out[i] = x;
  }
  return true;
}

function substituteForward(
  values: Float64Array,
  shape: TridiagonalShape,
  inverses: Float64Array,
  b: Float64Array,
  out: Float64Array,
): void {
  const { size, step } = shape;
  let x = b[0];
  out[0] = x;
  for (let i = 1, k = shape.secondDiagonal - 1; i < size - 1; i++, k += step) {
    x = b[i] - values[k] * inverses[i - 1] * x;
    out[i] = x;
  }
}

/** From the last row but one up to the second. */
function substituteBackward(
  values: Float64Array,
  shape: TridiagonalShape,
  inverses: Float64Array,
  out: Float64Array,
): void {
  const { size, step } = shape;
  let x = out[size - 1];
  for (let i = size - 2, k = shape.secondDiagonal + (size - 3) * step + 1; i > 0; i--, k -= step) {
    const inverse = inverses[i];
    x = out[i] * inverse - values[k] * inverse * x;
    out[i] = x;
  }
}

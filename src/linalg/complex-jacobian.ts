import type { Cost } from './cost.js';
import type { StoredJacobian } from './linearization.js';
import { createJacobian } from './stored-jacobian.js';
import { allFinite } from './vector.js';

/** Real operations in one complex multiply-add. */
const MULTIPLY_ADD: number = 8;
/** A pivot above this share of its row is not suspected of being rounding error. */
const PLAINLY_A_PIVOT: number = 1e-10;

/** A dense, square, complex Jacobian. Entries are stored row by row, each as its real and then its imaginary part. */
export class ComplexJacobian implements StoredJacobian {
  readonly rows: number;
  readonly columns: number;
  readonly pattern: undefined = undefined;
  readonly values: Float64Array;
  factorized: boolean = false;
  private regular: boolean = false;
  /** L below the diagonal, U above it, and the reciprocals of the pivots on it. */
  private readonly factors: Float64Array;
  /** The row of J that each row of the factors came from. */
  private readonly order: Int32Array;
  private readonly rowWeight: Float64Array;
  private swaps: number = 0;
  private realForm: StoredJacobian | undefined = undefined;
  private realFormIsCurrent: boolean = false;

  /** `size` counts complex unknowns. */
  constructor(
    private readonly size: number,
    private readonly cost: Cost,
  ) {
    this.rows = this.columns = 2 * size;
    this.values = new Float64Array(2 * size * size);
    this.factors = new Float64Array(2 * size * size);
    this.order = new Int32Array(size);
    this.rowWeight = new Float64Array(size);
  }

  changed(): void {
    this.factorized = this.realFormIsCurrent = false;
  }

  apply(v: Float64Array, out: Float64Array): void {
    const { values, columns } = this;
    for (let i = 0, k = 0; i < columns; i += 2) {
      let re = 0;
      let im = 0;
      for (let j = 0; j < columns; j += 2, k += 2) {
        re += values[k] * v[j] - values[k + 1] * v[j + 1];
        im += values[k] * v[j + 1] + values[k + 1] * v[j];
      }
      out[i] = re;
      out[i + 1] = im;
    }
    this.countProduct();
  }

  applyTranspose(w: Float64Array, out: Float64Array): void {
    const { values, columns } = this;
    out.fill(0);
    for (let i = 0, k = 0; i < columns; i += 2) {
      for (let j = 0; j < columns; j += 2, k += 2) {
        out[j] += values[k] * w[i] + values[k + 1] * w[i + 1];
        out[j + 1] += values[k] * w[i + 1] - values[k + 1] * w[i];
      }
    }
    this.countProduct();
  }

  /** Both parts of an entry get the size of the whole, since rounding in one part spills into the other. */
  applyAbsolute(v: Float64Array, out: Float64Array): void {
    const { values, columns } = this;
    for (let i = 0, k = 0; i < columns; i += 2) {
      let sum = 0;
      for (let j = 0; j < columns; j += 2, k += 2) {
        sum += (Math.abs(values[k]) + Math.abs(values[k + 1])) * (Math.abs(v[j]) + Math.abs(v[j + 1]));
      }
      out[i] = out[i + 1] = sum / 2;
    }
  }

  columnNorms(out: Float64Array): void {
    const { values, columns } = this;
    for (let j = 0; j < columns; j += 2) {
      let length = 0;
      for (let k = j; k < values.length; k += columns) length = Math.hypot(length, values[k], values[k + 1]);
      out[j] = out[j + 1] = length;
    }
  }

  determinantSign(): number {
    if (!this.factorized) {
      this.regular = this.factorize();
      this.factorized = true;
      this.cost.factorizations++;
      this.cost.flops += (MULTIPLY_ADD * this.size * this.size * this.size) / 3;
    }
    return this.regular ? 1 : 0;
  }

  /** The logarithm of the modulus of the complex determinant. */
  logDeterminant(): number {
    if (this.determinantSign() === 0) return -Infinity;
    const { factors, columns } = this;
    let sum = 0;
    for (let k = 0; k < factors.length; k += columns + 2) sum -= Math.log(Math.hypot(factors[k], factors[k + 1]));
    return sum;
  }

  /** An argument of the determinant, in radians: NaN where `solve` would fail. */
  determinantArgument(): number {
    if (this.determinantSign() === 0) return Number.NaN;
    const { factors, columns } = this;
    let sum = this.swaps * Math.PI;
    for (let k = 0; k < factors.length; k += columns + 2) sum -= Math.atan2(factors[k + 1], factors[k]);
    return sum;
  }

  solve(b: Float64Array, out: Float64Array): boolean {
    if (this.determinantSign() === 0) return false;
    const { factors, order, size, columns } = this;
    for (let i = 0; i < size; i++) {
      let re = b[2 * order[i]];
      let im = b[2 * order[i] + 1];
      for (let j = 0, k = i * columns; j < 2 * i; j += 2, k += 2) {
        re -= factors[k] * out[j] - factors[k + 1] * out[j + 1];
        im -= factors[k] * out[j + 1] + factors[k + 1] * out[j];
      }
      out[2 * i] = re;
      out[2 * i + 1] = im;
    }
    for (let i = size - 1; i >= 0; i--) {
      let re = out[2 * i];
      let im = out[2 * i + 1];
      let k = (i + 1) * columns - 2;
      for (let j = columns - 2; j > 2 * i; j -= 2, k -= 2) {
        re -= factors[k] * out[j] - factors[k + 1] * out[j + 1];
        im -= factors[k] * out[j + 1] + factors[k + 1] * out[j];
      }
      out[2 * i] = re * factors[k] - im * factors[k + 1];
      out[2 * i + 1] = re * factors[k + 1] + im * factors[k];
    }
    this.cost.solves++;
    this.cost.flops += MULTIPLY_ADD * size * size;
    return allFinite(out);
  }

  solveDamped(b: Float64Array, damping: number, out: Float64Array, scale?: Float64Array): boolean {
    return this.asReal().solveDamped(b, damping, out, scale);
  }

  solveLeastSquares(b: Float64Array, out: Float64Array): boolean {
    return this.asReal().solveLeastSquares(b, out);
  }

  private countProduct(): void {
    this.cost.products++;
    this.cost.flops += MULTIPLY_ADD * this.size * this.size;
  }

  /** The same map on real vectors, with a + ib as the block [a −b; b a]. It serves the rarely needed solves. */
  private asReal(): StoredJacobian {
    const { values, columns } = this;
    this.realForm ??= createJacobian(columns, columns, undefined, this.cost);
    if (this.realFormIsCurrent) return this.realForm;
    const real = this.realForm.values;
    for (let i = 0, k = 0; i < columns; i += 2) {
      for (let j = 0; j < columns; j += 2, k += 2) {
        real[i * columns + j] = real[(i + 1) * columns + j + 1] = values[k];
        real[(i + 1) * columns + j] = values[k + 1];
        real[i * columns + j + 1] = -values[k + 1];
      }
    }
    this.realForm.changed();
    this.realFormIsCurrent = true;
    return this.realForm;
  }

  /** Gaussian elimination, with each pivot the largest in its column relative to the size of its row. */
  private factorize(): boolean {
    const { factors, values, order, rowWeight, size, columns } = this;
    for (let i = 0, k = 0; i < size; i++) {
      let sum = 0;
      for (const end = k + columns; k < end; k++) {
        factors[k] = values[k];
        sum += Math.abs(values[k]);
      }
      if (!(sum > 0 && sum < Infinity)) return false;
      rowWeight[i] = 1 / sum;
      order[i] = i;
    }
    this.swaps = 0;
    for (let step = 0; step < size; step++) {
      const diagonal = step * (columns + 2);
      const rowEnd = (step + 1) * columns;
      this.bringUpPivot(step);
      if (!this.invertPivot(step)) return false;
      const inverseRe = factors[diagonal];
      const inverseIm = factors[diagonal + 1];
      for (let below = diagonal + columns; below < factors.length; below += columns) {
        const re = factors[below] * inverseRe - factors[below + 1] * inverseIm;
        const im = factors[below] * inverseIm + factors[below + 1] * inverseRe;
        if (re === 0 && im === 0) continue;
        factors[below] = re;
        factors[below + 1] = im;
        for (let from = diagonal + 2, to = below + 2; from < rowEnd; from += 2, to += 2) {
          const upperRe = factors[from];
          const upperIm = factors[from + 1];
          factors[to] -= re * upperRe - im * upperIm;
          factors[to + 1] -= re * upperIm + im * upperRe;
        }
      }
    }
    return true;
  }

  private bringUpPivot(step: number): void {
    const { factors, order, rowWeight, size, columns } = this;
    let best = step;
    let largest = 0;
    for (let i = step, k = step * (columns + 2); i < size; i++, k += columns) {
      const weight = (Math.abs(factors[k]) + Math.abs(factors[k + 1])) * rowWeight[order[i]];
      if (weight > largest) {
        largest = weight;
        best = i;
      }
    }
    if (best === step) return;
    for (let a = step * columns, b = best * columns, end = a + columns; a < end; a++, b++) {
      const held = factors[a];
      factors[a] = factors[b];
      factors[b] = held;
    }
    const row = order[step];
    order[step] = order[best];
    order[best] = row;
    this.swaps++;
  }

  /** Fails if the pivot is only the rounding error of the products subtracted from it: a test that no scaling moves. */
  private invertPivot(step: number): boolean {
    const { factors, columns } = this;
    const diagonal = step * (columns + 2);
    const magnitude = Math.abs(factors[diagonal]) + Math.abs(factors[diagonal + 1]);
    const suspect = !(magnitude * this.rowWeight[this.order[step]] > PLAINLY_A_PIVOT);
    if (suspect && !(magnitude > Number.EPSILON * this.subtractedFromPivot(step))) return false;
    // Divided by the magnitude first, so that the squares neither overflow nor underflow.
    const re = factors[diagonal] / magnitude;
    const im = factors[diagonal + 1] / magnitude;
    const reciprocal = 1 / ((re * re + im * im) * magnitude);
    factors[diagonal] = re * reciprocal;
    factors[diagonal + 1] = -im * reciprocal;
    return true;
  }

  private subtractedFromPivot(step: number): number {
    const { factors, columns } = this;
    let sum = 0;
    for (let left = step * columns, above = 2 * step; left < step * (columns + 2); left += 2, above += columns) {
      sum +=
        (Math.abs(factors[left]) + Math.abs(factors[left + 1])) *
        (Math.abs(factors[above]) + Math.abs(factors[above + 1]));
    }
    return sum;
  }
}

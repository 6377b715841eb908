import type { Cost } from '../cost.js';
import type { StoredJacobian } from '../linearization.js';
import { type ComplexLuMemory, complexLuMemory, factorize, PLAINLY_A_PIVOT, substitute } from '../lu/complex-lu.js';
import { type SimdComplexLu, simdComplexLu } from '../lu/complex-lu-simd.js';
import { createJacobian } from './stored-jacobian.js';

/** Real operations in one complex multiply-add. */
const MULTIPLY_ADD: number = 8;
/** A dense, square, complex Jacobian. Entries are stored row by row, each as its real and then its imaginary part. */
export class ComplexJacobian implements StoredJacobian {
  readonly rows: number;
  readonly columns: number;
  readonly pattern: undefined = undefined;
  readonly values: Float64Array;
  factorized: boolean = false;
  private regular: boolean = false;
  private readonly simd: SimdComplexLu | undefined;
  private readonly lu: ComplexLuMemory;
  private realForm: StoredJacobian | undefined = undefined;
  private realFormIsCurrent: boolean = false;

  /** `size` counts complex unknowns. */
  constructor(
    private readonly size: number,
    private readonly cost: Cost,
  ) {
    this.rows = this.columns = 2 * size;
    this.simd = simdComplexLu(size);
    this.lu = this.simd ?? complexLuMemory(size);
    this.values = this.lu.values;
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
      this.regular =
        this.simd?.kernels.factorize(this.simd.start, this.size, PLAINLY_A_PIVOT) === 1 || factorize(this.lu);
      this.factorized = true;
      this.cost.factorizations++;
      this.cost.flops += Math.round((MULTIPLY_ADD * this.size * this.size * this.size) / 3);
    }
    return this.regular ? 1 : 0;
  }

  /** The logarithm of the modulus of the complex determinant. */
  logDeterminant(): number {
    if (this.determinantSign() === 0) return -Infinity;
    const { columns } = this;
    const { factors } = this.lu;
    let sum = 0;
    for (let k = 0; k < factors.length; k += columns + 2) sum -= Math.log(Math.hypot(factors[k], factors[k + 1]));
    return sum;
  }

  /** An argument of the determinant, in radians: NaN where `solve` would fail. */
  determinantArgument(): number {
    if (this.determinantSign() === 0) return Number.NaN;
    const { columns } = this;
    const { factors } = this.lu;
    let sum = 0;
    // Each pair of rows out of order changes the sign.
    for (let i = 1; i < columns; i += 2)
      for (let j = 1; j < i; j += 2) if (this.lu.tags[j] > this.lu.tags[i]) sum += Math.PI;
    for (let k = 0; k < factors.length; k += columns + 2) sum -= Math.atan2(factors[k + 1], factors[k]);
    return sum;
  }

  solve(b: Float64Array, out: Float64Array): boolean {
    if (this.determinantSign() === 0) return false;
    const { size, simd, lu } = this;
    lu.side.set(b);
    const finite = simd ? simd.kernels.substitute(simd.start, size) === 1 : substitute(lu);
    out.set(lu.solution);
    this.cost.solves++;
    this.cost.flops += MULTIPLY_ADD * size * size;
    return finite;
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
}

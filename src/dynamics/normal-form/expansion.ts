import { createJacobian } from '../../linalg/jacobian/stored-jacobian.js';
import type { StoredJacobian } from '../../linalg/linearization.js';
import { maxNorm } from '../../linalg/vector.js';
import { type Complex, type ComplexVector, combine, times } from './complex.js';
import { expandAlong, type LineCoefficients } from './line-expansion.js';
import { type Eigenpair, pairUp, ShiftedJacobian } from './shifted-jacobian.js';
import type { VectorField } from './vector-field.js';

/**
 * H(x + v) = H(x) + J·v + B(v, v)/2 + C(v, v, v)/6 + … at one point at a time, as normal forms need it (Kuznetsov,
 * Elements of Applied Bifurcation Theory). Everything stays as sparse as J. Results are new vectors.
 */
export class Expansion {
  readonly x: Float64Array;
  t: number = 0;
  /** H(x, t) */
  readonly rate: Float64Array;
  readonly jacobian: StoredJacobian;
  private plain: ShiftedJacobian | undefined = undefined;
  private transposed: ShiftedJacobian | undefined = undefined;

  constructor(readonly field: VectorField) {
    const { size, pattern, cost } = field;
    this.x = new Float64Array(size);
    this.rate = new Float64Array(size);
    this.jacobian = createJacobian(size, size, pattern, cost);
  }

  moveTo(x: ArrayLike<number>, t: number): this {
    this.x.set(x);
    this.t = t;
    this.field.rate(this.x, t, this.rate);
    this.field.jacobian(this.x, t, this.rate, this.jacobian.values);
    this.jacobian.changed();
    return this;
  }

  /** J·v */
  linear(v: Float64Array): Float64Array {
    const out = new Float64Array(v.length);
    this.jacobian.apply(v, out);
    return out;
  }

  /** |J|·|v|: the size of the terms in J·v. */
  termsOf(v: Float64Array): Float64Array {
    const out = new Float64Array(v.length);
    this.jacobian.applyAbsolute(v, out);
    return out;
  }

  /** B(v, v)/2 and C(v, v, v)/6 */
  along(v: Float64Array): LineCoefficients {
    const { x, t } = this;
    const length = maxNorm(v);
    if (length === 0) return { quadratic: v.slice(), cubic: v.slice(), cubicError: v.slice(), radius: 1 };
    const line = { x, t, direction: v, slope: this.linear(v), slopeTerms: this.termsOf(v), terms: this.termsOf(x) };
    return expandAlong(this.field, line, Math.max(maxNorm(x), 1) / length);
  }

  /** B(u, v), by polarization. The two are first brought to like lengths, so that neither drowns the other. */
  bilinear(u: Float64Array, v: Float64Array): Float64Array {
    const ratio = maxNorm(u) / maxNorm(v);
    if (ratio === 0 || !Number.isFinite(ratio)) return new Float64Array(u.length);
    const [sum, difference] = [ratio, -ratio].map((factor) => this.along(combine(u, factor, v)).quadratic);
    return times(0.5 / ratio, combine(sum, -1, difference));
  }

  /** B(u, v) for complex vectors. No conjugate is taken. */
  complexBilinear(u: ComplexVector, v: ComplexVector): ComplexVector {
    return {
      re: combine(this.bilinear(u.re, v.re), -1, this.bilinear(u.im, v.im)),
      im: combine(this.bilinear(u.re, v.im), 1, this.bilinear(u.im, v.re)),
    };
  }

  /** (J − σ·I)⁻¹·b, or undefined if σ is an eigenvalue. */
  solveShifted(shift: Complex, b: ComplexVector): ComplexVector | undefined {
    const shifted = this.shifted();
    shifted.shift(shift.re, shift.im);
    return shifted.solve(b);
  }

  /**
   * The eigenvalue of J nearest to `near`, with its vectors. They are right to rounding if `near` is right to five
   * digits or so. `size` is the modulus of a typical eigenvalue, for a `near` of 0.
   */
  eigenpair(near: Complex, size: number = Math.hypot(near.re, near.im)): Eigenpair | undefined {
    const { pattern, cost } = this.field;
    this.transposed ??= new ShiftedJacobian(pattern, this.jacobian.values, cost, true);
    const right = this.shifted().eigenvector(near.re, near.im, size);
    const left = right && this.transposed.eigenvector(near.re, -near.im, size);
    return right && left && pairUp(right, left, { re: this.linear(right.re), im: this.linear(right.im) });
  }

  private shifted(): ShiftedJacobian {
    this.plain ??= new ShiftedJacobian(this.field.pattern, this.jacobian.values, this.field.cost, false);
    return this.plain;
  }
}

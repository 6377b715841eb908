import { addScaled, allFinite, dot, maxNorm } from '../../../linalg/vector.js';
import { Expansion } from '../../normal-form/expansion.js';
import type { VectorField } from '../../normal-form/vector-field.js';
import type { FreedConstant } from './freed-constant.js';
import { NullVectors } from './null-vectors.js';
import type { Sizes } from './sizes.js';

/** The rounding in a sum of products, as a share of its terms. */
const ROUNDING: number = 2 * Number.EPSILON;
/** The step of a sixth-order difference along a null vector, as a share of the stretch on which H is smooth. */
const WIDE_STEP: number = 1e-2;
const STENCIL: readonly number[] = [3 / 4, -3 / 20, 1 / 60];
/** Arbitrary borders are turned this often at the start, where the point may be only near the curve. */
const FIRST_TURNS: number = 2;

/**
 * H, its Jacobian and the test of a fold or a Hopf point, at one point at a time. A point is z and the freed constant,
 * where z is x, then the homotopy's parameter, then κ = ω² on a Hopf curve.
 */
export class CriticalPoint {
  readonly size: number;
  readonly expansion: Expansion;
  readonly vectors: NullVectors;
  /** The test, or 0 where it is below its own rounding: no iteration could bring it closer. */
  readonly test: Float64Array;
  /** For each part of the right null vector, the multiple of it over which H is smooth. */
  readonly radii: Float64Array;
  /** Whether everything is finite and the bordered matrix regular. */
  sound: boolean = false;
  kappa: number = 0;
  freed: number = Number.NaN;
  private readonly z: Float64Array;
  private readonly moved: Float64Array;
  private readonly value: Float64Array;
  /** For each part of the right null vector, what a product with the Jacobian is wrong by, and its rounding. */
  private readonly errors: Float64Array[];
  private readonly roundings: Float64Array[];
  private bordered: boolean = false;

  constructor(
    readonly field: VectorField,
    readonly constant: FreedConstant,
    readonly parts: 1 | 2,
    private readonly sizes: Sizes,
  ) {
    const { size } = field;
    this.size = size;
    this.expansion = new Expansion(field);
    this.vectors = new NullVectors(field.pattern, parts, field.cost);
    this.test = new Float64Array(parts);
    this.radii = new Float64Array(parts);
    this.z = new Float64Array(size + parts);
    [this.moved, this.value] = [0, 1].map(() => new Float64Array(size));
    [this.errors, this.roundings] = [0, 1].map(() => Array.from({ length: parts }, () => new Float64Array(size)));
  }

  /** Evaluates everything at a point, unless it is there already. Returns `sound`. */
  moveTo(z: Float64Array, freed: number): boolean {
    const { expansion, vectors, size } = this;
    if (!(Number.isFinite(freed) && allFinite(z))) return false;
    this.constant.set(freed);
    if (freed === this.freed && z.every((value, j) => value === this.z[j])) return this.sound;
    this.z.set(z);
    this.freed = freed;
    this.kappa = z[size + 1] ?? 0;
    const solve = (): boolean => vectors.solve(expansion.jacobian.values, this.kappa);
    this.sound = allFinite(expansion.moveTo(z.subarray(0, size), z[size]).rate) && solve();
    for (let turn = 0; this.sound && !this.bordered && turn < FIRST_TURNS; turn++) {
      this.moveBorders();
      this.sound = solve();
    }
    this.bordered ||= this.sound;
    if (this.sound) this.sharpenTest();
    return this.sound;
  }

  /** Fits the borders, and the steps of differences, to the present point. `scale` is the tracker's, once it has one. */
  moveBorders(scale?: Float64Array): void {
    const { expansion, vectors } = this;
    this.sizes.update(this.field.pattern, expansion.jacobian.values, scale);
    vectors.moveBorders(this.kappa, this.sizes.values);
    // H may be linear along a line on which its Jacobian is not.
    const widest = Math.max(maxNorm(expansion.x), 1);
    for (const [part, u] of vectors.right.entries())
      this.radii[part] = Math.min(expansion.along(u).radius, widest / maxNorm(u));
  }

  private sharpenTest(): void {
    const { vectors, errors, roundings, kappa } = this;
    const { left, right, g } = vectors;
    for (const [part, u] of right.entries()) {
      this.expansion.jacobian.applyAbsolute(u, roundings[part]);
      if (this.field.differenced) this.measureError(part);
    }
    const terms = (k: number, l: number): number =>
      left[k].reduce((sum, entry, i) => sum + Math.abs(entry) * roundings[l][i], 0);
    for (let part = 0; part < this.parts; part++) {
      const value = g[part] - vectors.pair(part, kappa, (k, l) => dot(left[k], errors[l]));
      this.test[part] = Math.abs(value) <= ROUNDING * vectors.pair(part, -Math.abs(kappa), terms) ? 0 : value;
    }
  }

  /**
   * A differenced Jacobian is too noisy for Newton's method to settle on its test. But the test is −leftᵀ·(J − s·I)·right,
   * in which errors of the vectors count only squared, and J·right can be had far better from one wide difference.
   */
  private measureError(part: number): void {
    const { field, moved, value } = this;
    const { x, t, jacobian } = this.expansion;
    const [u, error, rounding] = [this.vectors.right[part], this.errors[part], this.roundings[part]];
    const step = WIDE_STEP * this.radii[part];
    jacobian.apply(u, error);
    for (let i = 0; i < error.length; i++) error[i] = -error[i];
    for (const [k, weight] of STENCIL.entries()) {
      for (const sign of [1, -1]) {
        addScaled(x, sign * (k + 1) * step, u, moved);
        field.rate(moved, t, value);
        addScaled(error, (sign * weight) / step, value, error);
      }
    }
    if (!allFinite(error)) error.fill(0);
    jacobian.applyAbsolute(x, value);
    addScaled(rounding, 1 / step, value, rounding);
  }
}

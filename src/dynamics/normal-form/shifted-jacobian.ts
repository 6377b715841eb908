import { probeWeight } from '../../correctors/loop/probe.js';
import type { Cost } from '../../linalg/cost.js';
import { createJacobian } from '../../linalg/jacobian/stored-jacobian.js';
import type { StoredJacobian } from '../../linalg/linearization.js';
import { patternFromRows, positionOf, type SparsePattern, transposeOf } from '../../linalg/pattern.js';
import { type Complex, type ComplexVector, complexTimes, inner, lengthOf } from './complex.js';

/** An eigenvalue with J·right = λ·right and Jᵀ·left = conj(λ)·left, where ‖right‖ = 1 and ⟨left, right⟩ = 1. */
export interface Eigenpair {
  readonly value: Complex;
  readonly right: ComplexVector;
  readonly left: ComplexVector;
}

/** A shift is moved off its eigenvalue by the first of these shares at which the matrix can be factorized. */
const OFFSETS: readonly number[] = [1e-8, 1e-5, 1e-3];
/** Each step shrinks the other eigenvectors by the offset over their distance from the shift. */
const INVERSE_ITERATIONS: number = 3;

/** J − σ·I for a complex σ, or the same of Jᵀ, as a real matrix of twice the order that is as sparse as J. */
export class ShiftedJacobian {
  private readonly matrix: StoredJacobian;
  private readonly pattern: SparsePattern;
  /** For each entry of `pattern`, its place among J's values. */
  private readonly source: Int32Array | undefined;
  private readonly side: Float64Array;
  private readonly answer: Float64Array;

  /** `values` are J's, in the order of `pattern`. They are read at each `shift`. */
  constructor(
    pattern: SparsePattern,
    private readonly values: Float64Array,
    cost: Cost,
    transposed: boolean,
  ) {
    this.pattern = transposed ? transposeOf(pattern) : pattern;
    this.source = transposed ? transposeOf(pattern).source : undefined;
    const { rows: n, rowStart, columnIndex } = this.pattern;
    const rows = Array.from({ length: 2 * n }, (_, row) => {
      const i = row >> 1;
      return [2 * i, 2 * i + 1, ...columnIndex.slice(rowStart[i], rowStart[i + 1]).map((j) => 2 * j + (row & 1))];
    });
    this.matrix = createJacobian(2 * n, 2 * n, patternFromRows(rows, 2 * n), cost);
    this.side = new Float64Array(2 * n);
    this.answer = new Float64Array(2 * n);
  }

  shift(re: number, im: number): void {
    const { matrix, source, values } = this;
    const { rows: n, rowStart, columnIndex } = this.pattern;
    const doubled = matrix.pattern as SparsePattern;
    matrix.values.fill(0);
    for (let row = 0; row < 2 * n; row++) {
      const part = row & 1;
      for (let k = rowStart[row >> 1]; k < rowStart[(row >> 1) + 1]; k++) {
        matrix.values[positionOf(doubled, row, 2 * columnIndex[k] + part)] = values[source ? source[k] : k];
      }
      matrix.values[positionOf(doubled, row, row)] -= re;
      matrix.values[positionOf(doubled, row, row ^ 1)] = part ? -im : im;
    }
    matrix.changed();
  }

  /** (J − σ·I)⁻¹·b, or undefined if σ is an eigenvalue. */
  solve(b: ComplexVector): ComplexVector | undefined {
    const { side, answer } = this;
    for (let j = 0; j < b.re.length; j++) {
      side[2 * j] = b.re[j];
      side[2 * j + 1] = b.im[j];
    }
    if (!this.matrix.solve(side, answer)) return undefined;
    return { re: b.re.map((_, j) => answer[2 * j]), im: b.re.map((_, j) => answer[2 * j + 1]) };
  }

  /** The unit eigenvector for the eigenvalue nearest to re + i·im, by inverse iteration. `size` is a typical |λ|. */
  eigenvector(re: number, im: number, size: number): ComplexVector | undefined {
    const n = this.pattern.rows;
    for (const offset of OFFSETS) {
      this.shift(re + offset * size, im);
      let vector: ComplexVector | undefined = {
        re: Float64Array.from({ length: n }, (_, j) => probeWeight(j, 0)),
        im: new Float64Array(n),
      };
      for (let step = 0; vector && step < INVERSE_ITERATIONS; step++) {
        vector = this.solve(vector);
        vector &&= complexTimes(1 / lengthOf(vector), 0, vector);
      }
      if (vector) return vector;
    }
    return undefined;
  }
}

/** Scales `left` so that ⟨left, right⟩ = 1, and takes the two-sided Rayleigh quotient. `image` is J·right. */
export function pairUp(right: ComplexVector, left: ComplexVector, image: ComplexVector): Eigenpair {
  const { re, im } = inner(left, right);
  const dual = complexTimes(re / (re * re + im * im), im / (re * re + im * im), left);
  return { value: inner(dual, image), right, left: dual };
}

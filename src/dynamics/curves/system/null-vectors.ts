import { probeWeight } from '../../../correctors/loop/probe.js';
import type { Cost } from '../../../linalg/cost.js';
import { createJacobian } from '../../../linalg/jacobian/stored-jacobian.js';
import type { StoredJacobian } from '../../../linalg/linearization.js';
import { patternFromRows, positionOf, type SparsePattern, transposeOf } from '../../../linalg/pattern.js';

/**
 * A vector u₀ + s·u₁ whose entries are numbers with s² = −κ. For κ = ω² they are complex numbers with s = iω, but
 * unlike those they stay regular as ω passes through 0 at a Bogdanov–Takens point. At a fold s = 0, and there is no u₁.
 */
export type Parts = readonly Float64Array[];

/** The matrix [J − s·I, column; rowᵀ, 0], or the same of Jᵀ, as a real one that is as sparse as J but for its border. */
class BorderedMatrix {
  private readonly matrix: StoredJacobian;
  private readonly pattern: SparsePattern;
  /** For each part, where each of J's values goes. */
  private readonly places: Int32Array[];
  private readonly side: Float64Array;
  private readonly answer: Float64Array;

  constructor(
    original: SparsePattern,
    private readonly parts: number,
    cost: Cost,
    transposed: boolean,
  ) {
    const source = transposed ? transposeOf(original).source : undefined;
    const { rows: n, rowStart, columnIndex } = transposed ? transposeOf(original) : original;
    const order = parts * (n + 1);
    const block = (j: number): number[] => (parts === 1 ? [j] : [2 * j, 2 * j + 1]);
    const rows = Array.from({ length: order }, (_, row) => {
      const i = Math.floor(row / parts);
      if (i === n) return [...Array(order).keys()];
      const own = columnIndex.slice(rowStart[i], rowStart[i + 1]).map((j) => parts * j + (row % parts));
      return [...own, ...block(i), ...block(n)];
    });
    this.pattern = patternFromRows(rows, order);
    this.places = block(0).map((part) => {
      const places = new Int32Array(columnIndex.length);
      for (let i = 0; i < n; i++) {
        for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
          places[source?.[k] ?? k] = positionOf(this.pattern, parts * i + part, parts * columnIndex[k] + part);
      }
      return places;
    });
    this.matrix = createJacobian(order, order, this.pattern, cost);
    this.side = new Float64Array(order);
    this.side[parts * n] = 1;
    this.answer = new Float64Array(order);
  }

  /** Solves (J − s·I)·u + column·g = 0 with rowᵀ·u = 1. Returns false if the matrix is singular. */
  solve(jacobian: Float64Array, kappa: number, column: Parts, row: Parts, u: Parts, g: Float64Array): boolean {
    const { matrix, parts, answer } = this;
    const n = u[0].length;
    matrix.values.fill(0);
    for (const places of this.places) for (let k = 0; k < places.length; k++) matrix.values[places[k]] = jacobian[k];
    for (let i = 0; i < n; i++) {
      this.add(i, i, 0, -1, kappa);
      this.add(i, n, column[0][i], column[parts - 1][i], kappa);
      this.add(n, i, row[0][i], row[parts - 1][i], kappa);
    }
    matrix.changed();
    if (!matrix.solve(this.side, answer)) return false;
    for (let part = 0; part < parts; part++) {
      for (let j = 0; j < n; j++) u[part][j] = answer[parts * j + part];
      g[part] = answer[parts * n + part];
    }
    return true;
  }

  /** Adds a + s·b to entry (i, j). */
  private add(i: number, j: number, a: number, b: number, kappa: number): void {
    const { parts, pattern } = this;
    const { values } = this.matrix;
    const upper = positionOf(pattern, parts * i, parts * j);
    values[upper] += a;
    if (parts === 1) return;
    const lower = positionOf(pattern, 2 * i + 1, 2 * j);
    values[upper + 1] -= kappa * b;
    values[lower] += b;
    values[lower + 1] += a;
  }
}

/**
 * The test g of a minimally augmented system, which is 0 just where J − s·I is singular, and the null vectors that
 * come with it (Griewank and Reddien 1984; Govaerts, Numerical Methods for Bifurcations of Dynamical Equilibria).
 */
export class NullVectors {
  readonly right: Parts;
  /** Of the transpose, with no conjugate taken. */
  readonly left: Parts;
  readonly g: Float64Array;
  private readonly column: Parts;
  private readonly row: Parts;
  private readonly plain: BorderedMatrix;
  private readonly transposed: BorderedMatrix;

  /** The first borders are arbitrary, which makes a regular matrix of almost any that lacks rank 1. */
  constructor(pattern: SparsePattern, parts: number, cost: Cost) {
    const vector = (entry: (j: number) => number): Parts =>
      Array.from({ length: parts }, (_, part) => new Float64Array(pattern.rows).map((_, j) => (part ? 0 : entry(j))));
    [this.right, this.left] = [vector(() => 0), vector(() => 0)];
    [this.column, this.row] = [vector((j) => Math.abs(probeWeight(j, 0))), vector((j) => Math.abs(probeWeight(j, 1)))];
    this.g = new Float64Array(parts);
    this.plain = new BorderedMatrix(pattern, parts, cost, false);
    this.transposed = new BorderedMatrix(pattern, parts, cost, true);
  }

  /** Finds g and both vectors for these values of J. Returns false if the borders do not suit it. */
  solve(jacobian: Float64Array, kappa: number): boolean {
    const { column, row, g } = this;
    return (
      this.transposed.solve(jacobian, kappa, row, column, this.left, g) &&
      this.plain.solve(jacobian, kappa, column, row, this.right, g)
    );
  }

  /** Part `part` of leftᵀ·(v₀ + s·v₁), where `product(k, l)` is leftₖᵀ·vₗ. */
  pair(part: number, kappa: number, product: (k: number, l: number) => number): number {
    if (this.g.length === 1) return product(0, 0);
    return part === 0 ? product(0, 0) - kappa * product(1, 1) : product(0, 1) + product(1, 0);
  }

  /**
   * Turns the borders to the latest vectors, in the norm that the unknowns' sizes give. Those vectors stay as they are,
   * and so do the derivatives of g on the curve: the tracker sees no change, and test functions keep their signs.
   */
  moveBorders(kappa: number, sizes: Float64Array): void {
    align(this.row, this.right, kappa, (j) => sizes[j] ** -2);
    align(this.column, this.left, kappa, (j) => sizes[j] ** 2);
  }
}

/** border ← the weighted conjugate of u, scaled so that borderᵀ·u = 1. */
function align(border: Parts, u: Parts, kappa: number, weightOf: (j: number) => number): void {
  let length = 0;
  for (const [part, vector] of u.entries()) {
    for (let j = 0; j < vector.length; j++) length += (part ? kappa : 1) * weightOf(j) * vector[j] ** 2;
  }
  for (const [part, vector] of u.entries()) {
    for (let j = 0; j < vector.length; j++) border[part][j] = ((part ? -1 : 1) * weightOf(j) * vector[j]) / length;
  }
}

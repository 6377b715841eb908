import type { ComplexJacobian } from '../../linalg/jacobian/complex-jacobian.js';
import type { PolynomialEvaluator } from '../evaluation/evaluator.js';
import type { MixedCell } from './mixed-cells.js';

/**
 * The start system of one mixed cell (Huber and Sturmfels, 1995). Its coefficients have modulus 1, so its roots are
 * e^(iθ) with M·θ = φ + 2πk, where M holds the cell's edges and k runs through Zⁿ / M·Zⁿ.
 */
export class BinomialSystem {
  /** How far above the cell each term is lifted: 0 for the two that each equation keeps. */
  readonly heights: Float64Array;
  private readonly phases: number[] = [];
  private readonly periods: number[];

  /**
   * `angles` are the arguments of the coefficients. They and `lifts` are given equation by equation. `edges` is memory
   * for M, which is needed for as long as roots are asked for.
   */
  constructor(
    evaluator: PolynomialEvaluator,
    lifts: readonly (readonly number[])[],
    angles: readonly (readonly number[])[],
    { terms, volume }: MixedCell,
    private readonly edges: ComplexJacobian,
  ) {
    const { size, supports, termStart } = evaluator;
    const drops = new Float64Array(2 * size);
    const rows = supports.map((support, i): number[] => {
      const [tail, head] = [terms[2 * i], terms[2 * i + 1]];
      drops[2 * i] = lifts[i][tail] - lifts[i][head];
      this.phases.push(angles[i][tail] - angles[i][head] + Math.PI);
      return support[head].map((exponent, j): number => exponent - support[tail][j]);
    });
    const { values } = edges;
    for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) values[2 * (i * size + j)] = rows[i][j];
    edges.changed();
    this.periods = hermiteDiagonal(rows, volume);

    const normal = new Float64Array(2 * size);
    this.edges.solve(drops, normal);
    this.heights = evaluator.sumOverExponents(Float64Array.from(rows, (_, j): number => normal[2 * j]));
    const { heights } = this;
    lifts.forEach((row, i): void => {
      const first = termStart[i];
      const floor = heights[first + terms[2 * i]] + row[terms[2 * i]];
      for (let k = 0; k < row.length; k++) heights[first + k] += row[k] - floor;
      heights[first + terms[2 * i]] = heights[first + terms[2 * i + 1]] = 0;
    });
  }

  /** Writes root number `index`, which is less than the cell's volume. */
  root(index: number, out: Float64Array): void {
    const turns = new Float64Array(out.length);
    let rest = index;
    this.periods.forEach((period, i): void => {
      turns[2 * i] = this.phases[i] + 2 * Math.PI * (rest % period);
      rest = Math.floor(rest / period);
    });
    this.edges.solve(turns, out);
    for (let k = 0; k < out.length; k += 2) {
      out[k + 1] = Math.sin(out[k]);
      out[k] = Math.cos(out[k]);
    }
  }
}

/**
 * The diagonal of the Hermite normal form of an integer matrix with |det| = `volume`. The box with these sides holds one
 * point of each class of Zⁿ / M·Zⁿ. Working modulo the volume keeps entries small (Cohen, 1993, algorithm 2.4.8).
 */
export function hermiteDiagonal(matrix: readonly (readonly number[])[], volume: number): number[] {
  if (volume === 1) return matrix.map((): number => 1);
  const rows = matrix.map((row): number[] => row.map((entry): number => entry % volume));
  let modulus = volume;
  return rows.map((row, i): number => {
    if (modulus === 1) return 1;
    for (let j = i + 1; j < row.length; j++) {
      // Euclid's algorithm on two columns.
      while (row[j] !== 0) {
        const quotient = Math.trunc(row[i] / row[j]);
        for (let k = i; k < rows.length; k++) {
          const lower = rows[k];
          const remainder = (lower[i] - quotient * lower[j]) % modulus;
          lower[i] = lower[j];
          lower[j] = remainder;
        }
      }
    }
    const period = greatestCommonDivisor(Math.abs(row[i]), modulus);
    modulus /= period;
    return period;
  });
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

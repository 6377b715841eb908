import type { Polynomial, Term } from '../../expression/types.js';
import { addComplexMultiple } from '../../linalg/complex-vector.js';
import type { Supports } from '../algebra/exponents.js';
import { degreeOf, type Exponents } from '../algebra/exponents.js';
import type { Series } from '../tracking/path-scaling.js';

/** Equations whose coefficients are polynomials in some parameters. Parameter values are interleaved complex numbers. */
export class ParameterFamily {
  readonly supports: Supports;
  /** For each monomial in the unknowns, its coefficient as a polynomial in the parameters. */
  private readonly coefficients: Term[][] = [];
  private readonly order: number;

  /** In each term the exponents of the parameters follow those of the `size` unknowns. */
  constructor(equations: readonly Polynomial[], size: number) {
    let order = 1;
    this.supports = equations.map((terms): Exponents[] => {
      const groups = new Map<string, { monomial: Exponents; coefficient: Term[] }>();
      for (const { re, im, exponents } of terms) {
        const monomial = exponents.slice(0, size);
        const group = groups.get(monomial.join()) ?? { monomial, coefficient: [] };
        groups.set(monomial.join(), group);
        group.coefficient.push({ re, im, exponents: exponents.slice(size) });
        order = Math.max(order, degreeOf(exponents) - degreeOf(monomial));
      }
      for (const { coefficient } of groups.values()) this.coefficients.push(coefficient);
      return Array.from(groups.values(), ({ monomial }): Exponents => monomial);
    });
    this.order = order;
  }

  /** The equations at the given parameters. */
  at(values: readonly number[]): Polynomial[] {
    const [constant] = this.between(values, values);
    let k = 0;
    return this.supports.map(
      (support): Polynomial =>
        support
          .map((exponents): Term => ({ re: constant[k++], im: constant[k++], exponents }))
          .filter(({ re, im }): boolean => re !== 0 || im !== 0),
    );
  }

  /** The series in t of the coefficients at the parameters target + t·(start − target). */
  between(start: readonly number[], target: readonly number[]): Series {
    const series = Array.from(
      { length: this.order + 1 },
      (): Float64Array => new Float64Array(2 * this.coefficients.length),
    );
    this.coefficients.forEach((terms, k): void => {
      for (const { re, im, exponents } of terms) {
        let product: Float64Array = Float64Array.of(re, im);
        exponents.forEach((exponent, j): void => {
          for (let power = 0; power < exponent; power++) {
            const next = new Float64Array(product.length + 2);
            addComplexMultiple(next, target[2 * j], target[2 * j + 1], product);
            addComplexMultiple(
              next.subarray(2),
              start[2 * j] - target[2 * j],
              start[2 * j + 1] - target[2 * j + 1],
              product,
            );
            product = next;
          }
        });
        product.forEach((part, at): void => {
          series[at >> 1][2 * k + (at & 1)] += part;
        });
      }
    });
    return series;
  }
}

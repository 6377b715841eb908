import type { Polynomial } from '../../expression/types.js';
import type { Random } from '../../linalg/random.js';
import { degreeOf, type Exponents, totalDegree } from '../algebra/exponents.js';
import { linearSeries, type StartSystem, supportsWithConstants } from './start-system.js';

/**
 * Around a root of high multiplicity, or Wilkinson's, rounding hides F over much of the unit circle, and a path that
 * began there would never move. So in one unknown the paths begin further out.
 */
const WIDE_RADIUS: number = 3;
const MAX_WIDE_DEGREE: number = 40;

/** Gᵢ = aᵢ·xᵢ^dᵢ + bᵢ, where dᵢ is the degree of Fᵢ. It has as many roots as Bézout's bound allows F. */
export function totalDegreeStart(equations: readonly Polynomial[], random: Random): StartSystem {
  const degrees = equations.map(totalDegree);
  const isLeading = (monomial: Exponents, i: number): boolean => monomial[i] === degrees[i];
  const supports = supportsWithConstants(equations).map((support, i): readonly Exponents[] =>
    support.some((monomial): boolean => isLeading(monomial, i))
      ? support
      : [...support, degrees.map((degree, j): number => (j === i ? degree : 0))],
  );
  const [leading, constant] = [0, 1].map((): number[] => degrees.map((): number => 2 * Math.PI * random()));
  const angles = supports.map((support, i): (number | undefined)[] =>
    support.map((monomial): number | undefined =>
      isLeading(monomial, i) ? leading[i] : degreeOf(monomial) === 0 ? constant[i] : undefined,
    ),
  );
  const radius = degrees.length === 1 && degrees[0] <= MAX_WIDE_DEGREE ? WIDE_RADIUS : 1;
  const modulus = (i: number, k: number): number => radius ** (degrees[i] - degreeOf(supports[i][k]));
  return {
    supports,
    series: linearSeries(equations, angles, modulus),
    findStart(path, _, out): boolean {
      let rest = path;
      degrees.forEach((degree, i): void => {
        const angle = (constant[i] - leading[i] + Math.PI + 2 * Math.PI * (rest % degree)) / degree;
        out[2 * i] = radius * Math.cos(angle);
        out[2 * i + 1] = radius * Math.sin(angle);
        rest = Math.floor(rest / degree);
      });
      return true;
    },
  };
}

import {
  compareSizes,
  compareTolerances,
  formatComparison,
  gradientDescent,
  homotopy,
  newton,
  parseHomotopy,
} from 'homotrack';
import { haoCyclic } from 'homotrack/problems';
import { expect, test } from 'vitest';

const options = { correctors: { Newton: newton(), GD: gradientDescent() }, timingBudget: 0 };

test('work against precision gives the true error of each run, from the loosest tolerance', () => {
  const H = parseHomotopy(['x^2 + y = 7 - 5t', 'x + y^2 = 11 - 9t']);
  const sweep = compareTolerances(H, [1, 1], { ...options, tolerances: [1e-8, 1e-2, 1e-5], step: 0.25 });
  expect(sweep.comparisons.map(({ value }) => value)).toEqual([1e-2, 1e-5, 1e-8]);
  for (const { value, runs } of sweep.comparisons) {
    for (const { error, result } of runs) {
      expect(result.residual).toBeLessThanOrEqual(value);
      expect(error).toBeCloseTo(Math.hypot(result.x[0] - 2, result.x[1] - 3) / Math.sqrt(13), 13);
    }
  }
  expect(formatComparison(sweep)).toMatch(/^GD +converged +1e-5 +\d\.\de-\d+ .*\n\nAt tolerance 1e-8: /ms);
});

test('cost against n shows the cube of a dense factorization', () => {
  const dense = (n) => {
    const f = (x, t, out) => {
      const mean = x.reduce((sum, value) => sum + value) / n;
      for (let i = 0; i < n; i++) out[i] = x[i] + mean - 2 * t;
    };
    return { homotopy: homotopy({ variables: n, f }), start: new Float64Array(n).fill(1) };
  };
  const sweep = compareSizes(dense, { correctors: [newton()], sizes: [80, 40], step: 0.5, timingBudget: 0 });
  expect(sweep.comparisons.map(({ value, runs }) => [value, runs[0].result.x.length])).toEqual([
    [40, 40],
    [80, 80],
  ]);
  expect(formatComparison(sweep)).toMatch(/^newton +n\^(2\.9|3\.0)$/m);
});

test.each([
  [() => compareSizes(haoCyclic, options), /sizes must be a list of one or more numbers/],
  [() => compareSizes(haoCyclic, { ...options, sizes: [8, 2.5] }), /sizes\[1\] must be a whole number/],
  [() => compareSizes(haoCyclic(8), { ...options, sizes: [8] }), /problem must be a function of n/],
  [() => compareSizes(() => {}, { ...options, sizes: [8] }), /problem\(8\).homotopy must be/],
  [() => compareTolerances(parseHomotopy('x = t'), [1], { ...options, tolerances: [0] }), /tolerances\[0\] must be/],
  [() => compareTolerances(parseHomotopy('x = t'), [1], { ...options, tolerance: 1 }), /no option "tolerance"/],
])('a wrong argument is named: %#', (call, message) => {
  expect(call).toThrow(message);
});

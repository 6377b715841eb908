import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../src/linalg/random.js';
import { PolynomialEvaluator } from '../../src/polynomial/evaluation/evaluator.js';

describe.each([
  ['compiled', true],
  ['interpreted', false],
])('%s', (_, compile) => {
  it('gives the value, the Jacobian and the rate', () => {
    // (1 + t)·x²y + i and y⁵ − t·x, at x = 1 + i, y = 2, t = 3.
    const evaluator = new PolynomialEvaluator(
      [
        [
          [2, 1],
          [0, 0],
        ],
        [
          [0, 5],
          [1, 0],
        ],
      ],
      1,
      compile,
    );
    evaluator.series[0].set([1, 0, 0, 1, 1, 0, 0, 0]);
    evaluator.series[1].set([1, 0, 0, 0, 0, 0, -1, 0]);
    evaluator.powers.set([3, 0]);
    evaluator.powerRates.set([1, 0]);
    evaluator.x.set([1, 1, 2, 0]);
    evaluator.sumSeries();
    for (const evaluate of ['evaluatePrecisely', 'evaluate']) {
      evaluator[evaluate]();
      evaluator.differentiate();
      evaluator.findRate();
      expect([evaluator.residual, evaluator.jacobian, evaluator.rate].map(String)).toEqual([
        '0,17,29,-3',
        '16,16,0,8,-3,0,80,0',
        '0,4,-1,-1',
      ]);
    }
  });

  it('damps each term by the exponential of its height', () => {
    const heights = [0, 0.3, 2, 9, 1e6];
    for (const [k, height] of heights.entries()) {
      const evaluator = new PolynomialEvaluator([heights.map((_, power) => [power])], 1, compile);
      evaluator.undamped[2 * k + 1] = 1;
      evaluator.heights.set(heights);
      evaluator.x.set([1, 0]);
      evaluator.damp(2, 3);
      evaluator.evaluate();
      evaluator.findRate();
      expect(evaluator.residual[1]).toBeCloseTo(Math.exp(-2 * height), 11);
      expect(evaluator.rate[1]).toBeCloseTo(-3 * height * Math.exp(-2 * height), 11);
    }
  });

  it('gives the same for equations that share their monomials as for each alone', () => {
    const random = seededRandom(1);
    const monomial = () => Array.from({ length: 9 }, () => Math.floor(2.4 * random() ** 2));
    const shared = [...new Map(Array.from({ length: 11 }, monomial).map((m) => [String(m), m])).values()];
    const coefficients = Array.from({ length: 9 }, () => shared.map(() => [random(), random()]));
    const x = Array.from({ length: 18 }, random);
    // Turning every second equation round leaves no two neighbours alike.
    const [together, alone] = [(row) => row, (row, i) => (i % 2 ? row.toReversed() : row)].map((arrange) => {
      const evaluator = new PolynomialEvaluator(
        coefficients.map((_, i) => arrange(shared, i)),
        1,
        compile,
      );
      evaluator.series[1].set(coefficients.map(arrange).flat(2));
      for (const input of [evaluator.powers, evaluator.powerRates]) input.set([1, 2]);
      evaluator.x.set(x);
      for (const method of ['sumSeries', 'evaluate', 'differentiate', 'findRate']) evaluator[method]();
      return [...evaluator.residual, ...evaluator.jacobian, ...evaluator.rate];
    });
    for (const [k, value] of alone.entries()) expect(together[k]).toBeCloseTo(value, 11);
  });

  it('keeps a residual that plain arithmetic loses', () => {
    // (x − 1)³ at x = 1 + h(1 + i) is h³(−2 + 2i).
    const h = 2 ** -25;
    const evaluator = new PolynomialEvaluator([[[3], [2], [1], [0]]], 1, compile);
    evaluator.series[0].set([1, 0, -3, 0, 3, 0, -1, 0]);
    evaluator.x.set([1 + h, h]);
    evaluator.evaluatePrecisely();
    expect([...evaluator.residual]).toEqual([-2 * h ** 3, 2 * h ** 3]);
  });
});

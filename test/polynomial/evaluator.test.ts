import { describe, expect, it } from 'vitest';
import { PolynomialEvaluator } from '../../src/polynomial/evaluation/evaluator.js';
import { compileToWebAssembly } from '../../src/polynomial/evaluation/webassembly.js';

it('compiles where WebAssembly is allowed', () => {
  const square = { assignments: [{ target: 0, products: [[0, 0, 1]] }] };
  const { memory, routines } = compileToWebAssembly([square, { ...square, precise: true }], 1);
  memory.set([1, 1]);
  for (const run of routines) run();
  expect([memory[0], memory[1]]).toEqual([-4, 0]);
});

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
    evaluator.setCoefficients();
    for (const evaluate of [evaluator.evaluatePrecisely, evaluator.evaluate]) {
      evaluate();
      evaluator.differentiate();
      evaluator.findRate();
      expect([evaluator.residual, evaluator.jacobian, evaluator.rate].map(String)).toEqual([
        '0,17,29,-3',
        '16,16,0,8,-3,0,80,0',
        '0,4,-1,-1',
      ]);
    }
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

import {
  fixedPointHomotopy,
  linearHomotopy,
  newtonHomotopy,
  parameterHomotopy,
  parseSystem,
  stochasticGradientDescent,
  system,
  trackPath,
} from 'homotrack';
import { describe, expect, test } from 'vitest';

const text = parseSystem('x^2 + y = a; y^3 + y = 2', { parameters: { a: 5 } });
const callbacks = system({
  variables: ['x', 'y'],
  parameters: { a: 5 },
  f: ([x, y], { a }) => [x * x + y - a, y ** 3 + y - 2],
});
const close = (values) => values.map((value) => expect.closeTo(value, 6));

// At (3, 2), F = (6, 8) and J = [[6, 1], [0, 13]]; at (1, 0), F = (−4, −2).
describe.each([
  ['text', text],
  ['callbacks', callbacks],
])('from %s', (_name, F) => {
  test.each([
    [
      'linear, with unknowns matched by name',
      linearHomotopy(parseSystem('0*y + x = 1; 2*y'), F),
      [1, 0],
      [5, 7],
      [4.75, 0.75, 0, 10.25],
    ],
    ['Newton', newtonHomotopy(F, [1, 0]), [1, 0], [7, 8.5], [6, 1, 0, 13]],
    ['fixed-point', fixedPointHomotopy(F, [1, 0]), [1, 0], [5, 6.5], [4.75, 0.75, 0, 10]],
    ['parameter', parameterHomotopy(F, { from: { a: 2 }, to: { a: 5 } }), [1, 1], [6.75, 8], [6, 1, 0, 13]],
  ])('the %s homotopy has its formula, and leads to the root', (_kind, H, x0, value, jacobian) => {
    expect([...H.evaluate([3, 2], 0.25)]).toEqual(close(value));
    expect(H.jacobian([3, 2], 0.25).to1DArray()).toEqual(close(jacobian));
    for (const corrector of [undefined, stochasticGradientDescent({ batch: 1 })]) {
      expect([...trackPath(H, x0, { corrector }).x]).toEqual(close([2, 1]));
    }
  });
});

test('mismatches are named', () => {
  expect(() => linearHomotopy(parseSystem('x'), text)).toThrow(/start has 1 equations in 1 unknowns/);
  expect(() => fixedPointHomotopy(parseSystem('x + y'), [0, 0])).toThrow(/must be square/);
  expect(() => parameterHomotopy(text, { to: { b: 1 } })).toThrow(/to names "b"/);
  expect(() => newtonHomotopy(text, [1])).toThrow(/x0 must be/);
});

test.each([newtonHomotopy, fixedPointHomotopy])("a run of %o counts every call of the target's f", (make) => {
  let calls = 0;
  const f = ([x]) => {
    calls++;
    return x ** 3 + x - 2;
  };
  const H = make(system({ variables: 1, f }), [3]);
  calls = 0;
  expect(trackPath(H, [3]).cost.residuals).toBe(calls);
});

import { parseHomotopy, parseSystem, solve, trackPath } from 'homotrack';
import { expect, test } from 'vitest';

const H = parseHomotopy('x^2 = 4 - 3t');
const nothing = () => {};
const controller = (policy) => ({ name: 'own', adaptive: true, start: () => policy });
const corrector = (run) => ({ name: 'own', factorizes: true, start: () => run });
const predictor = (run) => ({ name: 'own', usesSlopes: false, start: () => run });
const effort = { typical: 2, limit: 9 };

test.each([
  [{ step: controller(undefined) }, /step controller's start returned nothing.*propose and review/],
  [{ step: controller({ propose: nothing, review: () => true }) }, /step controller's propose returned nothing/],
  [{ step: controller({ propose: () => 0.1, review: nothing }) }, /step controller's review returned nothing/],
  [{ predictor: predictor(undefined) }, /predictor's start returned nothing/],
  [{ predictor: predictor({ predict: nothing }) }, /predictor's predict wrote nothing/],
  [
    { predictor: predictor({ predict: ({ current }) => current.slice() }) },
    /predict wrote nothing.*returns is not read/,
  ],
  [{ corrector: corrector(undefined) }, /corrector's start returned nothing/],
  [{ corrector: corrector({ effort, propose: nothing }) }, /corrector's propose returned nothing.*'moved'/],
  [{ corrector: corrector({ effort, propose: async () => 'moved' }) }, /corrector's propose returned a promise/],
])('a part that gives no answer is named: %#', (options, message) => {
  expect(() => trackPath(H, [1], options)).toThrow(message);
});

test('so it is in a solve', () => {
  const options = { corrector: corrector({ effort, propose: nothing }) };
  expect(() => solve(parseSystem('x^2 = 2'), [1], options)).toThrow(/propose returned nothing/);
});

test('a review may be silent about an attempt that it refuses', () => {
  const step = controller({ propose: () => 1, review: ({ error }) => (error <= 1 ? true : undefined) });
  const { x, rejected } = trackPath(parseHomotopy('x^3 + x = 1000*(1 - t) + 10'), [2], { step });
  expect(x[0]).toBeCloseTo(10, 9);
  expect(rejected).toBeGreaterThan(0);
});

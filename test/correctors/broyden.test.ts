import fc from 'fast-check';
import { expect, test } from 'vitest';
import { broyden, homotopy, parseHomotopy, parseSystem, solve, system, trackPath, zeroOrder } from '../../src/index.js';
import { haoCyclic, problem } from '../../src/problems/index.js';
import { gap, pointAfter } from './every-corrector.js';

const FORMS = [{ form: 'inverse' }, { form: 'direct' }, { memory: 10 }];

test.each(FORMS)('%o is the secant method in one unknown', (options) => {
  // Newton's step from 1 reaches 3/2, and secants then reach 7/5 and 41/29.
  const [x] = pointAfter({ system: parseSystem('x^2 = 2'), start: [1] }, broyden(options), 3);
  expect(x).toBeCloseTo(41 / 29, 13);
});

test.each(FORMS)("%o has an independent implementation's second iterates", (options) => {
  const fromIdentity = pointAfter(problem('booth-linear'), broyden({ ...options, initial: 'identity' }), 2);
  expect(gap(fromIdentity, [3.5420560747663554, 0.15887850467289688])).toBeLessThan(1e-12);
  const [outer, inner] = [1.176547021565501, 1.2054400097375524];
  expect(
    gap(pointAfter(problem('hao-chain', { n: 4 }), broyden(options), 2), [outer, inner, inner, outer]),
  ).toBeLessThan(1e-12);
});

test.each(FORMS)('%o solves a linear system in 2n steps from the identity, with no derivative', (options) => {
  const entries = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 9, maxLength: 9 });
  fc.assert(
    fc.property(entries, (a) => {
      const f = (x) => x.map((own, i) => x.reduce((sum, value, j) => sum + (a[3 * i + j] * value) / 40, own - i - 1));
      const corrector = broyden({ ...options, initial: 'identity' });
      const { ok, cost } = solve(system({ variables: 3, f }), [0, 0, 0], { corrector, tolerance: 1e-9 });
      expect(ok).toBe(true);
      expect(cost.iterations).toBeLessThanOrEqual(6);
      expect(cost.residuals).toBe(cost.iterations + 1);
    }),
    { seed: 2, numRuns: 20 },
  );
});

test.each([20, 400])('the matrix is carried along a path of size %i', (n) => {
  const { homotopy: H, start } = haoCyclic(n, { spread: 0.1 });
  const { ok, steps, cost } = trackPath(H, start, {
    corrector: broyden(),
    predictor: zeroOrder(),
    step: 0.02,
    tolerance: 1e-8,
  });
  expect(ok).toBe(true);
  expect(cost.factorizations).toBeLessThan(steps / 2);
});

test.each(FORMS)('%o starts afresh when the carried matrix points the wrong way', (options) => {
  // The Jacobian turns by 2 radians in each step.
  const H = parseHomotopy(['cos(8t)*(x - t) - sin(8t)*(y - 1)', 'sin(8t)*(x - t) + cos(8t)*(y - 1)'], {
    variables: ['x', 'y'],
  });
  const result = trackPath(H, [1, 1], {
    corrector: broyden(options),
    predictor: zeroOrder(),
    step: 0.25,
    tolerance: 1e-10,
  });
  expect(gap(result.x, [0, 1])).toBeLessThan(1e-10);
  expect(result.cost.iterations).toBe(result.steps);
});

test('a large Jacobian known only by products will do', () => {
  const n = 3000;
  const H = homotopy({
    variables: n,
    f: (x, t) => x.map((value, i) => value ** 3 + value - (1 - t) * (2 + 8 * (i % 2))),
    jvp: (x, _t, v) => v.map((value, i) => (3 * x[i] ** 2 + 1) * value),
  });
  const { x } = trackPath(H, new Float64Array(n), { corrector: broyden(), tolerance: 1e-8 });
  expect(gap(x.subarray(0, 2), [1, 2])).toBeLessThan(1e-8);
});

test('bad options are named', () => {
  expect(() => broyden({ form: 'fast' })).toThrow(/form must be one of/);
  expect(() => broyden({ memory: 0 })).toThrow(/memory/);
  expect(() => solve(parseSystem('x + y = 1'), [0, 0], { corrector: broyden({ initial: 'identity' }) })).toThrow(
    /identity/,
  );
});

import { expect, test } from 'vitest';
import { columnBlockDescent, gradientDescent, scbn, solve, stochasticGradientDescent } from '../../src/index.js';
import { problem } from '../../src/problems/index.js';
import { gap, pointAfter } from './every-corrector.js';

const METHODS = [
  ['stochasticGradientDescent', (size, seed) => stochasticGradientDescent({ batch: size, seed })],
  ['columnBlockDescent', (size, seed) => columnBlockDescent({ block: size, seed })],
  ['scbn', (size, seed) => scbn({ block: size, seed })],
];

test.each(METHODS.slice(0, 2))('%s on a whole block is gradient descent', (_, method) => {
  const run = problem('jiang-broyden', { n: 9 });
  expect(gap(pointAfter(run, method(100), 5), pointAfter(run, gradientDescent(), 5))).toBeLessThan(1e-13);
});

test('δ and α scale the step', () => {
  // At the origin JᵀF = −(17, 19), ‖J·JᵀF‖² = 55² + 53², and the squares of J's entries add up to 10.
  const run = problem('booth-linear');
  const along = (length) => [17 * length, 19 * length];
  expect(gap(pointAfter(run, columnBlockDescent({ block: 2, delta: 0.5 }), 1), along(325 / 5834))).toBeLessThan(1e-14);
  expect(gap(pointAfter(run, scbn({ block: 2, alpha: 3 }), 1), along(0.3))).toBeLessThan(1e-14);
});

test('a column block changes exactly its own unknowns, and every pair is drawn about as often', () => {
  const run = problem('hao-chain', { n: 4 });
  const drawn = new Map();
  for (let seed = 0; seed < 600; seed++) {
    const changed = pointAfter(run, columnBlockDescent({ block: 2, seed }), 1).flatMap((value, j) =>
      value === 2 ? [] : j,
    );
    drawn.set(changed.join(''), (drawn.get(changed.join('')) ?? 0) + 1);
  }
  expect([...drawn.keys()].sort()).toEqual(['01', '02', '03', '12', '13', '23']);
  // Four standard deviations of a binomial count.
  for (const count of drawn.values()) expect(Math.abs(count - 100)).toBeLessThan(37);
});

test.each(METHODS)('an iteration of %s costs the same whatever n is', (_, method) => {
  const [small, large] = [200, 4000].map((n) => {
    const { system, start } = problem('jiang-broyden', { n });
    const { ok, cost } = solve(system, start, { corrector: method(10, 1), tolerance: 1e-3 });
    expect(ok).toBe(true);
    return cost.flops / cost.iterations;
  });
  expect(large / small).toBeLessThan(1.2);
});

test.each(METHODS)('%s depends on its seed', (_, method) => {
  const run = problem('jiang-broyden', { n: 20 });
  expect(pointAfter(run, method(3, 1), 4)).not.toEqual(pointAfter(run, method(3, 2), 4));
});

test('bad options are named', () => {
  expect(() => columnBlockDescent({ delta: 2 })).toThrow(/delta/);
  expect(() => columnBlockDescent({ block: 0 })).toThrow(/block/);
  expect(() => scbn({ alpha: 0 })).toThrow(/alpha/);
  expect(() => stochasticGradientDescent({ seed: {} })).toThrow(/seed/);
});

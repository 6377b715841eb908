import { compare, formatComparison, gradientDescent, newton, zeroOrder } from 'homotrack';
import { haoCyclic } from 'homotrack/problems';
import { expect, test } from 'vitest';

const idle = {
  name: 'idle',
  factorizes: false,
  start: () => ({ effort: { typical: 2, limit: 5 }, propose: () => 'stationary' }),
};
const { homotopy: H, start } = haoCyclic(16);
const options = { predictor: zeroOrder(), step: 0.1, tolerance: 1e-10, timingBudget: 5 };
const comparison = compare(H, start, {
  correctors: { 'idle\u001b[2J': idle, Newton: newton(), GD: gradientDescent() },
  ...options,
});

test("gives the reference implementation's iterations for each step, whatever became of the others", () => {
  expect(comparison.runs.map(({ result }) => result.ok)).toEqual([false, true, true]);
  for (const { steps, result } of comparison.runs.slice(1)) {
    expect(steps.map(({ cost }) => cost.iterations)).toEqual([4, 4, 4, 4, 3, 3, 3, 3, 3, 3]);
    expect(steps[0].convergence.map(({ index }) => index)).toEqual([0, 1, 2, 3, 4]);
    expect(steps.reduce((sum, { cost }) => sum + cost.residuals, 0)).toBe(result.cost.residuals);
  }
});

test('a long history is thinned, and keeps its end', () => {
  const uneven = haoCyclic(16, { spread: 0.05 });
  const { steps } = compare(uneven.homotopy, uneven.start, { correctors: { GD: gradientDescent() }, ...options })
    .runs[0];
  const { convergence, cost, residual } = steps[7];
  expect(convergence.length).toBeLessThan(cost.iterations / 2);
  expect(convergence.at(-1)).toEqual({ index: cost.iterations, residual });
});

test('the table has totals, failures and on request every step, and no control characters', () => {
  const text = formatComparison(comparison, { steps: true });
  expect(text).toMatch(/^Newton +converged +10 +0 +34 /m);
  expect(text).toMatch(/^idle.*: No step from t = /m);
  expect(text).toMatch(/^ +10 +0 +0 +3 /m);
  expect(text).not.toContain('\u001b');
});

test('wrong correctors are named before any work', () => {
  expect(() => compare(H, start, { correctors: {} })).toThrow(/correctors must be/);
  expect(() => compare(H, start, { correctors: { a: newton(), b: 3 } })).toThrow(/correctors\["b"\]/);
});

test('a list is labelled by name, and a name that comes again by number', () => {
  const { runs } = compare(H, start, { correctors: [newton(), gradientDescent(), newton()], timingBudget: 0 });
  expect(runs.map(({ label }) => label)).toEqual(['newton', 'gradientDescent', 'newton 2']);
  expect(() => compare(H, start, { correctors: [] })).toThrow(/correctors must be a list/);
  expect(() => compare(H, start, { correctors: [newton] })).toThrow(/correctors\[0\].*Call it/);
});

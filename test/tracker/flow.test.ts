import { finalResult, flow, parseSystem, residualStep, steps } from 'homotrack';
import { expect, test } from 'vitest';
import { collect } from './support.js';

const end = async (text, x0, options) => (await collect(flow(parseSystem(text), x0, options).pipe(finalResult())))[0];
// For F = x² − 1 the flow is x′ = −2x(x² − 1), and x² follows the logistic curve.
const logistic = (x0, t) => 1 / Math.sqrt(1 + (1 / x0 ** 2 - 1) * Math.exp(-4 * t));

test.each([0, 0.25, 0.5, 1])('θ = %d multiplies a linear problem by its amplification factor', async (theta) => {
  const [first] = await collect(flow(parseSystem('2*x'), [1], { theta, step: 0.1 }).pipe(steps()));
  expect([first.t, first.x[0]]).toEqual([0.1, expect.closeTo((1 - 0.4 * (1 - theta)) / (1 + 0.4 * theta), 14)]);
});

test.each([
  [0, 1],
  [0.5, 2],
  [1, 1],
])('θ = %d is of order %d on a nonlinear problem', async (theta, order) => {
  const error = async (step) =>
    Math.abs((await end('x^2 - 1', [0.3], { theta, step, to: 0.4 })).x[0] - logistic(0.3, 0.4));
  expect(Math.log2((await error(0.004)) / (await error(0.002)))).toBeCloseTo(order, 1);
});

test.each([0, 0.5, 1])('error control keeps θ = %d near the true flow, all the way to the root', async (theta) => {
  const events = await collect(flow(parseSystem('x^2 - 1'), [3], { theta }));
  for (const { t, x } of events.filter(({ type }) => type === 'step')) expect(x[0]).toBeCloseTo(logistic(3, t), 2);
  const { result } = events.at(-1);
  expect(result).toMatchObject({ ok: true, status: 'converged' });
  expect(events.reduce((sum, { cost }) => sum + cost.solves, 0)).toBe(result.cost.solves);
});

test('only a root is success', async () => {
  expect(await end('x^2 + 1', [2])).toMatchObject({ ok: false, status: 'minimum' });
  expect(await end('x - 1', [2], { to: 1, step: 0.3 })).toMatchObject({
    ok: false,
    status: 'out-of-bounds',
    t: 1,
    steps: 4,
  });
  expect(await end('x - 1', [2], { maxSteps: 3 })).toMatchObject({ status: 'max-steps', steps: 3 });
  expect(await end('log(x)', [-1])).toMatchObject({ status: 'non-finite', t: 0 });
  expect(await end('x - 1', [2], { theta: 0, step: 3 })).toMatchObject({ status: 'diverged' });
  expect(await end('x - 1', [2], { signal: AbortSignal.abort() })).toMatchObject({ status: 'cancelled' });
});

test('a step into NaN is retried, and h = 1/‖F‖² is available', async () => {
  const result = await end('log(x)', [9], { step: 1e3 });
  expect([result.rejected > 0, result.x[0]]).toEqual([true, expect.closeTo(1, 10)]);
  const [first] = await collect(flow(parseSystem('x - 1'), [3], { step: residualStep() }).pipe(steps()));
  expect(first.dt).toBe(0.25);
});

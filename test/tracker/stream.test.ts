import {
  finalResult,
  gradientDescent,
  homotopy,
  parseHomotopy,
  runningCost,
  specialPoints,
  steps,
  stochasticGradientDescent,
  track,
  trackPath,
} from 'homotrack';
import { haoCyclic } from 'homotrack/problems';
import { take } from 'rxjs';
import { expect, test } from 'vitest';
import { collect, countedRing, pause } from './support.js';

test('costs are counted where the work is done, and the events add up to the result', async () => {
  const { H, x0, calls } = countedRing(12);
  const events = await collect(
    track(H, x0, { by: 'arclength', iterations: true, at: [0.5], events: [(x) => x[0] - 1.2] }),
  );
  const { cost } = events.at(-1).result;
  expect([cost.residuals, cost.jacobians]).toEqual([calls.f, calls.jacobian]);
  for (const key of Object.keys(cost))
    expect(events.reduce((sum, event) => sum + (event.cost?.[key] ?? 0), 0)).toBeCloseTo(cost[key], 6);
  expect(new Set(events.map(({ type }) => type))).toEqual(
    new Set(['start', 'iteration', 'step', 'sample', 'point', 'end']),
  );
  expect(events.filter(({ type }) => type === 'end')).toHaveLength(1);
});

test('is cold, replays a seed, and emits copies', async () => {
  const { H, x0, calls } = countedRing(8);
  const stream = track(H, x0, { corrector: stochasticGradientDescent({ batch: 2, seed: 3 }) });
  await pause(1);
  expect(calls.f).toBe(0);
  stream.subscribe((event) => event.x?.fill(Number.NaN));
  const [first, second] = await Promise.all([collect(stream), collect(stream)]);
  expect(first.at(-1).result.x).toEqual(second.at(-1).result.x);
  for (const { t, x } of first.filter(({ type }) => type === 'step')) expect(x[3]).toBeCloseTo(Math.sqrt(2 - t), 9);
});

test('calls nothing after an unsubscribe', async () => {
  const { H, x0, calls } = countedRing(8);
  let atLastEvent = 0;
  await track(H, x0)
    .pipe(steps(), take(2))
    .forEach(() => {
      atLastEvent = calls.f;
    });
  await pause(20);
  expect([atLastEvent > 0, calls.f]).toEqual([true, atLastEvent]);
});

test('an abort, at any call, is the last call, and leaves a point to go on from', () => {
  for (let limit = 1; limit < 40; limit++) {
    const controller = new AbortController();
    const { H, x0, calls } = countedRing(4, ({ f }) => f === limit && controller.abort());
    const result = trackPath(H, x0, { signal: controller.signal, by: limit % 2 ? 'arclength' : 'parameter' });
    expect([result.status, calls.f]).toEqual(['cancelled', limit]);
    expect(result.x[0]).toBeCloseTo(Math.sqrt(2 - result.t), 10);
    expect(trackPath(H, result).x[0]).toBeCloseTo(Math.SQRT2, 10);
  }
});

test('a timer can abort in the middle of one long correction', async () => {
  const { homotopy: H, start } = haoCyclic(50_000, { spread: 0.05 });
  const events = await collect(
    track(H, start, { corrector: gradientDescent(), step: 1, tolerance: 0, signal: AbortSignal.timeout(30) }),
  );
  expect(events.at(-1).result).toMatchObject({ status: 'cancelled', t: 1, steps: 0 });
});

test("a user's exception reaches the caller or the error channel", async () => {
  const failure = new Error('mine');
  const H = homotopy({
    variables: 1,
    f(x, t) {
      if (t < 0.5) throw failure;
      return [x[0] - t];
    },
  });
  expect(() => trackPath(H, [1])).toThrow(failure);
  await expect(collect(track(H, [1]))).rejects.toBe(failure);
});

test('the operators pick out steps, points, the running cost and the result', async () => {
  const stream = track(parseHomotopy('x^2 = t - 0.5'), [0.7], { detect: ['fold'] });
  const [result] = await collect(stream.pipe(finalResult()));
  expect((await collect(stream.pipe(steps()))).map(({ index }) => index)).toEqual(
    Array.from({ length: result.steps }, (_, k) => k + 1),
  );
  expect(await collect(stream.pipe(specialPoints()))).toMatchObject([{ kind: 'fold', t: expect.closeTo(0.5, 10) }]);
  const costs = stream.pipe(runningCost());
  await collect(costs);
  expect((await collect(costs)).at(-1).iterations).toBe(result.cost.iterations);
});

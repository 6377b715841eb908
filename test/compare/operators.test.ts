import {
  finalResult,
  newton,
  parseHomotopy,
  parseSystem,
  runningCost,
  steps,
  streamComparison,
  streamRoots,
  traceDiagram,
} from 'homotrack';
import { lastValueFrom, toArray } from 'rxjs';
import { expect, test } from 'vitest';

test('the operators read a comparison', async () => {
  const correctors = { a: newton(), b: newton() };
  const events = streamComparison(parseHomotopy('x^2 = 4 - 3t'), [1], { correctors, step: 0.5, timingBudget: 2 });
  expect((await lastValueFrom(events.pipe(steps(), toArray()))).map(({ label }) => label).join('')).toBe('aabb');
  const { runs } = await lastValueFrom(events.pipe(finalResult()));
  expect((await lastValueFrom(events.pipe(runningCost()))).flops).toBe(2 * runs[0].result.cost.flops);
});

test.each([
  ['roots', streamRoots(parseSystem('z^3 = 1'))],
  ['a diagram', traceDiagram(parseHomotopy('x^3 = t*x'), [0], { from: -1, bounds: [-1, 1] })],
])('the running cost of %s ends at the total', async (_, events) => {
  const { cost } = await lastValueFrom(events.pipe(finalResult()));
  expect(cost.residuals).toBeGreaterThan(0);
  expect((await lastValueFrom(events.pipe(runningCost()))).residuals).toBe(cost.residuals);
});

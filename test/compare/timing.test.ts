import { compare, formatComparison, homotopy, newton, streamComparison } from 'homotrack';
import { lastValueFrom, tap } from 'rxjs';
import { afterEach, describe, expect, test, vi } from 'vitest';

afterEach(() => vi.restoreAllMocks());

/** x = t, on a clock that only its evaluations move: the kth takes `duration(k)` milliseconds. */
function timedProblem(duration) {
  const clock = { now: 0, calls: 0 };
  vi.spyOn(performance, 'now').mockImplementation(() => clock.now);
  const f = ([x], t) => {
    clock.now += duration(clock.calls++);
    return [x - t];
  };
  return { H: homotopy({ variables: 1, f }), clock };
}

const twins = { correctors: [newton(), newton(), newton()], step: 0.25 };
const coldStart = (call) => (call < 3 ? 300 : 1);

test.each([
  ['compare', async (H) => compare(H, [1], twins)],
  ['streamComparison', async (H) => (await lastValueFrom(streamComparison(H, [1], twins))).result],
])('in %s no corrector pays for the warm-up, and counts are those of one run', async (_, run) => {
  const { runs, verdict } = await run(timedProblem(coldStart).H);
  const once = compare(timedProblem(() => 1).H, [1], { ...twins, timingBudget: 0 }).runs[0];
  for (const { result, steps, timing } of runs) {
    expect(result.cost).toEqual(once.result.cost);
    expect(steps).toEqual(once.steps);
    expect(timing.runs).toBeGreaterThan(1);
  }
  expect(runs[2].timing.spread).toBe(0);
  expect(verdict).toMatch(/within the noise.*tied/);
});

test('repeats take turns, and keep to the budget', () => {
  const { H, clock } = timedProblem(() => 1);
  const order = [];
  const logged = (name) => ({ ...newton(), name, start: (problem) => order.push(name) && newton().start(problem) });
  const { runs } = compare(H, [1], { correctors: [logged('a'), logged('b')], step: 0.25, timingBudget: 100 });
  expect(order.join('')).toMatch(/^(ab){3,}$/);
  expect(clock.now).toBeLessThanOrEqual(2 * (100 + runs[0].result.cost.ms));
});

test.each([
  ['a long run', 100, undefined],
  ['any run, with a budget of 0,', 1, 0],
])('%s is not repeated', (_, duration, timingBudget) => {
  const { H, clock } = timedProblem(() => duration);
  const [{ result, timing }] = compare(H, [1], { correctors: [newton()], step: 0.25, timingBudget }).runs;
  expect([timing, clock.calls]).toEqual([{ runs: 1 }, result.cost.residuals]);
});

test('an abort among the repeats ends them, and spoils no run', async () => {
  const control = new AbortController();
  let left = Infinity;
  const { H } = timedProblem(() => (--left === 0 && control.abort()) || 1);
  const events = streamComparison(H, [1], { correctors: [newton()], step: 0.25, signal: control.signal });
  const arm = ({ type }) => {
    if (type === 'run') left = 2;
  };
  const [{ result, timing }] = (await lastValueFrom(events.pipe(tap(arm)))).result.runs;
  expect([result.status, timing.runs, left]).toEqual(['converged', 1, 0]);
});

describe('the verdict', () => {
  const [model] = compare(homotopy({ variables: 1, f: ([x], t) => [x - t] }), [1], { ...twins, timingBudget: 0 }).runs;
  const run = (label, ms, flops, spread, status = 'converged') => ({
    ...model,
    label,
    timing: { runs: 9, spread },
    result: { ...model.result, ok: status === 'converged', status, cost: { ...model.result.cost, ms, flops } },
  });

  test.each([
    [
      [run('a', 6, 100, 0.02), run('b', 2, 400, 0.2), run('c', 1, 1, 0, 'stalled')],
      'b was cheapest in time: a, the next, took 3 times as long, which is beyond the noise of 20%; a took the fewest flops, and b 4 times as many.',
    ],
    [[run('a', 10, 1, 0.02), run('b', 13, 2, 0.4)], '1.3 times as long, which is within the noise of 40%'],
    [[run('a', 10, 1, 0), run('b', 10.5, 2, 0)], '1.05 times as long, which is within the noise of 10%'],
    [[run('a', 90, 1), run('b', 9, 2)], 'a took the fewest flops, and b 2 times as many; flops have no noise'],
    [
      [run('a', 9000, 1), run('b', 900, 2)],
      'b was cheapest in time: a, the next, took 10 times as long, which is beyond',
    ],
    [[run('a', 1, 1, 0, 'closed-loop'), run('b', 1, 1, 0, 'stalled')], 'Only a finished.'],
    [[run('a', 1, 1, 0, 'stalled')], 'No corrector finished'],
  ])('ends the text: %#', (runs, verdict) => {
    expect(formatComparison({ runs }).split('\n').at(-1)).toContain(verdict);
  });
});

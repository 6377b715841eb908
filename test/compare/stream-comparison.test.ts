import { compare, gradientDescent, newton, parseHomotopy, streamComparison } from 'homotrack';
import { lastValueFrom, tap, toArray } from 'rxjs';
import { expect, test } from 'vitest';

const H = parseHomotopy('x^2 = 4 - 3t');
const correctors = { Newton: newton(), GD: gradientDescent() };

test('the stream labels each step, and ends with what compare returns', async () => {
  const events = await lastValueFrom(
    streamComparison(H, [1], { correctors, step: 0.5, timingBudget: 2 }).pipe(toArray()),
  );
  expect(events.map(({ type, label }) => `${type} ${label ?? ''}`.trim())).toEqual([
    ...['start Newton', 'step Newton', 'step Newton', 'run'],
    ...['start GD', 'step GD', 'step GD', 'run'],
    'end',
  ]);
  const ends = ({ runs }) => runs.map(({ result }) => [result.x, result.cost.iterations]);
  expect(ends(events.at(-1).result)).toEqual(ends(compare(H, [1], { correctors, step: 0.5, timingBudget: 2 })));
});

test('an abort keeps the runs that were finished', async () => {
  const control = new AbortController();
  const stream = streamComparison(H, [1], { correctors, signal: control.signal });
  const { result } = await lastValueFrom(stream.pipe(tap(({ type }) => type === 'run' && control.abort())));
  expect(result.runs.map((run) => run.result.status)).toEqual(['converged', 'cancelled']);
  expect(result.runs[0].result.x[0]).toBeCloseTo(2, 10);
});

import { expect, test } from 'vitest';
// Threads load their code from files, so this takes the built package.
import { runOnThreads } from '../../dist/batch/node.js';
import { runJob } from '../../dist/index.js';
import { DOUBLE_ROOTS, katsura, MIXED, squareRoots, TRILLION, timeless } from './jobs.js';

test.each([
  ['real paths', MIXED],
  ['regular roots', { version: 1, kind: 'roots', equations: katsura(4), seed: 'a' }],
  ['singular roots', { version: 1, kind: 'roots', equations: 'x*y = z; (x - 1)^2*y + y^3 = 0; z^2 = x*z' }],
])('%s are the same to the last bit on any threads', async (_, job) => {
  const progress = [];
  const [here, two] = await Promise.all([
    runJob(job),
    runOnThreads(job, { threads: 2, chunk: 1, onProgress: ({ done }) => progress.push(done) }),
  ]);
  expect(timeless(two)).toEqual(timeless(here));
  expect(progress).toEqual(Array.from({ length: here.paths + 1 }, (_, done) => done));
});

test('threads that take several chunks at once, and test the singular points, give the same too', async () => {
  const two = await runOnThreads(DOUBLE_ROOTS, { threads: 2 });
  expect(two.solutions.map(({ multiplicity }) => multiplicity)).toEqual(Array(16).fill(2));
  expect(timeless(two)).toEqual(timeless(await runJob(DOUBLE_ROOTS)));
});

test('an abort stops a path in the middle, and keeps its last point', async () => {
  const control = new AbortController();
  // The first path ends at its first step, and the second would take a billion.
  const options = { step: 1e-9, maxSteps: 1e9, events: [{ g: 't = 1 - 1e-10 - 2a', stop: true }] };
  const onProgress = ({ done }) => done === 1 && setTimeout(() => control.abort(), 300);
  const result = await runOnThreads(squareRoots(3, options), { threads: 1, signal: control.signal, onProgress });
  expect(result.status).toBe('cancelled');
  expect(result.results.map(({ status }) => status)).toEqual(['stopped', 'cancelled']);
  const { t, x } = result.results[1];
  expect(x[0]).toBeCloseTo(Math.sqrt(2 - t), 10);
});

test.each([runJob, runOnThreads])(
  'a job of a trillion paths begins at once, and can be cancelled (%#)',
  async (run) => {
    const control = new AbortController();
    const onProgress = ({ done }) => done > 0 && control.abort();
    const result = await run(TRILLION, { chunk: 2, signal: control.signal, onProgress });
    expect(result).toMatchObject({ status: 'cancelled', paths: 1e12 });
    expect(result.solutions.length).toBeGreaterThan(0);
  },
);

test('starts may be given by name, and results from threads have values by name', async () => {
  const job = { version: 1, kind: 'paths', equations: 'u^2 = 4 - 3t; v = 2u', starts: [{ x: { v: -2, u: -1 } }] };
  const { results } = await runOnThreads(job, { threads: 1 });
  expect(results[0].values).toEqual({ u: expect.closeTo(-2, 10), v: expect.closeTo(-4, 10) });
});

test('bad options are refused', async () => {
  await expect(runOnThreads(MIXED, { threads: 0 })).rejects.toThrow(/threads must be/);
  await expect(runOnThreads(MIXED, { workers: 2 })).rejects.toThrow(/no option "workers"/);
});

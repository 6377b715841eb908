import { expect, test } from 'vitest';
import { dispatch, inProcess } from '../../src/batch/dispatch.js';
import { runJob } from '../../src/batch/run-job.js';
import { pack, unpack } from '../../src/batch/threads/parcel.js';
import { decode, encode } from '../../src/batch/wire.js';
import { DOUBLE_ROOTS, timeless } from './jobs.js';

/** Does the chosen chunks of every follow-up, on a copy of it as a worker would. */
function sharing(kinds, takes = () => true) {
  return async (paths) => {
    await inProcess(paths);
    for (let next = await paths.followUp(); next; next = await next.followUp()) {
      kinds.add(next.task.kind);
      await inProcess({ ...next, task: decode(encode(next.task)), chunks: [...next.chunks].filter(takes).reverse() });
    }
  };
}

test.each([
  ['factors', '(x - 1)^2*(x - 2); (y - x)*(y + 3)', [1, 1, 2, 2]],
  ['recovered roots', 'x = 1e6; x^2*y^2 - 2*x^2*y + x^2 + y^2 - 2*y + 1', [2]],
])('%s are the same whoever does the follow-ups', async (_, equations, multiplicities) => {
  const job = { version: 1, kind: 'roots', equations };
  const alone = await runJob(job);
  expect(alone.solutions.map(({ multiplicity }) => multiplicity).sort()).toEqual(multiplicities);
  for (const takes of [() => true, ({ first }) => first % 2 === 1]) {
    const kinds = new Set();
    expect(timeless(await dispatch(job, {}, sharing(kinds, takes)))).toEqual(timeless(alone));
    expect(kinds).toContain('isolation');
  }
});

test('an abort between follow-ups keeps the roots, and says that it cancelled', async () => {
  const control = new AbortController();
  const job = { version: 1, kind: 'roots', equations: '(x - 1)^2*(x - 2)' };
  const result = await dispatch(job, { signal: control.signal }, async (paths) => {
    await inProcess(paths);
    await paths.followUp();
    control.abort();
  });
  expect(result.status).toBe('cancelled');
  expect(result.solutions.at(-1).re[0]).toBeCloseTo(2, 12);
});

test('paths of every ending leave a thread whole', async () => {
  const tracked = [];
  const listener = { planned() {}, tracked: (path) => tracked.push(path) };
  for (const equations of [DOUBLE_ROOTS.equations, 'x*y = 1; x*y + x = 3'])
    await dispatch({ version: 1, kind: 'roots', equations }, {}, inProcess, listener);
  expect(new Set(tracked.map(({ outcomes }) => outcomes[0].end.kind)).size).toBe(3);
  expect(unpack(structuredClone(pack(tracked)))).toEqual(tracked);
});

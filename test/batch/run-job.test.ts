import fc from 'fast-check';
import { parseSystem, runJob, solveAll } from 'homotrack';
import { expect, test } from 'vitest';
import { decode, encode } from '../../src/batch/wire.js';
import { katsura, MIXED, squareRoots, timeless } from './jobs.js';

test('a range of starts sweeps a parameter, ends included', async () => {
  const result = await runJob(squareRoots(9));
  expect(result).toMatchObject({ version: 1, ok: true, paths: 9, message: 'Of 9 paths: 9 converged.' });
  for (const [k, { index, x, parameters }] of result.results.entries()) {
    expect([index, parameters.a]).toEqual([k, k]);
    expect(x[0]).toBeCloseTo(Math.sqrt(1 + k), 10);
  }
  expect(result.cost.iterations).toBe(result.results.reduce((sum, { cost }) => sum + cost.iterations, 0));
});

test('one failed path makes the job incomplete, and spares the others', async () => {
  const starts = [[1], { x: [1], parameters: { a: -2 } }, { x: [-1], parameters: { a: 3 } }];
  const { ok, status, results } = await runJob({ ...squareRoots(1), starts });
  expect([ok, status]).toEqual([false, 'incomplete']);
  expect(results.map((path) => path.status)).toEqual(['converged', 'turning-point', 'converged']);
  expect(results[2].x[0]).toBeCloseTo(-2, 10);
});

test("an event reads each path's own parameters, and infinity survives JSON as text", async () => {
  const options = { by: 'arclength', to: '-Infinity', events: [{ g: 'x^2 = 1 + 2a', stop: true }] };
  const starts = [1, 5].map((a) => ({ x: [1], parameters: { a } }));
  const { results } = await runJob(JSON.parse(JSON.stringify({ ...squareRoots(1, options), starts })));
  expect(results.map(({ status }) => status)).toEqual(['stopped', 'stopped']);
  for (const { t } of results) expect(t).toBeCloseTo(-1, 8);
});

test('random starts stay in their box, and follow the seed', async () => {
  const starts = async (seed) => (await runJob({ ...MIXED, seed, options: { maxSteps: 0 } })).results;
  const first = await starts(1);
  for (const { start, parameters } of first) {
    expect(start[0] >= -0.5 && start[0] <= 2 && start[1] >= -1 && start[1] <= 2).toBe(true);
    expect(parameters.r >= 2 && parameters.r <= 3).toBe(true);
  }
  expect(new Set(first.map(({ start }) => start[0])).size).toBe(12);
  expect((await starts(1))[5].start).toEqual(first[5].start);
  expect((await starts(2))[5].start).not.toEqual(first[5].start);
});

test('a job of roots finds what solveAll finds', async () => {
  const { solutions, account } = await runJob({ version: 1, kind: 'roots', equations: katsura(3), seed: 4 });
  expect(account).toMatchObject({ finite: 8, failed: 0 });
  expect(solutions).toEqual(solveAll(parseSystem(katsura(3)), { seed: 4 }).solutions);
});

test('a path gives the same whatever was tracked before it', async () => {
  const { results } = await runJob(MIXED);
  const starts = results.map(({ start, parameters }) => ({ x: [...start], parameters })).reverse();
  const reversed = (await runJob({ ...MIXED, starts }, { chunk: 5 })).results.reverse();
  expect(timeless(reversed.map((path, index) => ({ ...path, index })))).toEqual(timeless(results));
});

test('an abort keeps the paths that have ended', async () => {
  const control = new AbortController();
  const seen = [];
  const onProgress = ({ done, paths }) => {
    seen.push(`${done}/${paths}`);
    if (done === 4) control.abort();
  };
  const result = await runJob(squareRoots(10), { chunk: 2, signal: control.signal, onProgress });
  expect(seen).toEqual(['0/10', '2/10', '4/10']);
  expect(result).toMatchObject({ ok: false, status: 'cancelled', message: expect.stringContaining('6 not begun') });
  const roots = await runJob({ version: 1, kind: 'roots', equations: katsura(4) }, { signal: control.signal });
  expect(roots).toMatchObject({ ok: false, status: 'cancelled', solutions: [] });
});

test.each([
  [{ version: 2 }, /version 2/],
  [{ version: undefined }, /no version/],
  [{ kind: 'path' }, /kind must be one of/],
  [{ start: [1] }, /no option "start"/],
  [{ equations: 'x^2 = = t' }, /Line 1, column 7/],
  [{ starts: [] }, /starts is empty/],
  [{ starts: [[1], [1, 2]] }, /starts\[1\] must be a list of 1 number/],
  [{ starts: [{ x: [1], parameters: { b: 1 } }] }, /starts\[0\].parameters names "b"/],
  [{ starts: { from: [0], to: [1], count: 1e9 } }, /up to 1,000,000 starts/],
  [{ options: { to: null } }, /to must be a number, "Infinity" or "-Infinity"/],
  [{ options: { tolerance: -1 } }, /tolerance must be/],
  [{ options: { corrector: 'sgd:batch=0' } }, /batch must be/],
  [{ options: { events: [{ g: (x) => x[0] }] } }, /g must be an equation as text/],
  [{ homotopy: 'constructor' }, /homotopy must be one of/],
])('a job with %j is refused', async (change, message) => {
  await expect(runJob({ ...squareRoots(2), ...change })).rejects.toThrow(message);
});

test('every number and vector survives the wire', () => {
  const property = fc.property(fc.double(), fc.float64Array(), (number, vector) => {
    const data = { number, list: [number, 'NaN'], vector };
    expect(decode(encode(data))).toEqual(data);
  });
  fc.assert(property, { seed: 1, examples: [[-0, Float64Array.of(Number.NaN, -Infinity, -0)]] });
});

import { haoCyclic } from 'homotrack/problems';
import { lastValueFrom } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { BLANK_FIELDS, type Fields } from '../../playground/app/fields.js';
import { readHomotopy, readJob } from '../../playground/app/job.js';
import { LiveRun } from '../../playground/app/live-run.js';
import { PRESETS } from '../../playground/app/presets.js';
import { readStart } from '../../playground/app/values.js';
import { serveFiles } from '../../playground/server.js';
import { hasFailed } from '../../src/compare/outcome.js';

const fieldsOf = (name: string) => PRESETS.find((preset) => preset.name === name)?.fields as Fields;

function runAll(fields: Fields, slow = false) {
  return Promise.all(
    readJob(fields).streams.map(async ({ name, events }) => {
      const run = new LiveRun(name);
      await lastValueFrom(run.follow(events, () => slow));
      return run;
    }),
  );
}

describe('the presets', () => {
  const small = PRESETS.filter(({ name }) => !name.includes('2048'));

  it.each(small)('$name succeeds with each of its correctors', async ({ fields }) => {
    for (const { result, steps } of await runAll(fields)) {
      expect(result.status).not.toBe('running');
      expect(hasFailed(result), result.message).toBe(false);
      expect(steps).toHaveLength(result.steps);
    }
  });

  it.each([
    ['S-curve', [2 / Math.sqrt(27), -2 / Math.sqrt(27)]],
    ['Closed loop', [2 / Math.sqrt(3), -2 / Math.sqrt(3)]],
    ['Pitchfork', [0, -1 / 4, -1 / 4]],
  ])('%s has its special points', async (name, places) => {
    const [{ points }] = await runAll(fieldsOf(name));
    expect(points.map(({ t }) => t)).toEqual(places.map((t) => expect.closeTo(t, 7)));
  });

  it('stays on the upper of two near paths', async () => {
    for (const { latest } of await runAll(fieldsOf('Near-crossing paths'))) expect(latest?.x[0]).toBeCloseTo(0.5, 6);
  });

  it.each([
    ['Hao, symmetric (n = 32)', 32, 0],
    ['Hao, uneven (n = 2048)', 2048, 0.1],
  ])("%s is the library's homotopy", (name, n, spread) => {
    const x = Array.from({ length: n }, (_, j) => Math.cos(j));
    const expected = [...haoCyclic(n, { spread }).homotopy.evaluate(x, 0.3)].map((value) => expect.closeTo(value, 12));
    expect([...readHomotopy(fieldsOf(name)).evaluate(x, 0.3)]).toEqual(expected);
  });
});

it('shows the same run in slow motion', async () => {
  const fields = { ...BLANK_FIELDS, equations: 'x^2 = 2 - t', start: '1' };
  const [[fast], [slow]] = await Promise.all([runAll(fields), runAll(fields, true)]);
  expect(slow.steps.map(({ t }) => t)).toEqual(fast.steps.map(({ t }) => t));
  expect(slow.latest?.x[0]).toBeCloseTo(Math.SQRT2, 12);
});

it('pairs equations with unknowns in the order of the start, for stability', async () => {
  // A damped spring, x′ = v and v′ = t − x − v, is stable. With the unknowns in order of appearance it is a saddle.
  const [run] = await runAll({ ...BLANK_FIELDS, equations: 'v\nt - x - v', start: 'x = 1, v = 0', stability: true });
  expect(run.latest?.unstable).toBe(0);
});

it.each([
  ['y = −2; x=1e-3', [0.001, -2]],
  ['1 2', [1, 2]],
  ['.5', [0.5, 0.5]],
])('reads the start %s', (text, values) => {
  expect(readStart(text, ['x', 'y'])).toEqual(values);
});

it.each([
  [{ equations: '' }, 'equations', /no equations/],
  [{ equations: 'a*x = t' }, 'equations', /more unknowns \(a, x\)/],
  [{ constants: 'a = 1,5' }, 'constants', /decimals with a point/],
  [{ constants: 'a = 1, a = 2' }, 'constants', /twice/],
  [{ parameter: '2 +' }, 'parameter', /name/],
  [{ start: '' }, 'start', /one number for each unknown \(x\)/],
  [{ start: 'z = 1' }, 'start', /z is not one of the unknowns/],
  [{ from: '0,5' }, 'from', /decimals with a point/],
  [{ to: '' }, 'to', /Give a number/],
  [{ mode: 'diagram' }, 'low', /Give a number/],
  [{ mode: 'diagram', low: '2', high: '3' }, 'from', /between Lowest and Highest/],
  [{ size: '0' }, 'size', /greater than 0/],
  [{ correctors: [] }, 'correctors', /at least one/],
  [{ equations: 'x = t; 2x = 2t', stability: true }, 'stability', /as many equations/],
])('lays %j at the right field', (change, field, message) => {
  const fields = { ...BLANK_FIELDS, equations: 'x = t', start: '1', ...change } as Fields;
  expect(() => readJob(fields)).toThrow(expect.objectContaining({ field, message: expect.stringMatching(message) }));
});

it('serves its own files only, on loopback only', async () => {
  const { server, url } = await serveFiles(new Map([['index.html', 'page']]), 0);
  try {
    expect(server.address()).toMatchObject({ address: '127.0.0.1' });
    expect(await (await fetch(`${url}?a`)).text()).toBe('page');
    expect((await fetch(`${url}package.json`)).status).toBe(404);
  } finally {
    server.close();
  }
});

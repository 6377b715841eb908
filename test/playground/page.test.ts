import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { PATIENCE, Runner } from '../../playground/app/runner.js';
import { inViewport, moved } from '../../playground/app/viewport.js';
import { serveFiles } from '../../playground/server.js';
import { BLANK_INPUTS } from '../../playground/state/inputs.js';
import { readLink, writeLink } from '../../playground/state/link.js';
import { PRESETS } from '../../playground/state/presets.js';
import { clipLine } from '../../src/report/draw/clipping.js';
import { extentOf, fitScale } from '../../src/report/draw/scale.js';

describe('a link', () => {
  const state = { inputs: PRESETS[0].inputs, viewports: { 'path-2': { y: { log: true, range: [0.1, 3] } } } };

  it('keeps any text', () => {
    const keeps = (equations: string) => {
      const given = { ...state, inputs: { ...state.inputs, equations } };
      expect(readLink(new URL(writeLink(given), 'file:///').hash)).toEqual(given);
    };
    fc.assert(fc.property(fc.string({ unit: 'binary' }), keeps), { seed: 1, numRuns: 40 });
  });

  it('is refused if it is cut short, or has a letter changed, anywhere', () => {
    const link = writeLink(state);
    for (let k = 1; k < link.length; k++) {
      expect(() => readLink(link.slice(0, k))).toThrow(/damaged/);
      expect(() => readLink(link.slice(0, k) + (link[k] === 'x' ? 'y' : 'x') + link.slice(k + 1))).toThrow(/damaged/);
    }
  });

  it('names a version that it cannot read', () => {
    expect(() => readLink(writeLink(state).replace('version=1', 'version=2'))).toThrow(/has version 2/);
  });

  it.each([
    { equations: 'x'.repeat(100_001) },
    { mode: 'other' },
    { constants: [{ name: 'a', value: '1', low: 0, high: 2 }] },
    { correctors: [null] },
    { start: undefined },
  ])('is refused for a field that the page could not hold (%#)', (changes) => {
    const link = writeLink({ ...state, inputs: { ...state.inputs, ...changes } });
    expect(() => readLink(link)).toThrow(Object.keys(changes)[0]);
  });
});

describe('the runner', () => {
  afterEach(() => vi.useRealTimers());

  function setUp() {
    vi.useFakeTimers();
    const [threads, answered] = [[], []];
    const spawn = () => threads[threads.push({ postMessage: vi.fn(), terminate: vi.fn() }) - 1];
    const runner = new Runner(spawn, (_, { inputs }) => answered.push(inputs.from));
    return {
      threads,
      answered,
      run: (from: string) => runner.request({ task: 'run', inputs: { ...BLANK_INPUTS, from } }),
      reply: (type: string, id?: number) => threads.at(-1).onmessage({ data: { type, id } }),
      sent: (k: number) => threads[k].postMessage.mock.calls.map(([{ request }]) => request.inputs.from),
    };
  }

  it('skips to the newest request, and drops late answers', () => {
    const { run, reply, sent, answered } = setUp();
    for (const from of ['a', 'b', 'c']) run(from);
    for (const id of [1, 1, 2]) reply('view', id);
    expect([sent(0), answered]).toEqual([
      ['a', 'c'],
      ['a', 'c'],
    ]);
  });

  it('waits for a worker that is loading, and replaces one that is stuck', () => {
    const { run, reply, sent, threads } = setUp();
    run('a');
    vi.advanceTimersByTime(10 * PATIENCE);
    reply('ready');
    reply('taken', 1);
    vi.advanceTimersByTime(10 * PATIENCE);
    run('b');
    expect(threads).toHaveLength(1);
    vi.advanceTimersByTime(PATIENCE);
    expect(threads[0].terminate).toHaveBeenCalled();
    expect(sent(1)).toEqual(['b']);
  });
});

describe('a viewport', () => {
  it.each(['linear', 'log'])('zooms a %s axis about the pointer, with ticks at every depth', (kind) => {
    let scale = fitScale({ label: 'x', kind }, extentOf([0.003, 7000]), 8);
    const under = () => scale.low + 0.3 * (scale.high - scale.low);
    const anchor = under();
    for (let k = 0; k < 16; k++) {
      scale = fitScale({ label: 'x', kind, range: moved(scale, 0.3, 0.3, 0.5)?.range }, extentOf([1]), 8);
      expect(under()).toBeCloseTo(anchor, 9);
      expect(new Set(scale.ticks.map(scale.tickText)).size).toBe(scale.ticks.length);
      expect(scale.ticks.length).toBeGreaterThan(1);
    }
  });

  it('leaves out what has no logarithm, and clips a power law along itself', () => {
    const line = [-1, 0.001, 1000].map((x) => ({ x, y: x * x }));
    const plan = { x: { label: 'x' }, y: { label: 'y' }, series: [{ lines: [line] }] };
    const { series, x, y, remark } = inViewport(plan, { x: { log: true, range: [1, 10] }, y: { log: true } });
    expect(remark).toMatch(/≤ 0/);
    const [[from, to]] = clipLine(series[0].lines[0], x, y);
    expect([from.y / from.x ** 2, to.y / to.x ** 2, from.x * to.x]).toEqual(
      [1, 1, 10].map((v) => expect.closeTo(v, 9)),
    );
  });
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

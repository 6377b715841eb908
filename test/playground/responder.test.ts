import { haoCyclic } from 'homotrack/problems';
import { lastValueFrom } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { CORRECTOR_LABELS } from '../../playground/state/correctors.js';
import { BLANK_INPUTS, constantAt, type Inputs } from '../../playground/state/inputs.js';
import { PRESETS } from '../../playground/state/presets.js';
import { EquationReader } from '../../playground/worker/equations.js';
import { Responder } from '../../playground/worker/responder.js';
import { readStart } from '../../playground/worker/values.js';
import { CORRECTORS } from '../../src/batch/methods.js';
import { lookOf } from '../../src/report/draw/palette.js';

const preset = (name: string) => PRESETS.find((one) => one.name === name)?.inputs as Inputs;
const ask = (request, responder = new Responder()) => lastValueFrom(responder.respond(request));
const run = (changes: Partial<Inputs>, responder?: Responder) =>
  ask({ task: 'run', inputs: { ...BLANK_INPUTS, ...changes } }, responder);
const markers = (chart, name: string) => chart.series.find((series) => series.name === name)?.markers ?? [];
const close = (values: number[], digits = 6) => values.map((value) => expect.closeTo(value, digits));

describe('the presets', () => {
  it.each(PRESETS)('$name runs with no warning', async ({ inputs }) => {
    const { view } = await run(inputs);
    expect(view.status.tone, view.status.text).toBe('success');
    expect(view.outline.unused).toEqual([]);
  });

  it.each([
    ['Cusp', 'fold', [2 / Math.sqrt(27), -2 / Math.sqrt(27)]],
    ['Closed loop', 'fold', [2 / Math.sqrt(3), -2 / Math.sqrt(3)]],
    ['Pitchfork', 'fold', [-1 / 4, -1 / 4]],
    ['Gene switch', 'branch point', [2]],
    ['Brusselator', 'Hopf point', [1 + 1.2 ** 2]],
  ])('%s has its %s', async (name, kind, places) => {
    const { view } = await run({ ...preset(name), offshoots: [] });
    expect(markers(view.charts[0], kind).map(({ x }) => x)).toEqual(close(places));
  });

  it("compare on the library's cyclic homotopy", () => {
    const x = Array.from({ length: 32 }, (_, j) => Math.cos(j));
    const H = new EquationReader().read(preset('Newton against descent'));
    expect([...H.evaluate(x, 0.3)]).toEqual(close([...haoCyclic(32, { spread: 0.1 }).homotopy.evaluate(x, 0.3)], 12));
  });
});

it('offers every corrector', () => {
  expect([...CORRECTOR_LABELS.keys()].sort()).toEqual(CORRECTORS.map(({ name }) => name).sort());
});

it('keeps cycles with their Hopf point as a constant moves it, in no colour of a corrector', async () => {
  const responder = new Responder();
  const equations = "x' = (t - c)*x - y - x*(x^2 + y^2); y' = x + (t - c)*y - y*(x^2 + y^2)";
  for (const c of [0.75, 0, 2]) {
    const offshoots = [{ kind: 'cycles', index: 0 }] as const;
    const { view } = await run(
      { equations, constants: [constantAt('c', c)], start: '0', from: '-1', to: '1', offshoots },
      responder,
    );
    const { series } = view.charts[0];
    const envelope = series.find(({ name }) => name === 'stable cycles')?.lines.flat() ?? [];
    expect(envelope.length > 0).toBe(c < 1);
    for (const { x, y } of envelope) expect(y * y).toBeCloseTo(x - c, 4);
    for (let k = 0; k < 7; k++) expect(series.map(({ look }) => look.colour)).not.toContain(lookOf(k).colour);
  }
});

it('follows a fold to its cusp, and exports the curve', async () => {
  const responder = new Responder();
  const { view } = await run(preset('Cusp'), responder);
  expect(markers(view.charts[1], 'cusp').flatMap(({ x, y }) => [x, y])).toEqual(close([0, 0]));
  const { csv } = await ask({ task: 'export' }, responder);
  const [head, ...rows] = (await csv.text())
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  expect(head).toEqual(['series', 'branch', 'point', 'a', 'x', 'unstable', 'period', 'b']);
  expect(new Set(rows.map(([series]) => series))).toEqual(new Set(['solution', 'fold curve']));
  for (const [, , , a, x, , , b] of rows) expect(+a + b * x - x ** 3).toBeCloseTo(0, 7);
});

it('exports a name that a spreadsheet would split as one cell', async () => {
  const responder = new Responder();
  await run({ equations: 'u[1,2] = t', start: '1' }, responder);
  const { csv } = await ask({ task: 'export' }, responder);
  expect(await csv.text()).toMatch(/^series,branch,point,t,"u\[1,2\]",/);
});

it('opens an .ode file, and gives the place of what it refuses', async () => {
  const { inputs } = await ask({ task: 'open', text: "par a=2,idle=1\nx'=a-exp(x)\ninit x=1\ndone" });
  expect(inputs).toMatchObject({ parameter: 'a', from: '2', low: '0', high: '4', constants: [{ name: 'a' }] });
  const { view } = await run({ ...inputs, low: '1' });
  for (const { x, y } of view.charts[0].series[0].lines.flat()) expect(y).toBeCloseTo(Math.log(x), 3);
  const { fault } = await ask({ task: 'open', text: "par a=1\nx'=delay(x,a)" });
  expect(fault).toMatchObject({ message: expect.stringMatching(/Delays/), place: { line: 2 } });
});

it('seeks a solution where the start cannot be corrected', async () => {
  // Newton's iterates for this cubic cycle between 0 and 1. Its one real root is −1.76929….
  const { view } = await run({ equations: 'x^3 - 2*x + 2*t', start: '0', to: '2' });
  expect(markers(view.charts[0], 'start')[0].y).toBeCloseTo(-1.769292354, 8);
  expect(view.status.tone).toBe('warning');
});

it('shows a warning, and no green status above it', async () => {
  const { view } = await run({ equations: 'x = 1 + t', start: '50' });
  expect(view.remarks).toEqual([{ tone: 'warning', text: expect.stringContaining('from 50 to 2') }]);
  expect(view.status.tone).toBe('warning');
});

it.each([
  [{ equations: 'x^2 = t', to: '-1', mode: 'parameter' }, /Set Follow to “One curve, round folds”/],
  [{ equations: 'x*t - 1' }, /infinity.*by narrowing the range/],
  [{ equations: 'x = t', low: '0.5' }, /Move Lowest or Highest/],
])("advises on %j in the page's words", async (changes, advice) => {
  expect((await run({ start: '1', ...changes })).view.status.text).toMatch(advice);
});

it.each([
  ['y = −2; x=1e-3', ['x', 'y'], [0.001, -2]],
  ['x = max(a, 1) - 1 ,\ny = -a/2;', ['x', 'y'], [2, -1.5]],
  ['1,2', ['x', 'y'], [1, 2]],
  ['.5', ['x', 'y'], [0.5, 0.5]],
  ['u = 1, u[1, 2] = 3', ['u[1,1]', 'u[1,2]'], [1, 3]],
])('reads the start %s', (text, names, values) => {
  expect(readStart(text, names, { a: 3 })).toEqual({ start: values, warnings: [] });
});

it('guesses what a start leaves out, and says so', () => {
  const warnings = [expect.stringContaining('no value for y'), expect.stringContaining('not an unknown: z')];
  expect(readStart('x = 2, z = 3', ['x', 'y'], {})).toEqual({ start: [2, 1], warnings });
});

it.each([
  [{ equations: '' }, { field: 'equations' }, /no equations/],
  [{ equations: 'a*x = t' }, { field: 'equations', candidates: ['a'] }, /more unknowns \(a, x\)/],
  [{ equations: "x' = k - x" }, { field: 'equations', candidates: ['k'] }, /add it to Constants/],
  [{ equations: 'x[i] = t for i in 1..20001' }, { field: 'equations' }, /at most 20,000/],
  [{ constants: [constantAt('a+', 1)] }, { field: 'constants' }, /name/],
  [{ parameter: '2 +' }, { field: 'parameter' }, /name/],
  [{ start: '1 2' }, { field: 'start' }, /one number for each unknown \(x\)/],

  [{ start: 'x = 1,5' }, { field: 'start' }, /decimals with a point/],
  [{ start: 'x = 2*k' }, { field: 'start' }, /neither a number nor a formula/],
  [{ from: '0,5' }, { field: 'from' }, /decimals with a point/],
  [{ mode: 'diagram' }, { field: 'low' }, /Give a number/],
  [{ low: '2', high: '3' }, { field: 'from' }, /between Lowest and Highest/],
  [{ size: '0' }, { field: 'size' }, /greater than 0/],
  [{ view: 'compare', correctors: [] }, { field: 'correctors' }, /at least one/],
])('blames the right field for %j', async (changes, expected, message) => {
  const { fault } = await run({ equations: 'x = t', start: 'x = 1', ...changes });
  expect(fault).toMatchObject({ ...expected, message: expect.stringMatching(message) });
});

import { readFileSync } from 'node:fs';
import { diagram, newton, type PathResult, parseHomotopy, trackPath } from 'homotrack';
import { haoCyclic } from 'homotrack/problems';
import { pathCharts, pathReport } from 'homotrack/report';
import { describe, expect, it } from 'vitest';
import { parse, readChart, rowsOf } from './read-chart.js';
import { sCurve } from './samples.js';

const FOLD_X = 1 / Math.sqrt(3);
const FOLD_T = 2 / Math.sqrt(27);
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 2));
const withPath = (path: { t: number; x: Float64Array }[]): PathResult => ({ ...sCurve(), points: [], path });

describe('the chart of a path', () => {
  const chart = readChart(pathCharts(sCurve())[0].svg);

  it('lies on the curve, in path order', () => {
    expect(chart.series).toHaveLength(2);
    for (const line of chart.series.flatMap(({ lines }) => lines)) {
      for (const [t, x] of line) expect(x ** 3 - x).toBeCloseTo(t, 2);
      expect(line).toEqual(line.toSorted((a, b) => a[1] - b[1]));
    }
  });

  it('is dashed from one fold exactly to the other', () => {
    const [solid, dashed] = [false, true].map((kind) => chart.series.find((one) => one.dashed === kind)?.lines ?? []);
    const ends = (line: number[][]) => [line[0][1], line[line.length - 1][1]];
    expect(dashed.map(ends)).toEqual([near([-FOLD_X, FOLD_X])]);
    expect(solid.map(ends)).toEqual([near([-2, -FOLD_X]), near([FOLD_X, 2])]);
  });

  it('marks and labels the folds', () => {
    const folds = chart.markers.filter(({ tip }) => tip.startsWith('fold')).map(({ at }) => at);
    expect(folds).toEqual([near([FOLD_T, -FOLD_X]), near([-FOLD_T, FOLD_X])]);
    expect(chart.texts).toEqual(expect.arrayContaining(['fold at 0.3849', 'fold at −0.3849', 'stable', 'unstable']));
  });

  it('claims no stability that was not computed', () => {
    const { series, texts } = readChart(pathCharts(sCurve({ stability: false }))[0].svg);
    expect(series.map(({ lines }) => lines.length)).toEqual([1]);
    expect(texts.join()).not.toContain('stable');
  });

  it('shows a change of stability where no point was sought', () => {
    const [, unstable] = readChart(pathCharts(sCurve({ detect: [] }))[0].svg).series;
    expect(unstable.lines).toHaveLength(1);
    expect(Math.abs(unstable.lines[0][0][1] + FOLD_X)).toBeLessThan(0.2);
  });
});

it('draws every branch of a diagram, with its stability', () => {
  const result = diagram(parseHomotopy('t*x - x^3'), [0], { from: -1, bounds: [-1, 1], stability: true });
  const [stable, unstable] = readChart(pathCharts(result)[0].svg).series.map(({ lines }) => lines.flat());
  for (const [t, x] of unstable) expect(t > -1e-3 && Math.abs(x) < 1e-3).toBe(true);
  for (const [t, x] of stable) expect(x * x).toBeCloseTo(Math.max(t, 0), 2);
  expect(stable).toEqual(expect.arrayContaining([near([1, 1]), near([1, -1]), near([-1, 0])]));
  expect(rowsOf(parse(pathReport(result)), 'Branches')).toHaveLength(2);
});

it("lists a Hopf point with its frequency, under the user's names", () => {
  // The Brusselator with a = 2 has its Hopf point at b = 1 + a², with frequency a.
  const H = parseHomotopy(['2 - (b + 1)*u + u^2*v', 'b*u - u^2*v'], { parameter: 'b' });
  const result = trackPath(H, [2, 1], { from: 2, to: 7, detect: ['hopf'], keepPath: true });
  const page = parse(pathReport(result, { variables: H.variables, parameter: 'b' }));
  expect(rowsOf(page, 'Special points')).toEqual([['Hopf point', '5', '2', '2.5', '2']]);
  expect(page.querySelector('thead')?.textContent?.trim()).toBe('KindbuvFrequency');
});

describe('what is plotted', () => {
  const circle = trackPath(parseHomotopy(['a = 3*cos(t)', 'norm = 3*sin(t)']), [1.6, 2.5], { keepPath: true });

  it('is chosen by name, index or norm', () => {
    const ids = (options: object) => pathCharts(circle, options).map(({ id }) => id);
    expect(ids({})).toEqual(['path-0', 'path-1']);
    expect(ids({ plot: ['x2', 0, 'norm', 1] })).toEqual(['path-1', 'path-0', 'path-norm']);
    expect(ids({ plot: 'norm', variables: ['a', 'norm'] })).toEqual(['path-1']);
    const [line] = readChart(pathCharts(circle, { plot: 'norm' })[0].svg).series[0].lines;
    for (const [, radius] of line) expect(radius).toBeCloseTo(3, 3);
  });

  it.each([
    [{ plot: 'y' }, /plot must be "norm", the name of an unknown \("x1", "x2"\) or an index from 0 to 1, but is "y"/],
    [{ plot: 2 }, /plot must be/],
    [{ variables: ['x'] }, /variables must be a list of 2/],
    [{ titel: 'a' }, /no option "titel"/],
    [{ title: 3 }, /title must be a string/],
    [{ width: 10 }, /width must be/],
  ])('refuses %j', (options, message) => {
    expect(() => pathCharts(circle, options as never)).toThrow(message);
  });
});

describe('awkward results', () => {
  it('says how to get the curve, and still marks the points', () => {
    const result = sCurve({ keepPath: false });
    expect(pathReport(result)).toContain('keepPath: true');
    expect(readChart(pathCharts(result)[0].svg).markers).toHaveLength(3);
  });

  it('shows a failure as one, at its last good point', () => {
    const result = sCurve({ by: 'parameter' });
    expect(parse(pathReport(result)).querySelector('.failure')?.textContent).toBe(result.message);
    const last = readChart(pathCharts(result)[0].svg).markers.find(({ tip }) => tip.startsWith('last good'));
    expect(last?.at[0]).toBeCloseTo(FOLD_T, 2);
  });

  it('draws no point for a start that is on no path', () => {
    const H = parseHomotopy('x^2 + 1 + t');
    for (const result of [trackPath(H, [1], { keepPath: true }), diagram(H, [1], { bounds: [0, 2] })]) {
      expect(pathReport(result)).toContain('There is no point to draw.');
    }
  });

  it('breaks the line at values that are not finite, and counts them', () => {
    const path = [0, 1, NaN, 3, 4, Infinity, -1.7e308].map((value, t) => ({ t, x: Float64Array.of(value) }));
    const [{ svg }] = pathCharts(withPath(path));
    expect(svg).not.toMatch(/NaN|Infinity/);
    expect(svg).toContain('Not drawn: 3 non-finite');
    expect(readChart(svg).series[0].lines.map((line) => line.length)).toEqual([2, 2]);
  });

  it('stays small for 100,000 steps, and for 2048 unknowns', () => {
    const path = Array.from({ length: 100_000 }, (_, k) => ({ t: k, x: Float64Array.of(Math.sin(k * k)) }));
    expect(pathReport(withPath(path)).length).toBeLessThan(300_000);
    const { homotopy, start } = haoCyclic(2048);
    const wide = trackPath(homotopy, start, { keepPath: true });
    expect(pathCharts(wide).map(({ id }) => id)).toEqual(['path-norm', 'path-0', 'profile']);
    const [end] = rowsOf(parse(pathReport(wide)), 'End');
    expect(Number(end.at(-1))).toBeCloseTo((Math.sqrt(2048) * (Math.sqrt(5) - 1)) / 4, 5);
  });

  it('names what is wrong with something that is no result', () => {
    for (const wrong of [undefined, null, 'path', {}, { runs: [] }]) {
      expect(() => pathReport(wrong as never)).toThrow(/result must be the result of trackPath or diagram/);
    }
    expect(() => pathReport(JSON.parse(JSON.stringify(sCurve())))).toThrow(/result.x must be a list of numbers/);
  });
});

describe('a curve', () => {
  /** How far from the unit circle the drawn line strays, in the middle of its straight pieces too. */
  const stray = (result) =>
    Math.max(
      ...readChart(pathCharts(result, { plot: 0 })[0].svg).series[0].lines.flatMap((line) =>
        line.slice(1).map(([t, x], k) => Math.abs(Math.hypot(t + line[k][0], x + line[k][1]) / 2 - 1)),
      ),
    );
  const H = parseHomotopy('x^2 + t^2 = 1');

  it.each([[[]], [['fold']]])('is smooth through folds, with detect: %j', (detect) => {
    const result = trackPath(H, [1], { from: 0, to: Infinity, by: 'arclength', step: 0.3, detect, keepPath: true });
    expect(stray({ ...result, path: result.path.map(({ t, x }) => ({ t, x })) })).toBeGreaterThan(0.008);
    expect(stray(result)).toBeLessThan(0.002);
  });

  it.each([
    ['x*t - 1', {}, 'y'],
    ['x*t - 1', { to: 1e-9 }, 'y'],
    ['x*t - 1', { to: Infinity, by: 'arclength' }, 'x'],
  ])('that runs off to infinity is cut, and says so: %s, %j', (text, options, side) => {
    const chart = readChart(pathCharts(trackPath(parseHomotopy(text), [1], { ...options, keepPath: true }))[0].svg);
    const line = chart.series[0].lines.flat();
    expect(Math.max(...line.flat())).toBeLessThan(100);
    for (const [t, x] of line) expect(t * x).toBeCloseTo(1, 0);
    expect(chart.texts.join()).toContain(`${side === 'y' ? 'x1' : 't'} runs off the chart`);
  });

  it('has a label at a fold, however the steps crowd round it', () => {
    const options = { from: 1, to: 2, by: 'arclength', step: 0.06, detect: ['fold'], keepPath: true };
    const result = trackPath(parseHomotopy('x^2 + t = 1.5'), [-0.7], { ...options, bounds: [1, 2] });
    expect(readChart(pathCharts(result)[0].svg).texts).toContain('fold at 1.5');
  });

  it('keeps a tall peak', () => {
    const options = { from: -1, to: 1, at: [0], step: 0.001, keepPath: true };
    const { series } = readChart(pathCharts(trackPath(parseHomotopy('x*(t^2 + 1e-5) = 1'), [1], options))[0].svg);
    expect(Math.max(...series[0].lines.flat().map(([, x]) => x)) / 1e5).toBeCloseTo(1, 2);
  });
});

describe('rounding noise', () => {
  const tables = (text, start, options) => {
    const page = parse(pathReport(trackPath(parseHomotopy(text), start, { ...options, keepPath: true })));
    return (name) => rowsOf(page, name);
  };

  it('is written as 0', () => {
    const fold = tables('sin(x)^2 = 3t', [1], {
      from: Math.sin(1) ** 2 / 3,
      to: -1,
      by: 'arclength',
      bounds: [-1, 0.3],
      detect: ['fold'],
    });
    expect(fold('Special points')).toEqual([['fold', '0', '0']]);
    expect(tables('x = sin(pi*t)', [1], { from: 0.5, to: 1 })('End')).toEqual([['1', '0']]);
  });

  it('is told from a value that is small', () => {
    expect(tables('x = t', [1], { to: 1e-20 })('End')[0][0]).toBe('1e−20');
    expect(
      Number(tables('x = exp(-100t)', [1], { from: 0, to: 1 })('End')[0][1].replace('−', '-')) / Math.exp(-100),
    ).toBeCloseTo(1, 5);
    const tiny = tables('x^2 = t - 1e-12', [1e-6], {
      from: 2e-12,
      to: 0,
      by: 'arclength',
      bounds: [0, 3e-12],
      detect: ['fold'],
    });
    expect(tiny('Special points')[0][1]).toBe('1e−12');
  });
});

it('says what was solved, and shows the warnings', () => {
  const H = parseHomotopy('u^2 = a - p # a <b>parabola', { parameter: 'p', parameters: { a: 2 } });
  const options = { step: 0.5, corrector: newton(), at: [0.5], events: [{ g: () => 1, name: 'never' }] };
  const result = { ...trackPath(H, [1], options), warnings: [{ kind: 'start-moved', message: 'It <moved>.' }] };
  const page = parse(pathReport(result, { problem: H, options }));
  expect([...page.querySelectorAll('.about dd')].map(({ textContent }) => textContent)).toEqual([
    'u^2 = a - p # a <b>parabola',
    'a = 2',
    ['step: 0.5', 'corrector: newton', 'at: [0.5]', 'events: [{ g: a function, name: never }]'].join(''),
    `homotrack ${JSON.parse(readFileSync('package.json', 'utf8')).version}`,
  ]);
  expect(page.querySelector('.warning')?.textContent).toBe('Warning: It <moved>.');
  expect(page.querySelector('thead')?.textContent?.trim()).toBe('pu');
});

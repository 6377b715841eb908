import { parseSystem, solveAll } from 'homotrack';
import { rootsCharts, rootsReport } from 'homotrack/report';
import { expect, it } from 'vitest';
import { parse, readChart, rowsOf } from './read-chart.js';
import { mixedRoots } from './samples.js';

it('tells real, complex and singular roots apart by shape, in a plane with equal units', () => {
  const { markers, texts, x, y } = readChart(rootsCharts(mixedRoots())[0].svg);
  const root = (tip: string, re: number, im: number, round: boolean, hollow: boolean) => ({
    tip,
    at: [expect.closeTo(re, 2), expect.closeTo(im, 2)],
    round,
    hollow,
  });
  expect(markers).toEqual([
    root('z = −1', -1, 0, false, false),
    root('z = 2', 2, 0, true, false),
    root('z = −1i', 0, -1, true, true),
    root('z = 1i', 0, 1, true, true),
  ]);
  expect(texts).toContain('×2');
  expect((x(100) - x(0)) / (y(0) - y(100))).toBeCloseTo(1, 2);
});

it('accounts for the paths', () => {
  const page = parse(rootsReport(mixedRoots()));
  expect(rowsOf(page, 'Paths').map(([, count]) => count)).toEqual(['5', '0', '0', '0', '5']);
  expect(rowsOf(page, 'Roots')[0].slice(0, 3)).toEqual(['real, singular', '−1', '2']);
});

it('says that there are no roots, or that paths were lost', () => {
  const none = solveAll(parseSystem(['x*y = 1', 'x*y = 2']));
  expect(parse(rootsReport(none)).querySelector('figure')).toBeNull();
  expect(rootsCharts(none)[0].svg).toContain('No root was found.');
  const failures = [{ path: 3, t: 0.25, reason: 'stalled', re: Float64Array.of(NaN), im: Float64Array.of(0) }];
  const page = parse(rootsReport({ ...mixedRoots(), ok: false, message: 'One is lost.', failures }));
  expect(page.querySelector('.failure')?.textContent).toBe('One is lost.');
  expect(rowsOf(page, 'Lost paths')).toEqual([['3', 'stalled', '0.25']]);
});

it('says so when it cuts a long table', () => {
  const roots = mixedRoots();
  const page = rootsReport({ ...roots, solutions: Array(5000).fill(roots.solutions[0]) });
  expect(page).toContain('The first 200 of 5,000 rows.');
  expect(page.length).toBeLessThan(200_000);
});

it('refuses a norm, and what is not a result of solveAll', () => {
  expect(() => rootsReport(mixedRoots(), { plot: 'norm' })).toThrow(/plot must be the name of an unknown \("z"\)/);
  expect(() => rootsReport([] as never)).toThrow(/roots must be the result of solveAll/);
});

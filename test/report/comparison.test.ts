import { type Comparison, compare, compareSizes, newton, parseHomotopy, zeroOrder } from 'homotrack';
import { haoCyclic } from 'homotrack/problems';
import { type ChartOptions, comparisonCharts, comparisonReport, pathCharts } from 'homotrack/report';
import { describe, expect, it } from 'vitest';
import { ComparisonCharts, MEASURES } from '../../src/report/comparison/charts.js';
import { lookOf } from '../../src/report/draw/palette.js';
import { parse, readChart, rowsOf } from './read-chart.js';
import { haoComparison, sCurve } from './samples.js';

const correctors = { Newton: newton() };

function chartsOf(comparison: Comparison, options?: ChartOptions) {
  return Object.fromEntries(comparisonCharts(comparison, options).map(({ id, svg }) => [id, readChart(svg)]));
}

describe('a comparison', () => {
  const comparison = haoComparison();
  const charts = chartsOf(comparison);

  it.each([
    ['iterations', (cost) => cost.iterations],
    ['evaluations', (cost) => cost.residuals + cost.jacobians],
    ['flops', (cost) => cost.flops],
    ['time', (cost) => cost.ms],
  ])('shows %s for each step, adding up to the totals', (id, of) => {
    for (const [r, { steps, result }] of comparison.runs.entries()) {
      const [each] = charts[`${id}-per-step`].series[r].lines;
      expect(each.map(([t]) => t)).toEqual([7, 6, 5, 4, 3, 2, 1, 0].map((k) => expect.closeTo(k / 8, 3)));
      for (const [k, [, value]] of each.entries()) expect(value / of(steps[k].cost)).toBeCloseTo(1, 1);
      const total = charts[`${id}-cumulative`].series[r].lines[0].at(-1)?.[1] ?? 0;
      expect(total / of(result.cost)).toBeCloseTo(1, 1);
    }
  });

  it('gives a corrector the same colour in every chart, and no two the same', () => {
    const colours = Object.values(charts).map(({ series }) => series.map(({ colour }) => colour));
    expect(new Set(colours[0]).size).toBe(3);
    expect(colours).toEqual(Array(10).fill(colours[0]));
  });

  it('has a row of totals for each corrector', () => {
    const rows = rowsOf(parse(comparisonReport(comparison)), 'Totals').map((row) => row.slice(0, 4));
    expect(rows).toEqual(['Newton', 'GD', 'Broyden'].map((label) => [label, 'converged', '8', '0']));
  });
});

it('shows the residuals of the step that was asked for', () => {
  // From x = 1, Newton's iterates for x² = 2 are 3/2, 17/12 and 577/408.
  const options = { correctors, timingBudget: 0, step: 1, from: 1, to: 4, predictor: zeroOrder() };
  const { convergence } = chartsOf(compare(parseHomotopy('x^2 = t'), [1], options), { convergenceAt: 2 });
  expect(convergence.texts).toContain('Newton, t = 2');
  for (const [k, residual] of [1, 1 / 4, 1 / 144, 1 / 166_464].entries()) {
    expect(convergence.series[0].lines[0][k][1] / residual).toBeCloseTo(1, 1);
  }
});

it('lines a path that turns back up by the distance that t has travelled', () => {
  const options = { correctors, timingBudget: 0, from: -6, to: 6, by: 'arclength' as const };
  const chart = chartsOf(compare(parseHomotopy('t + x - x^3'), [-2], options))['flops-cumulative'];
  expect(chart.texts).toContain('distance travelled in t');
  expect(chart.series[0].lines[0].at(-1)?.[0]).toBeCloseTo(12 + 8 / Math.sqrt(27), 1);
});

it('marks rejections, and accounts for every one', () => {
  const comparison = compare(parseHomotopy('x^2 = (t - 0.5)^2 + 1e-8'), [0.5], { correctors, timingBudget: 0 });
  const { rejected } = comparison.runs[0].result;
  expect(rejected).toBeGreaterThan(0);
  expect(chartsOf(comparison)['step-sizes'].markers).toHaveLength(rejected);
  const [[, ...counts]] = rowsOf(parse(comparisonReport(comparison)), 'Rejections by reason');
  expect(counts.reduce((sum, count) => sum + Number(count), 0)).toBe(rejected);
});

it('tells of a failure in words and in the legends', () => {
  const comparison = compare(parseHomotopy('x^2 = t - 0.5'), [0.7], { correctors, timingBudget: 0 });
  const page = parse(comparisonReport(comparison));
  expect(page.querySelector('.failure')?.textContent).toBe(`Newton: ${comparison.runs[0].result.message}`);
  expect(page.querySelector('#time-cumulative')?.textContent).toContain('Newton (turning-point)');
});

it('makes a page of no runs or no steps, and refuses what is no comparison', () => {
  expect(comparisonReport({ runs: [] })).toContain('The comparison has no runs.');
  const stuck = compare(parseHomotopy('x^2 + 1 + t'), [1], { correctors, timingBudget: 0 });
  expect(comparisonReport(stuck)).toContain('nothing to draw');
  for (const { svg } of comparisonCharts(stuck)) expect(svg).toContain('No step was taken.');
  for (const wrong of [undefined, {}, { runs: [null] }]) {
    expect(() => comparisonReport(wrong as never)).toThrow(/comparison must be the result of compare/);
  }
});

it('averages and adds up a run of 200,000 steps', () => {
  const [run] = haoComparison(['Newton']).runs;
  const steps = Array.from({ length: 200_000 }, (_, k) => ({ ...run.steps[0], t: -k }));
  const charts = new ComparisonCharts([{ ...run, steps }], 't');
  expect(charts.cost(MEASURES[0])[1].series[0].lines?.[0].at(-1)?.y).toBe(200_000 * steps[0].cost.iterations);
  const [{ title, series }] = charts.cost(MEASURES[0]);
  expect(title).toBe('Iterations per step (means of up to 400)');
  expect(series[0].lines?.[0].map(({ y }) => y)).toEqual(Array(500).fill(steps[0].cost.iterations));
  expect(charts.convergence().series[0].name).toBe('Newton, t = −100000');
});

it('draws t the same way as a path does, in colours that a path does not use', () => {
  const [cost, path] = [chartsOf(haoComparison())['flops-per-step'], readChart(pathCharts(sCurve())[0].svg)];
  expect(cost.x(200)).toBeGreaterThan(cost.x(100));
  expect(cost.texts).toContain('t (the path runs ←)');
  const colours = Array.from({ length: 20 }, (_, k) => lookOf(k).colour);
  for (const { colour } of path.series) expect(colours).not.toContain(colour);
});

it('draws each measure of a sweep against its size', () => {
  const sweep = compareSizes(haoCyclic, { correctors, sizes: [8, 80], timingBudget: 0 });
  const { texts, series } = chartsOf(sweep)['flops-by-size'];
  expect(texts).toContain('Newton ~ n^1.0');
  for (const [k, [n, flops]] of series[0].lines[0].entries()) {
    expect(n / [8, 80][k]).toBeCloseTo(1, 1);
    expect(flops / sweep.comparisons[k].runs[0].result.cost.flops).toBeCloseTo(1, 1);
  }
  expect(parse(comparisonReport(sweep)).querySelector('.success')?.textContent).toBe('At n = 80: Only Newton ran.');
});

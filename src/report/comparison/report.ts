import type { Comparison } from '../../compare/compare.js';
import { wrongArgument } from '../../core/arguments.js';
import type { ChartPlan } from '../draw/chart.js';
import { type ChartOptions, checkChartOptions, checkReportOptions, type ReportOptions } from '../options.js';
import { paragraph, section } from '../page/html.js';
import { type Chart, chartGrid, page, standaloneCharts } from '../page/page.js';
import { ComparisonCharts, MEASURES } from './charts.js';
import { rejectionsTable, totalsTable } from './tables.js';

const COST_NOTE: string =
  'A step bears all the work since the step before, rejected attempts included. Correctors may take different steps, so the cumulative charts are the ones to compare. Flops are estimated; times are measured once, warm-up included.';

function planComparison(comparison: Comparison, options: ReportOptions): Record<'cost' | 'steps', ChartPlan[]> {
  const runs = comparison?.runs;
  if (!Array.isArray(runs) || !runs.every((run) => Array.isArray(run?.steps) && run.result?.cost)) {
    throw wrongArgument('comparison', 'the result of compare', comparison);
  }
  const charts = new ComparisonCharts(runs, options.parameter ?? 't');
  return {
    cost: MEASURES.flatMap((measure) => charts.cost(measure)),
    steps: [charts.convergence(options.convergenceAt), charts.stepSizes()],
  };
}

/**
 * A comparison as one self-contained HTML page: totals and failures, cost per step and cumulative, convergence within
 * a step, and step sizes with their rejections.
 * @example
 * const comparison = compare(H, x0, { correctors: { Newton: newton(), GD: gradientDescent() } });
 * writeFileSync('costs.html', comparisonReport(comparison, { title: 'Newton and gradient descent' }));
 */
export function comparisonReport(comparison: Comparison, options: ReportOptions = {}): string {
  checkReportOptions('comparisonReport', options);
  const { cost, steps } = planComparison(comparison, options);
  const { runs } = comparison;
  const title = options.title ?? 'Correctors compared';
  const totals = section('Totals', totalsTable(runs) || paragraph('The comparison has no runs.'));
  const rejections = section('Rejections by reason', rejectionsTable(runs));
  if (runs.every((run) => run.steps.length === 0)) {
    return page(title, totals, paragraph('No step was taken, so there is nothing to draw.'), rejections);
  }
  return page(
    title,
    totals,
    section('Cost along the path', paragraph(COST_NOTE), chartGrid(cost)),
    section('Convergence and step sizes', chartGrid(steps)),
    rejections,
  );
}

/**
 * The charts of {@link comparisonReport}, each as a standalone SVG.
 * @example
 * for (const { id, svg } of comparisonCharts(comparison)) writeFileSync(`${id}.svg`, svg);
 */
export function comparisonCharts(comparison: Comparison, options: ChartOptions = {}): Chart[] {
  checkChartOptions('comparisonCharts', options);
  const { cost, steps } = planComparison(comparison, options);
  return standaloneCharts([...cost, ...steps], options);
}

import { checkComparison, hasFailed, isSweep } from '../../compare/outcome.js';
import type { ComparedRun, Comparison, ComparisonSweep } from '../../compare/types.js';
import { verdictOf } from '../../compare/verdict.js';
import type { ChartPlan } from '../draw/chart.js';
import {
  type ChartOptions,
  checkChartOptions,
  checkReportOptions,
  parameterOf,
  type ReportOptions,
} from '../options.js';
import { aboutSection } from '../page/about.js';
import { paragraph, section } from '../page/html.js';
import { type Chart, chartGrid, page, standaloneCharts } from '../page/page.js';
import { ComparisonCharts, MEASURES } from './charts.js';
import { sweepCharts } from './sweep-charts.js';
import { countsTable, rejectionsTable, remarks, sweepTable, totalsTable } from './tables.js';

const TIME_NOTE: string =
  'Flops are estimated from counts. A time is that of the fastest run, and its spread says how much slower a typical one was.';
const OWN_STEPS_NOTE: string =
  'A step bears all the work since the step before, rejected attempts included. The correctors took different steps, so the cumulative charts are the ones to compare.';
const SWEEP_TITLES: Readonly<Record<ComparisonSweep['over'], string>> = {
  tolerance: 'Work against precision',
  size: 'Cost against size',
};

function planSteps(runs: readonly ComparedRun[], options: ReportOptions): Record<'cost' | 'steps', ChartPlan[]> {
  const charts = new ComparisonCharts(runs, parameterOf(options));
  return {
    cost: MEASURES.flatMap((measure) => charts.cost(measure)),
    steps: [charts.convergence(options.convergenceAt), charts.stepSizes()],
  };
}

/** Whether the steps line up one for one. Their ends by arclength differ by the correctors' errors, but not their number. */
function tookOwnSteps(runs: readonly ComparedRun[]): boolean {
  const finished = runs.filter(({ result }) => !hasFailed(result));
  return finished.some(({ steps, result }) => result.rejected > 0 || steps.length !== finished[0].steps.length);
}

function verdictParagraph(verdict: string, runs: readonly ComparedRun[]): string {
  return paragraph(verdict, runs.some(({ result }) => !hasFailed(result)) ? 'success' : 'warning');
}

function comparisonParts(runs: readonly ComparedRun[], options: ReportOptions): string[] {
  if (runs.length === 0) return [paragraph('The comparison has no runs.')];
  const { cost, steps } = planSteps(runs, options);
  const charts = runs.every((run) => run.steps.length === 0)
    ? [paragraph('No step was taken, so there is nothing to draw.')]
    : [
        section('Cost along the path', tookOwnSteps(runs) ? paragraph(OWN_STEPS_NOTE) : '', chartGrid(cost)),
        section('Convergence and step sizes', chartGrid(steps)),
      ];
  return [
    verdictParagraph(verdictOf(runs), runs),
    section('Totals', totalsTable(runs), paragraph(TIME_NOTE)),
    ...charts,
    section('Counts', countsTable(runs)),
    section('Rejections by reason', rejectionsTable(runs)),
  ];
}

function sweepParts(sweep: ComparisonSweep, runs: readonly ComparedRun[]): string[] {
  return [
    verdictParagraph(sweep.verdict, runs),
    chartGrid(sweepCharts(sweep)),
    section('Totals', sweepTable(sweep), remarks(runs), paragraph(TIME_NOTE)),
  ];
}

/**
 * A comparison as one self-contained HTML page: the verdict, totals and failures, cost per step and cumulative,
 * convergence within a step, and step sizes with their rejections. Of a sweep, it shows cost against error or size.
 * @example
 * const comparison = compare(H, x0, { correctors: { Newton: newton(), GD: gradientDescent() } });
 * writeFileSync('costs.html', comparisonReport(comparison, { problem: H }));
 */
export function comparisonReport(comparison: Comparison | ComparisonSweep, options: ReportOptions = {}): string {
  checkReportOptions('comparisonReport', options);
  const runs = checkComparison(comparison);
  const [title, parts] = isSweep(comparison)
    ? [SWEEP_TITLES[comparison.over], sweepParts(comparison, runs)]
    : ['Correctors compared', comparisonParts(runs, options)];
  return page(options.title ?? title, ...parts, aboutSection(options));
}

/**
 * The charts of {@link comparisonReport}, each as a standalone SVG.
 * @example
 * for (const { id, svg } of comparisonCharts(comparison)) writeFileSync(`${id}.svg`, svg);
 */
export function comparisonCharts(comparison: Comparison | ComparisonSweep, options: ChartOptions = {}): Chart[] {
  checkChartOptions('comparisonCharts', options);
  const runs = checkComparison(comparison);
  const plans = isSweep(comparison) ? sweepCharts(comparison) : Object.values(planSteps(runs, options)).flat();
  return standaloneCharts(plans, options);
}

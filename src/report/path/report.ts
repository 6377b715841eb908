import { hasFailed } from '../../compare/outcome.js';
import type { Diagram } from '../../tracker/branches/diagram-types.js';
import type { PathResult } from '../../tracker/events.js';
import type { ChartPlan } from '../draw/chart.js';
import {
  type ChartOptions,
  checkChartOptions,
  checkReportOptions,
  FEW_UNKNOWNS,
  type ReportOptions,
  readPlot,
} from '../options.js';
import { aboutSection } from '../page/about.js';
import { figures, formatCount, formatNumber, paragraph, section, warningsOf } from '../page/html.js';
import { type Chart, chartGrid, page, standaloneCharts } from '../page/page.js';
import { type Picture, pathChart, profileChart } from './charts.js';
import { endOf } from './noise.js';
import { isDiagram, pictureOf } from './picture.js';
import { branchesTable, pointsTable, samplesTable } from './tables.js';

const NO_PATH: string =
  'This result holds no steps, so only its end and the points that were located are drawn. Track with keepPath: true to see the curve.';

function planPath(result: PathResult | Diagram, picture: Picture, { plot }: ReportOptions): ChartPlan[] {
  const { variables, parameter } = picture;
  if (plot !== undefined) return readPlot(plot, variables, ['norm']).map((quantity) => pathChart(picture, quantity));
  if (variables.length <= FEW_UNKNOWNS) return variables.map((_, j) => pathChart(picture, j));
  const profile = isDiagram(result) ? [] : [profileChart(endOf(result), parameter)];
  return [pathChart(picture, 'norm'), pathChart(picture, 0), ...profile];
}

function headline(result: PathResult | Diagram): string {
  const own: Record<string, string> = isDiagram(result)
    ? { Branches: formatCount(result.branches.length) }
    : {
        Steps: formatCount(result.steps),
        Rejected: formatCount(result.rejected),
        Residual: formatNumber(result.residual, 2),
      };
  return figures({
    Status: result.status,
    ...own,
    'Special points': formatCount(result.points.length),
    Iterations: formatCount(result.cost.iterations),
    Time: `${formatNumber(result.cost.ms, 3)} ms`,
  });
}

/**
 * A path or a whole diagram as one self-contained HTML page: the curve in path order, with its special points and
 * stability. A path needs `keepPath: true` for its curve, and `stability: true` for its stability.
 * @example
 * const result = trackPath(H, x0, { by: 'arclength', detect: ['fold'], stability: true, keepPath: true });
 * writeFileSync('path.html', pathReport(result, { problem: H }));
 */
export function pathReport(result: PathResult | Diagram, options: ReportOptions = {}): string {
  checkReportOptions('pathReport', options);
  const picture = pictureOf(result, options);
  const failed = hasFailed(result);
  const ends = isDiagram(result)
    ? [section('Branches', branchesTable(result.branches, picture.parameter))]
    : [
        section('Samples', samplesTable('Samples', picture.places.sample ?? [], picture)),
        section(failed ? 'Where it stopped' : 'End', samplesTable('End', [endOf(result)], picture)),
      ];
  return page(
    options.title ?? (isDiagram(result) ? 'Bifurcation diagram' : 'Solution path'),
    paragraph(result.message, failed ? 'failure' : 'success'),
    warningsOf(result.warnings),
    headline(result),
    isDiagram(result) || result.path ? '' : paragraph(NO_PATH),
    chartGrid(planPath(result, picture, options)),
    section('Special points', pointsTable(picture.points, picture)),
    ...ends,
    aboutSection(options),
  );
}

/**
 * The charts of {@link pathReport}, each as a standalone SVG.
 * @example
 * const [{ svg }] = pathCharts(diagram(H, x0, { from: 0, bounds: [0, 1] }), { plot: 'norm' });
 */
export function pathCharts(result: PathResult | Diagram, options: ChartOptions = {}): Chart[] {
  checkChartOptions('pathCharts', options);
  return standaloneCharts(planPath(result, pictureOf(result, options), options), options);
}

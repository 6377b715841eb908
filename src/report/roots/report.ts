import { wrongArgument } from '../../core/arguments.js';
import type { AllRootsResult, PathAccount, PathFailure, PolynomialRoot } from '../../polynomial/result.js';
import type { ChartPlan } from '../draw/chart.js';
import {
  type ChartOptions,
  checkChartOptions,
  checkReportOptions,
  checkVector,
  FEW_UNKNOWNS,
  namesOf,
  type ReportOptions,
  readPlot,
} from '../options.js';
import { aboutSection } from '../page/about.js';
import {
  type Column,
  figures,
  formatCount,
  formatNumber,
  paragraph,
  section,
  table,
  warningsOf,
} from '../page/html.js';
import { type Chart, chartGrid, page, standaloneCharts } from '../page/page.js';
import { formatComplex, kindOf, planeChart } from './charts.js';

/** The table of roots has a column for each unknown, up to this many. */
const MOST_COLUMNS: number = 24;

const ENDS: Readonly<Record<keyof PathAccount, string>> = {
  finite: 'At an isolated root, counted with multiplicity',
  atInfinity: 'At infinity',
  onCurve: 'On a curve or surface of solutions',
  failed: 'Lost or not tracked: each may hide a root',
};

const IN_DOMAIN: Column<PolynomialRoot> = { head: 'In the domain', cell: (root) => (root.inDomain ? 'yes' : 'no') };

function readNames(roots: AllRootsResult, options: ReportOptions): readonly string[] {
  if (!Array.isArray(roots?.solutions) || !Array.isArray(roots.variables) || !roots.account) {
    throw wrongArgument('roots', 'the result of solveAll', roots);
  }
  const count = roots.variables.length;
  for (const { re, im } of roots.solutions) for (const part of [re, im]) checkVector('Each re and im', part, count);
  return namesOf(options.variables ?? roots.variables, count);
}

function planRoots(roots: AllRootsResult, names: readonly string[], { plot }: ReportOptions): ChartPlan[] {
  const chosen = readPlot<never>(plot ?? [...names.keys()].slice(0, FEW_UNKNOWNS), names, []);
  return chosen.map((j) => planeChart(roots, j, names[j]));
}

function accountTable({ account, paths }: AllRootsResult): string {
  const rows = Object.entries(ENDS).map(([key, end]) => ({ end, count: account[key as keyof PathAccount] }));
  const columns: Column<(typeof rows)[number]>[] = [
    { head: 'Where they ended', words: true, cell: ({ end }) => end },
    { head: 'Paths', cell: ({ count }) => formatCount(count) },
  ];
  return table('Paths', columns, [...rows, { end: 'In all', count: paths }]);
}

function failuresTable(failures: readonly PathFailure[]): string {
  const columns: Column<PathFailure>[] = [
    { head: 'Path', words: true, cell: ({ path }) => String(path) },
    { head: 'Reason', words: true, cell: ({ reason }) => reason },
    { head: 'Last good t', cell: ({ t }) => formatNumber(t) },
  ];
  return table('Lost paths', columns, failures);
}

function rootsTable(solutions: readonly PolynomialRoot[], names: readonly string[]): string {
  const unknowns = names.slice(0, MOST_COLUMNS);
  const columns: Column<PolynomialRoot>[] = [
    { head: 'Kind', words: true, cell: kindOf },
    ...unknowns.map((head, j): Column<PolynomialRoot> => ({ head, cell: (root) => formatComplex(root, j) })),
    ...(solutions[0]?.inDomain === undefined ? [] : [IN_DOMAIN]),
    { head: 'Multiplicity', cell: (root) => formatCount(root.multiplicity) },
    { head: 'Residual', cell: (root) => formatNumber(root.residual, 2) },
    { head: 'Error', cell: (root) => formatNumber(root.error, 2) },
  ];
  const cut = solutions.length > 0 && names.length > MOST_COLUMNS;
  const note = cut ? paragraph(`The first ${MOST_COLUMNS} of ${formatCount(names.length)} unknowns.`) : '';
  return table('Roots', columns, solutions) + note;
}

/**
 * The roots of a polynomial system as one self-contained HTML page: each unknown in the complex plane, with real and
 * singular roots told apart, the account of the paths, and a table.
 * @example
 * writeFileSync('roots.html', rootsReport(solveAll(parseSystem('x^5 = 1'))));
 */
export function rootsReport(roots: AllRootsResult, options: ReportOptions = {}): string {
  checkReportOptions('rootsReport', options);
  const names = readNames(roots, options);
  const plans = planRoots(roots, names, options);
  const { solutions } = roots;
  const found = solutions.length + roots.curvePoints.length > 0;
  const some = plans.length < names.length ? ` (${plans.length} of ${formatCount(names.length)} are drawn)` : '';
  const shown = `Each chart shows one unknown of every root${some}. Roots that agree in it share a marker, and a root is real only if all its unknowns are.`;
  return page(
    options.title ?? 'Roots',
    paragraph(roots.message, roots.ok ? 'success' : 'failure'),
    warningsOf(roots.warnings),
    figures({
      Status: roots.status,
      Roots: formatCount(solutions.length),
      Real: formatCount(solutions.filter((root) => root.real).length),
      Singular: formatCount(solutions.filter((root) => root.singular).length),
      Paths: formatCount(roots.paths),
      Time: `${formatNumber(roots.cost.ms, 3)} ms`,
    }),
    found && names.length > 1 ? paragraph(shown) : '',
    found ? chartGrid(plans) : '',
    section('Paths', accountTable(roots), paragraph(`Start system: ${roots.start}. Seed: ${roots.seed}.`)),
    section('Lost paths', failuresTable(roots.failures)),
    section('Roots', rootsTable(solutions, names)),
    aboutSection(options),
  );
}

/**
 * The charts of {@link rootsReport}, each as a standalone SVG.
 * @example
 * const [{ svg }] = rootsCharts(solveAll(F), { plot: 'y', width: 480 });
 */
export function rootsCharts(roots: AllRootsResult, options: ChartOptions = {}): Chart[] {
  checkChartOptions('rootsCharts', options);
  return standaloneCharts(planRoots(roots, readNames(roots, options), options), options);
}

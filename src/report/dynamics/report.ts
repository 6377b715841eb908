import { wrongArgument } from '../../core/arguments.js';
import type { CurveResult } from '../../dynamics/curves/types.js';
import type { CycleResult } from '../../dynamics/cycles/types.js';
import type { Diagram } from '../../tracker/branches/diagram-types.js';
import type { ChartPlan } from '../draw/chart.js';
import {
  type ChartOptions,
  checkChartOptions,
  checkReportOptions,
  checkVector,
  namesOf,
  parameterOf,
  type ReportOptions,
  readPlot,
} from '../options.js';
import { aboutSection } from '../page/about.js';
import { figures, formatCount, formatNumber, paragraph, section, warningsOf } from '../page/html.js';
import { type Chart, chartGrid, page, standaloneCharts } from '../page/page.js';
import { type Picture, pathChart } from '../path/charts.js';
import { pictureOf } from '../path/picture.js';
import { branchesTable, pointsTable } from '../path/tables.js';
import { curveChart } from './curve-charts.js';
import { orbitCharts, periodChart, withEnvelope } from './cycle-charts.js';
import { curvePointsTable, curvesTable, cycleBranchesTable, cyclePointsTable } from './tables.js';

/** A diagram with its `cycles` or `curves`; one branch of cycles; or one or more curves in the same two parameters. */
export type DynamicsResult =
  | (Diagram & { readonly cycles?: readonly CycleResult[]; readonly curves?: readonly CurveResult[] })
  | CycleResult
  | CurveResult
  | readonly CurveResult[];

/** All that a result holds. */
interface Contents {
  /** What speaks for the whole: its status, warnings and cost. */
  readonly wholes: readonly Pick<Diagram, 'ok' | 'message' | 'warnings' | 'cost'>[];
  readonly diagram?: Diagram;
  readonly cycles?: readonly CycleResult[];
  readonly curves?: readonly CurveResult[];
  readonly picture: Picture;
  /** The unknowns to draw. */
  readonly drawn: readonly number[];
}

function partsOf(result: DynamicsResult): Omit<Contents, 'picture' | 'drawn'> {
  const wholes: readonly Exclude<DynamicsResult, readonly unknown[]>[] = Array.isArray(result) ? result : [result];
  const [first] = wholes;
  if (wholes.every((each) => Array.isArray(each?.points))) {
    if (wholes.every((each) => 'ends' in each)) return { wholes, curves: wholes };
    if (wholes.length === 1 && 'branches' in first)
      return { wholes, diagram: first, cycles: first.cycles, curves: first.curves };
    if (wholes.length === 1 && 'period' in first) return { wholes, cycles: [first] };
  }
  throw wrongArgument('result', 'the result of cycleDiagram, cycles or bifurcationCurve, or a list of curves', result);
}

function contentsOf(result: DynamicsResult, options: ReportOptions): Contents {
  const parts = partsOf(result);
  const { diagram, cycles = [], curves = [] } = parts;
  if (curves.some(({ parameters }) => String([...parameters].sort()) !== String([...curves[0].parameters].sort()))) {
    throw new TypeError('The curves of one report must be in the same two parameters.');
  }
  const vectors = [
    ...cycles.flatMap(({ path, points }) => [...path, ...points].map(({ max }) => max)),
    ...curves.flatMap(({ ends }) => ends.map(({ x }) => x)),
  ];
  const given = options.variables ?? options.problem?.variables;
  const variables = namesOf(given, vectors[0]?.length ?? given?.length ?? 1);
  for (const vector of vectors) checkVector('Each state of the result', vector, variables.length);
  const picture = diagram
    ? pictureOf(diagram, options)
    : { curves: [], points: [], places: {}, variables, parameter: parameterOf(options) };
  const names = picture.variables;
  // An odd number of charts gives the first a row to itself.
  const usual = names.length > 1 && !(parts.cycles && parts.curves) ? [0, 1] : [0];
  return { ...parts, picture, drawn: options.plot === undefined ? usual : readPlot<never>(options.plot, names, []) };
}

function plansOf({ diagram, cycles, curves, picture, drawn }: Contents): ChartPlan[] {
  const diagrams = diagram || cycles ? drawn.map((j) => withEnvelope(pathChart(picture, j), cycles ?? [], j)) : [];
  const periods = cycles?.length ? [periodChart(cycles, picture.parameter)] : [];
  // The command's JSON leaves the shapes of the steps out.
  const shaped = cycles?.filter(({ path }) => path[0]?.series) ?? [];
  const orbits = shaped.length > 0 ? orbitCharts(shaped, picture.variables, drawn[0], drawn[1]) : [];
  return [...(curves ? [curveChart(curves)] : []), ...diagrams, ...periods, ...orbits];
}

function headline({ wholes, diagram, cycles, curves }: Contents): string {
  const points = [diagram ?? [], cycles ?? [], curves ?? []].flat().reduce((sum, { points }) => sum + points.length, 0);
  return figures({
    ...(diagram && { 'Branches of equilibria': formatCount(diagram.branches.length) }),
    ...(cycles && { 'Branches of cycles': formatCount(cycles.length) }),
    ...(curves && { Curves: formatCount(curves.length) }),
    'Special points': formatCount(points),
    Time: `${formatNumber(
      wholes.reduce((sum, { cost }) => sum + cost.ms, 0),
      3,
    )} ms`,
  });
}

/**
 * Periodic orbits or two-parameter curves as one self-contained HTML page. Of cycles it draws the classical diagram,
 * the period and some orbits; of curves, the plane of their parameters.
 * @example
 * writeFileSync('diagram.html', dynamicsReport(cycleDiagram(H, x0, { from: 0, bounds: [0, 200] }), { problem: H }));
 */
export function dynamicsReport(result: DynamicsResult, options: ReportOptions = {}): string {
  checkReportOptions('dynamicsReport', options);
  const contents = contentsOf(result, options);
  const { wholes, diagram, cycles = [], curves = [], picture } = contents;
  const { variables, parameter } = picture;
  const j = contents.drawn[0] ?? 0;
  return page(
    options.title ?? (diagram ? 'Bifurcation diagram' : contents.cycles ? 'Periodic orbits' : 'Bifurcation curves'),
    ...wholes.map(({ ok, message }) => paragraph(message, ok ? 'success' : 'failure')),
    warningsOf(wholes.flatMap(({ warnings }) => warnings)),
    headline(contents),
    chartGrid(plansOf(contents)),
    section('Special points in two parameters', curvePointsTable(curves, variables)),
    section('Special points of equilibria', pointsTable(picture.points, picture)),
    section('Special points of cycles', cyclePointsTable(cycles, parameter, variables[j], j)),
    section('Curves', curvesTable(curves)),
    section('Branches of equilibria', branchesTable(diagram?.branches ?? [], parameter)),
    section('Branches of cycles', cycleBranchesTable(cycles, parameter)),
    aboutSection(options),
  );
}

/**
 * The charts of {@link dynamicsReport}, each as a standalone SVG.
 * @example
 * const [{ svg }] = dynamicsCharts([foldCurve, hopfCurve]);
 */
export function dynamicsCharts(result: DynamicsResult, options: ChartOptions = {}): Chart[] {
  checkChartOptions('dynamicsCharts', options);
  return standaloneCharts(plansOf(contentsOf(result, options)), options);
}

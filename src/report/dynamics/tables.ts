import type { CurveEnd, CurvePoint, CurveResult } from '../../dynamics/curves/types.js';
import type { CyclePoint, CycleResult } from '../../dynamics/cycles/types.js';
import { FEW_UNKNOWNS } from '../options.js';
import { type Column, formatCount, formatNumber, table } from '../page/html.js';
import { CURVE_POINT_NAMES, withoutCurveNoise } from './curve-charts.js';
import { CYCLE_POINT_NAMES } from './cycle-charts.js';

const DIGITS: number = 8;

function named(kind: string, name: string | undefined): string {
  return name === undefined ? kind : `${kind}: ${name}`;
}

export function cyclePointsTable(
  branches: readonly CycleResult[],
  parameter: string,
  unknown: string,
  j: number,
): string {
  const columns: Column<CyclePoint & { branch: number }>[] = [
    { head: 'Kind', words: true, cell: ({ kind, name }) => named(CYCLE_POINT_NAMES[kind], name) },
    { head: 'Branch', cell: ({ branch }) => String(branch) },
    { head: parameter, cell: ({ t }) => formatNumber(t, DIGITS) },
    { head: 'Period', cell: ({ period }) => formatNumber(period, DIGITS) },
    { head: `Least ${unknown}`, cell: ({ min }) => formatNumber(min[j]) },
    { head: `Largest ${unknown}`, cell: ({ max }) => formatNumber(max[j]) },
  ];
  const rows = branches.flatMap(({ points }, branch) => points.map((point) => ({ ...point, branch })));
  return table('Special points of cycles', columns, rows);
}

export function cycleBranchesTable(
  branches: readonly (CycleResult & { origin?: string })[],
  parameter: string,
): string {
  const at = (t: number | undefined): string =>
    t === undefined ? '' : ` at ${parameter}\u00a0=\u00a0${formatNumber(t)}`;
  const columns: Column<(typeof branches)[number]>[] = [
    { head: 'Branch', words: true, cell: (_, index) => String(index) },
    {
      head: 'Starts',
      words: true,
      cell: ({ criticality, origin = 'orbit', path }) =>
        (criticality ? `${criticality} Hopf point` : origin) + at(path[0]?.t),
    },
    {
      head: 'Ends',
      words: true,
      cell: ({ ending, status, t }) => (ending === 'hopf' ? 'Hopf point' : (ending ?? status)) + at(t),
    },
    { head: 'Steps', cell: ({ steps }) => formatCount(steps) },
  ];
  return table('Branches of cycles', columns, branches);
}

export function curvePointsTable(curves: readonly CurveResult[], variables: readonly string[]): string {
  type Row = CurvePoint & { readonly curve: number };
  const columns: Column<Row>[] = [
    { head: 'Kind', words: true, cell: ({ kind, name }) => named(CURVE_POINT_NAMES[kind], name) },
    { head: 'Curve', cell: ({ curve }) => String(curve) },
    ...(curves[0]?.parameters ?? []).map(
      (head): Column<Row> => ({ head, cell: ({ parameters }) => formatNumber(parameters[head], DIGITS) }),
    ),
    ...variables.slice(0, FEW_UNKNOWNS).map((head, j): Column<Row> => ({ head, cell: ({ x }) => formatNumber(x[j]) })),
  ];
  const rows = curves.flatMap((each, curve) =>
    each.points.map((point) => ({ ...withoutCurveNoise(point, each), curve })),
  );
  return table('Special points in two parameters', columns, rows);
}

export function curvesTable(curves: readonly CurveResult[]): string {
  function endText(end: CurveEnd, curve: CurveResult): string {
    const { parameters } = withoutCurveNoise(end, curve);
    const place = curve.parameters.map((name) => `${name}\u00a0=\u00a0${formatNumber(parameters[name])}`);
    return `${end.ending === 'bogdanov-takens' ? CURVE_POINT_NAMES[end.ending] : (end.ending ?? end.status)} at ${place.join(', ')}`;
  }
  const columns: Column<CurveResult>[] = [
    { head: 'Curve', words: true, cell: ({ kind }, index) => `${index}: ${kind === 'fold' ? 'folds' : 'Hopf points'}` },
    { head: 'From', words: true, cell: (curve) => endText(curve.ends[0], curve) },
    { head: 'To', words: true, cell: (curve) => endText(curve.ends[1], curve) },
    { head: 'Steps', cell: ({ steps }) => formatCount(steps) },
  ];
  return table('Curves', columns, curves);
}

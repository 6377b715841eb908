import type { CurveEnd, CurvePoint, CurveResult, CurveSample } from '../../dynamics/curves/types.js';
import type { CyclePoint, Orbit } from '../../dynamics/cycles/types.js';
import type { CycleBranch } from '../../dynamics/diagram/types.js';
import { withoutCurveNoise } from '../../report/dynamics/curve-charts.js';
import type { Homotopy } from '../../systems/system.js';
import type { Diagram } from '../../tracker/branches/diagram-types.js';
import type { Flags } from '../shared/request.js';
import type { Cell } from './answer.js';
import { diagramTables } from './diagram.js';
import type { NoiseFilter } from './noise.js';
import { type Column, pointTable, summary, unknownColumns } from './tables.js';

/** A diagram, with what `--cycles` and `--curves` add to it. */
export interface Dynamics extends Diagram {
  readonly cycles?: readonly CycleBranch[];
  readonly curves?: readonly CurveResult[];
}

/** A result or an event without the time series of its steps, which would be nearly all of its size. */
export function withoutShapes(item: object): object {
  const bare = (orbit: object): object => ({ ...orbit, times: undefined, series: undefined });
  const thinned = (branch: CycleBranch): object => ({ ...branch, path: branch.path.map(bare) });
  const { type, cycles } = item as { type?: string; cycles?: CycleBranch | CycleBranch[] };
  if (cycles) return { ...item, cycles: Array.isArray(cycles) ? cycles.map(thinned) : thinned(cycles) };
  return type === 'start' || type === 'step' ? bare(item) : item;
}

function cycleTables(
  branches: readonly CycleBranch[],
  H: Homotopy,
  steps: boolean,
  digits: number,
): (string | undefined)[] {
  type Row = Orbit & Partial<CyclePoint> & { readonly index: number };
  const [first] = H.variables;
  const columns: Column<Row>[] = [
    ['point', ({ kind }) => kind],
    ['cycles', ({ index }) => String(index)],
    [H.parameter, ({ t }) => t],
    ['period', ({ period }) => period],
    [`min ${first}`, ({ min }) => min[0]],
    [`max ${first}`, ({ max }) => max[0]],
    ['unstable', ({ kind, unstable }) => (kind ? undefined : String(unstable))],
  ];
  const table = (pick: (branch: CycleBranch) => readonly Orbit[]): string | undefined =>
    pointTable(
      branches.flatMap((branch) => pick(branch).map((orbit) => ({ ...orbit, index: branch.index }))),
      columns,
      digits,
      1,
    );
  const ends: Column<CycleBranch>[] = [
    ['cycles', ({ index }) => String(index)],
    ['start', ({ origin, criticality }) => [criticality, origin].filter(Boolean).join(' ')],
    [`from ${H.parameter}`, ({ path }) => path[0]?.t],
    [`to ${H.parameter}`, ({ t }) => t],
    ['last period', ({ period }) => period],
    ['ends by', ({ ending, status }) => ending ?? status],
  ];
  return [
    steps ? table(({ path }) => path) : undefined,
    table(({ samples }) => samples),
    pointTable(branches, ends, digits, 2),
    table(({ points }) => points),
  ];
}

function curveTables(
  curves: readonly CurveResult[],
  H: Homotopy,
  steps: boolean,
  digits: number,
): (string | undefined)[] {
  type Row = CurveSample & Partial<CurvePoint & CurveEnd> & { readonly curve: string };
  const columns: Column<Row>[] = [
    ['point', ({ kind }) => kind],
    ['curve', ({ curve }) => curve],
    ...(curves[0]?.parameters ?? []).map((name): Column<Row> => [name, ({ parameters }) => parameters[name]]),
    ...unknownColumns(H.variables),
    ['frequency', ({ frequency, otherFrequency }) => frequency ?? otherFrequency],
    ['ends by', ({ ending, status }) => ending ?? status],
  ];
  const table = (pick: (curve: CurveResult) => readonly CurveSample[]): string | undefined => {
    const rows = curves.flatMap((curve, index) =>
      pick(curve).map((point) => ({ ...withoutCurveNoise(point, curve), curve: `${index} (${curve.kind})` })),
    );
    return pointTable(rows, columns, digits, 1);
  };
  return [steps ? table(({ path }) => path) : undefined, table(({ ends }) => ends), table(({ points }) => points)];
}

export function dynamicsTables(
  result: Dynamics,
  H: Homotopy,
  noise: NoiseFilter,
  { steps = false }: Flags,
  digits: number,
): (string | false | undefined)[] {
  return [
    ...diagramTables(result, H, noise, steps, digits),
    ...cycleTables(result.cycles ?? [], H, steps, digits),
    ...curveTables(result.curves ?? [], H, steps, digits),
    summary(result),
  ];
}

/** One table for all: a row has the cells that suit its family, and the rest are empty. */
export function* dynamicsRows(result: Dynamics, H: Homotopy, { steps, at }: Flags): Generator<Cell[]> {
  type Item = Partial<Omit<Orbit, 't'> & Omit<CurveSample, 'values'> & { t: number; kind: string }>;
  const { variables, parameter } = H;
  const { branches, cycles, curves } = result;
  const second = curves?.[0]?.parameters[1];
  const names = [parameter, ...(second ? [second] : []), ...variables];
  const own = (column: string): string => (names.includes(column) ? `(${column})` : column);
  const extremes = cycles ? ['period', ...variables.flatMap((name) => [`min ${name}`, `max ${name}`])] : [];
  yield [
    ...['family', 'branch', 'type'].map(own),
    ...names,
    ...['unstable', 'frequency', ...extremes, ...(curves ? ['lyapunov'] : [])].map(own),
  ];
  function* rows(family: string, index: number, lists: Readonly<Record<string, readonly Item[]>>): Generator<Cell[]> {
    for (const [type, items] of Object.entries(lists)) {
      for (const { kind = type, t, parameters, x, unstable, frequency, period, min, max, lyapunov } of items) {
        const place = [parameters?.[parameter] ?? t, ...(second ? [(parameters ?? H.parameters)[second]] : [])];
        const extent = cycles ? [period, ...variables.flatMap((_, j) => [min?.[j], max?.[j]])] : [];
        yield [
          family,
          index,
          kind,
          ...place,
          ...variables.map((_, j) => x?.[j]),
          unstable,
          frequency,
          ...extent,
          ...(curves ? [lyapunov] : []),
        ];
      }
    }
  }
  const listed = <Step>(path: readonly Step[]): readonly Step[] => (steps || at === undefined ? path : []);
  for (const { index, path, halves } of branches) {
    const [sample, point] = [halves.flatMap(({ samples = [] }) => samples), halves.flatMap(({ points }) => points)];
    yield* rows('equilibria', index, { step: listed(path), sample, point });
  }
  for (const { index, path, samples, points } of cycles ?? [])
    yield* rows('cycles', index, { step: listed(path), sample: samples, point: points });
  for (const [index, { kind, path, points }] of curves?.entries() ?? [])
    yield* rows(`${kind} curve`, index, { step: path, point: points });
}

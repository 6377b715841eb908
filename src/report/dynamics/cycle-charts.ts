import type { CyclePoint, CycleResult, Orbit } from '../../dynamics/cycles/types.js';
import type { ChartPlan, Look, Point, Series } from '../draw/chart.js';
import { BLUE, GREEN, VERMILION } from '../draw/palette.js';
import { formatNumber } from '../page/html.js';

/** What is drawn of a branch of cycles, which need not be finished. */
export type DrawnCycles = Pick<CycleResult, 'path' | 'points'> & { readonly origin?: string };

export const CYCLE_POINT_NAMES: Readonly<Record<CyclePoint['kind'], string>> = {
  fold: 'fold of cycles',
  'period-doubling': 'period doubling',
  torus: 'torus point',
  branch: 'branch point of cycles',
  crossing: 'crossing of cycles',
};

const POINT_LOOKS: Readonly<Record<CyclePoint['kind'], Look>> = {
  fold: { colour: VERMILION, shape: 'circle', hollow: true, radius: 4.5 },
  'period-doubling': { colour: VERMILION, shape: 'triangle', radius: 4.5 },
  torus: { colour: VERMILION, shape: 'star', radius: 5 },
  branch: { colour: VERMILION, shape: 'square', hollow: true, radius: 4.5 },
  crossing: { colour: VERMILION, shape: 'plus', radius: 4.5 },
};

/** Green and blue, as users of XPPAUT know them. */
const LINES: readonly (Series & { readonly stable: boolean })[] = [
  { stable: true, name: 'stable cycles', look: { colour: GREEN } },
  { stable: false, name: 'unstable cycles', look: { colour: BLUE, dash: '4 3' } },
];

/** About so many orbits are drawn in all, and at least the second of each branch. */
const DRAWN_ORBITS: number = 8;
const LEAST_ORBITS: number = 2;
/** Periods that span more than this factor get a logarithmic axis. */
const WIDE_SPAN: number = 20;

/** A Hopf point is an orbit of no width. Like a special point, it has no stability of its own. */
function isNeutral(orbit: Orbit): boolean {
  return 'kind' in orbit || orbit.max.every((value, j) => value === orbit.min[j]);
}

/** The distance between two orbits of a branch, in coordinates in each of which the branch spans 1. */
function metricOf(path: readonly Orbit[]): (a: Orbit, b: Orbit) => number {
  const coordinates = ({ t, period, max, min }: Orbit): number[] => [t, Math.log(period), ...max, ...min];
  const places = path.map(coordinates);
  const weights = places[0].map((_, k) => {
    const [low, high] = places.reduce(([a, b], at) => [Math.min(a, at[k]), Math.max(b, at[k])], [Infinity, -Infinity]);
    return high - low > 1e-7 * Math.max(-low, high) ? 1 / (high - low) : 0;
  });
  return (a, b) => {
    const other = coordinates(b);
    return Math.hypot(...coordinates(a).map((value, k) => weights[k] * (value - other[k])));
  };
}

/** The branch as stretches of one stability, with each special point put in where it makes the least detour. */
function stretchesOf({ path, points }: DrawnCycles): { stable: boolean; orbits: Orbit[] }[] {
  if (path.length < 2) return [];
  const distance = metricOf(path);
  const orbits = [...path];
  for (const point of points) {
    const detours = orbits
      .slice(1)
      .map((to, k) => distance(orbits[k], point) + distance(point, to) - distance(orbits[k], to));
    orbits.splice(detours.reduce((best, detour, k) => (detour < detours[best] ? k : best), 0) + 1, 0, point);
  }
  const stretches: { stable: boolean; orbits: Orbit[] }[] = [];
  for (const [k, to] of orbits.slice(1).entries()) {
    const judge = [to, orbits[k]].find((orbit) => !isNeutral(orbit));
    // Between two special points there may be no step, and then nothing says that the orbits attract.
    const stable = judge?.unstable === 0;
    if (stretches.at(-1)?.stable === stable) stretches.at(-1)?.orbits.push(to);
    else stretches.push({ stable, orbits: [orbits[k], to] });
  }
  return stretches;
}

/** Lines by stability, and markers by kind, for each of these quantities of an orbit. */
function branchSeries(
  branches: readonly DrawnCycles[],
  quantities: readonly ((orbit: Orbit) => number)[],
  parameter: string,
): Series[] {
  const stretches = branches.flatMap(stretchesOf);
  const lines = LINES.map(({ stable, ...series }) => ({
    ...series,
    lines: stretches
      .filter((stretch) => stretch.stable === stable)
      .flatMap(({ orbits }) => quantities.map((of) => orbits.map((orbit) => ({ x: orbit.t, y: of(orbit) })))),
  }));
  const markers = Object.entries(CYCLE_POINT_NAMES).map(([kind, name]) => ({
    name,
    look: POINT_LOOKS[kind as CyclePoint['kind']],
    markers: branches
      .flatMap(({ points }) => points.filter((point) => point.kind === kind))
      .flatMap((point) => {
        const tip = `${point.name ?? name}: ${parameter} = ${formatNumber(point.t)}, period ${formatNumber(point.period)}`;
        return quantities.map((of): Point => ({ x: point.t, y: of(point), tip }));
      }),
  }));
  return [
    ...lines.filter((series) => series.lines.length > 0),
    ...markers.filter((series) => series.markers.length > 0),
  ];
}

/** The classical diagram: a chart of unknown j at the equilibria, with its largest and least value on each orbit. */
export function withEnvelope(plan: ChartPlan, branches: readonly DrawnCycles[], j: number): ChartPlan {
  const cycles = branchSeries(branches, [({ max }) => max[j], ({ min }) => min[j]], plan.x.label);
  const all = [...plan.series, ...cycles];
  const heights = cycles.flatMap(({ lines = [] }) => lines.flat().map(({ y }) => y));
  const range =
    plan.y.range && heights.reduce(([low, high], y) => [Math.min(low, y), Math.max(high, y)] as const, plan.y.range);
  const series = [...all.filter(({ lines }) => lines?.length), ...all.filter(({ markers }) => markers?.length)];
  return { ...plan, y: { ...plan.y, range }, series };
}

export function periodChart(branches: readonly DrawnCycles[], parameter: string): ChartPlan {
  const periods = branches.flatMap(({ path }) => path.map(({ period }) => period)).sort((a, b) => a - b);
  return {
    id: 'period',
    title: `Period against ${parameter}`,
    x: { label: parameter },
    y: { label: 'period', kind: periods[periods.length - 1] > WIDE_SPAN * periods[0] ? 'log' : 'linear' },
    series: branchSeries(branches, [({ period }) => period], parameter),
    empty: 'There is no periodic orbit to draw.',
  };
}

/** Orbits that are evenly spread along a branch. */
function chosenOrbits({ path }: DrawnCycles, count: number): Orbit[] {
  const orbits = path.filter((orbit) => !isNeutral(orbit));
  if (orbits.length <= count) return orbits;
  const distance = metricOf(orbits);
  let length = 0;
  const along = orbits.map((orbit, k) => (length += k && distance(orbits[k - 1], orbit)));
  const places = Array.from({ length: count }, (_, k) => along.findIndex((s) => s >= ((k + 0.5) / count) * length));
  return [...new Set(places)].map((k) => orbits[k]);
}

/** One period of unknown j, from its highest point on, so that orbits can be compared. */
function waveOf({ times, series, period }: Orbit, j: number): Point[] {
  const values = series[j];
  const peak = values.reduce((best, value, k) => (value > values[best] ? k : best), 0);
  const last = times.length - 1;
  return Array.from({ length: last + 1 }, (_, step) => {
    const [k, laps] = peak + step > last ? [peak + step - last, 1] : [peak + step, 0];
    return { x: (times[k] - times[peak]) / period + laps, y: values[k] };
  });
}

/** Some of the orbits: in the plane of unknowns j and k, and as unknown j over one period. */
export function orbitCharts(
  branches: readonly DrawnCycles[],
  variables: readonly string[],
  j: number = 0,
  k: number = j ? 0 : 1,
): ChartPlan[] {
  // A doubled orbit lies close beside its parent, and would only blur it.
  const single = branches.filter(({ origin }) => origin !== 'period-doubling');
  const count = Math.max(LEAST_ORBITS, Math.round(DRAWN_ORBITS / single.length));
  const orbits = single.flatMap((branch) => chosenOrbits(branch, count));
  const seriesOf = (lineOf: (orbit: Orbit) => Point[]): Series[] =>
    LINES.map(({ stable, ...series }) => ({
      ...series,
      lines: orbits.filter(({ unstable }) => (unstable === 0) === stable).map(lineOf),
    })).filter(({ lines }) => lines.length > 0);
  const shared = { empty: 'There is no periodic orbit to draw.', remark: 'Orbits at even spaces along each branch.' };
  return [
    {
      id: 'orbits',
      title: `Orbits: ${variables[k]} against ${variables[j]}`,
      x: { label: variables[j] },
      y: { label: variables[k] },
      series: seriesOf(({ series }) => Array.from(series[j], (x, i) => ({ x, y: series[k][i] }))),
      ...shared,
    },
    {
      id: 'waves',
      title: `${variables[j]} over one period`,
      x: { label: 'time from the peak, in periods' },
      y: { label: variables[j] },
      series: seriesOf((orbit) => waveOf(orbit, j)),
      ...shared,
    },
  ];
}

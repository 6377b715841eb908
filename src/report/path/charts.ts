import { dot, norm } from '../../linalg/vector.js';
import type { PathSample, SpecialPoint } from '../../tracker/events.js';
import type { ChartPlan, Look, Point, Series } from '../draw/chart.js';
import { GREY, INK, VIOLET } from '../draw/palette.js';
import { formatNumber } from '../page/html.js';
import { type Curve, type Stability, splitByStability, throughPoints } from './curve.js';
import { withoutRunaway } from './runaway.js';
import { type Projection, smoothed } from './smooth.js';

/** A path or a diagram, as it is drawn. */
export interface Picture {
  readonly curves: readonly Curve[];
  readonly points: readonly SpecialPoint[];
  /** Other places to mark, by what the legend calls them. */
  readonly places: Readonly<Partial<Record<keyof typeof PLACE_LOOKS, readonly PathSample[]>>>;
  /** Where a diagram's first branch was begun, which is kept in view as a path's start is. */
  readonly origin?: PathSample;
  readonly variables: readonly string[];
  readonly parameter: string;
}

/** An unknown by its index, or the Euclidean norm of all. */
export type Quantity = number | 'norm';

export const POINT_NAMES: Readonly<Record<SpecialPoint['kind'], string>> = {
  fold: 'fold',
  branch: 'branch point',
  hopf: 'Hopf point',
  crossing: 'crossing',
};

const POINT_LOOKS: Readonly<Record<SpecialPoint['kind'], Look>> = {
  fold: { colour: VIOLET, shape: 'circle', radius: 5 },
  branch: { colour: VIOLET, shape: 'square', radius: 5.5 },
  hopf: { colour: VIOLET, shape: 'diamond2', radius: 6.5 },
  crossing: { colour: VIOLET, shape: 'triangle', radius: 5 },
};

const PLACE_LOOKS: Readonly<Record<'sample' | 'start' | 'end' | 'last good point', Look>> = {
  sample: { colour: GREY, shape: 'plus', radius: 4 },
  start: { colour: INK, shape: 'circle', hollow: true, radius: 4.5 },
  end: { colour: INK, shape: 'square', hollow: true, radius: 4.5 },
  'last good point': { colour: INK, shape: 'times', radius: 6 },
};

const STABILITY_LINES: readonly (Series & { readonly stability: Stability })[] = [
  { stability: 'stable', name: 'stable', look: { colour: INK } },
  { stability: 'unstable', name: 'unstable', look: { colour: GREY, dash: '6 4' } },
  { stability: 'unknown', name: 'stability not known', look: { colour: GREY, dash: '1 3' } },
];

/** More unknowns than this have less than a pixel each in a profile. */
const CROWDED: number = 500;

function curveSeries(curves: readonly Curve[], projection: Projection): Series[] {
  const pieces = curves.flatMap((curve) => {
    const samples = throughPoints(curve);
    return splitByStability(samples, smoothed(samples, projection));
  });
  const linesOf = (kind: Stability): Point[][] =>
    pieces.filter(({ stability }) => stability === kind).map(({ line }) => line);
  if (pieces.every(({ stability }) => stability === 'unknown')) {
    return [{ look: { colour: INK, shape: 'circle' }, lines: linesOf('unknown') }];
  }
  return STABILITY_LINES.map((series) => ({ ...series, lines: linesOf(series.stability) })).filter(
    ({ lines }) => lines.length > 0,
  );
}

function projectionOf(quantity: Quantity): Projection {
  if (quantity !== 'norm') return { of: (x) => x[quantity], rate: (_, dx) => dx[quantity] };
  return { of: norm, rate: (x, dx) => dot(x, dx) / norm(x) };
}

/** One quantity against the parameter, in path order, with stability and special points. */
export function pathChart(picture: Picture, quantity: Quantity): ChartPlan {
  const { curves, points, places, variables, parameter } = picture;
  const name = quantity === 'norm' ? '‖x‖' : variables[quantity];
  const projection = projectionOf(quantity);
  const place = ({ t, x }: PathSample): Point => ({ x: t, y: projection.of(x) });
  const marker = (sample: PathSample, what: string): Point => {
    const { x, y } = place(sample);
    return { x, y, tip: `${what}: ${parameter} = ${formatNumber(x)}, ${name} = ${formatNumber(y)}` };
  };
  const special = Object.entries(POINT_NAMES).map(([kind, kindName]) => ({
    name: kindName,
    look: POINT_LOOKS[kind as SpecialPoint['kind']],
    markers: points
      .filter((point) => point.kind === kind)
      .map((point) => {
        const what = point.name ?? kindName.replace(' point', '');
        return { ...marker(point, what), label: `${what} at ${formatNumber(point.t, 4)}` };
      }),
  }));
  const others = Object.entries(PLACE_LOOKS).map(([what, look]) => ({
    name: what,
    look,
    markers: places[what as keyof typeof PLACE_LOOKS]?.map((sample) => marker(sample, what)) ?? [],
  }));
  const plan = {
    id: quantity === 'norm' ? 'path-norm' : `path-${quantity}`,
    title: `${quantity === 'norm' ? 'Norm of the solution' : name} against ${parameter}`,
    x: { label: parameter },
    y: { label: name },
    series: [
      ...curveSeries(curves, projection),
      ...[...special, ...others].filter(({ markers }) => markers.length > 0),
    ],
    empty: 'There is no point to draw.',
  };
  const origin = picture.origin ?? places.start?.[0];
  return origin ? withoutRunaway(plan, [origin, ...points].map(place), places['last good point'] !== undefined) : plan;
}

/** Every unknown at one point, by its number: the shape of a discretized solution. */
export function profileChart({ t, x }: PathSample, parameter: string): ChartPlan {
  return {
    id: 'profile',
    title: `All unknowns at ${parameter} = ${formatNumber(t, 4)}`,
    x: { label: 'number of the unknown', whole: true },
    y: { label: 'value' },
    series: [
      {
        look: { colour: INK, shape: 'circle', fine: x.length > CROWDED },
        lines: [Array.from(x, (y, j) => ({ x: j + 1, y }))],
      },
    ],
    empty: 'No unknown is finite.',
  };
}

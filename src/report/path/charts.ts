import { norm } from '../../linalg/vector.js';
import type { PathSample, SpecialPoint } from '../../tracker/events.js';
import type { ChartPlan, Look, Point, Series } from '../draw/chart.js';
import { BLUE, GREEN, GREY, INK, ORANGE, PURPLE, VERMILION } from '../draw/palette.js';
import { formatNumber } from '../page/html.js';
import { type Curve, type Stability, splitByStability, throughPoints } from './curve.js';

/** A path or a diagram, as it is drawn. */
export interface Picture {
  readonly curves: readonly Curve[];
  readonly points: readonly SpecialPoint[];
  /** Other places to mark, by what the legend calls them. */
  readonly places: Readonly<Partial<Record<keyof typeof PLACE_LOOKS, readonly PathSample[]>>>;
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
  fold: { colour: INK, shape: 'circle', radius: 5 },
  branch: { colour: PURPLE, shape: 'square', radius: 5.5 },
  hopf: { colour: GREEN, shape: 'diamond2', radius: 6.5 },
  crossing: { colour: ORANGE, shape: 'triangle', radius: 5 },
};

const PLACE_LOOKS: Readonly<Record<'sample' | 'start' | 'end' | 'last good point', Look>> = {
  sample: { colour: GREY, shape: 'plus', radius: 4 },
  start: { colour: INK, shape: 'circle', hollow: true, radius: 4.5 },
  end: { colour: INK, shape: 'square', hollow: true, radius: 4.5 },
  'last good point': { colour: INK, shape: 'times', radius: 6 },
};

const STABILITY_LINES: readonly (Series & { readonly stability: Stability })[] = [
  { stability: 'stable', name: 'stable', look: { colour: BLUE } },
  { stability: 'unstable', name: 'unstable', look: { colour: VERMILION, dash: '6 4' } },
  { stability: 'unknown', name: 'stability not known', look: { colour: GREY, dash: '2 3' } },
];

/** More unknowns than this have less than a pixel each in a profile. */
const CROWDED: number = 500;

function curveSeries(curves: readonly Curve[], place: (sample: PathSample) => Point): Series[] {
  const pieces = curves.flatMap((curve) => splitByStability(throughPoints(curve), place));
  const linesOf = (kind: Stability): Point[][] =>
    pieces.filter(({ stability }) => stability === kind).map(({ line }) => line);
  if (pieces.every(({ stability }) => stability === 'unknown')) {
    return [{ look: { colour: BLUE, shape: 'circle' }, lines: linesOf('unknown') }];
  }
  return STABILITY_LINES.map((series) => ({ ...series, lines: linesOf(series.stability) })).filter(
    ({ lines }) => lines.length > 0,
  );
}

/** One quantity against the parameter, in path order, with stability and special points. */
export function pathChart(picture: Picture, quantity: Quantity): ChartPlan {
  const { curves, points, places, variables, parameter } = picture;
  const name = quantity === 'norm' ? '‖x‖' : variables[quantity];
  const place = ({ t, x }: PathSample): Point => ({ x: t, y: quantity === 'norm' ? norm(x) : x[quantity] });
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
        return { ...marker(point, what), label: `${what} at ${shortPlace(point.t, curves)}` };
      }),
  }));
  const others = Object.entries(PLACE_LOOKS).map(([what, look]) => ({
    name: what,
    look,
    markers: places[what as keyof typeof PLACE_LOOKS]?.map((sample) => marker(sample, what)) ?? [],
  }));
  return {
    id: quantity === 'norm' ? 'path-norm' : `path-${quantity}`,
    title: `${quantity === 'norm' ? 'Norm of the solution' : name} against ${parameter}`,
    x: { label: parameter },
    y: { label: name },
    series: [...curveSeries(curves, place), ...[...special, ...others].filter(({ markers }) => markers.length > 0)],
    empty: 'There is no point to draw.',
  };
}

/** A value of the parameter for a label. One that is zero but for the locator's error is written as 0. */
function shortPlace(t: number, curves: readonly Curve[]): string {
  const size = Math.max(Math.abs(curves[0]?.path[0]?.t ?? 0), Math.abs(curves[0]?.path.at(-1)?.t ?? 0));
  return formatNumber(Math.abs(t) < 1e-8 * size ? 0 : t, 4);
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
        look: { colour: BLUE, shape: 'circle', fine: x.length > CROWDED },
        lines: [Array.from(x, (y, j) => ({ x: j + 1, y }))],
      },
    ],
    empty: 'No unknown is finite.',
  };
}

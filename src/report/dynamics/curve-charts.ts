import type { CurvePoint, CurveResult, CurveSample } from '../../dynamics/curves/types.js';
import type { ChartPlan, Look, Point, Series } from '../draw/chart.js';
import { BLUE, GREEN, GREY, INK, VIOLET } from '../draw/palette.js';
import { formatNumber } from '../page/html.js';

/** What is drawn of a curve, which need not be finished. */
export type DrawnCurve = Pick<CurveResult, 'kind' | 'parameters' | 'path' | 'points'>;

export const CURVE_POINT_NAMES: Readonly<Record<CurvePoint['kind'], string>> = {
  cusp: 'cusp',
  'bogdanov-takens': 'Bogdanov–Takens',
  'generalized-hopf': 'generalized Hopf',
  'zero-hopf': 'zero-Hopf',
  'double-hopf': 'double Hopf',
  crossing: 'crossing',
};

const POINT_LOOKS: Readonly<Record<CurvePoint['kind'], Look>> = {
  cusp: { colour: VIOLET, shape: 'triangle', radius: 5 },
  'bogdanov-takens': { colour: VIOLET, shape: 'square', radius: 5 },
  'generalized-hopf': { colour: VIOLET, shape: 'diamond2', radius: 6.5 },
  'zero-hopf': { colour: VIOLET, shape: 'circle', radius: 5 },
  'double-hopf': { colour: VIOLET, shape: 'star', radius: 6 },
  crossing: { colour: VIOLET, shape: 'plus', radius: 5 },
};

type Line = 'fold' | 'supercritical Hopf' | 'subcritical Hopf' | 'Hopf';

/** A Hopf curve has the look of the cycles that are born on it. */
const LINE_LOOKS: Readonly<Record<Line, Look>> = {
  fold: { colour: INK },
  'supercritical Hopf': { colour: GREEN },
  'subcritical Hopf': { colour: BLUE, dash: '4 3' },
  Hopf: { colour: GREY, dash: '9 3 2 3' },
};

/** A value below this share of those beside it on the curve is the error of locating a 0. */
const LOCATING_ERROR: number = 1e-9;

/** A point of a curve for a person to read: with 0 for each value that is only the error of computing one. */
export function withoutCurveNoise<Sample extends CurveSample>(
  point: Sample,
  { path, parameters: names }: DrawnCurve,
): Sample {
  const place = path.findIndex(({ parameters }) => names.every((name) => parameters[name] === point.parameters[name]));
  const beside = place < 0 ? [] : path.slice(Math.max(0, place - 2), place + 3);
  const clean = (of: (sample: CurveSample) => number): number =>
    beside.some((sample) => Math.abs(of(point)) < LOCATING_ERROR * Math.abs(of(sample))) ? 0 : of(point);
  const parameters = Object.fromEntries(names.map((name) => [name, clean((sample) => sample.parameters[name])]));
  return { ...point, parameters, x: point.x.map((_, j) => clean(({ x }) => x[j])) };
}

/** A curve as lines of one look. A special point has no Lyapunov coefficient, so each side reaches up to it. */
function piecesOf({ kind, path }: DrawnCurve): { line: Line; samples: CurveSample[] }[] {
  const pieces: ReturnType<typeof piecesOf> = [];
  for (const [k, to] of path.slice(1).entries()) {
    const lyapunov = to.lyapunov || path[k].lyapunov;
    const unsigned = (to.lyapunov ?? path[k].lyapunov) === undefined ? pieces.at(-1)?.line : undefined;
    const hopf = lyapunov ? (lyapunov < 0 ? 'supercritical Hopf' : 'subcritical Hopf') : (unsigned ?? 'Hopf');
    const line = kind === 'fold' ? kind : hopf;
    if (pieces.at(-1)?.line === line) pieces.at(-1)?.samples.push(to);
    else pieces.push({ line, samples: [path[k], to] });
  }
  return pieces;
}

/** Curves of folds and Hopf points in the plane of their two parameters, with their special points. */
export function curveChart(curves: readonly DrawnCurve[]): ChartPlan {
  const [first, second] = curves[0]?.parameters ?? ['', ''];
  const place = ({ parameters }: CurveSample): Point => ({ x: parameters[first], y: parameters[second] });
  const pieces = curves.flatMap(piecesOf);
  const points = curves.flatMap((curve) => curve.points.map((point) => withoutCurveNoise(point, curve)));
  const lines = Object.entries(LINE_LOOKS).map(([name, look]) => ({
    name,
    look,
    lines: pieces.filter(({ line }) => line === name).map(({ samples }) => samples.map(place)),
  }));
  const markers = Object.entries(CURVE_POINT_NAMES).map(([kind, name]) => ({
    name,
    look: POINT_LOOKS[kind as CurvePoint['kind']],
    markers: points
      .filter((point) => point.kind === kind)
      .map((point) => {
        const { x, y } = place(point);
        return { x, y, tip: `${point.name ?? name}: ${first} = ${formatNumber(x)}, ${second} = ${formatNumber(y)}` };
      }),
  }));
  const series: Series[] = [
    ...lines.filter((each) => each.lines.length > 0),
    ...markers.filter((each) => each.markers.length > 0),
  ];
  const kinds = [...new Set(curves.map(({ kind }) => (kind === 'fold' ? 'Folds' : 'Hopf points')))].sort();
  return {
    id: 'curves',
    title: curves.length > 0 ? `${kinds.join(' and ')} in ${first} and ${second}` : 'Curves in two parameters',
    x: { label: first },
    y: { label: second },
    series,
    empty: 'There is no fold or Hopf point to follow.',
  };
}

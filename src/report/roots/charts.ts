import type { AllRootsResult, ComplexPoint, PolynomialRoot } from '../../polynomial/result.js';
import type { ChartPlan, Look, Point, Series } from '../draw/chart.js';
import { BLUE, GREY, VERMILION } from '../draw/palette.js';
import { formatNumber } from '../page/html.js';

// Real roots are filled and complex ones hollow; regular roots are round and singular ones are diamonds.
const LOOKS: Readonly<Record<string, Look>> = {
  'real, singular': { colour: VERMILION, shape: 'diamond2', radius: 7 },
  real: { colour: BLUE, shape: 'circle', radius: 4 },
  complex: { colour: BLUE, shape: 'circle', hollow: true, radius: 4.5 },
  'complex, singular': { colour: VERMILION, shape: 'diamond2', hollow: true, radius: 6.5 },
};

export function kindOf({ real, singular }: PolynomialRoot): string {
  return (real ? 'real' : 'complex') + (singular ? ', singular' : '');
}

/** One coordinate. A part that is smaller than the point's `error` is noise, and is left out. */
export function formatComplex({ re, im, error = 0 }: ComplexPoint & { readonly error?: number }, j: number): string {
  const [a, b] = [re[j], im[j]].map((part) => (Math.abs(part) <= error ? 0 : part));
  if (b === 0) return formatNumber(a);
  return a === 0 ? `${formatNumber(b)}i` : `${formatNumber(a)} ${b < 0 ? '−' : '+'} ${formatNumber(Math.abs(b))}i`;
}

/** Unknown `j` of every root, in the complex plane. */
export function planeChart({ solutions, curvePoints }: AllRootsResult, j: number, name: string): ChartPlan {
  const place = (point: ComplexPoint): Point => ({
    x: point.re[j],
    y: point.im[j],
    tip: `${name} = ${formatComplex(point, j)}`,
  });
  const series = Object.entries(LOOKS).map(([kind, look]): Series => {
    const markers = solutions
      .filter((root) => kindOf(root) === kind)
      .map((root) => ({ ...place(root), label: root.multiplicity > 1 ? `×${root.multiplicity}` : undefined }));
    return { name: `${kind} (${markers.length})`, look, markers };
  });
  const onCurves: Series = {
    name: `on a curve of solutions (${curvePoints.length})`,
    look: { colour: GREY, shape: 'plus', radius: 4 },
    markers: curvePoints.map(place),
  };
  return {
    id: `roots-${j}`,
    title: `${name} in the complex plane`,
    // With the origin in view, roots that agree in this unknown are one marker, and not magnified rounding.
    x: { label: `Re ${name}`, covers: [0] },
    y: { label: `Im ${name}`, covers: [0] },
    series: [onCurves, ...series].filter(({ markers }) => markers?.length),
    empty: 'No root was found.',
    plane: true,
  };
}

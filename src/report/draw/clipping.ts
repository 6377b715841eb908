import type { Axis, Point } from './chart.js';
import { paddedRange } from './scale.js';

type Range = readonly [number, number];

/** Where a value lies along an axis, in the measure in which a drawn line is straight. */
function along({ kind, range }: Axis, value: number): number {
  return range && kind === 'log' ? Math.log10(Math.max(value, Number.MIN_VALUE)) : value;
}

/** The value that is drawn a share `u` of the way from `a` to `b`. */
function between(axis: Axis, a: number, b: number, u: number): number {
  const place = along(axis, a) + u * (along(axis, b) - along(axis, a));
  return axis.range && axis.kind === 'log' ? 10 ** place : place;
}

function viewOf(axis: Axis): Range {
  return axis.range ? paddedRange(along(axis, axis.range[0]), along(axis, axis.range[1])) : [-Infinity, Infinity];
}

export function isInView(point: Point, x: Axis, y: Axis): boolean {
  const within = (value: number, [low, high]: Range): boolean => value >= low && value <= high;
  return within(along(x, point.x), viewOf(x)) && within(along(y, point.y), viewOf(y));
}

/** The shares of the way from `a` to `b` between which a value lies in a range (Liang and Barsky, 1984). */
function sharesWithin(a: number, b: number, [low, high]: Range): Range {
  if (a === b) return a >= low && a <= high ? [0, 1] : [1, 0];
  const [toLow, toHigh] = [(low - a) / (b - a), (high - a) / (b - a)];
  return [Math.max(0, Math.min(toLow, toHigh)), Math.min(1, Math.max(toLow, toHigh))];
}

/** The stretches of a line that lie within the ranges of the axes, each drawn up to the edge. */
export function clipLine(line: readonly Point[], x: Axis, y: Axis): (readonly Point[])[] {
  if (!x.range && !y.range) return [line];
  if (line.length === 1) return isInView(line[0], x, y) ? [line] : [];
  const [across, up] = [viewOf(x), viewOf(y)];
  const stretches: Point[][] = [];
  for (let k = 1; k < line.length; k++) {
    const [a, b] = [line[k - 1], line[k]];
    const [x0, x1] = sharesWithin(along(x, a.x), along(x, b.x), across);
    const [y0, y1] = sharesWithin(along(y, a.y), along(y, b.y), up);
    const [enters, leaves] = [Math.max(x0, y0), Math.min(x1, y1)];
    if (enters >= leaves) continue;
    const at = (u: number): Point => ({ x: between(x, a.x, b.x, u), y: between(y, a.y, b.y, u), interpolated: true });
    if (stretches.at(-1)?.at(-1) !== a) stretches.push([enters > 0 ? at(enters) : a]);
    stretches.at(-1)?.push(leaves < 1 ? at(leaves) : b);
  }
  return stretches;
}

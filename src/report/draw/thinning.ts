import type { Point } from './chart.js';

/** Where a point falls on the chart, in pixels. */
export type Pixel = (point: Point) => readonly [number, number];

/** A line's points are dropped within this many pixels of the last one kept. */
const RESOLUTION: number = 0.75;
/** A line that is still longer than this is noisy, and is cut down to its envelope. */
const MOST_VERTICES: number = 4000;
/** About as many as a wide chart has pixels. */
const COLUMNS: number = 900;
const MOST_MARKERS: number = 2000;

/**
 * A quick first cut that needs no scales. Of each run of points within one narrow column, it keeps the first, the
 * lowest, the highest and the last, which ink the same pixels as all of them.
 */
export function thinByColumns(line: readonly Point[]): readonly Point[] {
  if (line.length <= MOST_VERTICES) return line;
  let [left, right] = [Infinity, -Infinity];
  for (const { x } of line) {
    left = Math.min(left, x);
    right = Math.max(right, x);
  }
  const width = (right - left) / COLUMNS;
  const kept: Point[] = [];
  for (let first = 0, next = 0; first < line.length; first = next) {
    let [lowest, highest] = [first, first];
    for (; next < line.length && Math.abs(line[next].x - line[first].x) <= width; next++) {
      if (line[next].y < line[lowest].y) lowest = next;
      if (line[next].y > line[highest].y) highest = next;
    }
    for (const k of new Set([first, Math.min(lowest, highest), Math.max(lowest, highest), next - 1]))
      kept.push(line[k]);
  }
  return kept;
}

/** The points of a line that can be told apart, in order. Its ends and its spikes are always among them. */
export function thinLine(line: readonly Point[], pixel: Pixel): Point[] {
  let [lastX, lastY] = [Infinity, Infinity];
  const distinct = line.filter((point, k) => {
    const [x, y] = pixel(point);
    if (Math.hypot(x - lastX, y - lastY) < RESOLUTION && k < line.length - 1) return false;
    [lastX, lastY] = [x, y];
    return true;
  });
  return distinct.length > MOST_VERTICES ? envelope(distinct) : distinct;
}

/** Of each short stretch, the first and last points and the four extremes. */
function envelope(line: readonly Point[]): Point[] {
  const length = Math.ceil((6 * line.length) / MOST_VERTICES);
  const kept: Point[] = [];
  for (let start = 0; start < line.length; start += length) {
    const stretch = line.slice(start, start + length);
    const highest = (height: (point: Point) => number): Point =>
      stretch.reduce((best, point) => (height(point) > height(best) ? point : best));
    const extremes = [highest((p) => p.x), highest((p) => -p.x), highest((p) => p.y), highest((p) => -p.y)];
    kept.push(...stretch.filter((point, k) => k === 0 || k === stretch.length - 1 || extremes.includes(point)));
  }
  return kept;
}

/** All the markers, or of a great many one in each small square of the chart, so that a lone one is never lost. */
export function thinMarkers(markers: readonly Point[], pixel: Pixel): readonly Point[] {
  let kept = markers;
  for (let side = 1; kept.length > MOST_MARKERS; side *= 2) {
    const squareOf = (point: Point): string => String(pixel(point).map((place) => Math.floor(place / side)));
    kept = [...new Map(kept.map((point) => [squareOf(point), point])).values()];
  }
  return kept;
}

import type { Point } from './chart.js';
import { FONT_SIZE, fitted, textWidth } from './text.js';
import type { Pixel } from './thinning.js';

/** A rectangle in pixels. */
export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/** A label, and how far its centre is from its marker, in pixels. */
export interface PlacedLabel {
  readonly point: Point;
  readonly text: string;
  readonly dx: number;
  readonly dy: number;
}

/** More labels than this would hide the data. The tables and the markers' tips still have them. */
const MOST_LABELS: number = 24;
const WIDEST_LABEL: number = 180;
/** From the centre of a marker to the edge of its label. */
const CLEARANCE: number = 9;
/** The sides to try, best first. */
const SIDES: readonly (readonly [number, number])[] = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
  [1, -1],
  [-1, -1],
  [1, 1],
  [-1, 1],
];

function boxAround(x: number, y: number, halfWidth: number, halfHeight: number): Box {
  return { left: x - halfWidth, right: x + halfWidth, top: y - halfHeight, bottom: y + halfHeight };
}

function overlap(a: Box, b: Box): boolean {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

function within(box: Box, frame: Box): boolean {
  return box.left >= frame.left && box.right <= frame.right && box.top >= frame.top && box.bottom <= frame.bottom;
}

/** The lines as small squares, each once. */
function inkOf(lines: readonly (readonly Point[])[], pixel: Pixel): Box[] {
  const side = 4;
  const squares = new Map<string, Box>();
  for (const line of lines) {
    for (let k = 1; k < line.length; k++) {
      const [[x0, y0], [x1, y1]] = [pixel(line[k - 1]), pixel(line[k])];
      const pieces = Math.ceil(Math.hypot(x1 - x0, y1 - y0) / side);
      for (let piece = 0; piece < pieces; piece++) {
        const [x, y] = [x0 + ((x1 - x0) * piece) / pieces, y0 + ((y1 - y0) * piece) / pieces];
        squares.set(`${Math.round(x / side)} ${Math.round(y / side)}`, boxAround(x, y, side / 2, side / 2));
      }
    }
  }
  return [...squares.values()];
}

/** Puts each label where it hides least of the lines. One that would cover a marker or a label is left out. */
export function placeLabels(
  markers: readonly Point[],
  lines: readonly (readonly Point[])[],
  pixel: Pixel,
  frame: Box,
): PlacedLabel[] {
  // Markers that coincide and say the same share one label.
  const keyOf = (point: Point): string => `${pixel(point).map(Math.round)} ${point.label}`;
  const labelled = [...new Map(markers.filter(({ label }) => label).map((point) => [keyOf(point), point])).values()];
  if (labelled.length === 0 || labelled.length > MOST_LABELS) return [];
  const ink = inkOf(lines, pixel);
  const taken = markers.map((point) => boxAround(...pixel(point), CLEARANCE - 3, CLEARANCE - 3));
  const placed: PlacedLabel[] = [];
  for (const point of labelled) {
    const text = fitted(point.label ?? '', WIDEST_LABEL);
    const [x, y] = pixel(point);
    const [halfWidth, halfHeight] = [textWidth(text) / 2, 0.6 * FONT_SIZE];
    const [best] = SIDES.map(([across, down]) => {
      const clearance = CLEARANCE / Math.hypot(across, down);
      const [dx, dy] = [across * (halfWidth + clearance), down * (halfHeight + clearance)];
      const box = boxAround(x + dx, y + dy, halfWidth, halfHeight);
      return { dx, dy, box, hidden: ink.filter((square) => overlap(square, box)).length };
    })
      .filter(({ box }) => within(box, frame) && !taken.some((other) => overlap(other, box)))
      .sort((a, b) => a.hidden - b.hidden);
    if (!best) continue;
    taken.push(best.box);
    placed.push({ point, text, dx: best.dx, dy: best.dy });
  }
  return placed;
}

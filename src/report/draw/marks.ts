import * as Plot from '@observablehq/plot';
import type { Look, Point, Series } from './chart.js';
import { LIGHT } from './palette.js';
import { FONT_SIZE, fitted, printable, textWidth } from './text.js';

const LINE_WIDTH: number = 2;
/** Of the markers on a line. Larger ones get a rim, which would wash small ones out where they crowd. */
const SMALL_RADIUS: number = 2.75;
const TITLE_SIZE: number = 14;
/** Between the edge of a chart and its text. */
export const INSET: number = 10;
const TITLE_HEIGHT: number = 34;
const ROW_HEIGHT: number = 19;
const SWATCH_WIDTH: number = 28;
const LEGEND_GAP: number = 16;

function strokeOf({ colour, dash, fine }: Look): Plot.MarkOptions {
  return {
    stroke: colour,
    strokeWidth: fine ? LINE_WIDTH / 3 : LINE_WIDTH,
    strokeDasharray: dash,
    strokeLinecap: 'butt',
  };
}

function shapeOf({ colour, shape, hollow, radius = SMALL_RADIUS }: Look): Plot.DotOptions {
  const strokesOnly = shape === 'times' || shape === 'plus';
  if (strokesOnly || hollow) return { symbol: shape, r: radius, stroke: colour, strokeWidth: 1.6, fill: 'none' };
  return {
    symbol: shape,
    r: radius,
    fill: colour,
    ...(radius > SMALL_RADIUS && { stroke: LIGHT.paper, strokeWidth: 1.2 }),
  };
}

/** Lines as one mark, each in its own order. */
export function lineMark(lines: readonly (readonly Point[])[], look: Look): Plot.Markish {
  // Plot lifts the pen at NaN.
  const joined = lines.flatMap((line) => [...line, { x: NaN, y: NaN }]);
  return Plot.line(joined, { x: 'x', y: 'y', ...strokeOf(look) });
}

export function markerMark(markers: readonly Point[], look: Look): Plot.Markish {
  const title = (point: Point): string | undefined => point.tip && printable(point.tip);
  // Plot drops a point whose title is missing, so all have one or none has.
  return Plot.dot(markers, { x: 'x', y: 'y', ...shapeOf(look), title: markers.every(title) ? title : undefined });
}

/** One line of text. Plot would take a bare string for the name of a field. */
export function textMark(text: string, options: Plot.TextOptions, at: Partial<Point> = {}): Plot.Markish {
  return Plot.text([at], { text: () => text, x: null, y: null, ...options } as Plot.TextOptions);
}

/** A title and a legend, which lie inside the SVG so that a saved chart is complete. */
export interface Heading {
  readonly height: number;
  /** The marks, for a frame whose corner is at these pixels. */
  marks(left: number, top: number): Plot.Markish[];
}

const SWATCH_LINE: Plot.SymbolImplementation = {
  draw(context: CanvasPath): void {
    context.moveTo(-SWATCH_WIDTH / 2, 0);
    context.lineTo(SWATCH_WIDTH / 2, 0);
  },
};

/** Lays out the title, and below it the named series in rows that wrap. */
export function headingOf(title: string, series: readonly Series[], width: number): Heading {
  const room = width - 2 * INSET;
  let [x, rows] = [Infinity, 0];
  const entries = series.flatMap(({ name, look, lines }) => {
    if (name === undefined) return [];
    const swatch = lines ? SWATCH_WIDTH : FONT_SIZE;
    const indent = swatch + FONT_SIZE / 2;
    const text = fitted(name, room - indent);
    const size = indent + textWidth(text);
    if (x + size > room) [x, rows] = [0, rows + 1];
    const entry = { text, look, lines, swatch, indent, x: INSET + x, y: TITLE_HEIGHT + (rows - 0.6) * ROW_HEIGHT };
    x += size + LEGEND_GAP;
    return [entry];
  });
  function marks(left: number, top: number): Plot.Markish[] {
    const at = (x: number, y: number): { frameAnchor: 'top-left'; dx: number; dy: number } => ({
      frameAnchor: 'top-left',
      dx: x - left,
      dy: y - top,
    });
    const bold = { fontSize: TITLE_SIZE, fontWeight: 'bold' };
    return [
      textMark(fitted(title, room, 1.15 * TITLE_SIZE), { ...at(INSET, INSET), ...bold }),
      ...entries.map(({ text, look, lines, swatch, indent, x, y }) => [
        lines && Plot.dot([0], { ...at(x + swatch / 2, y), ...strokeOf(look), symbol: SWATCH_LINE }),
        look.shape && Plot.dot([0], { ...at(x + swatch / 2, y), ...shapeOf(look) }),
        textMark(text, { ...at(x + indent, y), lineAnchor: 'middle' }),
      ]),
    ];
  }
  return { height: TITLE_HEIGHT + rows * ROW_HEIGHT, marks };
}

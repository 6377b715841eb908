import type { ChartPlan, Point } from './chart.js';
import type { Box } from './labels.js';
import { INSET } from './marks.js';
import { extentOf, fitScale, linearScale, paddedRange, type Scale } from './scale.js';
import { textWidth } from './text.js';
import type { Pixel } from './thinning.js';

/** Where a chart's data go. */
export interface Layout {
  readonly x: Scale;
  readonly y: Scale;
  readonly frame: Box;
  /** Takes a point that is already in the scales' positions. */
  readonly pixel: Pixel;
}

const RIGHT_MARGIN: number = 20;
const TICK_LENGTH: number = 9;
/** The least distances between ticks, in pixels. */
const ROW_SPACING: number = 32;
const COLUMN_SPACING: number = 48;

function widestTick(scale: Scale): number {
  return Math.max(0, ...scale.ticks.map((tick) => textWidth(scale.tickText(tick))));
}

/** Fits the scales to the points, in a frame that starts `top` pixels down a chart of this width. */
export function layOut(plan: ChartPlan, points: readonly Point[], width: number, top: number): Layout {
  const usual = plan.plane ? Math.min(0.75 * width, 480) : Math.min(Math.max(0.44 * width, 200), 380);
  const height = Math.round(plan.height ?? usual);
  const xs = extentOf([...points.map((point) => point.x), ...(plan.x.covers ?? [])]);
  const ys = extentOf([...points.map((point) => point.y), ...(plan.y.covers ?? [])]);
  const [xRange, yRange] = [paddedRange(xs.least, xs.greatest), paddedRange(ys.least, ys.greatest)];
  // In a plane the frame is wider than it is high, so a square that holds the data fits.
  const spans = [xs.greatest - xs.least, ys.greatest - ys.least];
  const side = spans[1] > spans[0] ? yRange[1] - yRange[0] : xRange[1] - xRange[0];
  const centred = ([low, high]: readonly number[], pixels: number): [number, number] => {
    const half = (0.55 * side * pixels) / height;
    return [(low + high) / 2 - half, (low + high) / 2 + half];
  };
  const rows = height / ROW_SPACING;
  const y = plan.plane ? linearScale(plan.y, centred(yRange, height), rows) : fitScale(plan.y, ys, rows);
  const left = Math.ceil(INSET + Math.max(widestTick(y), textWidth('0.00')) + TICK_LENGTH);
  const fitX = (columns: number): Scale =>
    plan.plane
      ? linearScale(plan.x, centred(xRange, width - left - RIGHT_MARGIN), columns)
      : fitScale(plan.x, xs, columns);
  const room = width - left - RIGHT_MARGIN;
  const roomy = fitX(room / Math.max(COLUMN_SPACING, widestTick(fitX(room / COLUMN_SPACING)) + 2 * INSET));
  const share = (position: number): number => (position - roomy.low) / (roomy.high - roomy.low);
  const fits = (tick: number): boolean => {
    const [centre, half] = [left + room * share(tick), textWidth(roomy.tickText(tick)) / 2];
    return centre - half >= 0 && centre + half <= width;
  };
  return {
    x: { ...roomy, ticks: roomy.ticks.filter(fits) },
    y,
    frame: { left, top, right: left + room, bottom: top + height },
    pixel: (point) => [left + room * share(point.x), top + (height * (y.high - point.y)) / (y.high - y.low)],
  };
}

import type { ChartPlan, Point } from '../../src/report/draw/chart.js';
import type { Layout } from '../../src/report/draw/layout.js';
import { formatNumber } from '../../src/report/page/html.js';
import { distance, type Pixel } from './gestures.js';

/** A point of a chart, and what to say about it. */
export interface Reading {
  readonly point: Point;
  readonly pixel: Pixel;
  readonly text: string;
}

/** How near a marker a mouse or a finger must come, in pixels. A line is read from further off. */
const MOUSE_REACH: number = 12;
const FINGER_REACH: number = 22;
const LINE_REACH: number = 60;

/** The marker under the pointer, or else the nearest point of a line. */
export function readAt(plan: ChartPlan, layout: Layout, at: Pixel, touch: boolean): Reading | undefined {
  const { x, y, frame } = layout;
  function nearest(kind: 'markers' | 'lines', reach: number): Reading | undefined {
    let best: (Omit<Reading, 'text'> & { name?: string }) | undefined;
    for (const series of plan.series) {
      for (const point of series[kind]?.flat() ?? []) {
        const pixel = layout.pixel({ x: x.position(point.x), y: y.position(point.y) });
        const inFrame =
          pixel[0] >= frame.left && pixel[0] <= frame.right && pixel[1] >= frame.top && pixel[1] <= frame.bottom;
        if (inFrame && distance(pixel, at) < (best ? distance(best.pixel, at) : reach))
          best = { point, pixel, name: series.name };
      }
    }
    return best && { ...best, text: best.point.tip ?? describe(plan, best.point, best.name) };
  }
  return nearest('markers', touch ? FINGER_REACH : MOUSE_REACH) ?? nearest('lines', LINE_REACH);
}

/** A point between steps is only drawn, not computed, so it gets fewer digits. */
function describe(plan: ChartPlan, point: Point, name: string | undefined): string {
  const [sign, digits] = point.interpolated ? ['≈', 4] : ['=', 6];
  const values = (['x', 'y'] as const).map(
    (side) => `${plan[side].label.replace(/ \(.*/, '')} ${sign} ${formatNumber(point[side], digits)}`,
  );
  return (name ? `${name}: ` : '') + values.join(', ');
}

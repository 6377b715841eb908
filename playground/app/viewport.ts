import type { Axis, ChartPlan, Point } from '../../src/report/draw/chart.js';
import { extentOf, PADDING, type Scale } from '../../src/report/draw/scale.js';
import { type AxisSetting, isViewable, type Viewport } from '../state/inputs.js';

export const SIDES = ['x', 'y'] as const;

/** The stretches of a line whose points all pass the test. */
function stretches(line: readonly Point[], passes: (point: Point) => boolean): Point[][] {
  const found: Point[][] = [[]];
  for (const point of line) {
    if (passes(point)) found[found.length - 1].push(point);
    else found.push([]);
  }
  return found.filter((stretch) => stretch.length > 0);
}

function pointsOf({ series }: ChartPlan): Point[] {
  return series.flatMap(({ lines = [], markers = [] }) => [...lines.flat(), ...markers]);
}

function setAxis(axis: Axis, { log, range }: AxisSetting, values: () => number[]): Axis {
  if (!log) return { ...axis, kind: log === false ? 'linear' : axis.kind, range: range ?? axis.range };
  const { leastPositive, greatest } = extentOf(values());
  const [least, most] = greatest > 0 ? [leastPositive, greatest] : [1, 1];
  const whole = isViewable([1, most / least], true) ? ([least, most] as const) : ([least / 2, most * 2] as const);
  return { ...axis, kind: 'log', covers: [], range: range ?? whole };
}

/** A chart with the user's ranges and logarithmic axes. What has no logarithm is left out, and the chart says so. */
export function inViewport(plan: ChartPlan, viewport: Viewport): ChartPlan {
  const logarithmic = SIDES.filter((side) => viewport[side]?.log);
  const hasLogarithm = (point: Point): boolean => logarithmic.every((side) => point[side] > 0);
  const lost = logarithmic.length > 0 && !pointsOf(plan).every(hasLogarithm);
  const series = plan.series.map(({ lines, markers, ...rest }) => ({
    ...rest,
    lines: lost ? lines?.flatMap((line) => stretches(line, hasLogarithm)) : lines,
    markers: markers?.filter(hasLogarithm),
  }));
  const shown = { ...plan, series };
  const [x, y] = SIDES.map((side) =>
    setAxis(plan[side], viewport[side] ?? {}, () => pointsOf(shown).map((at) => at[side])),
  );
  if (!SIDES.some((side) => viewport[side]?.log || viewport[side]?.range)) return { ...shown, x, y };
  const remark = lost ? 'A log axis leaves out values ≤ 0.' : undefined;
  return { ...shown, x, y, remark };
}

/**
 * The setting after a zoom or a pan. What lay a share `from` of the way along the axis comes to lie at `to`, and the
 * range is multiplied by `factor`. There is none if that would go too far.
 */
export function moved(
  { low, high, logarithmic = false }: Scale,
  from: number,
  to: number,
  factor: number,
): AxisSetting | undefined {
  const span = (high - low) * factor;
  const start = low + from * (high - low) - to * span;
  const padding = (span * PADDING) / (1 + 2 * PADDING);
  const [least, greatest] = [start + padding, start + span - padding].map((end) => (logarithmic ? 10 ** end : end));
  return isViewable([least, greatest], logarithmic) ? { log: logarithmic, range: [least, greatest] } : undefined;
}

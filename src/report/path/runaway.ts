import type { ChartPlan, Point, Series } from '../draw/chart.js';
import { isInView } from '../draw/clipping.js';
import { extentOf } from '../draw/scale.js';
import { formatNumber } from '../page/html.js';

type Side = 'x' | 'y';

/** The body of a curve leaves out its highest and its lowest stretches, each up to this share of the other axis. */
const TAIL: number = 0.04;
/** A tail that squeezes the body into less than this share of the axis leaves it a few pixels. */
const SQUEEZED: number = 0.02;

/** The range on one axis that holds `kept`, and the lines over all but the tails of their travel along the other. */
function bodyOf(lines: readonly (readonly Point[])[], kept: readonly Point[], side: Side): [number, number] {
  const other = side === 'x' ? 'y' : 'x';
  const pieces = lines
    .flatMap((line) =>
      line.slice(1).map((to, k) => ({ value: to[side], travel: Math.abs(to[other] - line[k][other]) })),
    )
    .filter(({ value, travel }) => Number.isFinite(value + travel))
    .sort((a, b) => a.value - b.value);
  const total = pieces.reduce((sum, { travel }) => sum + travel, 0);
  const pastTail = (ordered: typeof pieces): number[] => {
    let left = TAIL * total;
    for (const { value, travel } of ordered) {
      left -= travel;
      if (left < 0) return [value];
    }
    return [];
  };
  const { least, greatest } = extentOf([
    ...pastTail(pieces),
    ...pastTail(pieces.toReversed()),
    ...kept.map((at) => at[side]),
  ]);
  return [least, greatest];
}

/**
 * Near an asymptote a path runs out so far that the rest of it would lie flat on the frame. The chart then shows the
 * rest, with the points in `kept`, and says so. The parameter's axis is cut only if its end is `open`, not chosen.
 */
export function withoutRunaway(plan: ChartPlan, kept: readonly Point[], open: boolean): ChartPlan {
  const lines = plan.series.flatMap((series) => series.lines ?? []);
  for (const side of open ? (['y', 'x'] as const) : (['y'] as const)) {
    const { least, greatest } = extentOf(lines.flatMap((line) => line.map((point) => point[side])));
    const [low, high] = bodyOf(lines, kept, side);
    if (!(high > low && high - low < SQUEEZED * (greatest - least))) continue;
    // A short tail stays whole, and so does a peak, from which the curve comes back.
    const isCut = (extreme: number, edge: number): boolean =>
      Math.abs(extreme - edge) > high - low &&
      lines.some((line) => line[0][side] === extreme || line.at(-1)?.[side] === extreme);
    const range = [isCut(least, low) ? low : least, isCut(greatest, high) ? high : greatest] as const;
    const beyond = [least, greatest].filter((end, k) => end !== range[k]).map((end) => formatNumber(end, 2));
    if (beyond.length === 0) continue;
    const remark = `${plan[side].label} runs off the chart, to ${beyond.join(' and ')}.`;
    const cut = { ...plan, [side]: { ...plan[side], range }, remark };
    const isShown = ({ markers }: Series): boolean => markers?.some((point) => isInView(point, cut.x, cut.y)) ?? true;
    return { ...cut, series: plan.series.filter(isShown) };
  }
  return plan;
}

import { brief } from '../../core/phrases.js';
import type { Axis } from './chart.js';

/** An axis fitted to its data. Positions are the values themselves, or their logarithms. */
export interface Scale {
  readonly label: string;
  readonly low: number;
  readonly high: number;
  readonly ticks: readonly number[];
  /** On a logarithmic axis, the position between the row for zero and the rest. */
  readonly gap?: number;
  readonly logarithmic?: boolean;
  position(value: number): number;
  tickText(position: number): string;
}

/** The least, the least positive and the greatest of some values. */
export interface Extent {
  readonly least: number;
  readonly leastPositive: number;
  readonly greatest: number;
}

/** The share of the range that is left free at each end, so that markers there are whole. */
export const PADDING: number = 0.04;
/** Sizes that differ by more than this factor get a logarithmic axis. */
export const LOG_RATIO: number = 30;
/** Values closer than this, relative to their size, are drawn as equal: the axis would only magnify rounding. */
const FLAT: number = 1e-9;
/** Beyond this and its reciprocal, the arithmetic of an axis would overflow. */
const LARGEST: number = 1e300;

export function isDrawable(value: number): boolean {
  return typeof value === 'number' && Math.abs(value) <= LARGEST;
}

export function extentOf(values: readonly number[]): Extent {
  let [least, leastPositive, greatest] = [Infinity, Infinity, -Infinity];
  for (const value of values) {
    if (!isDrawable(value)) continue;
    least = Math.min(least, value);
    greatest = Math.max(greatest, value);
    if (value > 0) leastPositive = Math.min(leastPositive, value);
  }
  return least <= greatest ? { least, leastPositive, greatest } : { least: 0, leastPositive: 1, greatest: 1 };
}

/** The range that shows the values from `least` to `greatest`. It is never empty. */
export function paddedRange(least: number, greatest: number): [number, number] {
  const size = Math.max(Math.abs(least), Math.abs(greatest));
  if (size < 1 / LARGEST) return [-1, 1];
  const padding = greatest - least > FLAT * size ? PADDING * (greatest - least) : size / 10;
  return [least - padding, greatest + padding];
}

/** The least of 1, 2 or 5 times a power of ten that is at least `size`. */
function roundStep(size: number): number {
  const power = 10 ** Math.floor(Math.log10(size));
  return power * ([1, 2, 5].find((factor) => factor * power >= size) ?? 10);
}

function multiples(step: number, low: number, high: number): number[] {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, k) => (first + k) * step + 0);
}

/** A linear scale over exactly this range, with at most about `count` ticks. */
export function linearScale(axis: Axis, [low, high]: readonly [number, number], count: number): Scale {
  let step = roundStep((high - low) / count);
  // One tick alone gives no scale.
  while (multiples(step, low, high).length < 2) step = roundStep(step / 2.6);
  if (axis.whole) step = Math.max(step, 1);
  const size = Math.max(Math.abs(low), Math.abs(high));
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + FLAT));
  const plain = size >= 1e-3 && size < 1e6;
  const written = (value: number): string =>
    plain ? value.toFixed(decimals) : Number(value.toPrecision(12)).toExponential().replace('+', '');
  return {
    label: axis.label,
    low,
    high,
    ticks: multiples(step, low, high),
    position: (value) => value,
    tickText: (value) => (value === 0 ? '0' : written(value).replaceAll('-', '−')),
  };
}

function powerOfTen(exponent: number, plain: boolean): string {
  if (plain || exponent === 0) return String(Number(`1e${exponent}`));
  return `10${String(exponent).replace(/./g, (digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)] ?? '⁻')}`;
}

/** Zero has no logarithm, but an exact root or a free step is worth seeing, so it gets a row beyond a break. */
function logScale(axis: Axis, { least, leastPositive, greatest }: Extent, count: number): Scale {
  const [bottom, top] = [Math.log10(leastPositive), Math.log10(greatest)];
  const stride = Math.max(1, Math.ceil((top - bottom) / count));
  const first = stride * Math.floor(bottom / stride);
  const last = Math.max(top, first + stride);
  const zero = least <= 0 ? first - Math.max(stride, (last - first) / 3) * 0.6 : undefined;
  const [low, high] = paddedRange(zero ?? first, last);
  return {
    label: `${axis.label} (log scale)`,
    logarithmic: true,
    low,
    high,
    ticks: [...(zero === undefined ? [] : [zero]), ...multiples(stride, first, high)],
    gap: zero === undefined ? undefined : (zero + first) / 2,
    position: (value) => (value > 0 ? Math.log10(value) : (zero ?? first)),
    tickText: (position) => (position === zero ? '0' : powerOfTen(position, first >= -3 && high < 5)),
  };
}

/** A logarithmic scale over a given range. Within a few decades, powers of ten alone would be too few ticks. */
function rangedLogScale(axis: Axis, [least, greatest]: readonly [number, number], count: number): Scale {
  const [low, high] = paddedRange(Math.log10(least), Math.log10(greatest));
  const decades = logScale(axis, { least, leastPositive: least, greatest }, count);
  const scale = { ...decades, low, high, position: Math.log10 };
  const span = high - low;
  if (span >= 2) return { ...scale, ticks: multiples(Math.ceil(span / count), low, high) };
  // Even ticks crowd towards the top, so there are fewer of them.
  const even = linearScale(axis, [10 ** low, 10 ** high], count / 2);
  if (span < 0.8) return { ...scale, ticks: even.ticks.map(Math.log10), tickText: (at) => even.tickText(10 ** at) };
  const factors = count >= 4 * span ? [1, 2, 5] : [1, 3];
  const ticks = multiples(1, low - 1, high).flatMap((power) => factors.map((factor) => power + Math.log10(factor)));
  return { ...scale, ticks: ticks.filter((at) => at >= low && at <= high), tickText: (at) => brief(10 ** at, 1) };
}

/** Fits an axis to its data, with at most about `count` ticks. */
export function fitScale(axis: Axis, extent: Extent, count: number): Scale {
  const { kind = 'linear' } = axis;
  const { least, leastPositive, greatest } = extent;
  if (kind === 'linear') return linearScale(axis, paddedRange(...(axis.range ?? [least, greatest])), count);
  if (kind === 'log' && axis.range) return rangedLogScale(axis, axis.range, count);
  if (greatest > 0 && (kind === 'log' || greatest > LOG_RATIO * leastPositive)) return logScale(axis, extent, count);
  return linearScale(axis, paddedRange(0, greatest > 0 ? greatest : 1), count);
}

import { expect, test } from 'vitest';
import { finish } from '../../src/core/work.js';
import { Segment } from '../../src/tracker/geometry/segment.js';
import { onCircle, stepBetween } from './steps-by-hand.js';

function segmentOf(...step) {
  const { parametrization, a, b, judge } = stepBetween(...step);
  judge();
  return new Segment(parametrization, a, b);
}
const arc = (by) => segmentOf('x^2 + t^2 = 1', onCircle(0.2), onCircle(0.6), { by });

test('interpolation is exact for a cubic, and so is its tangent', () => {
  const point = segmentOf('x = 1 + t^3', [1, 0], [1.125, 0.5]).interpolate(0.4);
  expect(point.x[0]).toBeCloseTo(1.008, 14);
  expect(point.tangent[0] / point.tSlope).toBeCloseTo(0.12, 13);
});

test.each(['parameter', 'arclength'])('by %s, a point at a share of the way is on the path', (by) => {
  const segment = arc(by);
  const point = finish(segment.at(0.3));
  expect(Math.hypot(...point.y)).toBeCloseTo(1, 13);
  expect(segment.shareOf(point)).toBeCloseTo(0.3, 13);
});

test.each([
  ['simple', (u) => u],
  ['triple', (u) => u ** 3],
  ['infinitely steep', Math.cbrt],
  ['a jump', (u) => (u > 0 ? 1e9 : -1)],
])('a zero that is %s is located to rounding, in a bounded number of trials', (_, shape) => {
  let trials = 0;
  const point = finish(
    arc('arclength').zero(({ x, t }) => {
      trials++;
      return shape(Math.atan2(t, x[0]) - 0.5);
    }),
  );
  expect(point.t).toBeCloseTo(Math.sin(0.5), 11);
  expect(trials).toBeLessThan(200);
});

test('a test function that is NaN on the way has no zero', () => {
  expect(finish(arc('parameter').zero(({ t }) => (Math.abs(t - 0.4) < 0.1 ? Number.NaN : t - 0.4)))).toBeUndefined();
});

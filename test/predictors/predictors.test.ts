import { hermite, parseHomotopy, rungeKutta, secant, tangent, trackPath, zeroOrder } from 'homotrack';
import { expect, test } from 'vitest';

/** The path x = tan(1/2 + s), which solves x′ = 1 + x². */
function history(behind) {
  const at = (s) => Float64Array.of(Math.tan(0.5 + s), s);
  const slope = ([x]) => Float64Array.of(1 + x * x, 1);
  return {
    current: at(0),
    previous: at(-behind),
    behind,
    slope: () => slope(at(0)),
    previousSlope: () => slope(at(-behind)),
    slopeAt: (point, out) => out.set(slope(point)) ?? true,
  };
}

test.each([
  [zeroOrder, 1],
  [secant, 2],
  [tangent, 2],
  [hermite, 4],
  [rungeKutta, 5],
])('%o has a local error of order %d', (predictor, order) => {
  const error = (size) => {
    const out = new Float64Array(2);
    predictor()
      .start(2)
      .predict(history(0.7 * size), size, out);
    return Math.abs(out[0] - Math.tan(0.5 + size));
  };
  expect(Math.log2(error(0.02) / error(0.01))).toBeCloseTo(order, 0);
});

test("a user's predictor plugs in: an exact one leaves the corrector nothing to do", () => {
  const predict = ({ current }, size, out) => out.set([(current[1] - size) ** 2, 0]);
  const predictor = { name: 'oracle', usesSlopes: false, start: () => ({ predict }) };
  const result = trackPath(parseHomotopy('x = t^2'), [1], { predictor, step: 0.25, tolerance: 1e-12 });
  expect([result.ok, result.cost.iterations]).toEqual([true, 0]);
});

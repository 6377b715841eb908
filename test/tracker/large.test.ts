import { afterEach, expect, test, vi } from 'vitest';
import { createTracker, gradientDescent, homotopy, parseHomotopy, trackPath, zeroOrder } from '../../src/index.js';

afterEach(() => vi.unstubAllGlobals());

/** Runs with no arena, as where WebAssembly has no memory to give. A size of its own keeps a spare arena out. */
function withoutArena(run) {
  vi.stubGlobal('WebAssembly', { Module: WebAssembly.Module });
  return run();
}

const ring = (n) =>
  parseHomotopy(
    'x[0] := x[n]; x[n + 1] := x[1]; x[i]^2 + (1 - t)*(2*x[i] + 3*x[i - 1]*x[i + 1] - 1 - sin(i^2)/20) = t for i in 1..n',
    { parameters: { n } },
  );
const bratu = (n) =>
  parseHomotopy('u[0] := 0; u[n + 1] := 0; (n + 1)^2*(u[i - 1] - 2*u[i] + u[i + 1]) + t*exp(u[i]) for i in 1..n', {
    parameters: { n },
  });

test.each([
  ['defaults', ring(301), 1, {}],
  ['fixed steps', ring(302), 1, { step: 0.1, predictor: zeroOrder(), tolerance: 1e-10 }],
  ['descent', ring(303), 1, { step: 0.25, corrector: gradientDescent(), tolerance: 1e-8 }],
  ['a fold', bratu(304), 0, { from: 0, to: 4, by: 'arclength', bounds: [0, 4], detect: ['fold'], maxSteps: 25 }],
])('%s: a path in an arena takes the steps that it takes without one', (_, H, start, options) => {
  const run = () => trackPath(H, new Float64Array(H.variableCount).fill(start), options);
  const plain = withoutArena(run);
  vi.unstubAllGlobals();
  const summary = ({ status, steps, rejected, points }) => [status, steps, rejected, points.length];
  // The second run has the first's arena.
  const [first, second] = [run(), run()];
  expect(summary(first)).toEqual(summary(plain));
  expect(first.x.every((value, j) => Math.abs(value - plain.x[j]) < 1e-4 * Math.abs(value))).toBe(true);
  expect(second.x).toEqual(first.x);
  // The continuous problem turns at 3.513830719.
  if (start === 0) expect(first.points[0].t).toBeCloseTo(3.51383, 3);
});

test.each([0, 150, 299, 300])('one unknown among 301, number %i, does not jump across a narrow pair of folds', (k) => {
  // x³ − x/100 = t turns at t = ∓2/(3000·√3). The others are linear.
  const H = parseHomotopy(`if(i == ${k}, x[i]^3 - x[i]/100, x[i]) = t for i in 0..300`);
  const start = new Float64Array(301).fill(-0.99);
  start[k] = -1;
  const { status, t } = trackPath(H, start, { from: -0.99, to: 1 });
  expect(status).toBe('turning-point');
  expect(t).toBeCloseTo(2 / (3000 * Math.sqrt(3)), 9);
});

test('callbacks and results hold arrays of their own, and runs within runs share none', () => {
  const n = 300;
  const [ones, inner] = [new Float64Array(n).fill(1), ring(n)];
  const isOwn = (v) => v.byteOffset === 0 && v.buffer.byteLength <= 8 * (n + 1);
  let calls = 0;
  const H = homotopy({
    variables: n,
    sparsity: Array.from({ length: n }, (_, i) => [i]),
    f(x, t, out) {
      expect(isOwn(x) && isOwn(out)).toBe(true);
      if (++calls % 20 === 0) trackPath(inner, ones, { to: 0.9 });
      for (let i = 0; i < n; i++) out[i] = x[i] ** 2 - 2 + t;
    },
    jacobian(x, _t, J) {
      expect(isOwn(x)).toBe(true);
      for (let i = 0; i < n; i++) J.set(i, i, 2 * x[i]);
    },
  });
  const options = { keepPath: true, events: [(x) => (isOwn(x) ? x[0] - 1.2 : Number.NaN)] };
  const tracker = createTracker(H, options);
  for (const result of [tracker.trackPath(ones), trackPath(H, ones, options), tracker.trackPath(ones)]) {
    const { x, points, path, checkpoint } = result;
    expect(x.every((value) => Math.abs(value - Math.SQRT2) < 1e-12)).toBe(true);
    expect(points[0].t).toBeCloseTo(2 - 1.2 ** 2, 9);
    expect([x, points[0].x, path[1].x, path[1].tangent, checkpoint.direction, checkpoint.scale].every(isOwn)).toBe(
      true,
    );
  }
});

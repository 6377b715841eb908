import { firstValueFrom, lastValueFrom, toArray } from 'rxjs';
import { afterEach, expect, test, vi } from 'vitest';
import {
  createTracker,
  diagram,
  gradientDescent,
  hermite,
  homotopy,
  newton,
  parseHomotopy,
  track,
  trackPath,
  zeroOrder,
} from '../../src/index.js';

afterEach(() => {
  vi.unstubAllGlobals();
  vi.resetModules();
});

/** A copy of the library whose every WebAssembly memory comes from `make`. */
function libraryWithMemories(make) {
  const { Module, Instance, Memory } = WebAssembly;
  vi.stubGlobal('WebAssembly', { Module, Instance, Memory: new Proxy(Memory, { construct: make }) });
  vi.resetModules();
  return import('../../src/index.js');
}

const RING =
  'x[0] := x[n]; x[n + 1] := x[1]; x[i]^2 + (1 - t)*(2*x[i] + 3*x[i - 1]*x[i + 1] - 1 - sin(i^2)/20) = t for i in 1..n';
const BRATU = 'u[0] := 0; u[n + 1] := 0; (n + 1)^2*(u[i - 1] - 2*u[i] + u[i + 1]) + t*exp(u[i]) for i in 1..n';

test('a path takes the same steps where there is no memory for an arena, which is asked for only once', async () => {
  const followAll = ({ parseHomotopy, trackPath, zeroOrder, gradientDescent }) =>
    [
      [RING, 301, 1, {}],
      [RING, 302, 1, { step: 0.1, predictor: zeroOrder(), tolerance: 1e-10 }],
      [RING, 303, 1, { step: 0.25, corrector: gradientDescent(), tolerance: 1e-8 }],
      [BRATU, 304, 0, { from: 0, to: 4, by: 'arclength', detect: ['fold'], maxSteps: 25 }],
      [RING, 301, 1, {}],
    ].map(([text, n, start, options]) =>
      trackPath(parseHomotopy(text, { parameters: { n } }), new Float64Array(n).fill(start), options),
    );
  const results = followAll({ parseHomotopy, trackPath, zeroOrder, gradientDescent });
  expect(results[4].x).toEqual(results[0].x);
  // The continuous problem turns at 3.513830719.
  expect(results[3].points[0].t).toBeCloseTo(3.51383, 3);
  const refuse = vi.fn(() => {
    throw new RangeError('could not allocate memory');
  });
  const summary = ({ status, steps, rejected, points }) => [status, steps, rejected, points.length];
  followAll(await libraryWithMemories(refuse)).forEach((plain, k) => {
    expect(summary(results[k])).toEqual(summary(plain));
    expect(results[k].x.every((value, j) => Math.abs(value - plain.x[j]) < 1e-4 * Math.abs(value))).toBe(true);
  });
  // Only arenas ask for as much as a megabyte here.
  expect(refuse.mock.calls.filter(([, [{ initial }]]) => initial >= 16)).toHaveLength(1);
});

test('runs of many sizes share a few memories, and trackers that are kept take a bounded number', async () => {
  const make = vi.fn((Memory, parts) => new Memory(...parts));
  const library = await libraryWithMemories(make);
  const line = (n) =>
    library.homotopy({
      variables: n,
      sparsity: Array.from({ length: n }, (_, i) => [i]),
      f: (x, t) => x.map((value) => value - t),
    });
  for (let n = 300; n < 340; n++) library.trackPath(line(n), new Float64Array(n), { to: 1 });
  const H = line(300);
  for (let k = 0; k < 3; k++) await firstValueFrom(library.track(H, new Float64Array(300)));
  expect(make).toHaveBeenCalledTimes(1);
  const trackers = Array.from({ length: 1010 }, () => library.createTracker(H));
  expect(make).toHaveBeenCalledTimes(1000);
  expect(trackers[1009].trackPath(new Float64Array(300), { to: 0.5 }).x[299]).toBeCloseTo(0.5, 12);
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
  const [ones, inner] = [new Float64Array(n).fill(1), parseHomotopy(RING, { parameters: { n } })];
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

/** The sizes of the buffers of all typed arrays that can be reached from a value. */
const buffersIn = (value) =>
  ArrayBuffer.isView(value)
    ? [value.buffer.byteLength]
    : Object.values(typeof value === 'object' ? (value ?? {}) : {}).flatMap(buffersIn);

test("a user's corrector or predictor, even one that wraps ours, gets no view of an arena", () => {
  const [n, sizes] = [300, []];
  const watching = (method, name) => ({
    ...method,
    start(problem) {
      const run = method.start(problem);
      const watched = (seen, ...rest) => {
        sizes.push((seen.x ?? seen.current).buffer.byteLength);
        return run[name](seen, ...rest);
      };
      return { ...run, [name]: watched };
    },
  });
  const H = parseHomotopy(RING, { parameters: { n } });
  for (const options of [{ corrector: watching(newton(), 'propose') }, { predictor: watching(hermite(), 'predict') }]) {
    expect(trackPath(H, new Float64Array(n).fill(1), options).ok).toBe(true);
    expect(Math.max(...sizes.splice(0))).toBeOneOf([8 * n, 8 * (n + 1)]);
  }
});

test('no event, special point or branch holds a view of an arena', async () => {
  // A pitchfork at t = 0 in the first unknown, whose side branch has a fold at t = −1/4.
  const H = parseHomotopy("u[i]' = if(i == 1, t*u[i] + u[i]^3 - u[i]^5, u[1] - i*u[i]) for i in 1..256");
  const options = { from: -1, to: 0.5, by: 'arclength', bounds: [-1, 0.5], keepPath: true } as const;
  const [start, more] = [new Float64Array(256), { detect: ['fold', 'branch'], at: [-0.5], iterations: true }];
  const events = await lastValueFrom(track(H, start, { ...options, ...more }).pipe(toArray()));
  const whole = diagram(H, start, { from: -1, bounds: [-1, 0.5] });
  expect(new Set(whole.points.map(({ kind }) => kind))).toEqual(new Set(['branch', 'fold']));
  expect(events.filter(({ type }) => type === 'point' || type === 'sample')).toHaveLength(2);
  expect(Math.max(...buffersIn([events, whole]))).toBe(8 * 257);
});

test('a callback may follow a path of its own homotopy', () => {
  const n = 256;
  const ones = new Float64Array(n).fill(1);
  // x² = 1 + t below t = 1.5, and above it x² = t·x(1)², with x(1) found afresh.
  const H = homotopy({
    variables: n,
    sparsity: Array.from({ length: n }, (_, i) => [i]),
    f(x, t, out) {
      const square = t < 1.5 ? 1 + t : t * trackPath(H, ones, { from: 0, to: 1, step: 1 }).x[0] ** 2;
      for (let i = 0; i < n; i++) out[i] = x[i] ** 2 - square;
    },
  });
  const start = ones.map(() => 2);
  const { status, x } = trackPath(H, start, { from: 2, to: 4.5, step: 2.5, maxSteps: 5 });
  expect(status).toBe('converged');
  for (const value of x) expect(value).toBeCloseTo(3, 7);
});

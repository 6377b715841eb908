import { createTracker, diagram, homotopy, parseHomotopy, track, trackPath } from 'homotrack';
import { tap } from 'rxjs';
import { expect, test } from 'vitest';
import { collect, expectPoints, follow, withoutDerivatives } from './support.js';

const { sin, cos } = Math;

test.each([1e-6, 1e-10, 1e-14])('a pole of H at 0 parts two paths, with K = %d', (K) => {
  const { ok, x } = follow(`x - ${K}/x = t`, [1], { to: -1 });
  expect([ok, x[0] / K]).toEqual([true, expect.closeTo(1, 4)]);
});

test('a titration keeps its concentration positive past the equivalence point', () => {
  const { x } = follow('x + t = 1e-14/x + 0.1*1.8e-5/(1.8e-5 + x)', [1.8e-5], { from: 0.05, to: 0.2 });
  expect(x[0] / 1e-13).toBeCloseTo(1, 6);
});

test.each([
  ['a parabola', ([x], t) => [x - t * t], [0], 0, 1, 1],
  ['a sixth power that cancels', ([x], t) => [x - (1 - cos(t)) ** 3], [0], 0, Math.PI, 8],
  ['a slider at dead centre', ([s], t) => [(4 - s - cos(t)) ** 2 + sin(t) ** 2 - 9], [0], 0, Math.PI, 2],
  [
    'a line at no load',
    ([a, d], p) => [(1 + d) * sin(a) + p, (1 + d) ** 2 - (1 + d) * cos(a)],
    [0, 0],
    0,
    0.4,
    -Math.asin(0.8) / 2,
  ],
  [
    'a parallelogram',
    ([a, b], t) => [cos(t) + 2 * cos(a) - cos(b) - 2, sin(t) + 2 * sin(a) - sin(b)],
    [0, 1],
    1,
    14,
    0,
  ],
])('the error of a difference is not taken for the slope of %s', (_name, f, x0, from, to, end) => {
  for (const by of ['parameter', 'arclength']) {
    const result = trackPath(homotopy({ variables: x0.length, f }), x0, { from, to, by, maxSteps: 500 });
    expect([result.status, result.x[0]]).toEqual(['converged', expect.closeTo(end, 8)]);
  }
});

test.each([1, 1e-6, 1e-9])('differences find a branch point on a trivial branch, in units of %d', (unit) => {
  const H = homotopy({ variables: 1, f: ([x], t) => [(t * x) / (1 + x / unit) - x] });
  expectPoints(trackPath(H, [0], { from: 0, to: 2, detect: ['branch'] }), [['branch', 1]], 5);
});

test.each([1e4, 1e6])('folds are found at an offset of %d', (offset) => {
  const text = `(x - ${offset})^2 + (y - ${offset})^2 = 1; x - ${offset} = t`;
  const result = follow(text, [offset, offset + 1], { from: 0, to: 2, by: 'arclength', detect: ['fold', 'branch'] });
  expect(result.status).toBe('closed-loop');
  expectPoints(
    result,
    [
      ['fold', 1],
      ['fold', -1],
    ],
    6,
  );
});

test.each(['x*(x - t)', 'x^2 = t^2'])('going on from the crossing of %s keeps to the branch', (text) => {
  const H = parseHomotopy(text);
  expect(trackPath(H, trackPath(H, [-1], { from: -1, to: 0 }), { to: 1 }).x[0]).toBeCloseTo(1, 9);
});

test('going on after an abort at a point does not report it again', async () => {
  const H = parseHomotopy('x^3 - x = t');
  const controller = new AbortController();
  const options = { by: 'arclength', detect: ['fold'], stability: true };
  const stream = track(H, [-2], { ...options, from: -6, to: 6, signal: controller.signal });
  const { result } = (await collect(stream.pipe(tap(({ type }) => type === 'point' && controller.abort())))).at(-1);
  const fold = 2 / Math.sqrt(27);
  expectPoints({ points: [...result.points, ...trackPath(H, result, options).points] }, [
    ['fold', fold],
    ['fold', -fold],
  ]);
});

test('eigenvalues on the axis give a Hopf point only where they leave it', () => {
  // The squared frequencies (5 ± √(9 − 4t²))/2 meet at t = 1.5.
  expectPoints(
    follow('z; w; -x - t*y; t*x - 4*y', [0, 0, 0, 0], { from: 0, to: 10, detect: ['hopf'] }),
    [['hopf', 1.5]],
    7,
  );
  const centres = follow('x*(t - y); y*(x^2 - t)', [1, 1], { to: 9, detect: ['hopf'], tolerance: 1e-8, maxSteps: 100 });
  expect([centres.ok, centres.points]).toEqual([true, []]);
});

test('special points about a step apart are all seen', () => {
  const multiples = (kind) => Array.from({ length: 15 }, (_, k) => [kind, (k + 1) * Math.PI]);
  expectPoints(follow('x*sin(t) + x^3', [0], { from: 0.5, to: 50, detect: ['branch'] }), multiples('branch'), 8);
  expectPoints(
    follow('x*sin(t) - y; x + y*sin(t)', [0, 0], { from: 0.5, to: 50, detect: ['hopf'] }),
    multiples('hopf'),
  );
  expectPoints(follow('y; -x + (1 - (t - 5)^2)*y', [0, 0], { from: 0, to: 50, detect: ['hopf'] }), [
    ['hopf', 4],
    ['hopf', 6],
  ]);
});

test('a diagram may start on a branch point', () => {
  const result = diagram(parseHomotopy('t*x - x^3'), [0], { from: 0, bounds: [-1, 1] });
  expect(result.branches).toHaveLength(2);
  expectPoints(result, [['branch', 0]]);
});

test('an event is located beside the edge of its domain, and at the edge of a plateau', () => {
  const events = [([x]) => Math.log(x - 0.5) + 3, (_x, t) => Math.max(0, 0.7 - t)];
  expectPoints(follow('x = t', [0], { from: 0, to: 1, events }), [
    ['crossing', 0.5 + Math.exp(-3)],
    ['crossing', 0.7],
  ]);
});

test('a pole is named under a tolerance that it puts out of reach', () => {
  expect(follow('x*(t - 0.5) = 1', [2], { tolerance: 1e-10 }).status).toBe('diverged');
});

test("a reused tracker's first run is like its later ones", () => {
  const tracker = createTracker(parseHomotopy('x^2 = 3 - t'));
  const [first, second] = [0, 1].map(() => tracker.trackPath([Math.SQRT2]).cost.flops);
  expect(second).toBe(first);
});

test.each(['tanh(x) = t', '1 - exp(-x) = t'])('%s has no end at t = 1, though rounding gives it one', (text) => {
  for (const options of [{}, { by: 'arclength' }, { step: 0.1 }]) {
    expect(follow(text, [0], { from: 0, to: 1, ...options }).status).toBe('diverged');
  }
});

test.each([
  ['log t', ([x], t) => [x - Math.log(t)], 0, 1, 1e-8, Math.log(1e-8)],
  ['√t', ([x], t) => [x - Math.sqrt(t)], 1, 1, 0, 0],
  ['a shallow crossing', ([x], t) => [(x - t) * (x - 1.01 * t)], -1, -1, 1, 1],
])('differences in t follow %s', (_name, f, x0, from, to, expected) => {
  const { ok, x } = trackPath(homotopy({ variables: 1, f }), [x0], { from, to });
  expect([ok, x[0]]).toEqual([true, expect.closeTo(expected, 9)]);
});

test("Semenov's ignition curve comes back from a fold at t = 2·10⁻⁸", () => {
  // t = x·exp(−x/(1 + εx)) turns where (1 + εx)² = x.
  const e = 0.04;
  const H = homotopy({ variables: 1, f: ([x], t) => [t * Math.exp(x / (1 + e * x)) - x] });
  const { ok, points } = trackPath(H, [0], { from: 0, to: 1, by: 'arclength', detect: ['fold'] });
  const folds = [-1, 1].map((sign) => (1 - 2 * e + sign * Math.sqrt(1 - 4 * e)) / (2 * e * e));
  expect([ok, ...points.map(({ x }, k) => x[0] / folds[k])]).toEqual([
    true,
    expect.closeTo(1, 5),
    expect.closeTo(1, 5),
  ]);
});

test.each([1, 1e4, 1e6])('a Hopf point of frequency %d is placed where growth is 0, however slow it is', (w) => {
  const H = parseHomotopy([`(t - 1)*x - ${w}*y`, `${w}*x + (t - 1)*y`]);
  for (const subject of [H, withoutDerivatives(H)]) {
    for (const [from, to] of [
      [0, 2.3],
      [0, 2],
      [2.3, 0],
    ]) {
      expectPoints(trackPath(subject, [0, 0], { from, to, detect: ['hopf'] }), [['hopf', 1]], 7);
    }
  }
});

test('what Newton leaves of an extinct species is not taken for its size', () => {
  const chain = homotopy({ variables: 3, f: ([x, y, z], t) => [x * (t - x - y), y * (x - 1 - z), z * (y - 1)] });
  const { ok, points } = diagram(chain, [0, 0, 0], { from: -1, bounds: [-1, 5] });
  expect([ok, ...points.map(({ t }) => t).sort((a, b) => a - b)]).toEqual([
    true,
    ...[0, 1, 1, 2].map((t) => expect.closeTo(t, 7)),
  ]);
});

test('a rectifier is swept through its knee, whatever a failed step left behind', () => {
  const current = '1e-14*(exp((x - y)/0.02585) - 1)';
  for (const by of ['parameter', 'arclength']) {
    const { ok, path } = follow([`(t - x)/1000 = ${current}`, `${current} = y/100`], [-24, 0], {
      from: -24,
      to: 24,
      by,
      keepPath: true,
    });
    expect(ok).toBe(true);
    for (const { x } of path) expect(x[1] / (1e-12 * Math.expm1((x[0] - x[1]) / 0.02585))).toBeCloseTo(1, 6);
  }
});

test('a steep switch is followed from where it underflows', () => {
  const { x } = follow(['x = 1/(1 + exp(-1000*(y - 1)))', 'y = t + 0.001*x'], [0, 0], { from: 0, to: 2 });
  expect([...x]).toEqual([expect.closeTo(1, 12), expect.closeTo(2.001, 12)]);
});

test('the tip of a cusp is one branch point', () => {
  const { points } = follow('x^2 = t^3', [1], { to: -1, by: 'arclength', detect: ['branch'] });
  expect(points.map(({ t }) => t)).toEqual([expect.closeTo(0, 6)]);
});

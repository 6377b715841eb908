import { lastValueFrom, toArray } from 'rxjs';
import { expect, test } from 'vitest';
import { bifurcationCurve, traceBifurcationCurve } from '../../src/dynamics/index.js';
import { broyden, homotopy, homotopyIn, parseHomotopy, parseSystem, trackPath } from '../../src/index.js';
import { seededRandom } from '../../src/linalg/random.js';

const model = (text, b, more = {}) => parseHomotopy(text, { parameter: 'a', parameters: { b, ...more } });
const fold = (t, x) => ({ kind: 'fold', t, x });
const hopf = (t, x, frequency = 1) => ({ kind: 'hopf', t, x, frequency });
const follow = (H, point, b, options = {}) => bifurcationCurve(H, point, { parameter: 'b', bounds: { b }, ...options });
const found = ({ points }) => points.map(({ kind, parameters }) => [kind, ...Object.values(parameters)]);
const at = (kind, a, b, digits = 7) => [kind, expect.closeTo(a, digits), expect.closeTo(b, digits)];
const endings = ({ ends }) => ends.map(({ ending }) => ending);

const CUSP = "x' = a + b*x - x^3";
const CUSP_FOLD = fold(-2, [1]);
const TAKENS = "x' = y; y' = a + b*x + x^2 - x*y";
/** A focus with growth rate a, and cubic coefficient c. */
const focus = (a, c, x = 'x', y = 'y', w = '1') =>
  `${x}' = (${a})*${x} - ${w}*${y} + (${c})*${x}*(${x}^2 + ${y}^2); ${y}' = ${w}*${x} + (${a})*${y} + (${c})*${y}*(${x}^2 + ${y}^2)`;
const CIRCLE = model(focus('a^2 + b^2 - 1', '-1'), 0.6);

test.each([
  ['text', model(CUSP, 3), {}],
  ['a system', homotopyIn(parseSystem(CUSP, { parameters: { a: 0, b: 3 } }), 'a'), {}],
  ['callbacks', homotopy({ variables: 1, parameters: { b: 3 }, f: ([x], t, _, p) => [t + p.b * x - x ** 3] }), {}],
  ['another corrector', model(CUSP, 3), { corrector: broyden() }],
])('the folds of a cubic lie on 27a² = 4b³, with one cusp: %s', (_, H, options) => {
  const curve = follow(H, CUSP_FOLD, [-1, 4], options);
  expect([curve.ok, ...endings(curve)]).toEqual([true, 'bound', 'bound']);
  expect(found(curve)).toEqual([at('cusp', 0, 0)]);
  for (const [a, b] of curve.path.map(({ parameters }) => Object.values(parameters)))
    expect(27 * a ** 2).toBeCloseTo(4 * b ** 3, 6);
});

test('a Bogdanov–Takens point is on the fold curve and ends the Hopf curve, in any units', () => {
  const random = seededRandom(1);
  for (let trial = 0; trial < 4; trial++) {
    const [X, Y, T] = [0, 1, 2].map(() => 10 ** (trial && 10 * random() - 6));
    const H = model("x' = T*X*y/Y; y' = T*Y*(a + b*x/X + (x/X)^2 - x*y/(X*Y))", -1, { X, Y, T });
    expect(found(follow(H, fold(0.25, [X / 2, 0]), [-2, 2]))).toEqual([at('bogdanov-takens', 0, 0)]);
    const curve = follow(H, hopf(0, [0, 0], T), [-2, 2]);
    expect([endings(curve), found(curve)]).toEqual([['bound', 'bogdanov-takens'], [at('bogdanov-takens', 0, 0)]]);
    for (const { parameters, frequency } of curve.path) expect((frequency / T) ** 2).toBeCloseTo(-parameters.b, 8);
  }
});

test('two generalized Hopf points are told apart within one step, and the path has the Lyapunov coefficient', () => {
  const curve = follow(model(focus('a', 'b^2 - 1e-6'), 1), hopf(0, [0, 0]), [-1, 2], { at: [0.5] });
  expect(found(curve)).toEqual([at('generalized-hopf', 0, -1e-3), at('generalized-hopf', 0, 1e-3)]);
  expect(curve.samples.map(({ lyapunov }) => lyapunov)).toEqual([expect.closeTo(2 * (0.25 - 1e-6), 8)]);
});

test('a zero-Hopf point is found on both curves, and the pole of the Lyapunov coefficient there is no point', () => {
  const H = model(`z' = a + z^2 + x^2 + y^2; ${focus('b + z', '0')}`, 1);
  expect(found(follow(H, fold(0, [0, 0, 0]), [-1, 2]))).toEqual([at('zero-hopf', 0, 0)]);
  expect(found(follow(H, hopf(-1, [-1, 0, 0]), [-1, 2]))).toEqual([at('zero-hopf', 0, 0)]);
});

test('a second pair that crosses is a double Hopf point, and a neutral saddle is none', () => {
  const H = model(`${focus('a', '-1')}; ${focus('b - a', '-1', 'u', 'v', 'pi')}; p' = p; q' = (b - 1.5)*q`, -0.5);
  const curve = follow(H, hopf(0, [0, 0, 0, 0, 0, 0]), [-1, 1]);
  expect(found(curve)).toEqual([at('double-hopf', 0, 0)]);
  expect(curve.points[0].otherFrequency).toBeCloseTo(Math.PI, 8);
});

test('a test function that is 0 all along a curve gives no points', () => {
  expect(found(follow(model("x' = v; v' = a + b*x - x^3", 3), fold(-2, [1, 0]), [-1, 4]))).toEqual([at('cusp', 0, 0)]);
  expect(found(follow(model("x' = a*x - b*y; y' = b*x + a*y", 1), hopf(0, [0, 0]), [0.5, 2]))).toEqual([]);
});

test('a closed curve ends after one lap, also if it was stopped by bounds, saved and resumed', () => {
  const lap = ({ path }) =>
    path.slice(1).reduce((sum, { parameters: p }, k) => {
      const q = path[k].parameters;
      return sum + Math.abs(Math.asin(p.a * q.b - p.b * q.a));
    }, 0);
  const options = { parameter: 'b', detect: [] };
  const whole = bifurcationCurve(CIRCLE, hopf(0.8, [0, 0]), options);
  const part = bifurcationCurve(CIRCLE, hopf(0.8, [0, 0]), { ...options, bounds: { a: [0.6, 2] } });
  expect(part.ends.map(({ parameters }) => parameters.b)).toEqual([expect.closeTo(-0.8, 9), expect.closeTo(0.8, 9)]);
  for (const curve of [whole, bifurcationCurve(CIRCLE, JSON.parse(JSON.stringify(part)), options)]) {
    expect([curve.ok, ...endings(curve)]).toEqual([true, 'closed-loop', 'closed-loop']);
    expect(lap(curve)).toBeCloseTo(2 * Math.PI, 6);
  }
});

test('a start at which the second parameter turns is followed both ways', () => {
  const { ends } = follow(CIRCLE.withParameters({ b: 1 }), hopf(0, [0, 0]), [0.6, 2], { detect: [] });
  expect(ends.map(({ parameters }) => parameters.a).sort()).toEqual([expect.closeTo(-0.8, 9), expect.closeTo(0.8, 9)]);
});

test('a conserved total is held', () => {
  const H = model("x' = a + b*x - x^3 + y + x - 5; y' = -(a + b*x - x^3 + y + x - 5)", 3);
  const curve = follow(H, fold(-2, [1, 4]), [-1, 4]);
  expect([found(curve), curve.warnings.map(({ kind }) => kind)]).toEqual([[at('cusp', 0, 0)], ['conserved']]);
  expect(curve.points[0].values.y).toBeCloseTo(5, 7);
});

test('the Hopf curve of a discretized Brusselator is that of its first mode, at a cost linear in its size', () => {
  const flops = [50, 100].map((n) => {
    const H = model(
      `u[0] := b; u[n+1] := b; v[0] := a/b; v[n+1] := a/b
       u[i]' = 0.008*(n+1)^2*(u[i-1] - 2*u[i] + u[i+1]) + b - (a+1)*u[i] + u[i]^2*v[i] for i in 1..n
       v[i]' = 0.004*(n+1)^2*(v[i-1] - 2*v[i] + v[i+1]) + a*u[i] - u[i]^2*v[i] for i in 1..n`,
      2,
      { n },
    );
    const exact = (b) => 1 + b ** 2 + 0.012 * (2 * (n + 1) * Math.sin(Math.PI / (2 * (n + 1)))) ** 2;
    const curve = follow(H, hopf(exact(2), { u: 2, v: exact(2) / 2 }, 2.04), [2, 2.5], { detect: [], step: 0.2 });
    expect(curve.ends[1].parameters).toEqual({ a: expect.closeTo(exact(2.5), 8), b: 2.5 });
    return curve.cost.flops / curve.cost.factorizations;
  });
  expect(flops[1] / flops[0]).toBeLessThan(2.5);
});

test('events see both parameters, and may stop a side', () => {
  const events = [{ g: 'b = 3.5', stop: true }, (x, a, { b }) => a + b * x[0] + 1 / 8];
  const curve = follow(model(CUSP, 3), CUSP_FOLD, [-1, 4], { events, detect: [] });
  const a = 2 * (3.5 / 3) ** 1.5;
  expect(found(curve)).toEqual([at('crossing', a, 3.5), at('crossing', 0.25, 0.75), at('crossing', -a, 3.5)]);
  expect(endings(curve)).toEqual(['stopped', 'stopped']);
});

test('the stream has the costs of the result, and a cancelled curve goes on', async () => {
  const H = model(TAKENS, -1);
  const controller = new AbortController();
  const options = { parameter: 'b', bounds: { b: [-2, 2] } };
  const [point] = trackPath(H, [-0.6, 0], { from: -1, to: 0.2, detect: ['hopf'] }).points;
  function stop(_x, _a, { b }) {
    if (b > -0.5) controller.abort();
    return 1;
  }
  const stream = traceBifurcationCurve(H, point, { ...options, events: [stop], signal: controller.signal });
  const events = await lastValueFrom(stream.pipe(toArray()));
  const { result } = events.at(-1);
  expect([result.version, result.ok, result.status]).toEqual([1, false, 'cancelled']);
  expect(events.reduce((sum, { cost }) => sum + cost.residuals, 0)).toBe(result.cost.residuals);
  const whole = bifurcationCurve(H, result, options);
  expect([endings(whole), found(whole)]).toEqual([['bound', 'bogdanov-takens'], [at('bogdanov-takens', 0, 0)]]);
  const values = whole.path.map(({ parameters }) => parameters.b);
  expect(values).toEqual(values.toSorted((p, q) => p - q));
});

test('a start that is no fold, or is a neutral saddle, is a failure', () => {
  expect(follow(model(TAKENS, 1), hopf(0, [0, 0], 0.1), [0, 2])).toMatchObject({ ok: false, status: 'bad-start' });
  expect(follow(model("x' = a + b - x", 1), fold(0, [1]), [0, 2])).toMatchObject({ ok: false, status: 'bad-start' });
});

test.each([
  [{ ...CUSP_FOLD, kind: 'branch' }, {}, /starts from a fold or a Hopf point, but this point's kind is "branch"/],
  [CUSP_FOLD, { parameter: 'c' }, /"c", which is not one. The constants are: b/],
  [CUSP_FOLD, { parameter: 'a' }, /moves already/],
  [CUSP_FOLD, { bounds: [0, 1] }, /bounds must be ranges by name/],
  [CUSP_FOLD, { bounds: { x: [0, 1] } }, /only a and b move/],
  [CUSP_FOLD, { bounds: { b: [0, 1] } }, /b = 3, which is outside/],
  [{ version: 2, ends: [] }, {}, /version/],
])('wrong arguments are refused: %#', (point, options, message) => {
  expect(() => traceBifurcationCurve(model(CUSP, 3), point, { parameter: 'b', ...options })).toThrow(message);
});

import fc from 'fast-check';
import {
  adaptiveStep,
  createTracker,
  gradientDescent,
  hermite,
  homotopy,
  newton,
  newtonHomotopy,
  parameterHomotopy,
  parseHomotopy,
  parseSystem,
  rungeKutta,
  secant,
  stochasticGradientDescent,
  tangent,
  trackPath,
  zeroOrder,
} from 'homotrack';
import { haoCyclic } from 'homotrack/problems';
import { describe, expect, test } from 'vitest';
import { correctors, countedRing, follow, withoutDerivatives } from './support.js';

const haoPath = (t) => (t - 1 + Math.sqrt((1 - t) ** 2 + 4 - 3 * t)) / (4 - 3 * t);

describe.each(correctors)('%s', (_name, corrector) => {
  test("fixed steps keep to Hao's closed-form path", () => {
    const { homotopy: H, start } = haoCyclic(16);
    const result = trackPath(H, start, {
      corrector,
      predictor: zeroOrder(),
      step: 0.1,
      tolerance: 1e-10,
      keepPath: true,
    });
    expect([result.status, result.steps, result.t]).toEqual(['converged', 10, 0]);
    for (const { t, x } of result.path) for (const value of x) expect(value).toBeCloseTo(haoPath(t), 8);
  });

  test.each([zeroOrder, secant, tangent, hermite, rungeKutta])('solves the uneven path with %o', (predictor) => {
    const { homotopy: H, start } = haoCyclic(12, { spread: 0.05 });
    const { ok, x } = trackPath(H, start, { corrector, predictor: predictor() });
    expect(ok).toBe(true);
    expect(Math.hypot(...H.evaluate(x, 0))).toBeLessThan(1e-11);
  });

  test.each([
    ['underdetermined', 'x^2 + y^2 = 2 - t'],
    ['overdetermined', 'x^2 + y^2 = 2 - t; 4*x = 3*y; 16*x^2 = 9*y^2'],
    ['square but of rank one', 'x*(x^2 + y^2 - 2 + t); y*(x^2 + y^2 - 2 + t)'],
  ])('follows a growing circle, %s', (_shape, text) => {
    const { ok, x } = follow(text, [0.6, 0.8], { corrector });
    expect(ok).toBe(true);
    expect(Math.hypot(...x)).toBeCloseTo(Math.SQRT2, 10);
  });

  test('an unknown that symmetry holds at zero does not derail the path', () => {
    const text = 'x + y = 2*sin(t); 7*x - 7*y + z = 0; z + x^3 - y^3 = 0; w = 2*z';
    const { ok, x } = follow(text, [0, 0, 0, 0], { corrector, from: 0, to: 3 });
    expect(ok).toBe(true);
    expect(x[0]).toBeCloseTo(Math.sin(3), 10);
  });
});

test("Newton's counts on Hao's path are those of the reference implementation", () => {
  const { homotopy: H, start } = haoCyclic(16);
  expect(trackPath(H, start, { predictor: zeroOrder(), step: 0.1, tolerance: 1e-10 }).cost.iterations).toBe(34);
});

test.each([[{}], [{ step: 0.1 }], [{ by: 'arclength', detect: ['fold', 'branch'] }]])(
  'descent never factorizes, with %o',
  (options) => {
    const { homotopy: H, start } = haoCyclic(16, { spread: 0.05 });
    const { ok, cost } = trackPath(H, start, { corrector: gradientDescent(), ...options });
    expect([ok, cost.factorizations]).toEqual([true, 0]);
  },
);

test('lands exactly on `to`, in either direction, whatever the step', () => {
  const time = fc.double({ min: -3, max: 3, noNaN: true });
  const step = fc.option(fc.double({ min: 0.05, max: 9, noNaN: true }), { nil: undefined });
  fc.assert(
    fc.property(time, time, step, fc.constantFrom('parameter', 'arclength'), (from, to, step, by) => {
      const result = follow('x + x^3 = sinh(t) + sinh(t)^3', [Math.sinh(from)], { from, to, step, by });
      expect(result.status).toBe('converged');
      expect(result.t === to).toBe(true);
      expect(result.x[0]).toBeCloseTo(Math.sinh(to), 9);
    }),
    { seed: 1, numRuns: 150 },
  );
});

test('the order of the unknowns does not change what descent costs', () => {
  const names = Array.from({ length: 128 }, (_, i) => `u${i}`);
  const ring = names.map((u, i) => `4*${u} + ${u}^3 + ${names[(i + 1) % 128]} = sin(${i} + t)`);
  const [natural, shifted] = [names, [...names.slice(5), ...names.slice(0, 5)]].map(
    (variables) =>
      trackPath(parseHomotopy(ring, { variables }), new Float64Array(128), { corrector: gradientDescent() }).cost.flops,
  );
  expect(shifted / natural).toBeCloseTo(1, 0);
});

test("messages use the parameter's own name", () => {
  expect(trackPath(parseHomotopy('x^2 = p - 0.5', { parameter: 'p' }), [0.7]).message).toContain('at p = 0.5.');
});

test('corrects a start that is slightly off, and leaves the given one alone', () => {
  const x0 = [1.01];
  const { path } = follow('x^2 = 2 - t', x0, { keepPath: true });
  expect(path[0].x[0]).toBeCloseTo(1, 12);
  expect(x0).toEqual([1.01]);
});

test.each([1e-12, 1e12])('an equation or an unknown scaled by %d changes nothing', (scale) => {
  const H = parseHomotopy(`${scale}*((x/${scale})^2 + y^2 - 5 + 3*t); x*y/${scale} = 2 - 1.3*t`, {
    variables: ['x', 'y'],
  });
  for (const form of [H, withoutDerivatives(H)]) {
    const { ok, x } = trackPath(form, [0.6 * scale, 1.3]);
    expect(ok).toBe(true);
    expect(x[0] / scale).toBeCloseTo(1, 9);
    expect(x[1]).toBeCloseTo(2, 9);
  }
});

describe('failure', () => {
  test.each([
    ['turning-point', 'x^2 = 2*t - 1', [1], 0.5],
    ['turning-point', 'x^3 - 1e-4*x = t - 0.5', [0.8], 0.5 - (2e-4 / 3) * Math.sqrt(1e-4 / 3)],
    ['diverged', 'x*(t - 0.55) = 1', [2.2], 0.55],
    ['diverged', 'x*t = 1', [1], 0],
    ['diverged', 'x = log(t - 0.45)', [0], 0.45],
    ['non-finite', 'x = t + 0*sqrt(t - 0.33)', [1], 0.33],
    ['bad-start', 'x^2 + t', [1], 1],
  ])('%s for %s, with adaptive or fixed steps', (status, text, x0, t) => {
    for (const options of [{}, { step: 0.1 }]) {
      const result = follow(text, x0, options);
      expect([result.ok, result.status]).toEqual([false, status]);
      expect(result.t).toBeCloseTo(t, 8);
    }
  });

  test.each(correctors)('%s names a fold and a pole', (_name, corrector) => {
    const fold = follow('x^3 - x = t', [-1.3], { corrector, from: -1, to: 1, step: 0.07, predictor: zeroOrder() });
    expect(fold.status).toBe('turning-point');
    expect(fold.t).toBeCloseTo(2 / Math.sqrt(27), 9);
    expect(fold.message).toContain('arclength');
    expect(follow('x*(t - 0.5) = 1', [2], { corrector }).status).toBe('diverged');
  });

  test('a break in the path, or equations that part, end it there', () => {
    expect(follow('x = sign(t - 0.43)', [1])).toMatchObject({ status: 'step-too-small', t: expect.closeTo(0.43, 9) });
    expect(follow('x^2 = 2 - t; x = 1', [1])).toMatchObject({ ok: false, t: expect.closeTo(1, 9) });
  });

  test('limits end the path at its last good point', () => {
    expect(follow('x = t', [1], { step: 0.1, maxSteps: 3 })).toMatchObject({
      status: 'max-steps',
      steps: 3,
      t: expect.closeTo(0.7, 12),
    });
    expect(follow('x = t', [1], { bounds: [0.25, 1] })).toMatchObject({ status: 'out-of-bounds', t: 0.25 });
    expect(follow('x^2 = 2*t - 1', [1], { step: adaptiveStep({ min: 0.01 }) }).status).toBe('step-too-small');
  });

  test('a step that meets NaN is shortened and retried', () => {
    const result = follow('log(x) = 6*(t - 1)', [1], { step: 0.5, predictor: tangent(), keepPath: true });
    expect(result.rejected).toBeGreaterThan(0);
    expect(result.x[0]).toBeCloseTo(Math.exp(-6), 12);
    expect(result.path.some(({ t }) => Math.abs(t - 0.5) < 1e-12)).toBe(true);
  });
});

test.each([
  ['a fold at the end', 'x^2 = t', [1], {}, 0],
  ['an infinite slope at the end', 'x = sqrt(t)', [1], {}, 0],
  ['a crossing at the end', 'x^2 = t^2', [1], {}, 0],
  ['a vertical inflection', 'x^3 = 2*t - 1', [1], {}, -1],
  ['a kink', 'x = 3*abs(t - 0.43)', [1.7], {}, 1.29],
  ['an infinite slope at the start', 'x = sqrt(t)', [0], { from: 0, to: 4 }, 2],
  ['a fold at the start', 'x^2 = t', [0], { from: 0, to: 4 }, 2],
])('gets through %s', (_name, text, x0, options, end) => {
  const result = follow(text, x0, options);
  expect(result.status).toBe('converged');
  expect(result.x[0]).toBeCloseTo(end, 8);
});

test('a homotopy known only by products is tracked without a matrix', () => {
  const n = 40;
  const product = (x, _t, v) => x.map((value, i) => 3 * value ** 2 * v[i] + v[(i + 1) % n] + v[(i + n - 1) % n]);
  const f = (x, t) => x.map((value, i) => value ** 3 + x[(i + 1) % n] + x[(i + n - 1) % n] - 12 - 21 * (1 - t));
  const H = homotopy({ variables: n, f, jvp: product, vjp: product });
  for (const by of ['parameter', 'arclength']) {
    const { x, cost } = trackPath(H, new Array(n).fill(2), { corrector: gradientDescent(), by });
    expect(x[7]).toBeCloseTo(3, 10);
    expect([cost.jacobians, cost.factorizations]).toEqual([0, 0]);
  }
});

test.each([
  [{ tolerence: 1 }, /no option "tolerence"/],
  [{ corrector: newton }, /corrector must be .* Call it/],
  [{ step: -1 }, /step must be greater than 0/],
  [{ by: 'length' }, /by must be one of/],
  [{ bounds: [1, 0] }, /bounds must be/],
  [{ bounds: [2, 3] }, /outside bounds/],
  [{ detect: ['cusp'] }, /detect\[0\]/],
  [{ from: Number.NaN }, /from must be/],
  [{ to: Infinity }, /needs finite bounds/],
  [{ events: [() => 'a'] }, /value of event 0/],
])('names a wrong option: %o', (options, message) => {
  expect(() => follow('x = t', [1], options)).toThrow(message);
});

test('names a wrong homotopy or start', () => {
  const H = parseHomotopy('x = t');
  expect(() => trackPath(parseSystem('x = 1'), [1])).toThrow(/is a system/);
  expect(() => trackPath(H, [1, 2])).toThrow(/x0 must be a list of 1 number/);
  expect(() => trackPath(H, [Number.NaN])).toThrow(/x0\[0\]/);
  expect(() => follow('x + y = t', [1, 0], { by: 'arclength' })).toThrow(/needs a curve/);
});

describe('createTracker', () => {
  test('each run is as if it were the first', () => {
    const { H, x0 } = countedRing(8);
    const options = { corrector: stochasticGradientDescent({ batch: 2, seed: 5 }) };
    const tracker = createTracker(H, options);
    tracker.trackPath(x0, { to: 0.3 });
    const [again, fresh] = [tracker.trackPath(x0), trackPath(H, x0, options)];
    expect(again.x).toEqual(fresh.x);
    expect(again.cost.iterations).toBe(fresh.cost.iterations);
  });

  test('takes parameters for one run, also through a constructor', () => {
    const F = parseSystem('x^2 = a + b', { parameters: { a: 1, b: 3 } });
    for (const H of [newtonHomotopy(F, [2]), parameterHomotopy(F, { from: { b: 0 } })]) {
      const tracker = createTracker(H);
      const ends = [{ a: 6 }, undefined, { a: 13 }].map((parameters) => tracker.trackPath([2], { parameters }).x[0]);
      expect(ends).toEqual([3, 2, 4].map((value) => expect.closeTo(value, 10)));
    }
  });

  test('goes on from its own results', () => {
    const tracker = createTracker(parseHomotopy('x = sin(t)'), { step: 0.1 });
    let position = tracker.trackPath([0.1], { from: 0, to: 0 });
    for (let k = 1; k <= 20; k++) position = tracker.trackPath(position, { to: k / 10 });
    expect(position.x[0]).toBeCloseTo(Math.sin(2), 12);
  });
});

test('a method of the wrong kind, or with a part missing, is named', () => {
  const attempt = (options) => () => follow('x = t', [1], options);
  expect(attempt({ predictor: newton() })).toThrow(/predictor .* no predict/);
  const corrector = { name: 'mine', factorizes: false, start: () => ({ propose: () => 'stationary' }) };
  expect(attempt({ corrector })).toThrow(/corrector .* no effort/);
});

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { broyden, newton, parseSystem, solve, system } from '../../src/index.js';
import { asCallback, expectNear, variants } from './helpers.js';

/** The real root of x³ − 2x + 2, by Cardano's formula. */
const CUBIC_ROOT = Math.cbrt(-1 + Math.sqrt(19 / 27)) + Math.cbrt(-1 - Math.sqrt(19 / 27));

/** Problem 7 of Moré, Garbow and Hillstrom. It has roots for n ≤ 7 and n = 9. */
function chebyquad(n) {
  const chebyshev = (k, u) => {
    let [before, value] = [1, u];
    for (let degree = 1; degree < k; degree++) [before, value] = [value, 2 * u * value - before];
    return value;
  };
  const row = (x, k) => x.reduce((sum, v) => sum + chebyshev(k, 2 * v - 1), 0) / n + (k % 2 ? 0 : 1 / (k * k - 1));
  const F = system({ variables: n, f: (x) => x.map((_, i) => row(x, i + 1)) });
  return { F, start: Array.from({ length: n }, (_, j) => (j + 1) / (n + 1)) };
}

describe('solve with no corrector', () => {
  it("gives Newton's root at Newton's cost from a good start", () => {
    const F = parseSystem('x^2 + y^2 = 4; y = exp(-x)');
    const [ours, plain] = [solve(F, [2, 0.1]), solve(F, [2, 0.1], { corrector: newton() })];
    expect([ours.stage, plain.stage]).toEqual(['newton', 'corrector']);
    expect(ours.x).toEqual(plain.x);
    expect({ ...ours.cost, ms: 0 }).toEqual({ ...plain.cost, ms: 0 });
  });

  it.each([
    ['x^3 - 2*x + 2', [1], [CUBIC_ROOT]],
    ['atan(x - 5)', [1e4], [5]],
    ['tanh(x - 3)', [30], [3]],
    ['x*exp(-x)', [2], [0]],
    ['sign(x - 1)*sqrt(abs(x - 1))', [3], [1]],
    ['exp(x) - 2', [600], [Math.LN2]],
    ['exp(x) - 1e100', [1], [100 * Math.LN10]],
    ['sqrt(x) - 2', [0], [4]],
    ['sqrt(x - 1000) - 2', [0], [1004]],
    ['asin(x) - 0.5', [50], [Math.sin(0.5)]],
    ['log(x) + log(-y); sqrt(x) - 2', [-1, 1], [4, -0.25]],
    ['x - 1; y - 2; x*y - 2', [0, 0], [1, 2]],
    ['-13 + x + ((5 - y)*y - 2)*y; -29 + x + ((y + 1)*y - 14)*y', [0.5, -2], [5, 4]],
  ])('solves %s from %j, in any units', (text, start, root) => {
    for (const { F, x0, unscale, label } of variants(text, start)) {
      const result = solve(F, x0);
      expect(result.status, label).toBe('converged');
      expectNear(unscale(result.x), root, 1e-9, label);
    }
  });

  it('leaves a singular start, and solves an underdetermined system', () => {
    for (const text of ['x^2 + y^2 = 1; x + y = 1', 'x^2 + y^2 = 1']) {
      const { ok, x } = solve(parseSystem(text), [0, 0]);
      expect(ok).toBe(true);
      expect(Math.hypot(...x)).toBeCloseTo(1, 12);
    }
  });

  it('follows a homotopy through the folds around a local minimum', () => {
    const F = parseSystem('x^3 - 2x + 2');
    const result = solve(F, [1], { restarts: 0 });
    expect(result.stage).toBe('newton-homotopy');
    expectNear(result.x, [CUBIC_ROOT], 1e-12);
    const unaided = solve(F, [1], { budget: 0 });
    expect([unaided.ok, unaided.status]).toEqual([false, 'minimum']);
    expectNear(unaided.x, [Math.sqrt(2 / 3)], 1e-6);
  });

  it('solves Chebyquad from far away, and reaches the published minimum where it has no root', () => {
    const seven = chebyquad(7);
    const found = solve(
      seven.F,
      seven.start.map((value) => 100 * value),
      { tolerance: 1e-10 },
    );
    expect(Math.hypot(...seven.F.evaluate(found.x))).toBeLessThanOrEqual(1e-10);
    const eight = chebyquad(8);
    const failed = solve(eight.F, eight.start, { budget: 1e6 });
    expect(failed.status).toBe('minimum');
    expect(failed.residual ** 2).toBeCloseTo(3.51687e-3, 7);
  });

  it('finds a root of any real polynomial of odd degree', () => {
    const coefficient = fc.integer({ min: -20, max: 20 });
    fc.assert(
      fc.property(fc.array(coefficient, { minLength: 5, maxLength: 5 }), coefficient, (coefficients, start) => {
        const p = (x) => coefficients.reduce((sum, c) => sum * x + c, 1);
        const { ok, x } = solve(system({ variables: 1, f: ([u]) => [p(u)] }), [start]);
        expect(ok).toBe(true);
        expect(Math.abs(p(x[0]))).toBeLessThan(1e-11 * (1 + Math.abs(x[0])) ** 5);
      }),
      { seed: 2, numRuns: 150 },
    );
  });

  it('is not led far out by lines that never meet', () => {
    for (const gap of [1, 1e-6, 1e-10]) {
      const result = solve(parseSystem(`x + y = 1; x + y = 1 + ${gap}`), [1, 2]);
      expect(result.ok).toBe(false);
      expect(result.residual / gap).toBeCloseTo(Math.SQRT1_2, 1);
    }
  });

  it('survives a homotopy that breaks down', () => {
    expect(solve(parseSystem('1e12*x + y = 1; 1e12*x + y = 2'), [0, 0]).ok).toBe(false);
    expect(solve(system({ variables: 1, f: ([x]) => [1 / Math.cos(x)] }), [Math.PI / 2]).ok).toBe(false);
  });

  it('gets round a wrong Jacobian, and says which row is wrong', () => {
    const jacobian = ([x]) => [
      [1, 1],
      [-2 * x, 0],
    ];
    const result = solve(asCallback(parseSystem('x + y = 3; x^3 = 8'), { jacobian }), [1, 1]);
    expectNear(result.x, [2, 1], 1e-12);
    expect(result.message).toMatch(/Row 1 of the Jacobian does not match/);
  });

  it('sees a wrong Jacobian that is right at the start', () => {
    const F = system({ variables: 1, f: ([x]) => [x * x - 2], jacobian: ([x]) => [[-2 * x]] });
    expect(Math.abs(solve(F, [0]).x[0])).toBeCloseTo(Math.SQRT2, 12);
  });

  it('solves equations in single precision', () => {
    const result = solve(system({ variables: 1, f: ([x]) => [Math.fround(x * x) - 2.1] }), [1]);
    expect(result.ok).toBe(true);
    expectNear(result.x, [Math.sqrt(2.1)], 1e-6);
  });

  it('solves 100,000 sparse equations from outside their domain', () => {
    const n = 100_000;
    const F = system({
      variables: n,
      sparsity: Array.from({ length: n }, (_, i) => (i ? [i - 1, i] : [0])),
      f(x, _, out) {
        for (let i = 0; i < n; i++) out[i] = Math.log(x[i]) - 1 + (i ? 0.1 * (x[i] - x[i - 1]) : 0);
      },
    });
    const { ok, x } = solve(F, new Float64Array(n).fill(-1));
    expect(ok && x.every((value) => Math.abs(value - Math.E) < 1e-11)).toBe(true);
  }, 30_000);
});

describe('the limits on solve', () => {
  const rootless = parseSystem('x^2 + y^2 + 1; x - sin(y)');

  it.each([0, 1, 7, 90, 400, 1500])('maxIterations %i bounds all stages together', (maxIterations) => {
    expect(solve(rootless, [3, 1], { maxIterations }).cost.iterations).toBeLessThanOrEqual(maxIterations);
  });

  it('the budget bounds the fallbacks', () => {
    const spent = (budget) => solve(rootless, [3, 1], { budget }).cost.flops;
    expect(spent(5e4) - spent(0)).toBeGreaterThan(4e4);
    expect(spent(5e4) - spent(0)).toBeLessThan(7e4);
  });

  it('the seed decides the restarts', () => {
    const from = (seed) => solve(parseSystem('x*y = 1; x^2 + y^2 = 5'), [0, 0], { seed }).x.join();
    expect(from(1)).toBe(from(1));
    expect(new Set([1, 2, 3, 4, 5, 6].map(from)).size).toBeGreaterThan(1);
  });

  it.each([1, 30, 1500, 4000])('an abort at call %i ends it with the best point, and no further call', (last) => {
    const controller = new AbortController();
    let calls = 0;
    const f = ([x]) => {
      if (++calls === last) controller.abort();
      return [x * x + 1];
    };
    const { status, x, residual } = solve(system({ variables: 1, f }), [3], { signal: controller.signal });
    expect([status, calls, residual]).toEqual(['cancelled', last, x[0] * x[0] + 1]);
  });

  it('every evaluation is counted', () => {
    let calls = 0;
    const f = ([x]) => {
      calls++;
      return [x * x + 1];
    };
    const { cost } = solve(system({ variables: 1, f }), [3]);
    expect(cost.residuals).toBe(calls);
  });

  it('a domain that is never found leaves the start', () => {
    const result = solve(parseSystem('sqrt(-1 - x^2)'), [2]);
    expect([result.status, result.x[0]]).toEqual(['non-finite', 2]);
  });

  it.each([{ budget: -1 }, { restarts: 1.5 }, { seed: null }, { signal: 1 }, { tolerance: Number.NaN }, { tol: 1 }])(
    'refuses %j by name',
    (options) => expect(() => solve(rootless, [1, 1], options)).toThrow(Object.keys(options)[0]),
  );
});

describe('where rounding makes a root of what has none', () => {
  it.each([
    '1/(x - 1) = 1/(x - 2)',
    'log(x + 1) = log(x)',
    'sqrt(x + 1) = sqrt(x)',
    'cosh(x) = sinh(x)',
    'log(1 + exp(x)) = x',
  ])('%s is not solved', (text) => {
    for (const start of [-7, 3]) expect(solve(parseSystem(text), [start]).ok, `from ${start}`).toBe(false);
  });

  it('a fast wave with poles is not noise', () => {
    const F = system({ variables: 1, f: ([x]) => [Math.tan(x) ** 2 + 1] });
    for (const start of [-7, 3]) expect(solve(F, [start], { corrector: broyden() }).ok).toBe(false);
  });
});

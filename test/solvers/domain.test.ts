import { describe, expect, test } from 'vitest';
import {
  broyden,
  columnBlockDescent,
  gradientDescent,
  leastSquares,
  levenbergMarquardt,
  newton,
  newtonKrylov,
  parseSystem,
  solve,
  system,
} from '../../src/index.js';
import { seededRandom } from '../../src/linalg/random.js';
import { asCallback, expectNear } from './helpers.js';

const POSITIVE = { '*': [0, null] };

/** The equations as a callback that throws outside the domain. */
function guarded(F, domain, extra = {}) {
  const f = (x, _, out) => {
    for (const [j, name] of F.variables.entries()) {
      const [lower, upper] = domain[name] ?? domain['*'];
      if (!(x[j] >= (lower ?? -Infinity) && x[j] <= (upper ?? Infinity))) throw new Error(`${name} = ${x[j]}`);
    }
    F.model.residual(x, 0, out);
  };
  return asCallback(F, { variables: F.variables, f, ...extra });
}

describe('solve within a domain', () => {
  test('finds the positive root of a weak acid', () => {
    const F = parseSystem('h^2/(0.1 - h) = 1.8e-5');
    const root = (-1.8e-5 + Math.sqrt(1.8e-5 ** 2 + 0.4 * 1.8e-5)) / 2;
    for (const G of [F, guarded(F, POSITIVE)]) expectNear(solve(G, [1], { domain: POSITIVE }).x, [root], 1e-12);
  });

  test('finds a concentration of 1e-13 from any positive start', () => {
    const F = parseSystem(['H*OH = 1e-14', 'H + 0.1 = OH']);
    const random = seededRandom(1);
    for (let k = 0; k < 20; k++) {
      const start = [10 ** (-12 * random()), 10 ** (-12 * random())];
      expectNear(solve(guarded(F, POSITIVE), start, { domain: POSITIVE }).x, [1e-13, 0.1], 1e-9);
    }
  });

  test('stays inside through every stage, and says where it ended', () => {
    const result = solve(guarded(parseSystem('x^2 + 3x + 2'), POSITIVE), [1], { domain: POSITIVE });
    expect(result.ok).toBe(false);
    expect(result.message).toContain('x at its lower bound 0');
  });

  test.each([newton(), newtonKrylov(), broyden(), levenbergMarquardt(), gradientDescent(), columnBlockDescent()])(
    '$name reaches a root in a corner, and a fit on a bound',
    (corrector) => {
      const domain = { x: [1, 2], y: [0, 2], z: [0, 1] };
      const root = solve(guarded(parseSystem('x = 1; y^2 = 4; z + x = 1'), domain), [1, 1, 1], { domain, corrector });
      expect(root.ok).toBe(true);
      expectNear(root.x, [1, 2, 0], 1e-9);
      const F = guarded(parseSystem('x + y = 1; x - y = 3; x + 2y = 0.5'), POSITIVE);
      const fit = leastSquares(F, [1, 1], { domain: POSITIVE, corrector });
      expect(fit.status).toBe('minimum');
      expectNear(fit.x, [1.5, 0], 1e-6);
    },
  );

  test('differences sparse unknowns that sit on opposite bounds', () => {
    const domain = { '*': [0, 1] };
    const F = guarded(parseSystem('x^2 + x = 0.75; y^2 + y = 0.75'), domain, { sparsity: [[0], [1]] });
    expectNear(solve(F, [0, 1], { domain, corrector: newton() }).x, [0.5, 0.5], 1e-12);
  });

  test('passes over a root on a strict bound, but not a tiny one', () => {
    const coexisting = solve(parseSystem('x*(1 - x/3) = x*y; y*(x - 1); x > 0; y > 0'), [3, 0.01]);
    expectNear(coexisting.x, [1, 2 / 3], 1e-10);
    expect(solve(parseSystem('x^2 = 1; x > 1'), [3], { budget: 0 }).status).toBe('out-of-bounds');
    expectNear(solve(parseSystem('x*y = 1e-30; y = 1 + x; x > 0'), [1, 1]).x, [1e-30, 1], 1e-10);
  });

  test('moves a start that is outside, and says so', () => {
    const result = solve(guarded(parseSystem('x^2 = 4'), POSITIVE), [-3], { domain: POSITIVE });
    expectNear(result.x, [2], 1e-12);
    expect(result.warnings.map(({ kind }) => kind)).toEqual(['start-moved']);
  });

  test.each([
    [{ y: [0, 1] }, /"y", which is not an unknown/],
    [{ x: [1, 0] }, /leaves no value for x/],
    [{ x: [0] }, /pair/],
    [{ x: ['0', 1] }, /number or null/],
    [[0, 1], /object of names/],
  ])('refuses the domain %j', (domain, message) => {
    expect(() => solve(parseSystem('x = 1'), [0], { domain })).toThrow(message);
  });
});

describe('leastSquares within a domain', () => {
  const line = parseSystem(['a + b = 3', 'a + 2b = 2.5', 'a + 3b = 0.5']);

  test('rests on a bound, and says so', () => {
    for (const F of [line, guarded(line, POSITIVE)]) {
      const fit = leastSquares(F, [1, 1], { domain: POSITIVE });
      expect([fit.status, fit.x[1], fit.warnings]).toEqual(['minimum', 0, []]);
      expectNear(fit.x, [2, 0], 1e-9);
      expect(fit.message).toContain('b at its lower bound 0');
    }
  });

  test('says what an amplitude of 0 leaves undetermined', () => {
    const F = parseSystem([1, 2, 3].map((t) => `a*exp(-k*${t}) = -1`));
    const fit = leastSquares(F, [1, 1], { domain: { a: [0, null], k: [0, 2] }, restarts: 10 });
    expect([fit.status, fit.x[0], fit.warnings[0].kind]).toEqual(['minimum', 0, 'not-isolated']);
  });

  test('leaves a bound that it starts on, and holds an unknown whose bounds are equal', () => {
    const free = leastSquares(line, [0, 0], { domain: { a: [0, 10], b: [-5, 0] } });
    expectNear(free.x, [4.5, -1.25], 1e-9);
    expect(free.message).not.toContain('bound');
    const domain = { a: [null, null], b: [1, 1] };
    expectNear(leastSquares(guarded(line, domain), [5, 1], { domain }).x, [0, 1], 1e-8);
  });

  test('knows a minimum just inside a bound, without derivatives', () => {
    const domain = { a: [0, 4.5001], b: [-1.2501, 0] };
    const fit = leastSquares(guarded(line, domain), [1, -1], { domain });
    expect(fit.status).toBe('minimum');
    expectNear(fit.x, [4.5, -1.25], 1e-7);
  });

  test('meets the Karush–Kuhn–Tucker conditions of random linear problems', () => {
    const random = seededRandom(2);
    for (let trial = 0; trial < 15; trial++) {
      const rows = Array.from({ length: 9 }, () => Array.from({ length: 6 }, () => 2 * random() - 1));
      const f = (x) => rows.map((row) => x.reduce((sum, value, j) => sum + row[j] * value, -row[5]));
      const { ok, x } = leastSquares(system({ variables: 5, equations: 9, f }), Array(5).fill(0.1), {
        domain: { '*': [0, 0.3] },
      });
      expect(ok).toBe(true);
      for (const [j, value] of x.entries()) {
        const slope = f(x).reduce((sum, left, i) => sum + left * rows[i][j], 0);
        expect(Math.min(Math.max(value - slope, 0), 0.3)).toBeCloseTo(value, 7);
      }
    }
  });
});

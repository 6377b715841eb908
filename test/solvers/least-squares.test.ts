import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  gaussNewton,
  gradientDescent,
  leastSquares,
  levenbergMarquardt,
  parseSystem,
  system,
} from '../../src/index.js';
import { CERTIFIED_FITS } from './certified-fits.js';
import { asCallback, expectNear } from './helpers.js';

const TIMES = [1, 2, 3, 4, 5, 6, 7, 8];
/** ±0.5 in a pattern that is orthogonal to both 1 and t, so that it moves no straight-line fit. */
const SCATTER = [1, -1, -1, 1, 1, -1, -1, 1].map((sign) => sign / 2);

function fits(model, x, y, variables) {
  const F = parseSystem(
    x.map((value, i) => `${model.replace(/\bx\b/g, `(${value})`)} - (${y[i]})`),
    { variables },
  );
  return [F, asCallback(F)];
}

describe('leastSquares', () => {
  it.each(CERTIFIED_FITS)('gives six digits of $name from both starts', ({ model, x, y, starts, certified }) => {
    const names = certified.map((_, j) => `b${j + 1}`);
    for (const F of fits(model, x, y, names)) {
      for (const start of starts) {
        const result = leastSquares(F, start);
        expect([result.ok, result.status]).toEqual([true, 'minimum']);
        expectNear(result.x, certified, 1e-6);
      }
    }
  });

  it('fits a line in any units', () => {
    const unit = fc.integer({ min: -12, max: 12 }).map((power) => 10 ** power);
    fc.assert(
      fc.property(unit, unit, unit, (a, b, c) => {
        const y = TIMES.map((t, i) => c * (3 + 2 * t + SCATTER[i]));
        for (const F of fits(`${c}*(p/${a} + q/${b}*x)`, TIMES, y, ['p', 'q'])) {
          const result = leastSquares(F, [0, 0]);
          expect(result.ok).toBe(true);
          expectNear(result.x, [3 * a, 2 * b], 1e-7);
        }
      }),
      { seed: 3, numRuns: 25 },
    );
  });

  const line = TIMES.map((t, i) => 2 * t + SCATTER[i]);

  it.each([levenbergMarquardt(), gaussNewton(), gradientDescent()])('works with $name', (corrector) => {
    for (const F of fits('a + b*x', TIMES, line, ['a', 'b'])) {
      const result = leastSquares(F, [1, 1], { corrector });
      expect([result.status, result.stage]).toEqual(['minimum', 'corrector']);
      expectNear(result.x, [0, 2], 1e-5);
    }
  });

  it.each([
    ['a*b*x', (a, b) => a * b],
    ['(a + b)*x', (a, b) => a + b],
    ['a*exp(b)*x', (a, b) => a * Math.exp(b)],
    ['a*x', (a) => a],
  ])('accepts the valley of minima of %s, and stays near the start', (model, slope) => {
    for (const F of fits(model, TIMES, line, ['a', 'b'])) {
      const { status, x } = leastSquares(F, [0.5, 0.25]);
      expect(status).toBe('minimum');
      expect(slope(...x)).toBeCloseTo(2, 8);
      expect(Math.hypot(...x)).toBeLessThan(10);
    }
  });

  it.each([
    ['a*(1 - exp(-b*x))', (t) => 3 - 0.01 * t, [1, 1]],
    ['1/(1 + exp(-a*(x - b)))', (t) => (t > 4 ? 1.1 : -0.1), [1, 4]],
    ['a*(exp(b*x) - 1)', (t) => t, [1, 0.1]],
    ['a*x/(abs(b) + x)', (t) => t + 0.02 * t * t, [1, 1]],
  ])('is not ok where the best fit of %s lies at infinity', (model, data, start) => {
    for (const F of fits(model, TIMES, TIMES.map(data), ['a', 'b'])) {
      expect(leastSquares(F, start, { restarts: 12 }).ok).toBe(false);
    }
  });

  it('is not ok on a plateau, and leaves it or a saddle by restarting', () => {
    const rise = TIMES.map((t) => 3 * (1 - Math.exp(-0.3 * t)));
    for (const F of fits('a*(1 - exp(-b*x))', TIMES, rise, ['a', 'b'])) {
      for (const start of [
        [0, 0],
        [1, 900],
      ]) {
        expect(leastSquares(F, start, { corrector: levenbergMarquardt() }).ok).toBe(false);
        const result = leastSquares(F, start);
        expect(result.status).toBe('converged');
        expectNear(result.x, [3, 0.3], 1e-10);
      }
    }
  });

  it('reaches a minimum at which Gauss–Newton is unstable', () => {
    // Dennis and Schnabel's example, with λ = −2.
    expectNear(leastSquares(parseSystem('x + 1; -2x^2 + x - 1'), [1]).x, [0], 1e-10);
  });

  it('fits 5,000 unknowns sparsely', () => {
    const n = 5000;
    const F = system({
      variables: n,
      equations: 2 * n,
      sparsity: Array.from({ length: 2 * n }, (_, i) => [i % n]),
      f(x, _, out) {
        for (let i = 0; i < 2 * n; i++) out[i] = Math.exp(x[i % n]) - (i < n ? 1 : 5);
      },
    });
    const { status, x } = leastSquares(F, new Float64Array(n));
    expect(status).toBe('minimum');
    expect(x.every((value) => Math.abs(value - Math.log(3)) < 1e-7)).toBe(true);
  });
});

describe('a peak', () => {
  it.each([1e5, 2_459_000, 1.7e9])('is fitted by differences at a date near %d', (epoch) => {
    const times = Array.from({ length: 41 }, (_, i) => epoch + i);
    const peak = (t, [a, b, c]) => a * Math.exp(-(((t - b) / c) ** 2));
    const f = (p) => times.map((t) => peak(t, p) - peak(t, [1, epoch + 22, 4]));
    const { ok, x } = leastSquares(system({ variables: 3, equations: 41, f }), [1, epoch + 20, 6]);
    expect(ok).toBe(true);
    expectNear([x[0], x[1] - epoch, x[2]], [1, 22, 4], 1e-6);
  });

  it('is found from a start where the model underflows, in bounded time', () => {
    const equations = Array.from({ length: 40 }, (_, i) => {
      const t = 400 + (200 * i) / 39;
      return `a*exp(-(${t} - b)^2/(2*c^2)) = ${3 * Math.exp(-((t - 520) ** 2) / 450) + 0.03 * Math.sin(i * i)}`;
    });
    const { ok, x } = leastSquares(parseSystem(equations, { variables: ['a', 'b', 'c'] }), [1, 1, 1]);
    expect(ok).toBe(true);
    expectNear([x[0], x[1], Math.abs(x[2])], [3, 520, 15], 0.02);
  });
});

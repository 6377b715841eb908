import { describe, expect, it } from 'vitest';
import {
  conjugateGradient,
  gradientDescent,
  newtonKrylov,
  parseHomotopy,
  parseSystem,
  solve,
  southwell,
  stochasticGradientDescent,
  trackPath,
} from '../../src/index.js';

/** Bratu's problem on n points, whose condition number is about 0.4·n². */
function bratu(n, load = 't') {
  const variables = Array.from({ length: n }, (_, i) => `u${i}`);
  const row = (u, i) =>
    `${(n + 1) ** 2}*(${variables[i - 1] ?? 0} - 2*${u} + ${variables[i + 1] ?? 0}) + ${load}*exp(${u})`;
  return { variables, rows: variables.map(row), start: new Float64Array(n) };
}

/** The continuous solution at the middle for t = 1: 2·log cosh(θ/4), where θ = √2·cosh(θ/4). */
const MIDDLE = 2 * Math.log(Math.cosh(1.5171645990508 / 4));

describe('on an ill-conditioned path', () => {
  const { variables, rows, start } = bratu(41);
  const H = parseHomotopy(rows, { variables });
  const follow = (corrector, more = {}, path = H) => trackPath(path, start, { from: 0, to: 1, corrector, ...more });

  it.each([gradientDescent(), stochasticGradientDescent(), southwell()])(
    '$name soon says why it stops',
    (corrector) => {
      const { status, message, cost } = follow(corrector);
      expect(status).toBe('max-iterations');
      expect(message).toMatch(/ill-conditioned.*newton\(\).*conjugateGradient\(\)/);
      expect(cost.iterations).toBeLessThan(25_000);
    },
  );

  it('conjugateGradient arrives without a factorization', () => {
    const { ok, x, cost } = follow(conjugateGradient());
    expect([ok, cost.factorizations]).toEqual([true, 0]);
    expect(x[20]).toBeCloseTo(MIDDLE, 4);
  });

  it('newtonKrylov does not mind the order or the signs of the equations', () => {
    const shuffled = rows.map((_, i) => `${i % 3 ? '' : '-'}(${rows[(7 * i + 3) % rows.length]})`);
    const corrector = newtonKrylov({ restart: 30 });
    const { ok, x, cost } = follow(corrector, {}, parseHomotopy(shuffled, { variables }));
    expect(ok).toBe(true);
    expect(x[20]).toBeCloseTo(MIDDLE, 4);
    expect(cost.products).toBeLessThan(1.5 * follow(corrector).cost.products);
  });
});

describe('an ill-conditioned solve', () => {
  const { variables, rows, start } = bratu(30, '1');
  const F = parseSystem(rows, { variables });

  it('is given up after a tenth of its iterations', () => {
    const { status, message, cost } = solve(F, start, { corrector: gradientDescent() });
    expect(status).toBe('max-iterations');
    expect(message).toMatch(/ill-conditioned/);
    expect(cost.iterations).toBeLessThan(25_000);
  });

  it('runs on for as long as maxIterations says', () => {
    expect(solve(F, start, { corrector: gradientDescent(), maxIterations: 26_000 }).cost.iterations).toBe(26_000);
  });
});

it('conjugateGradient solves n linear equations in n iterations, with one Jacobian', () => {
  const F = parseSystem(['4x + y + z = 9', 'x - 3y + z = -2', '2x + y + 5z = 19'], { variables: ['x', 'y', 'z'] });
  const { x, cost } = solve(F, [0, 0, 0], { corrector: conjugateGradient(), tolerance: 1e-10 });
  expect([cost.iterations, cost.jacobians]).toEqual([3, 1]);
  expect(Array.from(x, (value) => Number(value.toFixed(9)))).toEqual([1, 2, 3]);
});

it('descent names a fold, not the conditioning that the fold brings', () => {
  // u = v on the path, where t = 3u − u³ turns at u = 1.
  const H = parseHomotopy(['u^3 - 3*v + t', 'v^3 - 3*u + t'], { variables: ['u', 'v'] });
  const { status, t } = trackPath(H, [0, 0], { from: 0, to: 3, corrector: stochasticGradientDescent() });
  expect(status).toBe('turning-point');
  expect(t).toBeCloseTo(2, 8);
});

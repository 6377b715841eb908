import { describe, expect, test } from 'vitest';
import { leastSquares, newton, parseSystem, solve } from '../../src/index.js';
import { asCallback, expectNear } from './helpers.js';

const bothWays = (text) => [parseSystem(text), asCallback(parseSystem(text))];
const kinds = ({ warnings }) => warnings.map(({ kind }) => kind);
const fitOf = (model, data) => data.map(([t, y]) => `${model.replaceAll('T', `(${t})`)} = ${y}`);

describe('roots that only rounding makes', () => {
  test.each(['x*log(1 + 1/x) = 1', '(1 + 1/x)^x = exp(1)', 'x^2*(1 - cos(1/x)) = 0.5', 'x*(sqrt(x^2 + 1) - x) = 0.5'])(
    '%s is not solved',
    (text) => {
      for (const F of bothWays(text)) expect(solve(F, [2], { restarts: 6 }).ok).toBe(false);
      expect(solve(parseSystem(text), [30], { corrector: newton() }).ok).toBe(false);
    },
  );

  test('nor is a difference of roots that has become a staircase', () => {
    expect(solve(asCallback(parseSystem('sqrt(x + 1) = sqrt(x)')), [1e4]).ok).toBe(false);
  });

  test('nor is a function that has underflowed at the start', () => {
    expect(solve(parseSystem('x*exp(-x)'), [1000], { corrector: newton() }).status).toBe('diverged');
  });

  test('a true root far out is kept, and so is that of a wave', () => {
    // x·log(1 + 1/x) = 1 − 1/(2x) + 1/(3x²) − …
    for (const F of bothWays('x*log(1 + 1/x) = 0.9999')) expectNear(solve(F, [1]).x, [5000 - 2 / 3], 1e-6);
    const wave = solve(parseSystem('sin(x) = 0.5'), [Math.PI / 2 - 1e-5], { corrector: newton() });
    expect([wave.ok, Math.abs(wave.x[0]) > 1e4]).toEqual([true, true]);
  });
});

test.each([200, 600])('differences follow log(x) + %d down to its root', (depth) => {
  expectNear(solve(asCallback(parseSystem(`log(x) + ${depth}`)), [1]).x, [Math.exp(-depth)], 1e-10);
});

describe('a plateau', () => {
  const peak = (unit) => [0.1, 0.4, 1, 0.4, 0.1].map((y, k) => [(400 + 100 * k) * unit, y]);

  test.each([
    [1, [1, 0, 1]],
    [1e-9, [1, 1, 1]],
  ])('is no minimum of a peak in units of %d', (unit, start) => {
    const { ok, residual } = leastSquares(parseSystem(fitOf('a*exp(-(T - m)^2/s^2)', peak(unit))), start);
    // A constant leaves 0.73.
    expect(!ok || residual < 0.11).toBe(true);
  });

  test('nor is a stair of rounding on a slope', () => {
    expect(leastSquares(asCallback(parseSystem('sqrt(x + 1) = sqrt(x)')), [10]).ok).toBe(false);
  });

  test('is told from redundant unknowns, whose model may have long tails too', () => {
    const data = [...peak(1), [2000, 0.01]];
    for (const F of bothWays(fitOf('a*b*exp(-(T - m)^2/s^2)', data))) {
      const fit = leastSquares(F, [1, 2, 580, 90]);
      expect([fit.status, ...kinds(fit)]).toEqual(['minimum', 'not-isolated']);
      expect(fit.x[2]).toBeCloseTo(600, 4);
    }
  });
});

describe('not-isolated', () => {
  const hilbert = Array.from({ length: 9 }, (_, i) =>
    Array.from({ length: 9 }, (_, j) => `(x${j} - 1)/${i + j + 1}`).join(' + '),
  );
  const start = (F) => F.variables.map((_, j) => 0.7 + 0.2 * Math.sin(j));

  test.each([
    'x + y = 1',
    'x + y = 1; 2x + 2y = 2',
    'x + y = 1; 2x + 2y = 2; 3x + 3y = 3',
    'x^2 + y^2 = 1; (x^2 + y^2)^2 = 1',
    '1e-12*(x*y - 2); 1e9*(x - 2/y)',
    'C - 3*L*R; C - 3*L*R; 3*L*R - C',
  ])('is said of %s', (text) => {
    for (const F of bothWays(text)) {
      for (const method of [solve, leastSquares]) expect(kinds(method(F, start(F)))).toEqual(['not-isolated']);
    }
  });

  test.each([
    'x^6 - 6x^5 + 15x^4 - 20x^3 + 15x^2 - 6x + 1',
    'x + y = 2; (x - 1)^8 + x + y = 2',
    'x^2 + y^2 = 1; y = 1',
    'x + 10y; sqrt(5)*(z - w); (y - 2z)^2; sqrt(10)*(x - w)^2',
    'x + y = 2; x + (1 + 1e-11)*y = 2 + 1e-11',
    hilbert.join('; '),
  ])('is not said of %s', (text) => {
    const F = parseSystem(text);
    const result = solve(F, start(F));
    expect([result.ok, result.warnings]).toEqual([true, []]);
  });

  test('names the unknowns that are free', () => {
    expect(solve(parseSystem('x + y = 1; 2x + 2y = 2; z = 1'), [0, 0, 0]).warnings[0].message).toContain('x, y free');
  });
});

test.each([
  ['x = 1; log(-1 - y^2)', [1, 1], 'Equation 2 gives NaN at the start'],
  ['x = 1; sqrt(y) = 1', [1, 0], 'equation 2 with respect to y'],
])('a non-finite message names the equation of %s', (text, start, words) => {
  for (const method of [solve, leastSquares]) {
    expect(method(parseSystem(text), start, { corrector: newton() }).message).toContain(words);
  }
});

test.each([1e5, 1e6, 1e7])('rounding in one unknown that starts at %d makes no root of a system', (x) => {
  for (const F of bothWays('x*log(1 + 1/x) = y; y = 1')) expect(solve(F, [x, 1], { restarts: 0 }).ok).toBe(false);
});

test.each([1, 30, 1e5, 1e7])('stairs of rounding on an endless slope are no minimum, from %d', (x) => {
  for (const text of ['sqrt(x*x + 1) - x', '1 - x*log(1 + 1/x)'])
    expect(leastSquares(asCallback(parseSystem(text)), [x]).ok).toBe(false);
});

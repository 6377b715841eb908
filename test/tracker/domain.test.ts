import { describe, expect, test } from 'vitest';
import { createTracker, diagram, homotopy, parseHomotopy, trackPath } from '../../src/index.js';

const POSITIVE = { '*': [0, null] };

describe.each(['parameter', 'arclength'])('by %s, a path ends where it leaves its domain', (by) => {
  test.each([
    ['x = 1 - 2t', 0.5, 1e-12],
    ['x = 100*(t - 0.5)^2 - 0.25', 0.45, 1e-12],
    ['x + x^1.5 = 2 - 4t', 0.5, 1e-8],
    ['sqrt(x) = 1 - 2t', 0.5, 1e-5],
    ['x*log(x)/10 + 2t = 1 - sqrt(x)', 0.5, 1e-5],
  ])('%s', (text, t, error) => {
    const H = parseHomotopy(text);
    const result = trackPath(H, [text.includes('100') ? 24.75 : 1], { from: 0, to: 1, by, domain: POSITIVE });
    expect(result.status).toBe('out-of-bounds');
    expect(result.message).toContain('x reaches 0');
    expect(Math.abs(result.t - t)).toBeLessThan(error);
    expect(result.x[0]).toBeGreaterThanOrEqual(0);
  });
});

test('the first of two bounds in one step ends the path, and it goes no further when resumed', () => {
  const H = parseHomotopy(['x = t', 'y = t', 'x < 0.52']);
  const options = { to: 1, step: 0.4, domain: { y: [null, 0.51] } };
  const result = trackPath(H, [0, 0], { ...options, from: 0 });
  expect(result.t).toBeCloseTo(0.51, 12);
  expect(trackPath(H, result, options).t).toBeCloseTo(0.51, 12);
  expect(trackPath(H, result, { ...options, to: 0 }).ok).toBe(true);
});

test('a path may run along a bound', () => {
  const H = parseHomotopy(['x*(1 + y^2) + y^2 = t + 1', 'y^2 - x = t + 1']);
  for (const tolerance of [undefined, 1e-3]) {
    expect(trackPath(H, [0, 1], { from: 0, to: 3, tolerance, domain: POSITIVE }).status).toBe('converged');
  }
});

test('an unknown that is only rounding stays inside, and a tiny one does not', () => {
  const options = { from: 0, to: 3, domain: POSITIVE };
  expect(trackPath(parseHomotopy('x = y/10 + 0.3*(z - exp(t)) - 0.1t; y = t; log(z) = t'), [0, 0, 1], options).ok).toBe(
    true,
  );
  expect(trackPath(parseHomotopy('x = 1e-13*(1 - t); y = 1000 + t'), [1e-13, 1000], options).t).toBeCloseTo(1, 9);
});

test('a start outside is refused, and a bound follows the parameters of each run', () => {
  expect(trackPath(parseHomotopy('x^2 = 1 + t'), [-1], { domain: POSITIVE }).status).toBe('bad-start');
  const tracker = createTracker(parseHomotopy('x = t; x < c', { parameters: { c: 0.3 } }), { from: 0, to: 1 });
  expect(tracker.trackPath([0]).t).toBeCloseTo(0.3, 12);
  expect(tracker.trackPath([0], { parameters: { c: 0.6 } }).t).toBeCloseTo(0.6, 12);
});

test.each([
  ['x*(t - x)', 0, -1],
  ['x*(t - x)', 0.5, 0.5],
  ['x*(t - x^2)', 0, -1],
])('the diagram of %s from x = %d keeps to x ≥ 0', (text, x, from) => {
  const result = diagram(parseHomotopy(text), { x }, { from, bounds: [-1, 1], domain: POSITIVE });
  expect([result.ok, result.branches.length, result.points.length]).toEqual([true, 2, 1]);
  expect(result.points[0].values.x).toBeCloseTo(0, 6);
  const xs = result.branches.flatMap(({ path }) => path.map((point) => point.x[0]));
  expect(Math.min(...xs)).toBeGreaterThan(-1e-9);
  expect(Math.max(...xs)).toBeCloseTo(1, 9);
});

test('without a domain, the message names the equation that gives out', () => {
  const H = homotopy({ variables: 2, f: ([x, y], t) => [x - t, y - Math.sqrt(t - 0.5) ** 3] });
  expect(trackPath(H, [1, 0.35]).message).toContain('quation 2');
  expect(trackPath(H, [1, 0], { from: 0.1 }).message).toContain('Equation 2 gives NaN');
});

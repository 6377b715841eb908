import { describe, expect, test } from 'vitest';
import {
  createTracker,
  homotopy,
  homotopyIn,
  parseHomotopy,
  parseSystem,
  solve,
  system,
  trackPath,
} from '../../src/index.js';

const H = parseHomotopy(['y = 2x', 'x = a*t'], { parameters: { a: 1 } });

test('a path starts by name, or from a vector or a result that has been through JSON', () => {
  const result = trackPath(H, { x: 1, y: 2 }, { to: 3 });
  expect(result.values.x).toBeCloseTo(3, 12);
  const stored = JSON.parse(JSON.stringify(result));
  expect(trackPath(H, stored.x, { from: 3, to: 1 }).values.y).toBeCloseTo(2, 12);
  expect(trackPath(H, stored, { to: 1 }).values.y).toBeCloseTo(2, 12);
});

describe('an event as text', () => {
  test('is named after itself, and its point has values', () => {
    const { points, status } = trackPath(H, [2, 1], { events: ['x + y = 2.4', { g: 'y = a', stop: true }] });
    expect(status).toBe('stopped');
    expect(points.map(({ name }) => name)).toEqual(['x + y = 2.4', 'y = a']);
    expect(points[0].values.x).toBeCloseTo(0.8, 10);
  });

  test('reads the parameters of each run', () => {
    const tracker = createTracker(H, { events: ['x = a^2/4'] });
    expect(tracker.trackPath([4, 2], { parameters: { a: 2 } }).points[0].t).toBeCloseTo(0.5, 10);
  });

  test.each([[['flux := 3x', 'f(s) := s^2', 'x = t']], [['flux := 3x', 'f(s) := s^2', "x' = t - x"]]])(
    'may use the definitions of %j',
    (text) => {
      const { points } = trackPath(parseHomotopy(text), [1], { events: ['flux = 1.5', 'f(x) = 0.01'] });
      expect(points.map(({ t }) => Number(t.toFixed(9)))).toEqual([0.5, 0.1]);
    },
  );

  test('is refused with a name that is not known, or without text to belong to', () => {
    expect(() => trackPath(H, [2, 1], { events: ['z = 1'] })).toThrow(/z/);
    const G = homotopy({ variables: 1, f: (x, t) => [x[0] - t] });
    expect(() => trackPath(G, [1], { events: ['x1 = 0.5'] })).toThrow(/must be a function/);
  });
});

describe('homotopyIn', () => {
  const parameters = { k: 1, r: 4e6 };
  const text = parseSystem('x^2 = k*r', { parameters });
  const callback = system({ variables: ['x'], parameters, f: ([x], p) => [x * x - p.k * p.r] });

  test.each([text, callback])('moves a constant in its own units, from its present value', (F) => {
    const inR = homotopyIn(F, 'r');
    expect([inR.parameter, inR.parameters]).toEqual(['r', { k: 1 }]);
    expect(trackPath(inR, solve(F, [1]), { to: 9e6 }).values.x).toBeCloseTo(3000, 8);
    expect(trackPath(inR.withParameters({ k: 4 }), [2], { from: 1, to: 25 }).values.x).toBeCloseTo(10, 10);
  });

  test('follows a change of size', () => {
    const F = parseSystem('u[i] = r*i for i in 1..n', { parameters: { r: 1, n: 2 } });
    expect([...homotopyIn(F, 'r').withParameters({ n: 3 }).evaluate({ u: 0 }, 2)]).toEqual([-2, -4, -6]);
    expect(() => homotopyIn(F, 'n')).toThrow(/size/);
  });

  test('refuses what cannot move', () => {
    expect(() => homotopyIn(text, 'R')).toThrow(/parameters are: k, r/);
    expect(() => homotopyIn(parseSystem('x = 1; x < r', { parameters }), 'r')).toThrow(/bound of x/);
  });
});

import { diagram, parseHomotopy, trackPath } from 'homotrack';
import { expect, test } from 'vitest';
import { expectPoints, withoutDerivatives } from './support.js';

const reactor = parseHomotopy(['t*(1 - c)*exp(T) - c', '14*t*(1 - c)*exp(T) - 3*T'], { variables: ['c', 'T'] });
// On the path T = 14c/3, so t = c·exp(−T)/(1 − c), which turns where c(1 − c) = 3/14.
const folds = [-1, 1].map((side) => {
  const c = (1 + side * Math.sqrt(1 - 12 / 14)) / 2;
  return ['fold', (c * Math.exp((-14 * c) / 3)) / (1 - c)];
});

test.each([261, 1e4, 1e9, 1e30, Infinity])('a range that reaches to %d does not hide an S-curve near 0', (to) => {
  for (const H of [reactor, withoutDerivatives(reactor)]) {
    for (const from of [0, 0.01]) {
      const result = trackPath(H, [from, (14 * from) / 3], { from, to, by: 'arclength', detect: ['fold'] });
      expectPoints(result, folds, 7);
      // Far out, 1 − c is lost in the rounding of c, so a path that is sent that far may fail there.
      if (to !== 1e30) expect(result.status).toBe(to < Infinity ? 'converged' : 'diverged');
    }
  }
});

test.each([261, 1e4, 1e9])('by parameter, a path to %d ends at its first fold', (to) => {
  const { status, t } = trackPath(reactor, [0, 0], { from: 0, to });
  expect([status, t]).toEqual(['turning-point', expect.closeTo(folds[0][1], 9)]);
});

test("an unknown that stays 0 in Chua's circuit gets no size from rounding", () => {
  const diode = '2/7*x - 3/7/pi*((x + 1)*atan(10*(x + 1)) - (x - 1)*atan(10*(x - 1)))';
  const H = parseHomotopy([`t*(y - (${diode}))`, 'x - y + z', '-14.3*y'], { variables: ['x', 'y', 'z'] });
  const x = 1.4994022335769976;
  for (const by of ['parameter', 'arclength']) {
    for (let from = 8; from < 300; from += 7) {
      const result = trackPath(H, [x, 0, -x], { from, to: 1, by });
      expect([from, result.status, ...result.x]).toEqual([
        from,
        'converged',
        ...[x, 0, -x].map((v) => expect.closeTo(v, 12)),
      ]);
    }
  }
});

test.each([
  ['t = x + x^1.5', 1, 2],
  ['x = sqrt(t)', 1, 1],
  ['x^(1/3) = t', 1, 1],
  ['x = t*log(t)', 0, 1],
  ['x = sqrt(t*(3 - t))', Math.SQRT2, 1],
])('the diagram of %s is complete, though a bound is the edge of its domain', (text, x, from) => {
  const { ok, branches } = diagram(parseHomotopy(text), [x], { from, bounds: [0, 3] });
  expect(ok).toBe(true);
  expect(branches[0].halves.map(({ t }) => t)).toEqual([expect.closeTo(3, 9), expect.closeTo(0, 9)]);
});

test('an edge inside the bounds is still a failure', () => {
  expect(diagram(parseHomotopy('x = sqrt(t - 0.001)'), [1], { from: 1.001, bounds: [0, 3] }).ok).toBe(false);
});

test.each([2, 3])('nor does a wide range hide the S-curve if the unknowns leave 0 as t^%d', (power) => {
  const slow = parseHomotopy([`t^${power}*(1 - c)*exp(T) - c`, `14*t^${power}*(1 - c)*exp(T) - 3*T`], {
    variables: ['c', 'T'],
  });
  const expected = folds.map(([kind, t]) => [kind, t ** (1 / power)]);
  for (const to of [30, 1e3, 1e5, 1e7]) {
    expectPoints(trackPath(slow, [0, 0], { from: 0, to, by: 'arclength', detect: ['fold'] }), expected, 7);
    expect(trackPath(slow, [0, 0], { from: 0, to }).t).toBeCloseTo(expected[0][1], 7);
  }
});

test('a branch point is located exactly in a range that is far too wide', () => {
  // Predators can invade where x/(1 + x) = 1/4, with x = t.
  const H = parseHomotopy("x' = x*(1 - x/t) - x*y/(1 + x); y' = y*(x/(1 + x) - 0.25)");
  const along = (model, to) => trackPath(model, [0.1, 0], { from: 0.1, to, detect: ['branch'] });
  for (const to of [1e4, 1e6]) expectPoints(along(H, to), [['branch', 1 / 3]], 7);
  expectPoints(along(withoutDerivatives(H), 1e4), [['branch', 1 / 3]], 3);
});

test.each([300, 1000])('a first step in a range of %d does not pass two branch points on a flat branch', (to) => {
  const H = parseHomotopy("x' = -x*((t - 1)*(t - 2) + x^2)");
  const pair = [1, 2].map((t) => ['branch', t]);
  expectPoints(trackPath(H, [0], { from: 0, to, detect: ['branch'] }), pair, 7);
  expect(diagram(H, [0], { from: 0, bounds: [0, to] }).branches).toHaveLength(2);
});

test.each([1e6, 1e7])('a range that reaches to %d does not hide a Hopf point between two nodes', (to) => {
  // The Brusselator's eigenvalues are complex only for 1 < t < 9, and cross at 5.
  const H = parseHomotopy("u' = 2 - (t + 1)*u + u^2*v; v' = t*u - u^2*v");
  for (const by of [undefined, 'arclength'])
    expectPoints(trackPath(H, [2, 0.5], { from: 1, to, by, detect: ['hopf'] }), [['hopf', 5]], 5);
});

test('an event keeps its digits in a range that is far too wide', () => {
  const result = trackPath(parseHomotopy('2*x = t'), [0.5], { from: 1, to: 1e9, events: ['x = 1'] });
  expectPoints(result, [['crossing', 2]], 6);
});

import { homotopy, parseHomotopy, trackPath } from 'homotrack';
import { expect, test } from 'vitest';
import { expectPoints, follow } from './support.js';

test.each([1, 1e-6, 1e-9])('the Oregonator keeps to its positive state with y in units of %d', (unit) => {
  const q = 8.375e-6;
  const stateAt = (f) => {
    const x = (1 - q - f + Math.sqrt((1 - q - f) ** 2 + 4 * q * (1 + f))) / (2 * q);
    return [x, (unit * f * x) / (1 + x), x];
  };
  const equations = [`y/${unit} + x*(1 - ${q}*x - y/${unit})`, `t*z - (1 + x)*y/${unit}`, 'x - z'];
  for (const by of ['parameter', 'arclength']) {
    expect(follow(equations, stateAt(0.5), { from: 0.5, to: 5, by }).x[0]).toBeCloseTo(stateAt(5)[0], 8);
  }
});

test.each([1e6, 8e9])('an epidemic among %d people has one threshold, with the sick as a fraction', (people) => {
  const equations = [`0.02*${people} - t*x*y - 0.02*x`, `t*x*y/${people} - 50.02*y`];
  for (const by of ['parameter', 'arclength']) {
    expectPoints(follow(equations, [people, 0], { from: 0, to: 500, by, detect: ['branch'] }), [['branch', 50.02]]);
  }
});

test.each([1e6, 1e12])('a string buckles at its eigenvalues, with every other point in units of %d', (unit) => {
  const places = Array.from({ length: 8 }, (_, i) => i);
  const u = (i) => (i in places ? `(u${i}/${i % 2 ? unit : 1})` : '0');
  const H = parseHomotopy(
    places.map((i) => `81*(${u(i - 1)} - 2*${u(i)} + ${u(i + 1)}) + t*${u(i)} - ${u(i)}^3`),
    { variables: places.map((i) => `u${i}`) },
  );
  const result = trackPath(H, new Float64Array(8), { from: 0, to: 400, detect: ['branch'] });
  expectPoints(
    result,
    places.map((k) => ['branch', 324 * Math.sin(((k + 1) * Math.PI) / 18) ** 2]),
    7,
  );
});

test('an unknown that is tiny only in its units is differenced at its own size', () => {
  // A cubic Brusselator: at u = 2 and v = b/2, the Jacobian's trace is 2b − 5.
  const H = homotopy({
    variables: 2,
    f([x, y], b) {
      const [u, v] = [x * 1e8, y * 1e-8];
      return [(2 - (b + 1) * u + (u ** 3 * v) / 2) * 1e-8, (b * u - (u ** 3 * v) / 2) * 1e8];
    },
  });
  expectPoints(trackPath(H, [2e-8, 0.5e8], { from: 1, to: 8, detect: ['hopf'] }), [['hopf', 2.5]], 6);
});

test.each([1, 1e3, 3.84e8])("L4 loses stability at Routh's ratio by differences, in units of %d", (unit) => {
  const H = homotopy({
    variables: 4,
    f(state, m) {
      const [x, y, u, v] = state.map((value) => value / unit);
      const [first, second] = [(1 - m) / Math.hypot(x + m, y) ** 3, m / Math.hypot(x + m - 1, y) ** 3];
      const rates = [u, v, 2 * v + x - first * (x + m) - second * (x + m - 1), -2 * u + y * (1 - first - second)];
      return rates.map((rate) => rate * unit);
    },
  });
  const start = [0.499 * unit, Math.sqrt(0.75) * unit, 0, 0];
  const result = trackPath(H, start, { from: 0.001, to: 0.1, detect: ['hopf'] });
  expectPoints(result, [['hopf', (1 - Math.sqrt(23 / 27)) / 2]], 4);
});

test.each([
  ['a sine', Math.sin],
  ['an exponential that cancels', (u) => Math.exp(u) - 1],
  ['a term that saturates', (u) => u / (1 + u)],
])('differences place the branch point of %s on a trivial branch, in any units', (_, shape) => {
  for (let power = -12; power <= 6; power += 1.5) {
    const H = homotopy({ variables: 1, f: ([x], t) => [t * shape(x / 10 ** power) - (2 * x) / 10 ** power] });
    expectPoints(trackPath(H, [0], { from: 0, to: 5, detect: ['branch'] }), [['branch', 2]], 6);
  }
});

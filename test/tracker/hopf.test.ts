import { diagram, homotopy, newtonKrylov, parseHomotopy, trackPath } from 'homotrack';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../src/linalg/random.js';
import { expectPoints, follow, withoutDerivatives } from './support.js';

const everything = { detect: ['fold', 'branch', 'hopf'], stability: true, keepPath: true };
const range = (n) => Array.from({ length: n }, (_, i) => i);
const spiral = (x, y, growth, frequency) => [
  `(${growth})*${x} - (${frequency})*${y}`,
  `(${frequency})*${x} + (${growth})*${y}`,
];

function expectHopf(result, expected, digits = 8) {
  expect([result.status, result.warnings]).toEqual(['converged', []]);
  const points = result.points.filter(({ kind }) => kind === 'hopf');
  expectPoints(
    { points },
    expected.map((t) => ['hopf', t]),
    digits,
  );
}

function forSeeds(count, check) {
  for (let seed = 0; seed < count; seed++) check(seededRandom(seed), seed);
}

describe('no Hopf point is missed', () => {
  const reactor = (heat, cooling) =>
    parseHomotopy(['t*(1 - c)*exp(T) - c', `${heat}*t*(1 - c)*exp(T) - ${cooling}*T`], { variables: ['c', 'T'] });
  /** On the path T = heat·c/cooling. The trace vanishes at the roots of a quadratic, and the determinant must be positive. */
  function reactorHopf(heat, cooling) {
    const sum = heat + cooling;
    return [-1, 1]
      .map((sign) => (sum + sign * Math.sqrt(sum * sum - 4 * heat * (1 + cooling))) / (2 * heat))
      .filter((c) => c < 1 && cooling / (1 - c) > heat * c)
      .map((c) => (c / (1 - c)) * Math.exp((-heat * c) / cooling));
  }
  const options = { ...everything, from: 0, to: 1, by: 'arclength' };

  test.each([3.12, 3.0752581, 3.0733922, 3.0729776, 3.49975])(
    'beside a fold of the reactor with cooling %d',
    (cooling) => {
      expectHopf(trackPath(reactor(14, cooling), [0, 0], options), reactorHopf(14, cooling), 11);
    },
  );

  test('in a sweep of its constants, with derivatives and without', () => {
    forSeeds(24, (random, seed) => {
      const [heat, cooling] = [10 + 10 * random(), 2.5 + random()];
      const H = reactor(heat, cooling);
      expectHopf(trackPath(seed % 2 ? H : withoutDerivatives(H), [0, 0], options), reactorHopf(heat, cooling), 7);
    });
  });

  test('in a last step that runs far past the end', () => {
    // Chua's circuit, linearised. Routh and Hurwitz: (1 + m·t)·(14.3 + (m − 1)·t) = 14.3·m·t.
    const m = 2 / 7;
    const [a, b] = [m * (m - 1), m - 1];
    for (const from of [42, 129, 287, 1000]) {
      const result = follow([`t*(y - ${m}*x)`, 'x - y + z', '-14.3*y'], [0, 0, 0], { ...everything, from, to: 1 });
      expectHopf(result, [(-b - Math.sqrt(b * b - 4 * a * 14.3)) / (2 * a)]);
    }
  });

  test('where two pairs cross in opposite senses, even at one frequency', () => {
    forSeeds(20, (random, seed) => {
      const [first, gap] = [0.1 + 0.7 * random(), 10 ** (-1 - 3 * random())];
      const other = `${1 + (seed % 2) * random()}*(1 + t)`;
      const equations = [
        ...spiral('x', 'y', `t - ${first}`, '1 + t'),
        ...spiral('z', 'w', `${first + gap} - t`, other),
      ];
      expectHopf(follow(equations, [0, 0, 0, 0], { ...everything, from: 0, to: 1 }), [first, first + gap]);
    });
  });

  test('where one pair crosses and comes back', () => {
    forSeeds(20, (random, seed) => {
      const [middle, half] = [0.2 + 0.6 * random(), seed % 2 ? 0.005 : 10 ** (-1 - 3 * random())];
      const growth = seed % 2 ? `2^(1 - ((t - ${middle})/${half})^2) - 1` : `${half}^2 - (t - ${middle})^2`;
      const result = follow(spiral('x', 'y', growth, 1), [0, 0], { ...everything, from: 0, to: 1 });
      expectHopf(result, [middle - half, middle + half]);
    });
  });

  test('where two real eigenvalues join only briefly, and cross as a pair', () => {
    const result = follow(['(t - 0.3)*x + 1e-3*y', '-1e-3*x + 2*(t - 0.3)*y'], [0, 0], {
      ...everything,
      from: 0,
      to: 1,
    });
    expectHopf(result, [0.3]);
    expect(result.points[0].frequency).toBeCloseTo(1e-3, 10);
  });
});

test('a slow unstable mode beside a fast one is unstable, coupled or not', () => {
  for (const fast of [1e3, 1e9, 1e15]) {
    for (const third of [`-${fast}*z`, `${fast}*(x - z)`]) {
      const equations = [`0.001*((t - 1)*x - y + ${third.startsWith('-') ? 'x' : 'z'})`, '0.001*(x + t*y)', third];
      const H = parseHomotopy(equations, { variables: ['x', 'y', 'z'] });
      for (const model of [H, withoutDerivatives(H)]) {
        const result = trackPath(model, [0, 0, 0], { ...everything, from: -0.001, to: 0.001 });
        expectHopf(result, [0], 7);
        expect([result.path[0].unstable, result.path.at(-1).unstable]).toEqual([0, 2]);
      }
    }
  }
});

test('a centre stays neutral, with derivatives and without', () => {
  forSeeds(10, (random, seed) => {
    const [a, b, c] = range(3).map(() => 10 ** (4 * random() - 2));
    const H = parseHomotopy([`x*(${a}*t - ${b}*y)`, `y*(t*x - ${c})`], { variables: ['x', 'y'] });
    const result = trackPath(seed % 2 ? H : withoutDerivatives(H), [c, a / b], { ...everything, from: 1, to: 3 });
    expectHopf(result, []);
    expect(result.path.filter(({ unstable }) => unstable !== 0)).toEqual([]);
  });
});

test.each([
  ['a centre turns into a saddle at a fold', ['y', 't + x - x^3'], -2],
  ['a focus turns into a saddle at a kink', ['y', 't - x + abs(x + 1) - abs(x - 1) - 0.1*y'], -8],
])('where %s, there is no Hopf point and no doubt', (_, equations, start) => {
  const H = parseHomotopy(equations, { variables: ['x', 'y'] });
  for (const model of [H, withoutDerivatives(H)]) {
    const result = trackPath(model, [start, 0], { ...everything, from: -6, to: 6, by: 'arclength' });
    expectHopf(result, []);
    expect(result.points.map(({ kind }) => kind)).toEqual(['fold', 'fold']);
  }
});

describe('a warning says so', () => {
  test('where the count changes at no special point', () => {
    const H = homotopy({ variables: 1, f: ([x], t) => [t < 0.4 ? -x : x], jacobian: (_, t) => [[t < 0.4 ? -1 : 1]] });
    const { ok, points, warnings } = trackPath(H, [0], { ...everything, from: 0, to: 1 });
    expect(ok).toBe(true);
    expect([...points, ...warnings].map(({ kind }) => kind)).toEqual([
      expect.stringMatching(/branch|stability-uncertain/),
    ]);
  });

  test('where the Jacobian is not finite, in a path and in a diagram', () => {
    const H = homotopy({ variables: 1, f: ([x], t) => [t - x], jacobian: (_, t) => [[t === 0 ? -Infinity : -1]] });
    const options = { from: 0, stability: true };
    for (const { warnings } of [
      trackPath(H, [0], { ...options, to: 0 }),
      diagram(H, [0], { ...options, bounds: [0, 1] }),
    ]) {
      expect(warnings).toEqual([{ kind: 'stability-uncertain', message: expect.stringMatching(/t = 0.*not finite/) }]);
    }
  });
});

test('one pair crosses among many that share a real part, and those cost no samples', () => {
  const at = (i) => (i < 0 || i >= 45 ? 0 : `x${i}`);
  const chain = range(45).flatMap((i) => [`v${i}`, `${at(i - 1)} - 3*x${i} + ${at(i + 1)} - 0.2*v${i}`]);
  const H = parseHomotopy([...chain, ...spiral('p', 'q', 't - 0.4', 1.7)], {
    variables: [...range(45).flatMap((i) => [`x${i}`, `v${i}`]), 'p', 'q'],
  });
  const result = trackPath(H, new Float64Array(92), { from: 0, to: 1, detect: ['hopf'] });
  expectHopf(result, [0.4]);
  expect(result.cost.jacobians).toBeLessThan(10 * result.steps);
});

describe('a sparse Brusselator', () => {
  /** On a line or a square of side t, with fixed edges. A mode turns unstable where its trace vanishes. */
  function brusselator(across, down) {
    const at = (name, i, j) =>
      i < 0 || i >= across || j < 0 || j >= down ? { u: 2, v: 2.725 }[name] : `${name}${i}_${j}`;
    const bend = (name, i, j, di, dj) =>
      `${at(name, i - di, j - dj)} - 2*${at(name, i, j)} + ${at(name, i + di, j + dj)}`;
    const spread = (name, i, j) =>
      `${(across + 1) ** 2}/t^2*(${bend(name, i, j, 1, 0)} + ${down > 1 ? bend(name, i, j, 0, 1) : 0})`;
    const cells = range(across * down).map((k) => [k % across, Math.floor(k / across)]);
    const equations = cells.flatMap(([i, j]) => {
      const [u, v] = [at('u', i, j), at('v', i, j)];
      return [
        `0.008*${spread('u', i, j)} + 2 - 6.45*${u} + ${u}^2*${v}`,
        `0.004*${spread('v', i, j)} + 5.45*${u} - ${u}^2*${v}`,
      ];
    });
    const wave = (k) => 2 * (across + 1) * Math.sin(((k + 1) * Math.PI) / (2 * across + 2));
    return {
      H: parseHomotopy(equations, { variables: cells.flatMap(([i, j]) => [at('u', i, j), at('v', i, j)]) }),
      start: cells.flatMap(() => [2, 2.725]),
      exact: cells
        .map(([i, j]) => Math.hypot(wave(i), down > 1 ? wave(j) : 0) * Math.sqrt(0.012 / 0.45))
        .filter((t) => t < 1.5)
        .sort((a, b) => a - b),
    };
  }
  const options = { from: 0.4, to: 1.5, detect: ['hopf'], stability: true, keepPath: true };

  test.each([
    ['of 1,200 unknowns', 600, 1],
    ['on a square, with one point for each pair of a double eigenvalue', 9, 9],
  ])('%s', (_, across, down) => {
    const { H, start, exact } = brusselator(across, down);
    const result = trackPath(H, start, options);
    expectHopf(result, exact);
    expect(result.path.at(-1).unstable).toBe(2 * exact.length);
  });

  test('by differences, under a corrector that stores no Jacobian', () => {
    const { H, start, exact } = brusselator(45, 1);
    const sparsity = range(90).map((i) => [i - 2, i ^ 1, i, i + 2].filter((j) => j >= 0 && j < 90));
    const model = homotopy({ variables: 90, sparsity, f: (x, t) => H.evaluate(x, t) });
    expectHopf(trackPath(model, start, { ...options, corrector: newtonKrylov() }), exact, 6);
  });
});

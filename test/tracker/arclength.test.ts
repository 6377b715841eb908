import { homotopy, parseHomotopy, trackPath } from 'homotrack';
import { describe, expect, test } from 'vitest';
import { correctors, expectPoints, follow, withoutDerivatives } from './support.js';

const arc = { by: 'arclength', detect: ['fold', 'branch'] };
const circle = (options) => follow('x^2 + t^2 = 1', [1], { from: 0, to: 2, ...arc, ...options });
const BOTH_FOLDS = [
  ['fold', 1],
  ['fold', -1],
];

describe.each(correctors)('%s', (_name, corrector) => {
  test('goes once round a circle', () => {
    const result = circle({ corrector });
    expect(result).toMatchObject({ ok: false, status: 'closed-loop', t: expect.closeTo(0, 9) });
    expectPoints(result, BOTH_FOLDS);
  });

  test('reports a pitchfork met from the side once, as a branch', () => {
    const result = follow('x^3 + t*x', [1], { corrector, from: -1, to: 1, ...arc, bounds: [-2, 1] });
    expect(result).toMatchObject({ status: 'out-of-bounds', t: -2 });
    expect(result.x[0]).toBeCloseTo(-Math.SQRT2, 9);
    expectPoints(result, [['branch', 0]]);
  });

  test.each([1, 3])('rounds the corners of a piecewise linear S of slope %d', (k) => {
    const result = follow(`x - ${k}*abs(x + 0.5) + ${k}*abs(x - 0.5) = t`, [-4 - k], {
      corrector,
      from: -4,
      to: 4,
      ...arc,
    });
    expect(result.x[0]).toBeCloseTo(4 + k, 9);
    expectPoints(result, [
      ['fold', k - 0.5],
      ['fold', 0.5 - k],
    ]);
  });
});

test.each([[{ tolerance: 1e-3 }], [{ step: 0.05 }], [{ to: Infinity }], [{ to: 1e6 }]])(
  'a loop closes with %o',
  (options) => {
    const result = circle(options);
    expect(result.status).toBe('closed-loop');
    expectPoints(result, BOTH_FOLDS);
  },
);

test('a helix that passes close to its start has not closed', () => {
  const result = follow('t = cos(z); x = sin(z); y = 1 + 1e-5*z', [1, 1, Math.PI / 2], {
    from: 0,
    to: -2,
    ...arc,
    events: [{ g: (x) => x[2] - 10, stop: true }],
  });
  expect(result.status).toBe('stopped');
  expect(result.points.filter(({ kind }) => kind === 'fold')).toHaveLength(3);
});

test('the steps depend neither on units nor on n', () => {
  const lap = (n, unit, time) => {
    const H = homotopy({
      variables: n,
      f: (x, t) => x.map((value, i) => (i === 0 ? (value / unit) ** 2 + (t / time) ** 2 - 1 : value - x[0])),
    });
    const result = trackPath(H, new Array(n).fill(unit), { from: 0, to: 2 * time, ...arc });
    expect(result.points.map(({ t }) => t / time)).toEqual([expect.closeTo(1, 8), expect.closeTo(-1, 8)]);
    return result.steps;
  };
  const plain = lap(1, 1, 1);
  for (const steps of [lap(30, 1, 1), lap(1, 1e12, 1e-9), lap(3, 1e-12, 1e9)])
    expect(Math.abs(steps - plain)).toBeLessThanOrEqual(2);
});

test('an end just short of a fold is reached on the way there', () => {
  const result = circle({ to: 1 - 1e-8 });
  expect(result.status).toBe('converged');
  expect(result.x[0] / Math.sqrt(2e-8)).toBeCloseTo(1, 4);
});

test('a path that leaves for infinity in t is named', () => {
  expect(follow('x^2 + t', [1], { from: -1, to: 1, by: 'arclength' }).status).toBe('diverged');
});

test('a fold of a sparse problem far too large to store densely is found', () => {
  const n = 12000;
  const variables = Array.from({ length: n }, (_, i) => `u${i}`);
  const equations = variables.map((u, i) => (i === 0 ? 'u0^2 + t = 1' : `2*${u} = ${variables[i - 1]} + u0`));
  const result = trackPath(parseHomotopy(equations, { variables }), new Float64Array(n).fill(1), {
    from: 0,
    to: 2,
    ...arc,
    bounds: [0, 2],
  });
  expectPoints(result, [['fold', 1]]);
});

describe('branch points', () => {
  test('are the eigenvalues of a buckling rod, in path order', () => {
    const variables = Array.from({ length: 9 }, (_, i) => `u${i}`);
    const rod = variables.map((u, i) => `${variables[i - 1] ?? 0} - 2*${u} + ${variables[i + 1] ?? 0} + t*sin(${u})`);
    const H = parseHomotopy(rod, { variables });
    const expected = variables.map((_, k) => ['branch', 2 - 2 * Math.cos(((k + 1) * Math.PI) / 10)]);
    expectPoints(trackPath(H, new Float64Array(9), { from: 0, to: 4, ...arc }), expected);
    expectPoints(trackPath(withoutDerivatives(H), new Float64Array(9), { from: 0, to: 4, ...arc }), expected, 6);
  });

  test('are told apart when close, and found when a fixed step lands on one', () => {
    expectPoints(follow('(t - 0.5)*(t - 0.502)*x = x^3', [0], { detect: ['branch'] }), [
      ['branch', 0.502],
      ['branch', 0.5],
    ]);
    expectPoints(follow('x*(t - 0.5) = x^2', [0], { detect: ['branch'], step: 0.25 }), [['branch', 0.5]]);
  });

  test('are seen where two modes cross together', () => {
    expectPoints(follow('(t - 0.3)*x = x^3; (t - 0.3)*y = y^3', [0, 0], { detect: ['branch'] }), [['branch', 0.3]]);
  });
});

describe('Hopf points', () => {
  const hopf = { detect: ['hopf'] };

  test("the Brusselator's is at b = 1 + a², with frequency a", () => {
    const result = follow('3 - (t + 1)*x + x^2*y; t*x - x^2*y', [3, 1 / 3], {
      from: 1,
      to: 12,
      ...hopf,
      stability: true,
      keepPath: true,
    });
    expectPoints(result, [['hopf', 10]]);
    expect(result.points[0].frequency).toBeCloseTo(3, 9);
    for (const { t, unstable } of result.path) expect(unstable).toBe(t > 10 ? 2 : 0);
  });

  test("the Lorenz system's is at ρ = σ(σ + β + 3)/(σ − β − 1)", () => {
    const c = Math.sqrt(8 / 3);
    const result = follow('10*(y - x); x*(t - z) - y; x*y - (8/3)*z', [c, c, 1], {
      from: 2,
      to: 30,
      by: 'arclength',
      ...hopf,
    });
    expectPoints(result, [['hopf', 470 / 19]]);
  });

  test('two close together are both seen', () => {
    const growth = '(t - 0.5)*(t - 0.502)';
    expectPoints(follow(`${growth}*x - y; x + ${growth}*y`, [0, 0], hopf), [
      ['hopf', 0.502],
      ['hopf', 0.5],
    ]);
  });

  test('a neutral saddle is not one, nor is a centre', () => {
    expect(follow('(t - 0.5)*x + y; x', [0, 0], hopf).points).toEqual([]);
    expect(follow('0.3*x + y*(1 + t); -x*2 - 0.3*y', [0, 0], hopf).points).toEqual([]);
  });

  test('are refused where nothing says which equation moves which unknown', () => {
    const spring = (variables) =>
      trackPath(parseHomotopy('v; t - x - v', { variables }), [1, 0], { stability: true, keepPath: true });
    expect(() => spring(undefined)).toThrow(/order of the unknowns/);
    expect(spring(['x', 'v']).path[0].unstable).toBe(0);
  });

  test('are refused for a large dense Jacobian', () => {
    const H = homotopy({ variables: 2001, f: (x) => x });
    expect(() => trackPath(H, new Float64Array(2001), hopf)).toThrow(/limited to 2000 unknowns.*Give sparsity/);
  });
});

describe("users' events", () => {
  test('are located in path order, by direction, and may end the path', () => {
    const result = circle({
      events: [(x) => x[0] - 0.5, { g: (_x, t) => t + 0.5, name: 'rising', direction: 1, stop: true }],
    });
    const height = Math.sqrt(0.75);
    expectPoints(result, [['crossing', height], ...BOTH_FOLDS, ['crossing', -height], ['crossing', -0.5]]);
    expect(result).toMatchObject({ ok: true, status: 'stopped', t: expect.closeTo(-0.5, 10) });
    expect(result.points.map(({ name }) => name)).toEqual(['0', undefined, undefined, '0', 'rising']);
  });

  test('two zeros within one step are both seen, and a pole is not a zero', () => {
    const events = [(_x, t) => (t - 0.4) ** 2 - 1e-6, (_x, t) => 1 / (t - 0.777)];
    expectPoints(follow('x = t', [1], { events }), [
      ['crossing', 0.401],
      ['crossing', 0.399],
    ]);
  });

  test('output comes at exactly the given t, each time that it is passed', () => {
    const { samples } = circle({ at: [0.6, -0.8, 5] });
    expect(samples.map(({ t, x }) => [t, x[0]])).toEqual(
      [
        [0.6, 0.8],
        [0.6, -0.8],
        [-0.8, -0.6],
        [-0.8, 0.6],
      ].map(([t, x]) => [t, expect.closeTo(x, 11)]),
    );
    expect(follow('x = t^2', [1], { at: [0, 0.5, 1], step: 0.25 }).samples.map(({ t }) => t)).toEqual([1, 0.5, 0]);
  });
});

describe('going on from a result', () => {
  const H = parseHomotopy('x^2 + t^2 = 1');

  test('keeps the direction and the origin, also through JSON', () => {
    let result = trackPath(H, [1], { from: 0, to: 2, ...arc, maxSteps: 7 });
    const points = [...result.points];
    for (let legs = 0; result.status === 'max-steps' && legs < 50; legs++) {
      result = trackPath(H, JSON.parse(JSON.stringify(result)), { detect: ['fold'], maxSteps: 7 });
      points.push(...result.points);
    }
    expect(result).toMatchObject({ status: 'closed-loop', t: expect.closeTo(0, 9) });
    expectPoints({ points }, BOTH_FOLDS);
  });

  test('does not stop again at the event that stopped it', () => {
    const events = [{ g: (x) => x[0] - 0.6, stop: true }];
    const first = trackPath(H, [1], { from: 0, to: 2, by: 'arclength', events });
    expect([first.t, trackPath(H, first, { events }).t]).toEqual([expect.closeTo(0.8, 10), expect.closeTo(-0.8, 10)]);
  });

  test('goes round the fold that ended a run by parameter', () => {
    const fold = trackPath(H, [1], { from: 0, to: 2 });
    const beyond = trackPath(H, fold, { by: 'arclength', to: 0.6, detect: ['fold'] });
    expect(beyond.x[0]).toBeCloseTo(-0.8, 10);
    expect(beyond.points).toEqual([]);
    expect(trackPath(H, fold)).toMatchObject({ status: 'turning-point', t: expect.closeTo(1, 9) });
  });

  test('refuses a checkpoint of another version', () => {
    expect(() => trackPath(H, { t: 0, x: [1], checkpoint: { version: 2 } })).toThrow(/version 2/);
  });
});

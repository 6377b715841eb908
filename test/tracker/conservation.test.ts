import fc from 'fast-check';
import * as lib from 'homotrack';
import { expect, test } from 'vitest';
import { collect, expectPoints, follow, withoutDerivatives } from './support.js';

const { diagram, parseHomotopy, trackPath } = lib;
const kinds = ({ warnings }) => warnings.map(({ kind }) => kind);
const near = (values, digits = 8) => values.map((value) => expect.closeTo(value, digits));
const binding = parseHomotopy(['C - t*L*R', 'C - t*L*R', 't*L*R - C'], { variables: ['L', 'R', 'C'] });
const epidemic = parseHomotopy(['0.1*R - t*S*I/1000', 't*S*I/1000 - 0.3*I', '0.3*I - 0.1*R'], {
  variables: ['S', 'I', 'R'],
});
/** With a thousand people, S = 300/t, and I is a quarter of the rest. */
const endemic = (t) => [300 / t, (1000 - 300 / t) / 4, (3 * (1000 - 300 / t)) / 4];

test('two totals are held, named as amounts, and left out of the count of eigenvalues', () => {
  const result = trackPath(binding, [1, 1, 1], { from: 1, to: 10, stability: true, keepPath: true });
  expect([...result.x]).toEqual(near([0.4, 0.4, 1.6], 11));
  expect(kinds(result)).toEqual(['conserved']);
  for (const sum of ['L + C = 2', 'R + C = 2']) expect(result.warnings[0].message).toContain(sum);
  expect(result.path.every(({ unstable }) => unstable === 0)).toBe(true);
});

test.each([
  [lib.newton, {}],
  [lib.newton, { by: 'arclength' }],
  [lib.newton, { step: 0.1, predictor: lib.zeroOrder() }],
  [lib.levenbergMarquardt, {}],
  [lib.broyden, {}],
  [lib.newtonKrylov, {}],
  [lib.gradientDescent, { step: 0.1 }],
])('an epidemic keeps its population under %o with %o, from text and from a callback', (corrector, options) => {
  for (const H of [epidemic, withoutDerivatives(epidemic)]) {
    const result = trackPath(H, endemic(0.5), { from: 0.5, to: 2, corrector: corrector(), ...options });
    expect([result.status, kinds(result), ...result.x]).toEqual(['converged', ['conserved'], ...near(endemic(2), 6)]);
  }
});

test('the totals are those of the start as given, though it is no steady state', () => {
  const { x } = trackPath(binding, [3, 1, 0], { from: 1, to: 1 });
  // C = (3 − C)(1 − C)
  const C = (5 - Math.sqrt(13)) / 2;
  expect([...x]).toEqual(near([3 - C, 1 - C, C], 11));
});

test('a diagram finds the threshold of an epidemic, and the endemic branch', () => {
  const result = diagram(epidemic, [1000, 0, 0], { from: 0.1, bounds: [0.1, 2], stability: true });
  expectPoints(result, [['branch', 0.3]], 7);
  expect([result.ok, kinds(result)]).toEqual([true, ['conserved']]);
  const ends = result.branches[1].halves.map(({ x }) => [...x]);
  expect(ends).toContainEqual(near(endemic(2), 6));
  const [start] = lib.switchBranch(epidemic, result.points[0]);
  expect(start.x[0] + start.x[1] + start.x[2]).toBeCloseTo(1000, 8);
});

test('a chain of reactions keeps its mass, whatever the rates, volumes and units', () => {
  const magnitude = (most) => fc.integer({ min: -10 * most, max: 10 * most }).map((power) => 10 ** (power / 10));
  fc.assert(
    fc.property(magnitude(4), magnitude(4), magnitude(1), magnitude(9), (fast, slow, volume, unit) => {
      const [first, second] = [`${fast}*(t*x - y)`, `${slow}*(y - z)`];
      const result = follow([`-${first}`, `${first} - ${second}`, `${second}/${volume}`], [unit, unit, unit], {
        from: 1,
        to: 5,
      });
      const x = (2 + volume) / (1 + 5 * (1 + volume));
      expect([kinds(result), ...result.x.map((value) => value / unit)]).toEqual([
        ['conserved'],
        ...near([x, 5 * x, 5 * x], 7),
      ]);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('a slow leak beside a fast exchange is not taken for a law', () => {
  const result = follow(['1e6*(y - x) + 1e-4*t', '1e6*(x - y) - 1e-4*y'], [1, 1], { from: 1, to: 3 });
  expect([kinds(result), result.x[1]]).toEqual([[], expect.closeTo(3, 2)]);
});

test('a law that holds only near the start does not give a false end', () => {
  const leaking = follow(['t*y - x - max(0, x - 1.2)', 'x - t*y'], [1, 1], { from: 1, to: 2 });
  expect(leaking.ok).toBe(false);
});

test('a large sparse system keeps its mass', () => {
  const n = 600;
  const flux = (i) => (i < 0 || i === n - 1 ? '0' : `(exp(t/${n})*u${i} - u${i + 1})`);
  const variables = Array.from({ length: n }, (_, i) => `u${i}`);
  const H = parseHomotopy(
    variables.map((_, i) => `${flux(i - 1)} - ${flux(i)}`),
    { variables },
  );
  const result = trackPath(H, Array(n).fill(1), { from: 0, to: 2 });
  expect([kinds(result), result.x[0]]).toEqual([
    ['conserved'],
    expect.closeTo((n * Math.expm1(2 / n)) / Math.expm1(2), 8),
  ]);
});

test('the work of finding the laws is counted', async () => {
  let calls = 0;
  const H = lib.homotopy({ variables: 3, f: (x, t) => ++calls && binding.evaluate(x, t) });
  const events = await collect(lib.track(H, [1, 1, 1], { from: 1, to: 2 }));
  expect(events.reduce((sum, { cost }) => sum + cost.residuals, 0)).toBe(calls);
  expect(events.at(-1).result.cost.residuals).toBe(calls);
});

test.each([1, 6.7e7])('rounding makes no folds where the endemic branch of %d people leaves for infinity', (people) => {
  const text = "S' = 0.01*R - t*S*I/N; I' = t*S*I/N - 0.1*I; R' = 0.1*I - 0.01*R; N := S + I + R";
  const result = diagram(parseHomotopy(text), [people, 0, 0], { from: 0.05, bounds: [0, 1] });
  expectPoints(result, [['branch', 0.1]], 7);
  expect(result.ok).toBe(true);
});

test.each([1e-9, 1e-27])('a trace of %d infected makes no false branch points', (trace) => {
  const result = trackPath(epidemic, [1000, trace, trace], { from: 0.05, to: 50, by: 'arclength', detect: ['branch'] });
  expectPoints(result, [['branch', 0.3]], 7);
});

test('solve finds the steady state of rates that has the totals of the start', () => {
  const text = "v := 1e6*A*B - 1e-3*C; A' = -v; B' = -v; C' = v; A > 0; B > 0; C > 0";
  for (const corrector of [undefined, lib.newton(), lib.conjugateGradient()]) {
    const result = lib.solve(lib.parseSystem(text), { A: 1e-8, B: 3e-9, C: 0 }, { corrector });
    // In nanomoles, (10 − C)(3 − C) = C.
    expect(1e9 * result.values.C).toBeCloseTo(7 - Math.sqrt(19), 9);
    expect(kinds(result)).toContain('conserved');
    expect(kinds(result)).not.toContain('not-isolated');
  }
});

test('solve lets go of a total that is conserved only near the start', () => {
  const F = lib.parseSystem("a' = b - a - 10; b' = a - b + 10 + if(b > 3, 20 - b, 0)");
  const { ok, x } = lib.solve(F, [1, 1]);
  expect(ok).toBe(true);
  expect([...F.evaluate(x)]).toEqual(near([0, 0]));
});

test('an equation that repeats another is no law, but a difference of rates is', () => {
  const circle = follow(['x^2 + y^2 = t', '2*x^2 + 2*y^2 = 2*t'], [0.8, -0.6], { from: 1, to: 0.25 });
  expect([circle.ok, kinds(circle), Math.hypot(...circle.x)]).toEqual([true, ['not-isolated'], expect.closeTo(0.5, 9)]);
  const pairing = follow(['t - x*y', 't - x*y'], [2, 1], { from: 2, to: 6 });
  expect([kinds(pairing), ...pairing.x]).toEqual([['conserved'], ...near([3, 2])]);
});

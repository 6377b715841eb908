import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compare, parseHomotopy, parseSystem, solve, system, trackPath } from '../../src/index.js';
import { norm } from '../../src/linalg/vector.js';
import { haoCyclic, problem } from '../../src/problems/index.js';
import { EVERY, gap, pointAfter } from './every-corrector.js';

const large = problem('hao-chain', { n: 70_000 });
const circle = parseHomotopy('x^2 + t^2 = 1');

describe.each(EVERY)('%s', (_, corrector) => {
  test.each([0, 0.2])('tracks the cyclic homotopy with spread %d', (spread) => {
    const { homotopy, start } = haoCyclic(6, { spread });
    const result = trackPath(homotopy, start, { corrector });
    expect(result.status).toBe('converged');
    expect(norm(homotopy.evaluate(result.x, 0))).toBeLessThan(1e-10);
    // The other roots are further than this from the symmetric endpoint.
    expect(gap(result.x, Array(6).fill((Math.sqrt(5) - 1) / 4))).toBeLessThan(spread + 1e-10);
    if (!corrector.factorizes) expect(result.cost.factorizations).toBe(0);
  });

  test('rounds a fold by arclength', () => {
    const options = {
      corrector,
      by: 'arclength',
      from: 0,
      to: 2,
      bounds: [-0.6, 2],
      detect: ['fold'],
      tolerance: 1e-9,
    };
    const result = trackPath(circle, [1], options);
    expect(result.status).toBe('out-of-bounds');
    expect(result.x[0]).toBeCloseTo(-0.8, 7);
    expect(result.points.map(({ t }) => t)).toEqual([expect.closeTo(1, 7)]);
  });

  test('solves diagonally dominant systems from f alone', () => {
    const entries = fc.array(fc.double({ min: -1, max: 1, noNaN: true }), { minLength: 12, maxLength: 12 });
    fc.assert(
      fc.property(entries, (a) => {
        const root = a.slice(9).map((value) => value + 2);
        const f = (x) =>
          root.map((_, i) =>
            root.reduce(
              (sum, r, j) => sum + ((i === j ? 5 : 0) + a[3 * i + j]) * (x[j] - r),
              0.3 * Math.sin(x[i] - root[i]),
            ),
          );
        const result = solve(system({ variables: 3, f }), [0, 0, 0], { corrector });
        expect(result.status).toBe('converged');
        expect(gap(result.x, root)).toBeLessThan(1e-9);
      }),
      { seed: 1, numRuns: 5 },
    );
  });

  test.each([
    ['overdetermined', ['x + y = 3', 'x - y = 1', 'x*y = 2'], [2.3, 0.8]],
    ['underdetermined', ['x^2 + y^2 + z^2 = 4', 'x = y'], [1, 1.5, 1]],
  ])('solves an %s system', (_, text, start) => {
    const F = parseSystem(text);
    const result = solve(F, start, { corrector, tolerance: 1e-10 });
    expect(result.status).toBe('converged');
    expect(norm(F.evaluate(result.x))).toBeLessThanOrEqual(1e-10);
  });

  test.each([
    ['x^2 + 1', [0]],
    ['x^2 + 1', [0.7]],
    ['sqrt(x) + 1', [1]],
    ['x + y = 1; x + y = 2', [0, 3]],
  ])('claims no root of %s', (text, start) => {
    expect(solve(parseSystem(text), start, { corrector, maxIterations: 300 }).ok).toBe(false);
  });

  test('comes back from a step out of the domain', () => {
    const result = solve(parseSystem('log(x) = 0'), [2.6], { corrector, tolerance: 1e-10 });
    expect(result.x[0]).toBeCloseTo(1, 9);
  });

  test('iterates on a sparse system whose n × n matrix would take 39 GB', () => {
    const x = pointAfter(large, corrector, 1);
    expect(norm(large.system.evaluate(x))).toBeLessThan(norm(large.system.evaluate(large.start)));
  });

  test('keeps nothing from one run to the next', () => {
    const run = problem('hao-chain', { n: 5 });
    expect(pointAfter(run, corrector, 4)).toEqual(pointAfter(run, corrector, 4));
  });
});

test('all correctors run side by side in compare', () => {
  const { homotopy, start } = haoCyclic(4, { spread: 0.1 });
  const { runs } = compare(homotopy, start, {
    correctors: Object.fromEntries(EVERY),
    tolerance: 1e-8,
    timingBudget: 0,
  });
  expect(runs.map(({ label, result }) => [label, result.status])).toEqual(EVERY.map(([label]) => [label, 'converged']));
});

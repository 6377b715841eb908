import { expect, test } from 'vitest';
import { createTracker, homotopy, newton, solve, system, trackPath } from '../../src/index.js';
import { zeroCost } from '../../src/linalg/cost.js';
import { leaseWorkspace, releaseWorkspaces } from '../../src/linalg/kernels/spares.js';

test('a memory is passed on only once its run has ended, to one taker, and as zeros', () => {
  const [first, second] = [zeroCost(), zeroCost()];
  const used = leaseWorkspace(30_000, first) ?? expect.unreachable();
  used.heap.fill(7);
  expect(leaseWorkspace(30_000, second)).not.toBe(used);
  releaseWorkspaces(first);
  expect(leaseWorkspace(90_000, second)).not.toBe(used);
  expect(leaseWorkspace(30_000, second)).toBe(used);
  expect(used.heap.every((value) => value === 0)).toBe(true);
  releaseWorkspaces(first);
  expect(leaseWorkspace(30_000, second)).not.toBe(used);
});

test('runs within runs, and a kept tracker, never share a matrix', () => {
  // With A = d·I + 11ᵀ, the solution of A·x = b·1 is b / (d + n) in every entry.
  const n = 130;
  const matrix = (d: number) =>
    Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => 1 + d * +(i === j)));
  const residual = (d: number, b: number, x: Float64Array) => {
    const sum = x.reduce((total, value) => total + value);
    return x.map((value) => d * value + sum - b);
  };
  const zeros = new Float64Array(n);
  const inner = system({ variables: n, f: (x) => residual(5, 1, x), jacobian: () => matrix(5) });
  const H = homotopy({
    variables: n,
    f(x, t) {
      expect(solve(inner, zeros).x[0]).toBeCloseTo(1 / (5 + n), 12);
      return residual(70, 1 - t, x);
    },
    jacobian: () => matrix(70),
  });
  // A reused factorization must outlast the inner solves.
  const options = { corrector: newton({ reuse: true }), step: 0.5 };
  const tracker = createTracker(H, options);
  const results = [tracker.trackPath(zeros), trackPath(H, zeros, options), tracker.trackPath(zeros)];
  for (const { x, cost } of results) {
    expect(x[n - 1]).toBeCloseTo(1 / (70 + n), 12);
    expect(cost.iterations).toBeLessThanOrEqual(4);
  }
});

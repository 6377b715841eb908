import { entryOr, filled, neighbours, sparseSystem, systemProblem } from './builders.js';
import type { ProblemOptions, Recipe, SystemProblem } from './types.js';

function broyden({ n }: Required<ProblemOptions>): SystemProblem {
  const system = sparseSystem(n, {
    columns: neighbours,
    value: (x, i) => (0.5 * x[i] - 3) * x[i] + entryOr(x, i - 1, 0) + 2 * entryOr(x, i + 1, 0) - 1,
    slope: (x, i, j) => (j === i ? x[i] - 3 : j < i ? 1 : 2),
  });
  return systemProblem(system, [filled(n, -1.5)]);
}

function tridiagonal({ n }: Required<ProblemOptions>): SystemProblem {
  const system = sparseSystem(n, {
    columns: neighbours,
    value: (x, i) =>
      (i > 0 ? 8 * x[i] * (x[i] * x[i] - x[i - 1]) - 2 * (1 - x[i]) : 0) +
      (i < n - 1 ? 4 * (x[i] - x[i + 1] * x[i + 1]) : 0),
    slope(x, i, j): number {
      if (j !== i) return -8 * x[Math.max(i, j)];
      return (i > 0 ? 24 * x[i] * x[i] - 8 * x[i - 1] + 2 : 0) + (i < n - 1 ? 4 : 0);
    },
  });
  return systemProblem(system, [filled(n, 0.5)], [filled(n, 1)]);
}

export const JIANG_PROBLEMS: readonly Recipe[] = [
  {
    id: 'jiang-broyden',
    kind: 'system',
    summary: "Broyden's tridiagonal system, well conditioned",
    source: 'Jiang et al. 2025, example 3.1',
    defaults: { n: 200 },
    create: broyden,
  },
  {
    id: 'jiang-tridiagonal',
    kind: 'system',
    summary: 'A cubic tridiagonal system with condition number 85, slow for descent',
    source: 'Jiang et al. 2025, example 3.2',
    defaults: { n: 200 },
    create: tridiagonal,
  },
];

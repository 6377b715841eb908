import { MGH, parabolicStart, sizedRecipe } from './andrei-sparse.js';
import { denseSystem, filled, systemProblem } from './builders.js';
import type { ProblemOptions, Recipe, SystemProblem } from './types.js';

function brown({ n }: Required<ProblemOptions>): SystemProblem {
  let sum = 0;
  const system = denseSystem(n, {
    prepare(x): void {
      sum = 0;
      for (let j = 0; j < n; j++) sum += x[j];
    },
    value: (x, i) => (i < n - 1 ? x[i] + sum - (n + 1) : x.reduce((product, entry) => product * entry, 1) - 1),
    slopes(x, i, values, at): void {
      values.fill(1, at, at + n);
      if (i < n - 1) {
        values[at + i] = 2;
        return;
      }
      // The product of the entries before, times that of those after: dividing would fail at a zero.
      for (let j = 1; j < n; j++) values[at + j] = values[at + j - 1] * x[j - 1];
      for (let j = n - 1, after = 1; j >= 0; after *= x[j--]) values[at + j] *= after;
    },
  });
  return systemProblem(system, [filled(n, 0.5)], [filled(n, 1)]);
}

function integral({ n }: Required<ProblemOptions>): SystemProblem {
  const a = 1 / (n + 1);
  const node = (j: number): number => (j + 1) * a;
  const shifted = new Float64Array(n);
  const integrals = new Float64Array(n);
  const system = denseSystem(n, {
    // The kernel is a product on each side of the diagonal, so two running sums give all n integrals.
    prepare(x): void {
      for (let j = 0, below = 0; j < n; j++) {
        shifted[j] = x[j] + node(j) + 1;
        below += node(j) * shifted[j] ** 3;
        integrals[j] = (1 - node(j)) * below;
      }
      for (let j = n - 1, above = 0; j >= 0; j--) {
        integrals[j] += node(j) * above;
        above += (1 - node(j)) * shifted[j] ** 3;
      }
    },
    value: (x, i) => x[i] + (a / 2) * integrals[i],
    slopes(_x, i, values, at): void {
      for (let j = 0; j < n; j++) {
        values[at + j] = 1.5 * a * node(Math.min(i, j)) * (1 - node(Math.max(i, j))) * shifted[j] * shifted[j];
      }
      values[at + i] += 1;
    },
  });
  return systemProblem(system, [parabolicStart(n)]);
}

function trigonometric({ n }: Required<ProblemOptions>): SystemProblem {
  const sines = new Float64Array(n);
  let deficit = 0;
  const system = denseSystem(n, {
    prepare(x): void {
      deficit = 0;
      for (let j = 0; j < n; j++) {
        sines[j] = Math.sin(x[j]);
        deficit += 1 - Math.cos(x[j]);
      }
    },
    value: (x, i) => deficit + (i + 1) * (1 - Math.cos(x[i])) - sines[i],
    slopes(x, i, values, at): void {
      values.set(sines, at);
      values[at + i] += (i + 1) * sines[i] - Math.cos(x[i]);
    },
  });
  return systemProblem(system, [filled(n, 1 / n)], [filled(n, 0)]);
}

export const ANDREI_DENSE_PROBLEMS: readonly Recipe[] = [
  sizedRecipe('brown', "Brown's almost linear system", MGH, brown),
  sizedRecipe('integral', 'A discretised integral equation', MGH, integral),
  sizedRecipe('trigonometric', 'A dense trigonometric system', MGH, trigonometric),
];

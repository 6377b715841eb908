import { numberBetween, wrongArgument } from '../core/arguments.js';
import { entryOr, filled, neighbours, sparseSystem, systemProblem, tabulated } from './builders.js';
import type { ProblemOptions, Recipe, SystemProblem } from './types.js';

function quadratic({ n }: Required<ProblemOptions>): SystemProblem {
  const system = sparseSystem(n, {
    columns: (i) => [i - 1, i],
    value: (x, i) => (entryOr(x, i - 1, 0) + x[i]) ** 2 - (i + 1),
    slope: (x, i) => 2 * (entryOr(x, i - 1, 0) + x[i]),
  });
  const root = filled(n, 1);
  for (let i = 1; i < n; i++) root[i] = Math.sqrt(i + 1) - root[i - 1];
  return systemProblem(system, [filled(n, 1)], [root]);
}

/** Independent pairs (u, v) with 10(v − uᵖ) = 0 and 1 − u = 0. */
function valley(n: number, power: number): SystemProblem {
  if (n % 2 !== 0) throw wrongArgument('n', 'even', n);
  const system = sparseSystem(n, {
    columns: (i) => (i % 2 ? [i - 1] : [i, i + 1]),
    value: (x, i) => (i % 2 ? 1 - x[i - 1] : 10 * (x[i + 1] - x[i] ** power)),
    slope: (x, i, j) => (j === i ? -10 * power * x[i] ** (power - 1) : j < i ? -1 : 10),
  });
  return systemProblem(system, [tabulated(n, (i) => (i % 2 ? -1.2 : 1))], [filled(n, 1)]);
}

function diagonal({ n }: Required<ProblemOptions>): SystemProblem {
  const system = sparseSystem(n, {
    columns: (i) => [i],
    value: (x, i) => Math.exp(x[i]) - (i + 1) * x[i] * x[i],
    slope: (x, i) => Math.exp(x[i]) - 2 * (i + 1) * x[i],
  });
  return systemProblem(system, [filled(n, 1)]);
}

function broyden({ n }: Required<ProblemOptions>): SystemProblem {
  const system = sparseSystem(n, {
    columns: neighbours,
    value: (x, i) => (3 - 2 * x[i]) * x[i] - entryOr(x, i - 1, 0) - 2 * entryOr(x, i + 1, 0) + 1,
    slope: (x, i, j) => (j === i ? 3 - 4 * x[i] : j < i ? -1 : -2),
  });
  return systemProblem(system, [filled(n, -1)]);
}

/** The start t(t − 1) on the interior points of a uniform grid over [0, 1]. */
export function parabolicStart(n: number): Float64Array {
  return tabulated(n, (i) => (i / (n + 1)) * (i / (n + 1) - 1));
}

function boundary({ n }: Required<ProblemOptions>): SystemProblem {
  const a = 1 / (n + 1);
  const shifted = (x: Float64Array, i: number): number => x[i] + (i + 1) * a + 1;
  const system = sparseSystem(n, {
    columns: neighbours,
    value: (x, i) => 2 * x[i] - entryOr(x, i - 1, 0) - entryOr(x, i + 1, 0) + (a * a * shifted(x, i) ** 3) / 2,
    slope: (x, i, j) => (j === i ? 2 + 1.5 * a * a * shifted(x, i) ** 2 : -1),
  });
  return systemProblem(system, [parabolicStart(n)]);
}

function ignition({ n, lambda }: Required<ProblemOptions>): SystemProblem {
  const side = Math.sqrt(n);
  if (!Number.isInteger(side)) throw wrongArgument('n', 'a square number', n);
  const source = numberBetween('lambda', lambda, 0, Number.MAX_VALUE) / (side + 1) ** 2;
  const west = (i: number): number => (i % side === 0 ? -1 : i - 1);
  const east = (i: number): number => ((i + 1) % side === 0 ? -1 : i + 1);
  const system = sparseSystem(n, {
    columns: (i) => [i - side, west(i), i, east(i), i + side],
    value: (u, i) =>
      4 * u[i] -
      (entryOr(u, i - side, 0) + entryOr(u, i + side, 0) + entryOr(u, west(i), 0) + entryOr(u, east(i), 0)) -
      source * Math.exp(u[i]),
    slope: (u, i, j) => (j === i ? 4 - source * Math.exp(u[i]) : -1),
  });
  const start = tabulated(n, (k) => {
    const [i, j] = [Math.ceil(k / side), ((k - 1) % side) + 1];
    return (lambda / (lambda + 1)) * Math.sqrt(Math.min(i, side + 1 - i, j, side + 1 - j) / (side + 1));
  });
  return systemProblem(system, [start]);
}

/** An entry of Andrei's table 6, which names its problems without defining them. `origin` is where they are defined. */
export function sizedRecipe(name: string, summary: string, origin: string, create: Recipe['create']): Recipe {
  const source = `Andrei 2004, table 6; ${origin}`;
  return { id: `andrei-${name}`, kind: 'system', summary, source, defaults: { n: 100 }, create };
}

export const MGH: string = 'Moré, Garbow and Hillstrom 1981';

export const ANDREI_SPARSE_PROBLEMS: readonly Recipe[] = [
  {
    id: 'andrei-quadratic',
    kind: 'system',
    summary: 'A bidiagonal quadratic system',
    source: 'Andrei 2004, example 5',
    defaults: { n: 100 },
    create: quadratic,
  },
  sizedRecipe('rosenbrock', "Rosenbrock's valley, repeated; n is even", MGH, ({ n }) => valley(n, 2)),
  sizedRecipe('white-holst', 'A cubic valley, repeated; n is even', 'usual form', ({ n }) => valley(n, 3)),
  sizedRecipe('diagonal', 'Independent equations exp(x) = i·x²', 'start guessed', diagonal),
  sizedRecipe('broyden', "Broyden's tridiagonal system", MGH, broyden),
  sizedRecipe('boundary', 'A two-point boundary value problem', MGH, boundary),
  {
    ...sizedRecipe('ignition', "Bratu's problem on a square grid; n is a square number", 'MINPACK-2', ignition),
    defaults: { n: 100, lambda: 1 },
  },
];

import { oneOf, readSeed } from '../core/arguments.js';
import { seededRandom } from '../linalg/random.js';
import { dot } from '../linalg/vector.js';
import { denseSystem, entryOr, filled, neighbours, sparseSystem, systemProblem, textProblem } from './builders.js';
import { haoCyclic } from './hao-cyclic.js';
import type { ProblemOptions, Recipe, SystemProblem } from './types.js';

function sphere(): SystemProblem {
  return textProblem(
    ['x', 'y', 'z'],
    ['x^2 + y^2 + z^2 - 1', 'x + y + z', 'x - y^2'],
    ['100', '010', '001', '110', '101', '011', '111'].map((digits) => Array.from(digits, Number)),
    [
      [0.27720637854218977, 0.5265039207282218, -0.8037102992704116],
      [0.6045729485846467, -0.7775428917973893, 0.17296994321274262],
    ],
  );
}

function chain({ n }: Required<ProblemOptions>): SystemProblem {
  const system = sparseSystem(n, {
    columns: neighbours,
    value: (x, i) => 2 * x[i] - entryOr(x, i - 1, 1) - entryOr(x, i + 1, 1) + x[i] * x[i] * x[i] - 1,
    slope: (x, i, j) => (j === i ? 2 + 3 * x[i] * x[i] : -1),
  });
  return systemProblem(system, [filled(n, 2)], [filled(n, 1)]);
}

/**
 * A = U·diag(s)·Uᵀ, where U is the sine transform and s holds random signs. A product of sines is a difference of
 * cosines, so A[i][j] = c(i − j) − c(i + j + 2) with c(m) = Σₗ sₗ·cos(mlπ/(n + 1))/(n + 1). This returns c.
 */
function cosineSums(n: number, seed: number | string): Float64Array {
  const random = seededRandom(seed);
  const period = 2 * (n + 1);
  const cosine = Float64Array.from({ length: period }, (_, k) => Math.cos((Math.PI * k) / (n + 1)) / (n + 1));
  const sums = new Float64Array(2 * n + 1);
  for (let l = 1; l <= n; l++) {
    const sign = random() < 0.5 ? -1 : 1;
    for (let m = 0; m < sums.length; m++) sums[m] += sign * cosine[(m * l) % period];
  }
  return sums;
}

function orthogonal({ n, seed }: Required<ProblemOptions>): SystemProblem {
  const c = cosineSums(n, readSeed(seed));
  const w = new Float64Array(n);
  const system = denseSystem(n, {
    prepare(x): void {
      for (let j = 0; j < n; j++) w[j] = x[j] / 2 + (x[j] * x[j]) / 4 - 3 / 4;
    },
    value(_x, i): number {
      let sum = 0;
      for (let j = 0; j < n; j++) sum += (c[Math.abs(i - j)] - c[i + j + 2]) * w[j];
      return sum;
    },
    slopes(x, i, values, at): void {
      for (let j = 0; j < n; j++) values[at + j] = (c[Math.abs(i - j)] - c[i + j + 2]) * 0.5 * (1 + x[j]);
    },
  });
  return systemProblem(system, [filled(n, 2)], [filled(n, 1)]);
}

type Factor = Required<ProblemOptions>['g'];

/** Each g, and its derivative. */
const FACTORS: Readonly<Record<Factor, readonly ((u: number) => number)[]>> = {
  x: [(u) => u, () => 1],
  'x^3': [(u) => u * u * u, (u) => 3 * u * u],
  'sin x': [Math.sin, Math.cos],
};

function manifold({ n, g }: Required<ProblemOptions>): SystemProblem {
  const [factor, derivative] = FACTORS[oneOf('g', g, Object.keys(FACTORS) as Factor[])];
  let excess = 0;
  const system = denseSystem(n, {
    prepare(x): void {
      excess = dot(x, x) - 1;
    },
    value: (x, i) => factor(x[i]) * excess,
    slopes(x, i, values, at): void {
      const twice = 2 * factor(x[i]);
      for (let j = 0; j < n; j++) values[at + j] = twice * x[j];
      values[at + i] += excess * derivative(x[i]);
    },
  });
  return systemProblem(system, [filled(n, 1)], [filled(n, 1 / Math.sqrt(n))]);
}

export const HAO_PROBLEMS: readonly Recipe[] = [
  {
    id: 'hao-cyclic',
    kind: 'homotopy',
    summary: 'A cyclic quadratic homotopy, symmetric unless it is given a spread',
    source: 'Hao 2021, eq. 26',
    defaults: { n: 2048, spread: 0 },
    create: ({ n, spread }) => haoCyclic(n, { spread }),
  },
  {
    id: 'hao-sphere',
    kind: 'system',
    summary: 'A sphere, a plane and a parabolic cylinder, with singular starts',
    source: 'Hao 2021, eq. 23',
    defaults: {},
    create: sphere,
  },
  {
    id: 'hao-chain',
    kind: 'system',
    summary: 'A well-conditioned cubic chain',
    source: 'Hao 2021, eq. 24',
    defaults: { n: 128 },
    create: chain,
  },
  {
    id: 'hao-orthogonal',
    kind: 'system',
    summary: 'A dense system whose Jacobian is orthogonal at the root',
    source: 'Hao 2021, eq. 25',
    defaults: { n: 128, seed: 0 },
    create: orthogonal,
  },
  {
    id: 'hao-manifold',
    kind: 'system',
    summary: 'A dense system solved by the whole unit sphere, where the Jacobian has rank one',
    source: 'Hao 2021, section 4.4',
    defaults: { n: 128, g: 'x' },
    create: manifold,
  },
];

import { textProblem } from './builders.js';
import type { Recipe, SystemProblem } from './types.js';

/** The measured moments and the start of each experiment (Averick, Carter, Moré and Xue, 1992). */
const EXPERIMENTS: readonly (readonly [moments: number[], start: number[]])[] = [
  [
    [0.485, -0.0019, -0.0581, 0.015, 0.105, 0.0406, 0.167, -0.399],
    [0.299, 0.186, -0.0273, 0.0254, -0.474, 0.474, -0.0892, 0.0892],
  ],
  [
    [-0.69, -0.044, -1.57, -1.31, -2.65, 2, -12.6, 9.48],
    [-0.3, -0.39, 0.3, -0.344, -1.2, 2.69, 1.59, -1.5],
  ],
  [
    [-0.816, -0.017, -1.826, -0.754, -4.839, -3.259, -14.023, 15.467],
    [-0.041, -0.775, 0.03, -0.047, -2.565, 2.565, -0.754, 0.754],
  ],
  [
    [-0.809, -0.021, -2.04, -0.614, -6.903, -2.934, -26.328, 18.639],
    [-0.056, -0.753, 0.026, -0.047, -2.991, 2.991, -0.568, 0.568],
  ],
  [
    [-0.807, -0.021, -2.379, -0.364, -10.541, -1.961, -51.551, 21.053],
    [-0.074, -0.733, 0.013, -0.034, -3.632, 3.632, -0.289, 0.289],
  ],
];

/** The real and imaginary parts of (a + ib)·(u + iv)ᵏ for k = 0, …, 3. */
function momentsOf(a: string, b: string, u: string, v: string): string[] {
  const powers = [
    [u, v],
    [`(${u}^2 - ${v}^2)`, `(2*${u}*${v})`],
    [`(${u}^3 - 3*${u}*${v}^2)`, `(3*${u}^2*${v} - ${v}^3)`],
  ];
  return [a, b, ...powers.flatMap(([re, im]) => [`${a}*${re} - ${b}*${im}`, `${a}*${im} + ${b}*${re}`])];
}

function heart(moments: readonly number[], start: readonly number[]): SystemProblem {
  const first = momentsOf('x1', 'x3', 'x5', 'x7');
  const second = momentsOf('x2', 'x4', 'x6', 'x8');
  return textProblem(
    8,
    moments.map((moment, i) => `${first[i]} + ${second[i]} = ${moment}`),
    [start],
  );
}

export const HEART_PROBLEMS: readonly Recipe[] = EXPERIMENTS.map(([moments, start], k) => ({
  id: `andrei-heart-${k + 1}`,
  kind: 'system',
  summary: `Two dipoles in the human heart, experiment ${k + 1}`,
  source: 'Andrei 2004, table 6; MINPACK-2',
  defaults: {},
  create: () => heart(moments, start),
}));

import { tabulated, textProblem } from './builders.js';
import type { ProblemOptions, Recipe, SystemProblem } from './types.js';

/**
 * Phases xᵣ from the intensities |Σᵣ wᵣ·exp(i·j·xᵣ)|². Booth gives no data. At n = 3 the weights are (3, 2, 1), the
 * root is (0.3, 1.1, 2.4) and the start is (0.4, 1, 2.6); other sizes continue those sequences.
 */
function crystal({ n }: Required<ProblemOptions>): SystemProblem {
  const root = tabulated(n, (r) => (6 + 16 * (r - 1) + 5 * (r - 1) * (r - 2)) / 20);
  const start = root.map((phase, r) => phase + ([0.1, -0.1, 0.2][r % 3] * 3) / n);
  const text = Array.from({ length: n }, (_, row) => {
    const j = row + 1;
    const written = (name: string): string =>
      Array.from(root, (_, r) => `${n - r}*${name}(${j}*x${r + 1})`).join(' + ');
    const atRoot = (wave: (angle: number) => number): number =>
      root.reduce((sum, phase, r) => sum + (n - r) * wave(j * phase), 0);
    return `(${written('cos')})^2 + (${written('sin')})^2 - ${atRoot(Math.cos) ** 2 + atRoot(Math.sin) ** 2}`;
  });
  return textProblem(n, text, [start], [root]);
}

export const BOOTH_PROBLEMS: readonly Recipe[] = [
  {
    id: 'booth-linear',
    kind: 'system',
    summary: 'Two linear equations',
    source: 'Booth 1949',
    defaults: {},
    create: () => textProblem(['x', 'y'], ['x + 2*y - 7', '2*x + y - 5'], [[0, 0]], [[1, 3]]),
  },
  {
    id: 'booth-crystal',
    kind: 'system',
    summary: 'Phases from X-ray intensities; only their differences are determined',
    source: 'Booth 1949, with our own data',
    defaults: { n: 3 },
    create: crystal,
  },
  {
    id: 'himmelblau',
    kind: 'system',
    summary: 'Four roots, between which ‖F‖² has four saddles and a maximum',
    source: 'Himmelblau 1972',
    defaults: {},
    create: () =>
      textProblem(
        ['x', 'y'],
        ['x^2 + y - 11', 'x + y^2 - 7'],
        [[0, 0]],
        [
          [3, 2],
          [-2.805118086952745, 3.131312518250573],
          [-3.779310253377747, -3.2831859912861696],
          [3.5844283403304917, -1.8481265269644036],
        ],
      ),
  },
];

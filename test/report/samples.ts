import { broyden, compare, gradientDescent, newton, parseHomotopy, parseSystem, solveAll, trackPath } from 'homotrack';
import { haoCyclic } from 'homotrack/problems';

/** Text that would run, break out of an attribute or a tag, or make XML ill-formed, if it were not escaped. */
export const HOSTILE = `</title></svg><script>hit()</script><img src=x onerror="hit()">'&amp;]]>\u0001\ud800`;

/** t = x³ − x has folds at x = ∓1/√3, t = ±2/√27. Under x′ = t + x − x³, the stretch between them is unstable. */
export const sCurve = (options = {}) =>
  trackPath(parseHomotopy('t + x - x^3'), [-2], {
    from: -6,
    to: 6,
    by: 'arclength',
    detect: ['fold'],
    stability: true,
    keepPath: true,
    ...options,
  });

export function haoComparison(labels = ['Newton', 'GD', 'Broyden']) {
  const { homotopy, start } = haoCyclic(8, { spread: 0.1 });
  const methods = [newton(), gradientDescent(), broyden()];
  const correctors = Object.fromEntries(labels.map((label, k) => [label, methods[k]]));
  return compare(homotopy, start, { correctors, step: 0.125, timingBudget: 0 });
}

/** Roots 2, ±i, and −1 twice. */
export const mixedRoots = () => solveAll(parseSystem('(z - 2)*(z^2 + 1)*(z + 1)^2'));

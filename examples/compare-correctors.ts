// What each corrector costs on Hao's homotopy at n = 2048, from t = 1 to 0 in ten steps with no predictor.
import {
  type Comparison,
  compare,
  conjugateGradient,
  formatComparison,
  gradientDescent,
  levenbergMarquardt,
  newton,
  newtonKrylov,
  stochasticGradientDescent,
  zeroOrder,
} from 'homotrack';
import { haoCyclic } from 'homotrack/problems';

const n = 2048;
const correctors = {
  Newton: newton(),
  'gradient descent': gradientDescent(),
  SGD: stochasticGradientDescent({ batch: n / 2, seed: 1 }),
  'conjugate gradients': conjugateGradient(),
  'Levenberg–Marquardt': levenbergMarquardt(),
  'Newton–Krylov': newtonKrylov(),
};

function run(title: string, spread: number): Comparison {
  const { homotopy, start } = haoCyclic(n, { spread });
  const comparison = compare(homotopy, start, { correctors, predictor: zeroOrder(), step: 0.1, tolerance: 1e-10 });
  console.log(`${title}\n\n${formatComparison(comparison)}\n`);
  return comparison;
}

export const symmetric = run(`Hao's homotopy, n = ${n}`, 0);
export const uneven = run('The same with uneven constant terms', 0.05);
console.log(
  "On Hao's path all unknowns are equal, and there a gradient step is exactly a Newton step.\n" +
    'That flatters gradient descent: judge it by the second table.',
);

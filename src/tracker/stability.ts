import { eigenvalues, toDense } from '../linalg/eigen.js';
import type { Evaluator } from '../systems/evaluator.js';
import type { PathPoint, Spectrum } from './path-point.js';

/** The eigenvalues of ∂H/∂x at a point, computed once. */
export function spectrumAt(evaluator: Evaluator, point: PathPoint): Spectrum {
  if (point.spectrum) return point.spectrum;
  evaluator.t = point.t;
  const { re, im } = eigenvalues(toDense(evaluator.jacobian(point.x, point.residual)));
  evaluator.cost.factorizations++;
  evaluator.cost.flops += 25 * re.length ** 3;
  const order = re.map((_, k) => k).sort((i, j) => re[j] - re[i]);
  point.spectrum = { re: order.map((k) => re[k]), im: order.map((k) => im[k]) };
  return point.spectrum;
}

/** How many eigenvalues lie to the right of the imaginary axis by more than their own error. */
export function unstableCount(evaluator: Evaluator, point: PathPoint): number {
  const { re, im } = spectrumAt(evaluator, point);
  const accuracy = evaluator.exactJacobian ? 1e-13 : 1e-7;
  const largest = Math.max(...re.map((value, k) => Math.hypot(value, im[k])));
  const unstable = re.findIndex((value, k) => !(value > accuracy * Math.abs(im[k]) + 1e-15 * largest));
  return unstable < 0 ? re.length : unstable;
}

/** Whether eigenvalue k is one of a complex pair, and not two real ones split by rounding. */
export function oscillates({ re, im }: Spectrum, k: number): boolean {
  return Math.abs(im[k]) > 1e-4 * Math.abs(re[k]) && im[k] !== 0;
}

/** The distance from the imaginary axis of the nearest complex pair; Infinity if there is none. */
export function hopfMargin(spectrum: Spectrum): number {
  return Math.min(...spectrum.re.map((value, k) => (oscillates(spectrum, k) ? Math.abs(value) : Infinity)));
}

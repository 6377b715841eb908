import { eigenvalues, toDense } from '../../linalg/eigen/eigen.js';
import type { Evaluator } from '../../systems/evaluator.js';
import type { PathPoint } from '../geometry/path-point.js';
import { sharpenIdleColumns } from './idle-columns.js';

/** Eigenvalues of ∂H/∂x, by falling real part. */
export interface Spectrum {
  readonly re: readonly number[];
  readonly im: readonly number[];
}

const spectra: WeakMap<object, Spectrum> = new WeakMap();

/** The eigenvalues of ∂H/∂x at a point, computed once. */
export function spectrumAt(evaluator: Evaluator, point: PathPoint): Spectrum {
  const known = spectra.get(point.identity);
  if (known) return known;
  const jacobian = toDense(evaluator.jacobian(point.x, point.t, point.residual));
  if (!evaluator.exactJacobian) sharpenIdleColumns(evaluator, point, jacobian);
  const { re, im } = eigenvalues(jacobian);
  evaluator.cost.factorizations++;
  evaluator.cost.flops += 25 * re.length ** 3;
  const order = re.map((_, k) => k).sort((i, j) => re[j] - re[i]);
  const spectrum = { re: order.map((k) => re[k]), im: order.map((k) => im[k]) };
  spectra.set(point.identity, spectrum);
  return spectrum;
}

/** Nearly double eigenvalues lose half the digits of the Jacobian, and conservative systems have them on the axis. */
function accuracyOf(evaluator: Evaluator): number {
  return evaluator.exactJacobian ? 1e-8 : 1e-5;
}

/** How far each eigenvalue's real part may be from 0 through error alone. */
export function blurOf(evaluator: Evaluator, { re, im }: Spectrum): number[] {
  const accuracy = accuracyOf(evaluator);
  const largest = Math.max(...re.map((value, k) => Math.hypot(value, im[k])));
  const apart = evaluator.exactJacobian ? 1e-11 : 1e-6;
  return im.map((value, k) => {
    // An eigenvalue's error falls in proportion as its nearest neighbour recedes.
    let gap = Infinity;
    for (let j = 0; j < re.length; j++) if (j !== k) gap = Math.min(gap, Math.hypot(re[j] - re[k], im[j] - value));
    return Math.min(accuracy, (apart * largest) / gap || accuracy) * Math.abs(value) + 1e-14 * largest;
  });
}

/** How many eigenvalues lie to the right of the imaginary axis by more than their own error. */
export function unstableCount(evaluator: Evaluator, point: PathPoint): number {
  const spectrum = spectrumAt(evaluator, point);
  const blur = blurOf(evaluator, spectrum);
  return spectrum.re.filter((value, k) => value > blur[k]).length;
}

/** Whether eigenvalue k is one of a complex pair, and not two real ones split by rounding. */
export function oscillates({ re, im }: Spectrum, k: number): boolean {
  return Math.abs(im[k]) > 1e-4 * Math.abs(re[k]) && im[k] !== 0;
}

/**
 * The sum of two eigenvalues, a complex pair or two real ones, that is nearest to 0 without being so; NaN if there is
 * none. It heads for 0 before a Hopf point, even while the pair is still real.
 */
export function hopfTest(evaluator: Evaluator, point: PathPoint): number {
  const spectrum = spectrumAt(evaluator, point);
  const { re, im } = spectrum;
  const blur = blurOf(evaluator, spectrum);
  const real = re.filter((_, k) => im[k] === 0);
  const accuracy = accuracyOf(evaluator);
  let nearest = Number.NaN;
  const consider = (sum: number, noise: number): void => {
    if (Math.abs(sum) > noise && !(Math.abs(sum) >= Math.abs(nearest))) nearest = sum;
  };
  for (let k = 0; k < re.length; k++) if (im[k] > 0) consider(2 * re[k], 2 * blur[k]);
  for (let i = 0; i < real.length; i++)
    for (let j = 0; j < i; j++) consider(real[i] + real[j], accuracy * Math.abs(real[i]));
  return nearest;
}

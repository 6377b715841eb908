import type { Matrix } from 'ml-matrix';
import { maxNorm } from '../../linalg/vector.js';
import type { Evaluator } from '../../systems/evaluator.js';
import { CENTRAL_STEP } from '../../systems/finite-differences.js';
import type { PathPoint } from '../geometry/path-point.js';

/** An unknown below this share of the largest may be 0 but for rounding. */
const IDLE: number = 1e-9;
/** The steps run from that for the unknown's own size, in case it is real, to this share of the largest unknown. */
const WIDEST: number = 1e-2;
const WIDENING: number = 1e3;
/** An unknown that is exactly 0 is tried at this share of the largest, and so is any smaller. */
const SMALLEST: number = 1e-24;
/** The rounding in an equation, as a share of its terms. */
const ROUNDING: number = 16 * Number.EPSILON;

/**
 * Mends a differenced Jacobian in the columns of unknowns that rest at 0, as velocities do. They have no size to set
 * a step by, and the few digits that serve Newton's method would move eigenvalues off the axis. Each entry takes ever
 * wider central differences, for as long as they agree to within the rounding of the last.
 */
export function sharpenIdleColumns(evaluator: Evaluator, { x, t }: PathPoint, jacobian: Matrix): void {
  const largest = maxNorm(x);
  const idle = [...x.keys()].filter((j) => largest > 0 && Math.abs(x[j]) <= IDLE * largest);
  if (idle.length === 0) return;
  const rounding = x.map(
    (_, i) => ROUNDING * x.reduce((sum, value, j) => sum + Math.abs(jacobian.get(i, j) * value), 0),
  );
  const [moved, ahead, behind, slope, error] = [0, 1, 2, 3, 4].map(() => x.slice());
  for (const j of idle) {
    // An equation with no terms has no rounding, and its entries stay as they are.
    for (let i = 0; i < x.length; i++) [slope[i], error[i]] = [0, rounding[i] > 0 ? Infinity : -1];
    let step = CENTRAL_STEP * Math.max(Math.abs(x[j]), SMALLEST * largest);
    for (; step <= WIDEST * largest && error.some((value) => value > 0); step *= WIDENING) {
      moved[j] = x[j] + step;
      evaluator.residual(moved, t, ahead);
      moved[j] = x[j] - step;
      evaluator.residual(moved, t, behind);
      for (let i = 0; i < x.length; i++) {
        const wider = (ahead[i] - behind[i]) / (2 * step);
        const agrees = Math.abs(wider - slope[i]) <= error[i];
        error[i] = agrees ? rounding[i] / step : -1;
        if (!agrees) continue;
        slope[i] = wider;
        jacobian.set(i, j, wider);
      }
    }
    moved[j] = x[j];
  }
}

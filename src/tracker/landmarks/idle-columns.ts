import type { Matrix } from 'ml-matrix';
import { maxNorm } from '../../linalg/vector.js';
import type { Evaluator } from '../../systems/evaluator.js';
import type { PathPoint } from '../path-point.js';

/** An unknown below this share of the largest may be 0 but for rounding. */
const IDLE: number = 1e-9;
/** Steps to try, as shares of the largest unknown. */
const STEPS: readonly number[] = [1e-17, 1e-14, 1e-11, 1e-8, 1e-5, 1e-2];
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
    for (const share of STEPS) {
      const step = share * largest;
      if (step < 1e-5 * Math.abs(x[j]) || !error.some((value) => value > 0)) continue;
      moved[j] = x[j] + step;
      evaluator.residualAt(moved, t, ahead);
      moved[j] = x[j] - step;
      evaluator.residualAt(moved, t, behind);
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

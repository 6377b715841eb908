import { builtIn } from '../core/built-in.js';
import { addScaled } from '../linalg/vector.js';
import type { PathHistory, Predictor, PredictorRun } from './predictor.js';

/** Where each later stage of the classical scheme samples the step, and its weight. The first has weight 1/6. */
const STAGES: readonly { reach: number; weight: number }[] = [
  { reach: 0.5, weight: 1 / 3 },
  { reach: 0.5, weight: 1 / 3 },
  { reach: 1, weight: 1 / 6 },
];

/**
 * The classical fourth-order Runge–Kutta step along the path's differential equation. It costs three more
 * Jacobians and solves than `tangent`.
 * @example
 * trackPath(H, x0, { predictor: rungeKutta() });
 */
export function rungeKutta(): Predictor {
  return builtIn({
    name: 'rungeKutta',
    usesSlopes: true,
    start(length: number): PredictorRun {
      const point = new Float64Array(length);
      const slope = new Float64Array(length);
      return {
        predict(path: PathHistory, size: number, out: Float64Array): void {
          slope.set(path.slope());
          addScaled(path.current, size / 6, slope, out);
          for (const { reach, weight } of STAGES) {
            addScaled(path.current, reach * size, slope, point);
            if (!path.slopeAt(point, slope)) {
              addScaled(path.current, size, path.slope(), out);
              return;
            }
            addScaled(out, weight * size, slope, out);
          }
        },
      };
    },
  });
}

import { addScaled } from '../linalg/vector.js';
import { type Predictor, stateless } from './predictor.js';

/**
 * Euler's step along the tangent.
 * @example
 * trackPath(H, x0, { predictor: tangent() });
 */
export function tangent(): Predictor {
  return stateless('tangent', true, (path, size, out): void => addScaled(path.current, size, path.slope(), out));
}

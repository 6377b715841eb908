import { type Predictor, stateless } from './predictor.js';

/**
 * No prediction: each correction starts from the last point.
 * @example
 * trackPath(H, x0, { predictor: zeroOrder(), step: 0.1 });
 */
export function zeroOrder(): Predictor {
  return stateless('zeroOrder', false, (path, _size, out): void => out.set(path.current));
}

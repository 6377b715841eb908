import { type Predictor, stateless } from './predictor.js';

/**
 * Extends the line through the last two points. It needs no derivatives.
 * @example
 * trackPath(H, x0, { predictor: secant() });
 */
export function secant(): Predictor {
  return stateless('secant', false, ({ current, previous, behind }, size, out): void => {
    if (!previous) {
      out.set(current);
      return;
    }
    const ratio = size / behind;
    for (let j = 0; j < out.length; j++) out[j] = current[j] + ratio * (current[j] - previous[j]);
  });
}

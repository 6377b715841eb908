import type { Equations } from '../systems/equations.js';

/**
 * A weight of either sign and of magnitude 0.5 to 1, hashed from both arguments. Probing along such weights avoids
 * the cancellation that a symmetric problem has in store for any regular direction.
 */
export function probeWeight(index: number, variant: number): number {
  // Two rounds of multiply and fold; any large odd multipliers serve.
  let hash = Math.imul(index + 1 + 7919 * variant, 0x2c1b3c6d);
  hash = Math.imul(hash ^ (hash >>> 15), 0x297a2d39);
  hash ^= hash >>> 13;
  return (hash < 0 ? -0.5 : 0.5) * (1 + (hash & 0xffffff) / 0xffffff);
}

/** Evaluates F near a point, to learn what no Jacobian can be trusted to tell. */
export class Probe {
  /** F at the latest probe. */
  readonly value: Float64Array;
  private readonly point: Float64Array;

  constructor(private readonly equations: Equations) {
    this.value = new Float64Array(equations.equations);
    this.point = new Float64Array(equations.variables);
  }

  /** Evaluates F with each unknown moved by about `distance` times its `size`. */
  near(x: Float64Array, size: Float64Array, distance: number, variant: number): Float64Array {
    const { point } = this;
    for (let j = 0; j < x.length; j++) point[j] = x[j] + distance * size[j] * probeWeight(j, variant);
    this.equations.residual(point, this.value);
    return this.value;
  }
}

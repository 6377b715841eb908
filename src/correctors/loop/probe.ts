import type { Cost } from '../../linalg/cost.js';
import { sharedVector } from '../../linalg/kernels/arena.js';
import type { Equations } from '../../systems/equations.js';

const GRADIENT_STEP: number = 1e-6;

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

  /** Given a `run`, it uses that run's shared vectors. */
  constructor(
    private readonly equations: Equations,
    run?: Cost,
  ) {
    this.value = sharedVector('value', equations.equations, run);
    this.point = sharedVector('point', equations.variables, run);
  }

  /** Evaluates F with each unknown moved by about `distance` times its `size`. */
  near(x: Float64Array, size: Float64Array, distance: number, variant: number): Float64Array {
    const { point } = this;
    for (let j = 0; j < x.length; j++) point[j] = x[j] + distance * size[j] * probeWeight(j, variant);
    const { domain } = this.equations;
    // With many unknowns on their bounds, no one direction stays inside. Each turns back on its own.
    for (let j = 0; domain && j < x.length; j++) {
      if (!domain.allows(j, point[j])) point[j] = domain.nearest(j, 2 * x[j] - point[j]);
    }
    this.equations.residual(point, this.value);
    return this.value;
  }

  /** out ← roughly Jᵀ·weights, at one evaluation for each unknown that is not 0. F at x is `residual`. */
  gradient(x: Float64Array, residual: Float64Array, weights: Float64Array, out: Float64Array): void {
    const { point, value } = this;
    point.set(x);
    for (let j = 0; j < x.length; j++) {
      out[j] = 0;
      if (x[j] === 0) continue;
      point[j] = x[j] * (1 + GRADIENT_STEP);
      this.equations.residual(point, value);
      point[j] = x[j];
      for (let i = 0; i < value.length; i++) out[j] += (weights[i] * (value[i] - residual[i])) / (GRADIENT_STEP * x[j]);
    }
  }
}

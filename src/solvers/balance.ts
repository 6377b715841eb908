import { Probe } from '../correctors/loop/probe.js';
import type { Equations } from '../systems/equations.js';
import type { Model } from '../systems/model.js';

const PROBE_DISTANCE: number = 0.01;

/** out ← one over the size of each equation near x: its value, and how much it changes when x does. */
export function balancingWeights(equations: Equations, x: Float64Array, out: Float64Array): void {
  const residual = new Float64Array(out.length);
  equations.residual(x, residual);
  const probe = new Probe(equations);
  const size = x.map((value) => Math.abs(value) || 1);
  for (let i = 0; i < out.length; i++) out[i] = Math.abs(residual[i]);
  for (let variant = 0; variant < 2; variant++) {
    const value = probe.near(x, size, PROBE_DISTANCE, variant);
    for (let i = 0; i < out.length; i++) {
      const change = Math.abs(value[i] - residual[i]) / PROBE_DISTANCE;
      if (change < Infinity) out[i] += change;
    }
  }
  // Powers of two add no rounding.
  for (let i = 0; i < out.length; i++) out[i] = out[i] > 1e-290 ? 2 ** -Math.round(Math.log2(out[i])) : 1;
}

/** The model of diag(weights)·F. It reads `weights` at each evaluation. */
export function weighted(model: Model, weights: Float64Array): Model {
  const { variables, equations, pattern, jacobian, jvp, vjp } = model;
  const scaled = new Float64Array(vjp ? equations : 0);
  function weigh(v: Float64Array, out: Float64Array): Float64Array {
    for (let i = 0; i < equations; i++) out[i] = weights[i] * v[i];
    return out;
  }
  return {
    variables,
    equations,
    pattern,
    domain: model.domain,
    residualFlops: model.residualFlops + equations,
    jacobianFlops: model.jacobianFlops,
    residual(x: Float64Array, t: number, out: Float64Array): void {
      model.residual(x, t, out);
      weigh(out, out);
    },
    jacobian:
      jacobian &&
      ((x, t, values): void => {
        jacobian(x, t, values);
        for (let i = 0, k = 0; i < equations; i++) {
          for (const end = pattern ? pattern.rowStart[i + 1] : k + variables; k < end; k++) values[k] *= weights[i];
        }
      }),
    jvp:
      jvp &&
      ((x, t, v, out): void => {
        jvp(x, t, v, out);
        weigh(out, out);
      }),
    vjp: vjp && ((x, t, w, out) => vjp(x, t, weigh(w, scaled), out)),
  };
}

import { probeWeight } from '../../correctors/loop/probe.js';
import { dominantThroughout } from '../../linalg/storage/dominance.js';
import { maxNorm } from '../../linalg/vector.js';
import type { Parametrization } from './parametrization.js';
import type { PathPoint } from './path-point.js';
import { PLAINLY_NONZERO, SINGULAR_CONDITION } from './tuning.js';

// What rounding lets one tell from 0, by the Jacobian at the point that was linearized last.

/** How far a random relative change in every term of J·u would move u: Skeel's condition, entry by entry. */
function sensitivity(parametrization: Parametrization, u: Float64Array): Float64Array | undefined {
  const terms = new Float64Array(parametrization.equations.equations);
  const moved = u.map((value, j) => value * probeWeight(j, 1));
  parametrization.jacobian.apply(moved, terms);
  for (let i = 0; i < terms.length; i++) terms[i] *= probeWeight(i, 2);
  return parametrization.solve(terms, moved) ? moved : undefined;
}

/** Whether the Jacobian is singular but for rounding, as it is all along a family of solutions. */
export function nearlySingular(
  parametrization: Parametrization,
  sizeOf: (j: number) => number,
  condition: number = SINGULAR_CONDITION,
): boolean {
  const { variables, stored, cost } = parametrization.equations;
  if (variables === 1 || (stored && dominantThroughout(stored, stored, new Uint8Array(variables), cost))) return false;
  const sizes = new Float64Array(variables).map((_, j) => sizeOf(j));
  // A size may be a stand-in in the wrong units. Its effect on the others is gone once they are measured by that effect,
  // whereas a singular matrix magnifies every time.
  for (let round = 0; round < 2; round++) {
    const moved = sensitivity(parametrization, sizes);
    if (!moved) return true;
    if (moved.every((value, j) => Math.abs(value) < condition * sizes[j])) return false;
    for (let j = 0; j < variables; j++) sizes[j] = Math.max(sizes[j], Math.abs(moved[j]));
  }
  return true;
}

/**
 * Which entries of u, the point itself or its tangent, are more than noise. `leftover` is what u leaves of the equations
 * that it solves, and `error` an estimate of its error.
 */
export function significant(
  parametrization: Parametrization,
  point: PathPoint,
  u: Float64Array,
  leftover: Float64Array,
  error: Float64Array | undefined,
): (j: number) => boolean {
  const noise = error && sensitivity(parametrization, u);
  const effect = effectOnEquations(parametrization, point, u, leftover);
  const plain = PLAINLY_NONZERO * maxNorm(u);
  return (j: number): boolean => {
    const size = Math.abs(u[j]);
    if (effect && !(size * Math.abs(effect[j]) > 1)) return false;
    if (!error || !noise) return size > plain;
    return size > 10 * Math.abs(error[j]) && (size > plain || size > 1e-7 * Math.abs(noise[j]));
  };
}

/**
 * About the most that a unit of each unknown changes any equation, as a multiple of that equation's leftover and
 * rounding. What a solve leaves of a 0 can be so small that a second solve loses its error, but no equation feels it.
 */
function effectOnEquations(
  parametrization: Parametrization,
  point: PathPoint,
  u: Float64Array,
  leftover: Float64Array,
): Float64Array | undefined {
  const { jacobian, equations } = parametrization;
  if (jacobian.transposable === false) return undefined;
  const effect = parametrization.unknowns(point).map((value, j) => Math.abs(value) + Math.abs(u[j]));
  const terms = new Float64Array(leftover.length);
  if (equations.stored) equations.stored.applyAbsolute(effect, terms);
  else
    jacobian.apply(
      effect.map((size, j) => size * probeWeight(j, 1)),
      terms,
    );
  const weights = terms.map((size, i) => {
    const noise = 10 * Math.abs(leftover[i]) + Number.EPSILON * Math.abs(size);
    return noise > 1e-290 ? probeWeight(i, 2) / noise : 0;
  });
  jacobian.applyTranspose(weights, effect);
  return effect;
}

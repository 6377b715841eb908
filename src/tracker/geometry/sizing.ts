import { probeWeight } from '../../correctors/loop/probe.js';
import { addScaled, allFinite, maxNorm, norm } from '../../linalg/vector.js';
import type { Evaluator } from '../../systems/evaluator.js';
import type { NaturalParameter } from './natural.js';
import type { Parametrization } from './parametrization.js';
import type { PathPoint } from './path-point.js';
import {
  FIRST_STEP,
  MAX_RESCALINGS,
  ON_FOLD,
  PLAINLY_NONZERO,
  SHORT_STEP,
  SINGULAR_CONDITION,
  SLOPE_ERROR_MARGIN,
  TRUSTED_SHARE,
} from './tuning.js';
import type { WeightedNorm } from './weighted-norm.js';

/** How far a random relative change in every term of J·u would move u: Skeel's condition, entry by entry. */
function sensitivity(parametrization: Parametrization, u: Float64Array): Float64Array | undefined {
  const terms = new Float64Array(parametrization.equations.equations);
  const moved = u.map((value, j) => value * probeWeight(j, 1));
  parametrization.jacobian.apply(moved, terms);
  for (let i = 0; i < terms.length; i++) terms[i] *= probeWeight(i, 2);
  return parametrization.solve(terms, moved) ? moved : undefined;
}

/** Whether the parametrization's Jacobian is singular but for rounding, as it is all along a family of solutions. */
export function nearlySingular(parametrization: Parametrization, metric: WeightedNorm): boolean {
  const { variables } = parametrization.equations;
  if (variables === 1) return false;
  const sizes = new Float64Array(variables).map((_, j) => metric.sizeOf(j));
  // A size may be a stand-in in the wrong units. Its effect on the others is gone once they are measured by that effect,
  // whereas a singular matrix magnifies every time.
  for (let round = 0; round < 2; round++) {
    const moved = sensitivity(parametrization, sizes);
    if (!moved) return true;
    if (moved.every((value, j) => Math.abs(value) < SINGULAR_CONDITION * sizes[j])) return false;
    for (let j = 0; j < variables; j++) sizes[j] = Math.max(sizes[j], Math.abs(moved[j]));
  }
  return true;
}

/** Which entries of u stand clear of its own `error`, and of rounding. */
function significant(
  parametrization: Parametrization,
  u: Float64Array,
  error: Float64Array | undefined,
): (j: number) => boolean {
  const noise = error && sensitivity(parametrization, u);
  const plain = PLAINLY_NONZERO * maxNorm(u);
  return (j: number): boolean => {
    const size = Math.abs(u[j]);
    if (!error || !noise) return size > plain;
    return size > 10 * Math.abs(error[j]) && (size > plain || size > 1e-7 * Math.abs(noise[j]));
  };
}

/**
 * How far the tangent at the linearized point is from the chord of a very short step, for each unit of s. That takes
 * in the error of finite differences, which would otherwise pass for the slope of an unknown at rest.
 */
function slopeError(parametrization: Parametrization, point: PathPoint): Float64Array | undefined {
  const ahead = parametrization.unknowns(point).slice();
  const value = new Float64Array(parametrization.equations.equations);
  addScaled(ahead, SHORT_STEP / parametrization.along(point.tangent), point.tangent, ahead);
  parametrization.constrain(point, SHORT_STEP);
  parametrization.equations.residual(ahead, value);
  for (let i = 0; i < point.residual.length; i++) value[i] = (value[i] - point.residual[i]) / SHORT_STEP;
  return allFinite(value) && parametrization.solve(value, ahead) ? ahead : undefined;
}

function hasUnsized(metric: WeightedNorm, v: Float64Array, variables: number): boolean {
  for (let j = 0; j < variables; j++) if (metric.scale[j] === 0 && v[j] !== 0) return true;
  return false;
}

/**
 * Whether some equation feels a part of x by more than its own `leftover` and rounding. What Newton's method leaves of
 * a 0 can be so small that a solve loses its error altogether.
 */
function affectsEquations(
  parametrization: Parametrization,
  point: PathPoint,
  part: Float64Array,
  leftover: Float64Array,
): boolean {
  if (maxNorm(part) === 0) return false;
  const [effect, terms] = [0, 1].map(() => new Float64Array(leftover.length));
  parametrization.jacobian.apply(
    part.map((value, j) => value * probeWeight(j, 1)),
    effect,
  );
  parametrization.equations.stored?.applyAbsolute(parametrization.unknowns(point), terms);
  return effect.some((value, i) => Math.abs(value) > 10 * Math.abs(leftover[i]) + Number.EPSILON * terms[i]);
}

/** Gives a size to each unknown that has left 0 in earnest. `reach` is how far to look ahead along the tangent. */
export function sizeNewcomers(
  metric: WeightedNorm,
  parametrization: Parametrization,
  point: PathPoint,
  reach: number,
): void {
  const { x, tangent } = point;
  if (!hasUnsized(metric, x, x.length)) return;
  parametrization.linearize(point);
  const leftover = new Float64Array(parametrization.equations.equations);
  leftover.set(point.residual);
  const error = new Float64Array(parametrization.equations.variables);
  const isNonzero = significant(
    parametrization,
    parametrization.unknowns(point),
    parametrization.solve(leftover, error) ? error : undefined,
  );
  const newcomers = parametrization
    .unknowns(point)
    .map((value, j) => (metric.scale[j] === 0 && isNonzero(j) ? value : 0));
  if (!affectsEquations(parametrization, point, newcomers, leftover)) return;
  const slopeErrors = reach > 0 ? slopeError(parametrization, point) : undefined;
  for (let j = 0; j < x.length; j++) {
    if (metric.scale[j] > 0 || !isNonzero(j)) continue;
    metric.raise(
      j,
      Math.max(Math.abs(x[j]), reach * Math.abs(tangent[j]), SLOPE_ERROR_MARGIN * Math.abs(slopeErrors?.[j] ?? 0)),
    );
  }
}

/** Sizes the unknowns that are plainly not 0 in x. */
export function sizePlainUnknowns(metric: WeightedNorm, x: Float64Array): void {
  const plain = PLAINLY_NONZERO * maxNorm(x);
  for (let j = 0; j < x.length; j++) if (Math.abs(x[j]) > plain) metric.raise(j, Math.abs(x[j]));
}

/**
 * Sizes the unknowns at a start by how far its tangent, by the natural parameter, would carry them over the range.
 * Returns the share of the range for which the tangent is trusted, which is tiny beside a fold.
 */
export function sizeFromTangent(metric: WeightedNorm, parametrization: NaturalParameter, start: PathPoint): number {
  const { evaluator } = parametrization;
  const { x, tangent } = start;
  sizeNewcomers(metric, parametrization, start, 0);
  if (x.every((_, j) => Math.abs(tangent[j]) <= metric.scale[j])) return 1;
  const pull = new Float64Array(evaluator.equations);
  const value = new Float64Array(evaluator.equations);
  evaluator.dt(x, start.t, start.residual, parametrization.context.resolution, pull);
  const unsized = hasUnsized(metric, tangent, x.length);
  const isNonzero = unsized
    ? significant(parametrization, tangent.subarray(0, x.length), slopeError(parametrization, start))
    : undefined;
  const moves = x.some((_, j) => (metric.scale[j] > 0 || isNonzero?.(j)) && Math.abs(tangent[j]) > metric.scale[j]);
  if (!moves) return 1;
  const ahead = new Float64Array(x.length);
  let share = TRUSTED_SHARE;
  for (; share > 1e-14; share /= 4) {
    addScaled(x, share, tangent, ahead);
    evaluator.residual(ahead, start.t + share * start.tSlope, value);
    addScaled(value, -1, start.residual, value);
    if (norm(value) <= share * Math.abs(start.tSlope) * norm(pull)) break;
  }
  const reach = share / TRUSTED_SHARE;
  if (reach < ON_FOLD) return reach;
  for (let j = 0; j < x.length; j++)
    if (metric.scale[j] > 0 || isNonzero?.(j)) metric.raise(j, reach * Math.abs(tangent[j]));
  return reach;
}

/**
 * Sizes the unknowns along a direction in which H does not change at first order, at a fold or a branch point. The
 * size is the distance at which bending changes H as much as the whole range of t would.
 */
export function sizeAcross(
  metric: WeightedNorm,
  evaluator: Evaluator,
  { x, t }: PathPoint,
  direction: Float64Array,
): void {
  const ahead = new Float64Array(x.length);
  const [bent, moved] = [0, 0].map(() => new Float64Array(evaluator.equations));
  const longest = maxNorm(direction.subarray(0, x.length));
  const dt = FIRST_STEP * metric.range;
  function bendsMore(distance: number): boolean {
    addScaled(x, distance / longest, direction, ahead);
    evaluator.residual(ahead, t, bent);
    evaluator.residual(ahead, t + dt, moved);
    addScaled(moved, -1, bent, moved);
    return !(norm(bent) < norm(moved));
  }
  const usual = metric.sizeOf(direction.findIndex((value) => Math.abs(value) === longest));
  let distance = 0.1 * usual;
  const shrinking = bendsMore(distance);
  let tries = 0;
  for (; tries < MAX_RESCALINGS && bendsMore(distance) === shrinking; tries++) distance *= shrinking ? 0.25 : 4;
  // A hundredth of the range goes with a tenth of the size, on a parabola.
  const size = tries < MAX_RESCALINGS ? 10 * distance : usual;
  for (let j = 0; j < x.length; j++) {
    if (Math.abs(direction[j]) > 1e-6 * longest || metric.scale[j] > 0)
      metric.raise(j, (size * Math.abs(direction[j])) / longest);
  }
}

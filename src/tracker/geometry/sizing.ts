import { sharedVector } from '../../linalg/kernels/arena.js';
import { addScaled, allFinite, maxNorm, norm } from '../../linalg/vector.js';
import type { Evaluator } from '../../systems/evaluator.js';
import type { NaturalParameter } from './natural.js';
import type { Parametrization } from './parametrization.js';
import type { PathPoint } from './path-point.js';
import { significant } from './significance.js';
import * as tuning from './tuning.js';
import type { WeightedNorm } from './weighted-norm.js';

/** What H is left with a distance `step` along the tangent at a point, for each unit of s. The next call may overwrite it. */
function linearMiss(parametrization: Parametrization, point: PathPoint, step: number): Float64Array {
  const { variables, equations, cost } = parametrization.equations;
  const ahead = sharedVector('point', variables, cost);
  const value = sharedVector('value', equations, cost);
  addScaled(parametrization.unknowns(point), step / parametrization.along(point.tangent), point.tangent, ahead);
  parametrization.constrain(point, step);
  parametrization.equations.residual(ahead, value);
  for (let i = 0; i < point.residual.length; i++) value[i] = (value[i] - point.residual[i]) / step;
  return value;
}

/** The change in the unknowns that would account for a residual, by the Jacobian at the linearized point. */
function errorFrom(parametrization: Parametrization, residual: Float64Array): Float64Array | undefined {
  const error = new Float64Array(parametrization.equations.variables);
  return allFinite(residual) && parametrization.solve(residual, error) ? error : undefined;
}

/** Gives a size to each unknown that has left 0 in earnest. `reach` is how far to look ahead along the tangent. */
export function sizeNewcomers(
  metric: WeightedNorm,
  parametrization: Parametrization,
  point: PathPoint,
  reach: number,
): void {
  const { x, tangent } = point;
  if (!metric.lacksSizeFor(x)) return;
  parametrization.linearize(point);
  const leftover = new Float64Array(parametrization.equations.equations);
  leftover.set(point.residual);
  const isNonzero = significant(
    parametrization,
    point,
    parametrization.unknowns(point),
    leftover,
    errorFrom(parametrization, leftover),
  );
  const isNew = (j: number): boolean => metric.scale[j] === 0 && isNonzero(j);
  if (!x.some((_, j) => isNew(j))) return;
  // The chord of a very short step shows the error of finite differences, which must not pass for curvature.
  const slopeError =
    reach > 0
      ? errorFrom(parametrization, linearMiss(parametrization, point, tuning.SHORT_STEP * Math.min(reach, 1)))
      : undefined;
  for (let j = 0; j < x.length; j++) {
    const least = tuning.SLOPE_ERROR_MARGIN * Math.min(reach, 1) * Math.abs(slopeError?.[j] ?? 0);
    if (isNew(j)) metric.raise(j, Math.max(Math.abs(x[j]), reach * Math.abs(tangent[j]), least));
  }
}

/** Sizes the unknowns that are plainly not 0 in x. */
export function sizePlainUnknowns(metric: WeightedNorm, x: Float64Array): void {
  const plain = tuning.PLAINLY_NONZERO * maxNorm(x);
  for (let j = 0; j < x.length; j++) if (Math.abs(x[j]) > plain) metric.raise(j, Math.abs(x[j]));
}

/**
 * Sizes the unknowns at a start by how far its tangent would carry them. Returns the share of the range of t for which
 * that tangent tells their size, which is tiny beside a fold, and where the range is far wider than the path's features.
 */
export function sizeFromTangent(metric: WeightedNorm, natural: NaturalParameter, start: PathPoint): number {
  const { x, t, tangent, tSlope } = start;
  sizeNewcomers(metric, natural, start, 0);
  if (x.every((_, j) => Math.abs(tangent[j]) <= metric.scale[j])) return 1;
  const pull = sharedVector('change', start.residual.length, natural.evaluator.cost);
  natural.evaluator.dt(x, t, start.residual, natural.context.resolution, pull);
  const size = Math.abs(tSlope) * norm(pull);
  const least = tuning.LEAST_SHARE * Math.min(1, 1 / metric.range);
  let share = tuning.TRUSTED_SHARE;
  while (share >= least && !(norm(linearMiss(natural, start, share)) <= size)) share /= 4;
  const reach = share < least ? 0 : share / tuning.TRUSTED_SHARE;
  const moves = movingUnknowns(metric, natural, start, pull, reach || 1);
  if (!x.some((_, j) => moves(j) && Math.abs(tangent[j]) > metric.scale[j])) return 1;
  if (reach * metric.range < tuning.ON_FOLD * Math.min(Math.abs(t), metric.range)) return 0;
  for (let j = 0; j < x.length; j++) if (moves(j)) metric.raise(j, reach * Math.abs(tangent[j]));
  return reach;
}

/**
 * Which unknowns have a size, or else a slope that is more than noise. `pull` is ∂H/∂t. The chord of a very short step
 * shows the error of finite differences, which would otherwise pass for the slope of an unknown at rest.
 */
function movingUnknowns(
  metric: WeightedNorm,
  natural: NaturalParameter,
  start: PathPoint,
  pull: Float64Array,
  reach: number,
): (j: number) => boolean {
  const slopes = start.tangent.subarray(0, start.x.length);
  if (!metric.lacksSizeFor(slopes)) return (): boolean => true;
  const leftover = new Float64Array(pull.length);
  const step = tuning.SHORT_STEP * (reach < 1 && bearsOut(natural, start, pull, tuning.SHORT_STEP * reach) ? reach : 1);
  natural.jacobian.apply(slopes, leftover);
  addScaled(leftover, start.tSlope, pull, leftover);
  const error = errorFrom(natural, linearMiss(natural, start, step));
  const isNonzero = significant(natural, start, slopes, leftover, error);
  return (j: number): boolean => metric.scale[j] > 0 || isNonzero(j);
}

/** Whether H changes as `pull` says over a step in t alone. If rounding swallows the step, its chord shows nothing. */
function bearsOut({ evaluator }: NaturalParameter, start: PathPoint, pull: Float64Array, step: number): boolean {
  const dt = step * start.tSlope;
  const change = new Float64Array(pull.length);
  evaluator.residual(start.x, start.t + dt, change);
  return norm(change.map((value, i) => (value - start.residual[i]) / dt - pull[i])) < 0.1 * norm(pull);
}

/**
 * Sizes the unknowns that leave 0 at second order or later, if the first step would be too long for Newton's method to
 * contract: without a size they would take that step unjudged. Returns the share of the range that the sizes are for.
 */
export function sizeFromCurvature(metric: WeightedNorm, natural: NaturalParameter, start: PathPoint): number {
  const { x, tangent, residual } = start;
  if (!metric.scale.includes(0)) return 1;
  const [ahead, terms, left] = [x.slice(), new Float64Array(residual.length), new Float64Array(residual.length)];
  natural.equations.stored?.applyAbsolute(x, terms);
  const rounding = tuning.CLEAR_OF_ROUNDING * (Number.EPSILON * norm(terms) + start.norm);
  for (let share = tuning.FIRST_STEP; share >= tuning.LEAST_SHARE; share /= 4) {
    const miss = linearMiss(natural, start, share).map((value) => share * value);
    if (norm(miss) <= rounding) break;
    const move = errorFrom(natural, miss);
    if (!move) continue;
    for (let j = 0; j < x.length; j++) ahead[j] = x[j] + share * tangent[j] - move[j];
    natural.equations.residual(ahead, left);
    if (!(norm(left) <= norm(miss) / 2)) continue;
    if (share === tuning.FIRST_STEP) break;
    const plain = tuning.PLAINLY_NONZERO * maxNorm(move);
    for (let j = 0; j < x.length; j++)
      if (Math.abs(move[j]) > plain) metric.raise(j, Math.abs(move[j]) / tuning.TRUSTED_SHARE);
    return share / tuning.TRUSTED_SHARE;
  }
  return 1;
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
  const dt = tuning.FIRST_STEP * metric.range;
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
  for (; tries < tuning.MAX_RESCALINGS && bendsMore(distance) === shrinking; tries++) distance *= shrinking ? 0.25 : 4;
  // A hundredth of the range goes with a tenth of the size, on a parabola.
  const size = tries < tuning.MAX_RESCALINGS ? 10 * distance : usual;
  for (let j = 0; j < x.length; j++) {
    if (Math.abs(direction[j]) > 1e-6 * longest || metric.scale[j] > 0)
      metric.raise(j, (size * Math.abs(direction[j])) / longest);
  }
}

import { probeWeight } from '../../correctors/loop/probe.js';
import { addScaled, allFinite, maxNorm, norm } from '../../linalg/vector.js';
import type { Evaluator } from '../../systems/evaluator.js';
import type { Frame } from '../frames/frame.js';
import type { ParameterFrame } from '../frames/parameter-frame.js';
import type { PathPoint } from '../path-point.js';
import type { Ruler } from './ruler.js';

/** An entry above this share of the largest is not suspected of being what rounding left of a 0. */
const PLAINLY_THERE: number = 1e-4;
/** A tangent that holds for this share of the range is taken to tell the size of x over all of it. */
const TRUSTED: number = 0.16;
/** How often a trial distance is changed fourfold: enough to get from a rounding error to any size. */
const MAX_TRIES: number = 80;
/** Long enough for rounding not to matter, and short enough for bending not to. */
const SHORT_STEP: number = 1e-4;
/** An unknown's size is at least this many times the error of its slope, which the guard must not mistake for a bend. */
const CLEAR_OF_BLUR: number = 1e3;
/** The first step, as a share of the range of t. */
export const FIRST_STEP: number = 0.01;

/** Beyond this condition number, the Jacobian at a computed point cannot be told from a singular one. */
const SINGULAR_CONDITION: number = 1e11;
const REMEASURINGS: number = 2;

/** How far a random relative change in every term of J·u would move u: Skeel's condition, entry by entry. */
function sensitivity(frame: Frame, u: Float64Array): Float64Array | undefined {
  const terms = new Float64Array(frame.equations.equations);
  const moved = u.map((value, j) => value * probeWeight(j, 1));
  frame.jacobian.apply(moved, terms);
  for (let i = 0; i < terms.length; i++) terms[i] *= probeWeight(i, 2);
  return frame.solve(terms, moved) ? moved : undefined;
}

/** Whether the frame's Jacobian is singular but for rounding, as it is all along a family of solutions. */
export function nearlySingular(frame: Frame, ruler: Ruler): boolean {
  const { variables } = frame.equations;
  if (variables === 1) return false;
  const sizes = new Float64Array(variables).map((_, j) => ruler.sizeOf(j));
  // A size may be a stand-in in the wrong units. Its effect on the others is gone once they are measured by that effect,
  // whereas a singular matrix magnifies every time.
  for (let round = 0; round < REMEASURINGS; round++) {
    const moved = sensitivity(frame, sizes);
    if (!moved) return true;
    if (moved.every((value, j) => Math.abs(value) < SINGULAR_CONDITION * sizes[j])) return false;
    for (let j = 0; j < variables; j++) sizes[j] = Math.max(sizes[j], Math.abs(moved[j]));
  }
  return true;
}

/** Which entries of u stand clear of its own `error`, and of rounding. */
function significant(frame: Frame, u: Float64Array, error: Float64Array | undefined): (j: number) => boolean {
  const noise = error && sensitivity(frame, u);
  const plain = PLAINLY_THERE * maxNorm(u);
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
function slopeError(frame: Frame, point: PathPoint): Float64Array | undefined {
  const ahead = frame.unknowns(point).slice();
  const value = new Float64Array(frame.equations.equations);
  addScaled(ahead, SHORT_STEP / frame.along(point.tangent), point.tangent, ahead);
  frame.pin(point, SHORT_STEP);
  frame.equations.residual(ahead, value);
  for (let i = 0; i < point.residual.length; i++) value[i] = (value[i] - point.residual[i]) / SHORT_STEP;
  return allFinite(value) && frame.solve(value, ahead) ? ahead : undefined;
}

function hasUnsized(ruler: Ruler, v: Float64Array, variables: number): boolean {
  for (let j = 0; j < variables; j++) if (ruler.scale[j] === 0 && v[j] !== 0) return true;
  return false;
}

/**
 * Whether some equation feels a part of x by more than its own `leftover` and rounding. What Newton's method leaves of
 * a 0 can be so small that a solve loses its error altogether.
 */
function isFelt(frame: Frame, point: PathPoint, part: Float64Array, leftover: Float64Array): boolean {
  if (maxNorm(part) === 0) return false;
  const [effect, terms] = [0, 1].map(() => new Float64Array(leftover.length));
  frame.jacobian.apply(
    part.map((value, j) => value * probeWeight(j, 1)),
    effect,
  );
  frame.equations.stored?.applyAbsolute(frame.unknowns(point), terms);
  return effect.some((value, i) => Math.abs(value) > 10 * Math.abs(leftover[i]) + Number.EPSILON * terms[i]);
}

/** Gives a size to each unknown that has left 0 in earnest. `reach` is how far to look ahead along the tangent. */
export function sizeNewcomers(ruler: Ruler, frame: Frame, point: PathPoint, reach: number): void {
  const { x, tangent } = point;
  if (!hasUnsized(ruler, x, x.length)) return;
  frame.linearize(point);
  const leftover = new Float64Array(frame.equations.equations);
  leftover.set(point.residual);
  const error = new Float64Array(frame.equations.variables);
  const isThere = significant(frame, frame.unknowns(point), frame.solve(leftover, error) ? error : undefined);
  const newcomers = frame.unknowns(point).map((value, j) => (ruler.scale[j] === 0 && isThere(j) ? value : 0));
  if (!isFelt(frame, point, newcomers, leftover)) return;
  const blur = reach > 0 ? slopeError(frame, point) : undefined;
  for (let j = 0; j < x.length; j++) {
    if (ruler.scale[j] > 0 || !isThere(j)) continue;
    ruler.widen(j, Math.max(Math.abs(x[j]), reach * Math.abs(tangent[j]), CLEAR_OF_BLUR * Math.abs(blur?.[j] ?? 0)));
  }
}

/** Sizes the unknowns that are plainly not 0 in x. */
export function sizePlainUnknowns(ruler: Ruler, x: Float64Array): void {
  const plain = PLAINLY_THERE * maxNorm(x);
  for (let j = 0; j < x.length; j++) if (Math.abs(x[j]) > plain) ruler.widen(j, Math.abs(x[j]));
}

/**
 * Sizes the unknowns at a start by how far its tangent, in the parameter frame, would carry them over the range.
 * Returns the share of the range for which the tangent is trusted, which is tiny beside a fold.
 */
export function sizeFromTangent(ruler: Ruler, frame: ParameterFrame, start: PathPoint): number {
  const { evaluator } = frame;
  const { x, tangent } = start;
  sizeNewcomers(ruler, frame, start, 0);
  if (x.every((_, j) => Math.abs(tangent[j]) <= ruler.scale[j])) return 1;
  const pull = new Float64Array(evaluator.equations);
  const value = new Float64Array(evaluator.equations);
  evaluator.dt(x, start.t, start.residual, frame.resolution, pull);
  const unsized = hasUnsized(ruler, tangent, x.length);
  const isThere = unsized ? significant(frame, tangent.subarray(0, x.length), slopeError(frame, start)) : undefined;
  const moves = x.some((_, j) => (ruler.scale[j] > 0 || isThere?.(j)) && Math.abs(tangent[j]) > ruler.scale[j]);
  if (!moves) return 1;
  const ahead = new Float64Array(x.length);
  let share = TRUSTED;
  for (; share > 1e-14; share /= 4) {
    addScaled(x, share, tangent, ahead);
    evaluator.residual(ahead, start.t + share * start.drift, value);
    addScaled(value, -1, start.residual, value);
    if (norm(value) <= share * Math.abs(start.drift) * norm(pull)) break;
  }
  const reach = share / TRUSTED;
  if (reach < 1e-8) return reach;
  for (let j = 0; j < x.length; j++)
    if (ruler.scale[j] > 0 || isThere?.(j)) ruler.widen(j, reach * Math.abs(tangent[j]));
  return reach;
}

/**
 * Sizes the unknowns along a direction in which H does not change at first order, at a fold or a branch point. The
 * size is the distance at which bending changes H as much as the whole range of t would.
 */
export function sizeAcross(ruler: Ruler, evaluator: Evaluator, { x, t }: PathPoint, direction: Float64Array): void {
  const ahead = new Float64Array(x.length);
  const [bent, moved] = [0, 0].map(() => new Float64Array(evaluator.equations));
  const longest = maxNorm(direction.subarray(0, x.length));
  const dt = FIRST_STEP * ruler.range;
  function bendsMore(distance: number): boolean {
    addScaled(x, distance / longest, direction, ahead);
    evaluator.residual(ahead, t, bent);
    evaluator.residual(ahead, t + dt, moved);
    addScaled(moved, -1, bent, moved);
    return !(norm(bent) < norm(moved));
  }
  const usual = ruler.sizeOf(direction.findIndex((value) => Math.abs(value) === longest));
  let distance = 0.1 * usual;
  const shrinking = bendsMore(distance);
  let tries = 0;
  for (; tries < MAX_TRIES && bendsMore(distance) === shrinking; tries++) distance *= shrinking ? 0.25 : 4;
  // A hundredth of the range goes with a tenth of the size, on a parabola.
  const size = tries < MAX_TRIES ? 10 * distance : usual;
  for (let j = 0; j < x.length; j++) {
    if (Math.abs(direction[j]) > 1e-6 * longest || ruler.scale[j] > 0)
      ruler.widen(j, (size * Math.abs(direction[j])) / longest);
  }
}

import { brief, listNames } from '../core/phrases.js';
import type { Warning } from '../core/warning.js';
import type { Iteration } from '../correctors/loop/iteration.js';
import type { Box } from '../systems/domain.js';
import type { Unknowns } from '../systems/names.js';

/** A start outside the domain is put inside by this share of the size of its bound, or of its distance from it. */
const INSET: number = 0.01;
/** An unknown has been driven to a bound if no more than this share is left of its first distance from it. */
const DRIVEN: number = 1e-6;
/** To see whether the equations hold an unknown off a bound, its distance is cut to this share. */
const CLOSER: number = 1e-3;
/** A residual has changed if it has by more than this share of its terms, as in the root test. */
const BACKWARD_ERROR: number = 1e-13;
/** Of the unknowns that were driven to a strict bound, this many are tried, at an evaluation each. */
const MAX_TRIED: number = 32;

/** Moves `start` into the box. Returns a warning if it was outside. */
export function moveInside(start: Float64Array, box: Box, unknowns: Unknowns): Warning | undefined {
  if (box.contains(start)) return undefined;
  const moves: string[] = [];
  for (let j = 0; j < start.length; j++) {
    if (box.allows(j, start[j])) continue;
    const [bound, inward] = start[j] <= box.lower[j] ? [box.lower[j], 1] : [box.upper[j], -1];
    const size = Math.max(Math.abs(bound), Math.abs(start[j] - bound)) || 1;
    start[j] = box.nearest(j, bound + inward * Math.min(INSET * size, (box.upper[j] - box.lower[j]) / 2));
    moves.push(`${unknowns.variables[j]} = ${brief(start[j], 6)}`);
  }
  return { kind: 'start-moved', message: `The start is outside the domain, so it was moved to ${listNames(moves)}.` };
}

/** The bound that unknown j is on, or has been driven to from `origin`. */
function boundReached(box: Box, j: number, x: Float64Array, origin: Float64Array): number | undefined {
  const near = (bound: number): boolean =>
    Math.abs(x[j] - bound) <= Math.max(DRIVEN * Math.abs(origin[j] - bound), BACKWARD_ERROR * Math.abs(bound));
  return [box.lower[j], box.upper[j]].find((bound) => Number.isFinite(bound) && near(bound));
}

/** As in "k (lower bound 0)", for the unknowns that are on a bound; or, given an `origin`, that were driven to one. */
export function namesOnBounds(box: Box, unknowns: Unknowns, x: Float64Array, origin?: Float64Array): string {
  const found: string[] = [];
  for (let j = 0; j < x.length; j++) {
    const on = x[j] <= box.least(j) ? box.lower[j] : x[j] >= box.greatest(j) ? box.upper[j] : undefined;
    const bound = on ?? (origin && boundReached(box, j, x, origin));
    if (bound === undefined) continue;
    found.push(
      `${unknowns.variables[j]} at its ${bound === box.lower[j] ? 'lower' : 'upper'} bound ${brief(bound, 6)}`,
    );
  }
  return listNames(found);
}

/**
 * Whether a root is really one on a bound that the domain excludes, as 0 is for `x*(1 - x) = 0; x > 0`. However small
 * a true concentration is, the equations notice when it is made smaller still.
 */
export function liesOnStrictBound({ x, origin, residual, equations }: Iteration): boolean {
  const box = equations.domain;
  if (!box) return false;
  const terms = new Float64Array(residual.length);
  const value = new Float64Array(residual.length);
  equations.stored?.applyAbsolute(x, terms);
  const point = x.slice();
  for (let j = 0, tried = 0; j < x.length && tried < MAX_TRIED; j++) {
    if (!box.lowerStrict[j] && !box.upperStrict[j]) continue;
    const bound = boundReached(box, j, x, origin);
    if (bound === undefined || box.allows(j, bound)) continue;
    tried++;
    point[j] = box.nearest(j, bound + CLOSER * (x[j] - bound));
    equations.residual(point, value);
    point[j] = x[j];
    if (value.every((left, i) => Math.abs(left) <= 2 * Math.abs(residual[i]) + BACKWARD_ERROR * terms[i])) return true;
  }
  return false;
}

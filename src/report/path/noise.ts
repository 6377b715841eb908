import type { PathResult, PathSample } from '../../tracker/events.js';

/** A point that was located within a step is known to about this share of the values at the step's ends. */
const LOCATING_ERROR: number = 1e-9;
/** A point at a given t is known to rounding. */
const ROUNDING_ERROR: number = 1e-14;
/** The endings that are located, like special points. */
const LOCATED_ENDS: readonly unknown[] = ['stopped', 'turning-point', 'closed-loop'];

/** What tells a point from the others of its path, and is the same in a copy. */
export function keyOf({ t, x }: PathSample): string {
  return `${t} ${x[0]} ${x[x.length - 1]}`;
}

/**
 * A sample, a special point or a result, for a person to read: with 0 for each value that is only the error of
 * computing one, to judge by the values at the steps `beside` it. A small value among small ones is left alone.
 */
export function withoutNoise<Point extends PathSample & { readonly status?: string }>(
  point: Point,
  beside: readonly PathSample[],
): Point {
  const located = 'kind' in point || LOCATED_ENDS.includes(point.status);
  const isNoise = (of: (sample: PathSample) => number): boolean =>
    beside.some((step) => Math.abs(of(point)) < (located ? LOCATING_ERROR : ROUNDING_ERROR) * Math.abs(of(step)));
  const tiny = isNoise(({ t }) => t);
  // Whoever asks for so small a t means it, and the unknowns may be as small.
  if (tiny && !located && point.t !== 0) return point;
  return { ...point, t: tiny ? 0 : point.t, x: point.x.map((value, j) => (isNoise(({ x }) => x[j]) ? 0 : value)) };
}

/** The end of a path without its noise, if the path was kept. */
export function endOf(result: PathResult): PathResult {
  return withoutNoise(result, result.path?.slice(-2) ?? []);
}

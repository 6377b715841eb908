import { brief, listNames } from '../../core/phrases.js';
import { underdetermined, type Warning } from '../../core/warning.js';
import type { Work } from '../../core/work.js';
import { probeWeight } from '../../correctors/loop/probe.js';
import { addScaled, maxNorm } from '../../linalg/vector.js';
import type { Geometry } from '../geometry/geometry.js';
import type { PathPoint } from '../geometry/path-point.js';
import type { Run } from './run.js';

/** A start is far from its solution if an unknown moves by this share of its size: more than a value read off a chart would. */
const FAR_START: number = 0.2;
/** A value below this share of another stands for 0 beside it. */
const ROUGH_ZERO: number = 1e-12;
/** How far along a null vector another solution is sought, as a share of each unknown: well beyond a multiple root's blur. */
const CONTINUUM_MOVE: number = 0.02;

/** Warns if correcting the start has taken some unknown far from its given value, and so perhaps on to another path. */
export function startMovedWarning({ geometry, history, settings }: Run): Warning | undefined {
  if (!settings.source) return undefined;
  const { given } = geometry;
  const { x } = history.here;
  const largest = Math.max(maxNorm(given), maxNorm(x));
  let [furthest, most] = [-1, FAR_START];
  for (let j = 0; j < x.length; j++) {
    if (x[j] === given[j]) continue;
    const [low, high] = [Math.min(Math.abs(x[j]), Math.abs(given[j])), Math.max(Math.abs(x[j]), Math.abs(given[j]))];
    // A 0 that was given for a small value, or the reverse, is as good a guess as the other unknowns' sizes make it.
    const size = Math.max(
      low > ROUGH_ZERO * largest ? high : largest,
      geometry.measured ? geometry.metric.scale[j] : 0,
    );
    if (Math.abs(x[j] - given[j]) > most * size) [furthest, most] = [j, Math.abs(x[j] - given[j]) / size];
  }
  if (furthest < 0) return undefined;
  const move = `${settings.source.variables[furthest]} from ${brief(given[furthest], 6)} to ${brief(x[furthest], 6)}`;
  return {
    kind: 'start-moved',
    message: `The start was far from a solution: correcting it took ${move}. Check that this is the path that you meant.`,
  };
}

/** Warns if the path's last point is one of many solutions at its t. `singularStart` speaks for steps that had no tangents. */
export function* isolationWarning(
  { geometry, history, settings }: Run,
  singularStart: boolean,
): Work<Warning | undefined> {
  const { source } = settings;
  if (!source) return undefined;
  if (!geometry.curve) return underdetermined(source.equationCount, source.variables);
  const { tangentKind } = history.hasLast ? history.last : history.here;
  const doubtful = tangentKind === 'none' ? singularStart : tangentKind !== 'exact';
  return doubtful ? yield* continuumWarning(geometry, history.here, source.variables) : undefined;
}

/**
 * Warns if a point is one of a continuum at its t. It is moved along a null vector of the Jacobian and corrected:
 * a multiple root draws it back, and a continuum does not.
 */
function* continuumWarning(
  { natural }: Geometry,
  point: PathPoint,
  names: readonly string[],
): Work<Warning | undefined> {
  const { x } = point;
  const sizes = x.map((value) => Math.abs(value) || maxNorm(x) || 1);
  const free = sizes.map((size, j) => size * probeWeight(j, 1));
  const [image, seen] = [point.residual.slice(), x.slice()];
  const reach = (move: Float64Array): number => maxNorm(move.map((value, j) => value / sizes[j]));
  natural.linearize(point);
  natural.jacobian.apply(free, image);
  if (!natural.solveLeastSquares(image, seen)) return undefined;
  addScaled(free, -1, seen, free);
  if (!(reach(free) > CONTINUUM_MOVE ** 2)) return undefined;
  const other = point.clone();
  addScaled(x, CONTINUUM_MOVE / reach(free), free, other.x);
  natural.constrainAt(point.t);
  if (!(yield* natural.refine(other.y, point.y, other))) return undefined;
  const loose = names.filter((_, j) => Math.abs(other.x[j] - x[j]) > 0.1 * CONTINUUM_MOVE * sizes[j]);
  if (!(reach(other.x.map((value, j) => value - x[j])) > CONTINUUM_MOVE / 2)) return undefined;
  return {
    kind: 'not-isolated',
    message: `This solution is one of a continuum, along which the equations leave ${listNames(loose)} free. If they are rates that conserve a total, write them as x' = ….`,
  };
}

import { distanceAt } from '../../linalg/complex-vector.js';
import { isInRange, type ScaledSystem } from '../algebra/scaling.js';
import { ENDGAME_T } from '../endgame/tuning.js';
import type { FiniteEnd, PathOutcome } from '../tracking/outcome.js';
import { type Classification, type Endpoint, emptyClassification, lose, widestSpread } from './classification.js';
import { clusters, coinciding } from './clusters.js';
import type { Located, Tolerance } from './point-set.js';
import { vanishesAtEnd } from './poles.js';
import { NEARBY, SAME_REGULAR, SAME_SINGULAR, SAME_WAYPOINT } from './tuning.js';

/** A singular point, which is yet to be tested. */
export interface MergedEnd extends Endpoint {
  /** How many paths end at singular points near it, its own included. */
  readonly nearby: number;
}

/** What the ends of the paths show by themselves. */
export interface MergedEnds {
  /** All but the singular points. */
  readonly ends: Classification;
  readonly singular: MergedEnd[];
  /** Paths that ran together with others. */
  readonly suspects: Set<number>;
}

/** Sorts the ends of paths by their kind, and merges those that coincide. */
export function mergeEnds(system: ScaledSystem, outcomes: readonly PathOutcome[]): MergedEnds {
  const ends = emptyClassification();
  const suspects = pathsThatRanTogether(outcomes);
  const finite = takeFinite(system, outcomes, suspects, ends);
  const neighbours = countNeighbours(finite);
  const singular: MergedEnd[] = [];
  const groups = clusters(
    finite.map(({ end }) => end),
    sameEnd,
  );
  for (const group of groups) {
    const endpoint = group.length === 1 ? finite[group[0]] : merge(group.map((k): Endpoint => finite[k]));
    const { paths, end } = endpoint;
    if (end.kind === 'singular') singular.push({ paths, end, nearby: neighbours.get(paths[0]) ?? paths.length });
    else if (paths.length === 1) ends.roots.push(endpoint);
    else {
      ends.roots.push({ paths: [paths[0]], end });
      suspects.add(paths[0]);
      lose(ends, { paths: paths.slice(1), end }, 'joinedAtRoot');
    }
  }
  return { ends, singular, suspects };
}

export function sameEnd({ kind }: FiniteEnd): Tolerance {
  return kind === 'regular' ? SAME_REGULAR : SAME_SINGULAR;
}

/** Enters paths that meet no other, and end at a regular root or at infinity. */
export function addClearEnds(system: ScaledSystem, outcomes: readonly PathOutcome[], ends: Classification): void {
  for (const root of takeFinite(system, outcomes, new Set(), ends)) ends.roots.push(root);
}

function pathsThatRanTogether(outcomes: readonly PathOutcome[]): Set<number> {
  const reached = outcomes.filter(({ waypoint }): boolean => waypoint.length > 0);
  const waypoints = reached.map(({ waypoint }): Located => ({ x: waypoint, error: undefined }));
  return new Set(coinciding(waypoints, SAME_WAYPOINT).map((k): number => reached[k].path));
}

/** The ends that may be roots. The others are entered in `ends`. */
function takeFinite(
  { denominators = [], units }: ScaledSystem,
  outcomes: readonly PathOutcome[],
  ranTogether: ReadonlySet<number>,
  ends: Classification,
): Endpoint[] {
  const finite: Endpoint[] = [];
  for (const { path, end, waypoint } of outcomes) {
    if (end.kind === 'infinite' && ranTogether.has(path)) {
      ends.failures.push({ path, t: ENDGAME_T, x: waypoint, cause: 'joinedDiverging' });
    } else if (end.kind === 'infinite') ends.atInfinity++;
    else if (end.kind === 'failed') ends.failures.push({ ...end, path, cause: 'lost' });
    else if (vanishesAtEnd(denominators, end)) ends.atPoles++;
    else if (isInRange(end.x, units)) finite.push({ paths: [path], end });
    else lose(ends, { paths: [path], end }, 'outOfRange');
  }
  return finite;
}

/** For each path with a singular end, how many such paths end near it, itself included. */
function countNeighbours(finite: readonly Endpoint[]): Map<number, number> {
  const singular = finite.filter(({ end }): boolean => end.kind === 'singular');
  const groups = clusters(
    singular.map(({ end }) => end),
    () => NEARBY,
  );
  return new Map(groups.flatMap((group) => group.map((k): [number, number] => [singular[k].paths[0], group.length])));
}

/** The mean of singular ends is better than any one of them. */
function merge(group: readonly Endpoint[]): Endpoint {
  const paths = group.flatMap((endpoint): readonly number[] => endpoint.paths);
  const ends = group.map(({ end }): FiniteEnd => end).filter(({ kind }): boolean => kind === 'singular');
  if (ends.length === 0) return { paths, end: group[0].end };
  const mean = (of: (end: FiniteEnd) => number): number =>
    ends.reduce((sum, end): number => sum + of(end), 0) / ends.length;
  const isZero = (j: number): boolean => ends.some(({ x }): boolean => x[2 * j] === 0 && x[2 * j + 1] === 0);
  const x = ends[0].x.map((_, k): number => (isZero(k >> 1) ? 0 : mean((end): number => end.x[k])));
  const error = ends[0].error.map((_, j): number => mean((end): number => end.error[j] + distanceAt(end.x, x, j)));
  const turns = ends.reduce((most, end): number => Math.max(most, end.turns), 1);
  const residual = mean((end): number => end.residual);
  return { paths, end: { kind: 'singular', x, error, spread: widestSpread(ends), turns, residual } };
}

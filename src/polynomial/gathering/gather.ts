import type { Work } from '../../core/work.js';
import { distanceAt } from '../../linalg/complex-vector.js';
import type { ScaledSystem } from '../algebra/scaling.js';
import { isInRange } from '../algebra/scaling.js';
import { ENDGAME_T } from '../endgame/tuning.js';
import type { FiniteEnd, PathOutcome } from '../tracking/outcome.js';
import { type Cause, type Classification, type Endpoint, emptyClassification } from './classification.js';
import { clusters, coinciding } from './clusters.js';
import { hasRealCoefficients, pairConjugates } from './conjugates.js';
import { joinsByLine, testIsolation, type Verdict } from './isolation.js';
import { vanishesAtEnd } from './poles.js';
import { MAX_RETRIES, NEARBY, SAME_APPROACH, SAME_REGULAR, SAME_SINGULAR, SAME_WAYPOINT } from './tuning.js';

/** Tracks a path again. Undefined once the work has been cancelled. */
export type Retrack = (path: number, retry: number) => PathOutcome | undefined;

/** Verdicts on singular points, kept from one round of tracking again to the next. */
type Verdicts = Map<string, Verdict>;

/** Merges the ends of paths into roots. Paths that failed or ran together are tracked again with shorter steps. */
export function* gather(
  system: ScaledSystem,
  paths: number,
  tracked: readonly PathOutcome[],
  retrack: Retrack,
): Work<Classification> {
  const outcomes = new Map(tracked.map((outcome): [number, PathOutcome] => [outcome.path, outcome]));
  const retries = new Map<number, number>();
  const verdicts: Verdicts = new Map();
  const isWhole = outcomes.size === paths;
  // A path that is put right may land on the root that another had taken by mistake, so this goes on until all is quiet.
  for (;;) {
    const { ends, suspects } = yield* classify(system, [...outcomes.values()], verdicts);
    // A path that jumps to one bound for a curve hides its own root. Paths may come in alike rightly, so one try must do.
    for (const { paths: sharing } of ends.onCurves) {
      for (const path of pathsThatCameInAlike(sharing, outcomes)) if (!retries.has(path)) suspects.add(path);
    }
    const again = [...suspects].filter((path): boolean => retries.get(path) !== MAX_RETRIES);
    if (again.length === 0) return checkConjugates(system, ends, isWhole);
    for (const path of again) {
      const retry = (retries.get(path) ?? 0) + 1;
      retries.set(path, retry);
      const outcome = retrack(path, retry);
      if (!outcome) return checkConjugates(system, ends, isWhole);
      if (outcome.end.kind !== 'failed') outcomes.set(path, outcome);
      yield;
    }
  }
}

function pathsThatRanTogether(outcomes: readonly PathOutcome[]): Set<number> {
  const reached = outcomes.filter(({ waypoint }): boolean => waypoint.length > 0);
  const waypoints = reached.map(({ waypoint }) => ({ x: waypoint }));
  return new Set(coinciding(waypoints, SAME_WAYPOINT).map((k): number => reached[k].path));
}

function pathsThatCameInAlike(paths: readonly number[], outcomes: ReadonlyMap<number, PathOutcome>): readonly number[] {
  if (paths.length === 1) return [];
  const approaches = paths.flatMap((path) => {
    const end = outcomes.get(path)?.end;
    return end?.kind === 'singular' && end.approach ? [end.approach] : [];
  });
  return approaches.length < paths.length ? paths : coinciding(approaches, SAME_APPROACH).map((k): number => paths[k]);
}

function onLine(x: readonly number[]): FiniteEnd {
  return { kind: 'singular', x, error: new Array(x.length / 2).fill(0), residual: 0, turns: 1 };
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

function* classify(
  system: ScaledSystem,
  outcomes: readonly PathOutcome[],
  verdicts: Verdicts,
): Work<{ ends: Classification; suspects: Set<number> }, never> {
  const ends = emptyClassification();
  const suspects = pathsThatRanTogether(outcomes);
  const lose = ({ paths, end }: Endpoint, cause: Cause): void => {
    for (const path of paths) ends.failures.push({ path, t: 0, x: end.x, cause });
  };
  const finite: Endpoint[] = [];
  const { denominators = [] } = system;
  for (const { path, end, waypoint } of outcomes) {
    if (end.kind === 'infinite' && suspects.has(path)) {
      ends.failures.push({ path, t: ENDGAME_T, x: waypoint, cause: 'joinedDiverging' });
    } else if (end.kind === 'infinite') ends.atInfinity++;
    else if (end.kind === 'failed') ends.failures.push({ ...end, path, cause: 'lost' });
    else if (vanishesAtEnd(denominators, end)) ends.atPoles++;
    else if (isInRange(end.x, system.units)) finite.push({ paths: [path], end });
    else lose({ paths: [path], end }, 'outOfRange');
  }
  const undecided: Endpoint[] = [];
  const neighbours = countNeighbours(finite);
  const groups = clusters(
    finite.map(({ end }) => end),
    ({ kind }) => (kind === 'regular' ? SAME_REGULAR : SAME_SINGULAR),
  );
  for (const group of groups) {
    const endpoint = group.length === 1 ? finite[group[0]] : merge(group.map((k): Endpoint => finite[k]));
    const { paths, end } = endpoint;
    if (end.kind === 'regular') {
      ends.roots.push(paths.length === 1 ? endpoint : { paths: [paths[0]], end });
      if (paths.length === 1) continue;
      suspects.add(paths[0]);
      lose({ paths: paths.slice(1), end }, 'joinedAtRoot');
      continue;
    }
    const nearby = neighbours.get(paths[0]) ?? paths.length;
    const key = `${paths} ${nearby} ${end.x}`;
    const verdict = verdicts.get(key) ?? (yield* testIsolation(system.equations, end, paths.length, nearby));
    verdicts.set(key, verdict);
    if (verdict === 'isolated') ends.roots.push(endpoint);
    else if (verdict === 'on-curve') ends.onCurves.push(endpoint);
    else if (verdict === 'undecided') undecided.push(endpoint);
    else lose(endpoint, verdict);
  }
  const curvePoints = ends.onCurves.map(({ end }): readonly number[] => end.x);
  // Rounding blurs the end of a path to a multiple line, but not that it lies on the line.
  for (const failure of ends.failures.splice(0)) {
    const { path, limit } = failure;
    if (limit && joinsByLine(system.equations, limit, curvePoints))
      ends.onCurves.push({ paths: [path], end: onLine(limit) });
    else ends.failures.push(failure);
  }
  // Tracking again would not settle these, so only the failures so far are in doubt.
  for (const { path } of ends.failures) suspects.add(path);
  // A solution curve draws some paths to ordinary points of its own, so where none was seen there is none.
  for (const endpoint of undecided) {
    if (curvePoints.length === 0) ends.roots.push(endpoint);
    else if (joinsByLine(system.equations, endpoint.end.x, curvePoints)) ends.onCurves.push(endpoint);
    else lose(endpoint, 'undecided');
  }
  return { ends, suspects };
}

/** Takes out the complex roots of real equations that lack their conjugate. `isWhole` says that every path was tracked. */
function checkConjugates(system: ScaledSystem, ends: Classification, isWhole: boolean): Classification {
  if (!hasRealCoefficients(system.equations)) return ends;
  const { confirmed, unpaired } = pairConjugates(ends.roots);
  // A path that failed or was never tracked may be the one to the partner of a regular root.
  const mayBeMissing = ends.failures.length > 0 || !isWhole;
  for (const root of unpaired) {
    if (mayBeMissing && root.end.kind === 'regular') confirmed.push(root);
    else for (const path of root.paths) ends.failures.push({ path, t: 0, x: root.end.x, cause: 'unpaired' });
  }
  return { ...ends, roots: confirmed };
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
  return { paths, end: { kind: 'singular', x, error, turns, residual: mean((end): number => end.residual) } };
}

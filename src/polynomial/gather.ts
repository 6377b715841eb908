import type { Work } from '../core/work.js';
import { distanceAt } from '../linalg/complex-vector.js';
import { type Blur, clusters } from './clusters.js';
import { hasRealCoefficients, pairConjugates } from './conjugates.js';
import { ENDGAME_T } from './endgame/endgame.js';
import type { Cause, Findings, Meeting } from './findings.js';
import { joinsByLine, judgeSingularPoint, type Verdict } from './isolation.js';
import type { FiniteEnd, PathOutcome } from './outcome.js';
import type { ScaledSystem } from './plan.js';
import { isInRange } from './scaling.js';

/** Tracks a path again. Undefined once the work has been cancelled. */
export type Retrack = (path: number, retry: number) => PathOutcome | undefined;

/** Verdicts on singular points, kept from one round of tracking again to the next. */
type Verdicts = Map<string, Verdict>;

const MAX_RETRIES: number = 2;
/** Relative distances within which two points are one, beyond their own error bounds. */
const SAME_REGULAR: number = 1e-14;
const SAME_SINGULAR: number = 1e-8;
const SAME_WAYPOINT: number = 1e-6;
/** Ends within this relative distance, or this many times their error, may be parts of one multiple root. */
const NEARBY: number = 1e-4;
const ZERO_REACH: number = 1e3;
/** The error of a Cauchy limit is only an estimate. */
const SINGULAR_MARGIN: number = 10;

/** Merges the ends of paths into roots. Paths that failed or ran together are tracked again with shorter steps. */
export function* gather(
  system: ScaledSystem,
  paths: number,
  tracked: readonly PathOutcome[],
  retrack: Retrack,
): Work<Findings> {
  const outcomes = new Map(tracked.map((outcome): [number, PathOutcome] => [outcome.path, outcome]));
  const retries = new Map<number, number>();
  const verdicts: Verdicts = new Map();
  const isWhole = outcomes.size === paths;
  // A path that is put right may land on the root that another had taken by mistake, so this goes on until all is quiet.
  for (;;) {
    const { findings, doubtful } = yield* sortOut(system, [...outcomes.values()], verdicts);
    // A path that jumps to one bound for a curve hides its own root. Many may share a point rightly, so one try must do.
    for (const { paths: sharing } of findings.onCurves) {
      if (sharing.length > 1) for (const path of sharing) if (!retries.has(path)) doubtful.add(path);
    }
    const again = [...doubtful].filter((path): boolean => retries.get(path) !== MAX_RETRIES);
    if (again.length === 0) return checkConjugates(system, findings, isWhole);
    for (const path of again) {
      const retry = (retries.get(path) ?? 0) + 1;
      retries.set(path, retry);
      const outcome = retrack(path, retry);
      if (!outcome) return checkConjugates(system, findings, isWhole);
      if (outcome.end.kind !== 'failed') outcomes.set(path, outcome);
      yield;
    }
  }
}

function pathsThatRanTogether(outcomes: readonly PathOutcome[]): Set<number> {
  const reached = outcomes.filter(({ waypoint }): boolean => waypoint.length > 0);
  const groups = clusters(reached, ({ waypoint }): Blur => blur(waypoint, SAME_WAYPOINT, (): number => 0));
  return new Set(groups.flatMap((group): number[] => (group.length > 1 ? group.map(({ path }): number => path) : [])));
}

function blur(x: readonly number[], share: number, error: (j: number) => number): Blur {
  const radius = new Array<number>(x.length / 2);
  for (let j = 0; j < radius.length; j++) radius[j] = share * Math.hypot(x[2 * j], x[2 * j + 1]) + error(j);
  return { x, radius };
}

function blurOfEnd({ kind, x, error }: FiniteEnd): Blur {
  return kind === 'regular'
    ? blur(x, SAME_REGULAR, (j): number => error[j])
    : blur(x, SAME_SINGULAR, (j): number => SINGULAR_MARGIN * error[j]);
}

/** For each path with a singular end, how many such paths end near it, itself included. */
function countNeighbours(finite: readonly Meeting[]): Map<number, number> {
  const singular = finite.filter(({ end }): boolean => end.kind === 'singular');
  const groups = clusters(singular, ({ end }): Blur => blur(end.x, NEARBY, (j): number => ZERO_REACH * end.error[j]));
  return new Map(groups.flatMap((group) => group.map(({ paths }): [number, number] => [paths[0], group.length])));
}

function* sortOut(
  system: ScaledSystem,
  outcomes: readonly PathOutcome[],
  verdicts: Verdicts,
): Work<{ findings: Findings; doubtful: Set<number> }, never> {
  const findings: Findings = { roots: [], onCurves: [], losses: [], atInfinity: 0 };
  const doubtful = pathsThatRanTogether(outcomes);
  const lose = ({ paths, end }: Meeting, cause: Cause): void => {
    for (const path of paths) findings.losses.push({ path, t: 0, x: end.x, cause });
  };
  const finite: Meeting[] = [];
  for (const { path, end, waypoint } of outcomes) {
    if (end.kind === 'infinite' && doubtful.has(path)) {
      findings.losses.push({ path, t: ENDGAME_T, x: waypoint, cause: 'joinedDiverging' });
    } else if (end.kind === 'infinite') findings.atInfinity++;
    else if (end.kind === 'failed') findings.losses.push({ path, t: end.t, x: end.x, cause: 'lost' });
    else if (isInRange(end.x, system.units)) finite.push({ paths: [path], end });
    else lose({ paths: [path], end }, 'outOfRange');
  }
  const undecided: Meeting[] = [];
  const neighbours = countNeighbours(finite);
  for (const group of clusters(finite, ({ end }): Blur => blurOfEnd(end))) {
    const meeting = merge(group);
    const { paths, end } = meeting;
    if (end.kind === 'regular') {
      findings.roots.push({ paths: [paths[0]], end });
      if (paths.length > 1) doubtful.add(paths[0]);
      lose({ paths: paths.slice(1), end }, 'joinedAtRoot');
      continue;
    }
    const nearby = neighbours.get(paths[0]) ?? paths.length;
    const key = `${paths} ${nearby} ${end.x}`;
    const verdict = verdicts.get(key) ?? (yield* judgeSingularPoint(system.equations, end, paths.length, nearby));
    verdicts.set(key, verdict);
    if (verdict === 'isolated') findings.roots.push(meeting);
    else if (verdict === 'on-curve') findings.onCurves.push(meeting);
    else if (verdict === 'undecided') undecided.push(meeting);
    else lose(meeting, verdict);
  }
  const curvePoints = findings.onCurves.map(({ end }): readonly number[] => end.x);
  // Tracking again would not settle these, so only the losses so far are in doubt.
  for (const { path } of findings.losses) doubtful.add(path);
  // A solution curve draws some paths to ordinary points of its own, so where none was seen there is none.
  for (const meeting of undecided) {
    if (curvePoints.length === 0) findings.roots.push(meeting);
    else if (joinsByLine(system.equations, meeting.end.x, curvePoints)) findings.onCurves.push(meeting);
    else lose(meeting, 'undecided');
  }
  return { findings, doubtful };
}

/** Takes out the complex roots of real equations that lack their conjugate. `isWhole` says that every path was tracked. */
function checkConjugates(system: ScaledSystem, findings: Findings, isWhole: boolean): Findings {
  if (!hasRealCoefficients(system.equations)) return findings;
  const { sound, lone } = pairConjugates(findings.roots);
  // A path that failed or was never tracked may be the one to the partner of a regular root.
  const mayBeMissing = findings.losses.length > 0 || !isWhole;
  for (const root of lone) {
    if (mayBeMissing && root.end.kind === 'regular') sound.push(root);
    else for (const path of root.paths) findings.losses.push({ path, t: 0, x: root.end.x, cause: 'lone' });
  }
  return { ...findings, roots: sound };
}

/** The mean of singular ends is better than any one of them. */
function merge(group: readonly Meeting[]): Meeting {
  if (group.length === 1) return group[0];
  const paths = group.flatMap((meeting): readonly number[] => meeting.paths);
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

import type { Work } from '../../core/work.js';
import type { ScaledSystem } from '../algebra/scaling.js';
import type { PathOutcome } from '../tracking/outcome.js';
import { type Classification, lose } from './classification.js';
import { classify } from './classify.js';
import { coinciding } from './clusters.js';
import { hasRealCoefficients, pairConjugates } from './conjugates.js';
import { isExactRoot } from './exactness.js';
import type { SingularPoint, Verdict } from './isolation.js';
import { addClearEnds, type MergedEnd, mergeEnds } from './merge.js';
import { Screen } from './screen.js';
import { MAX_RETRIES, SAME_APPROACH } from './tuning.js';

/** A path to track. Each `retry` takes shorter steps. */
export interface Attempt {
  readonly path: number;
  readonly retry: number;
}

/** Does the costly work of gathering, a list at a time so that it can be shared out. */
export interface Examiner<Event> {
  /** Gives fewer outcomes than attempts once the work has been cancelled. */
  track(attempts: readonly Attempt[]): Work<PathOutcome[], Event>;
  test(points: readonly SingularPoint[]): Work<Verdict[], Event>;
}

export function firstAttempts(paths: number): Attempt[] {
  return Array.from({ length: paths }, (_, path): Attempt => ({ path, retry: 0 }));
}

/** Merges the ends of paths into roots. Paths that failed or ran together are tracked again with shorter steps. */
export function* gather<Event>(
  system: ScaledSystem,
  paths: number,
  tracked: readonly PathOutcome[],
  examiner: Examiner<Event>,
): Work<Classification, Event> {
  const screen = new Screen(tracked);
  const isWhole = tracked.length === paths;
  const ends = yield* settleDoubts(system, screen, isWhole, examiner);
  if (!system.wasRounded) confirmExactRoots(system, ends);
  addClearEnds(system, screen.clear(), ends);
  yield;
  return checkConjugates(system, ends, isWhole);
}

/** Only a cancellation leaves paths out. Otherwise the screen `isWhole`, and has each outcome at the number of its path. */
function* settleDoubts<Event>(
  system: ScaledSystem,
  screen: Screen,
  isWhole: boolean,
  examiner: Examiner<Event>,
): Work<Classification, Event> {
  const retries = new Map<number, number>();
  const verdicts = new Verdicts();
  // A path that is put right may land on the root that another had taken by mistake, so this goes on until all is quiet.
  for (;;) {
    const merged = mergeEnds(system, screen.doubtful());
    const untested = merged.singular.filter((point): boolean => verdicts.on(point) === undefined);
    if (untested.length > 0) verdicts.enter(untested, yield* examiner.test(untested.map(asPoint)));
    const { ends, suspects } = classify(system, merged, (point) => verdicts.on(point) as Verdict);
    if (!isWhole) {
      // A multiplicity above the count of paths passes for a curve, and the missing paths might have made it up.
      for (const point of ends.onCurves.splice(0)) lose(ends, point, 'unfinished');
      return ends;
    }
    // A path that jumps to one bound for a curve hides its own root. Paths may come in alike rightly, so one try must do.
    for (const { paths: sharing } of ends.onCurves) {
      for (const path of pathsThatCameInAlike(sharing, screen.outcomes)) if (!retries.has(path)) suspects.add(path);
    }
    const attempts = Array.from(suspects, (path): Attempt => ({ path, retry: (retries.get(path) ?? 0) + 1 })).filter(
      ({ retry }): boolean => retry <= MAX_RETRIES,
    );
    const again = attempts.length > 0 ? yield* examiner.track(attempts) : [];
    if (again.length === 0 || again.length < attempts.length) return ends;
    for (const { path, retry } of attempts) retries.set(path, retry);
    for (const outcome of again) if (outcome.end.kind !== 'failed') screen.set(outcome.path, outcome);
  }
}

/** A root that is exactly multiple stands for no others, and so has no spread. */
function confirmExactRoots({ equations }: ScaledSystem, { roots }: Classification): void {
  for (const [k, { paths, end }] of roots.entries())
    if (end.spread && isExactRoot(equations, end.x)) roots[k] = { paths, end: { ...end, spread: undefined } };
}

function asPoint({ end, paths, nearby }: MergedEnd): SingularPoint {
  return { end, paths: paths.length, nearby };
}

/** Verdicts on singular points, kept from one round of tracking again to the next. */
class Verdicts {
  private readonly byFirstPath: Map<number, { readonly point: MergedEnd; readonly verdict: Verdict }> = new Map();

  on({ paths, nearby, end }: MergedEnd): Verdict | undefined {
    const known = this.byFirstPath.get(paths[0]);
    if (known?.point.nearby !== nearby || known.point.paths.length !== paths.length) return undefined;
    return known.point.end.x.every((part, k): boolean => part === end.x[k]) ? known.verdict : undefined;
  }

  enter(points: readonly MergedEnd[], verdicts: readonly Verdict[]): void {
    for (const [k, point] of points.entries()) this.byFirstPath.set(point.paths[0], { point, verdict: verdicts[k] });
  }
}

function pathsThatCameInAlike(paths: readonly number[], outcomes: readonly PathOutcome[]): readonly number[] {
  if (paths.length === 1) return [];
  const approaches = paths.flatMap((path) => {
    const { end } = outcomes[path];
    return end.kind === 'singular' && end.approach ? [end.approach] : [];
  });
  return approaches.length < paths.length ? paths : coinciding(approaches, SAME_APPROACH).map((k): number => paths[k]);
}

/** Takes out the complex roots of real equations that lack their conjugate. `isWhole` says that every path was tracked. */
function checkConjugates(system: ScaledSystem, ends: Classification, isWhole: boolean): Classification {
  if (!hasRealCoefficients(system.equations)) return ends;
  const { confirmed, unpaired } = pairConjugates(ends.roots);
  // A path that failed or was never tracked may be the one to the partner of a regular root.
  const mayBeMissing = ends.failures.length > 0 || !isWhole;
  for (const root of unpaired) {
    if (mayBeMissing && root.end.kind === 'regular') confirmed.push(root);
    else lose(ends, root, 'unpaired');
  }
  return { ...ends, roots: confirmed };
}

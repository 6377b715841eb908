import { checkVersion, numberBetween, wholeNumber } from '../core/arguments.js';
import type { Signal } from '../core/pacer.js';
import { Pacer } from '../core/pacer.js';
import type { Work } from '../core/work.js';
import { finish } from '../core/work.js';
import { addCost, clearCost, zeroCost } from '../linalg/cost.js';
import type { System } from '../systems/system.js';
import { readPlanSettings, readProblem, type SolveAllOptions } from './arguments.js';
import { hasSingularEnds, solveByFactors } from './factors.js';
import type { Classification } from './gathering/classification.js';
import { gather } from './gathering/gather.js';
import { makePlan, type RootPlan } from './plan.js';
import { recoverRoots } from './recovery.js';
import { report } from './report.js';
import type { AllRootsResult } from './result.js';
import { RootTracker } from './root-tracker.js';
import type { PathOutcome, TrackedPaths } from './tracking/outcome.js';

// solveAll in three steps, for running its paths elsewhere. What passes between the steps survives JSON.

/** Step 1: chooses the start system and counts the paths. It refuses what `solveAll` refuses. */
export function planRoots(F: System, options: SolveAllOptions = {}): RootPlan {
  const settings = readPlanSettings('solveAll', options);
  return finish(makePlan(readProblem('solveAll', F, options.domain), settings));
}

const trackers: WeakMap<RootPlan, RootTracker> = new WeakMap();

/** Step 2: tracks the paths from `first` up to `end`. Passing the same plan object again saves compiling it again. */
export function trackRootPaths(plan: RootPlan, first: number, end: number): TrackedPaths {
  checkVersion('plan', plan);
  numberBetween('end', wholeNumber('end', end, wholeNumber('first', first, 0)), first, plan.paths);
  if (first === end) return { version: 1, outcomes: [], cost: zeroCost() };
  const began = performance.now();
  const tracker = trackers.get(plan) ?? RootTracker.forPlan(plan);
  trackers.set(plan, tracker);
  clearCost(tracker.cost);
  const outcomes = Array.from({ length: end - first }, (_, k): PathOutcome => tracker.track(first + k));
  return { version: 1, outcomes, cost: { ...tracker.cost, ms: performance.now() - began } };
}

/**
 * Step 3: makes the result, tracking doubtful paths again. The ranges may come in any order and may overlap. Paths that
 * are missing count as failed, and make the status `cancelled`.
 */
export function gatherRoots(plan: RootPlan, ranges: readonly TrackedPaths[], signal?: Signal): AllRootsResult {
  checkVersion('plan', plan);
  for (const range of ranges) checkVersion('range of paths', range);
  const pacer = new Pacer(signal);
  const byPath = new Map(ranges.flatMap(({ outcomes }) => outcomes.map((o): [number, PathOutcome] => [o.path, o])));
  const outcomes = [...byPath.values()].sort((a, b): number => a.path - b.path);
  const result = finish(concludePlan(plan, outcomes, pacer));
  result.cost.ms = pacer.lap();
  for (const { cost } of ranges) addCost(result.cost, cost);
  return result;
}

/** A system whose paths took more steps than this is not solved again to recover a few of them. */
const MAX_RECOVERY_STEPS: number = 20_000;

/** The result's cost includes that of `given`, in whose absence a tracker is made if a path has to be tracked again. */
export function* concludePlan(
  plan: RootPlan,
  outcomes: readonly PathOutcome[],
  signal: Signal,
  given?: RootTracker,
): Work<AllRootsResult> {
  const { paths, start, seed } = plan;
  let tracker = given;
  let cancelled = outcomes.length < paths;
  let ends = yield* gather(plan, paths, outcomes, (path, retry): PathOutcome | undefined => {
    cancelled ||= signal.aborted;
    if (cancelled) return undefined;
    tracker ??= RootTracker.forPlan(plan);
    return tracker.track(path, retry);
  });
  const cost = { ...(tracker?.cost ?? zeroCost()) };
  const solveAgain = function* (other: RootPlan): Work<Classification | undefined> {
    const otherTracker = RootTracker.forPlan(other);
    const track = (path: number, retry: number): PathOutcome | undefined => {
      cancelled ||= signal.aborted;
      return cancelled ? undefined : otherTracker.track(path, retry);
    };
    const tracked: PathOutcome[] = [];
    for (let path = 0; path < other.paths && !cancelled; path++) {
      const outcome = track(path, 0);
      if (outcome) tracked.push(outcome);
      yield;
    }
    const found = cancelled ? undefined : yield* gather(other, other.paths, tracked, track);
    addCost(cost, otherTracker.cost);
    return cancelled ? undefined : found;
  };
  const steps = outcomes.reduce((sum, outcome): number => sum + outcome.steps, 0);
  if (!cancelled && hasSingularEnds(ends)) ends = (yield* solveByFactors(plan, ends, solveAgain)) ?? ends;
  if (!cancelled && steps <= MAX_RECOVERY_STEPS) yield* recoverRoots(plan, ends, solveAgain);
  const note = start.kind === 'none' ? start.reason : undefined;
  return report(plan, ends, { paths, start: start.kind, seed, cost, cancelled, note });
}

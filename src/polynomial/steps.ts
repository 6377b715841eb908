import { checkVersion, numberBetween, wholeNumber } from '../core/arguments.js';
import type { Signal } from '../core/pacer.js';
import type { Work } from '../core/work.js';
import { addCost, type Cost, zeroCost } from '../linalg/cost.js';
import { hasSingularEnds, solveByFactors } from './factors.js';
import { Gatherer, type Offer, trackerOf } from './follow-ups.js';
import type { RootPlan } from './plan.js';
import { recoverRoots, type SolvePlan } from './recovery.js';
import { report } from './report.js';
import type { AllRootsResult } from './result.js';
import type { PathOutcome, TrackedPaths } from './tracking/outcome.js';

// What a job runs of solveAll once it has a plan. What passes between these steps survives JSON.

/** Tracks the paths from `first` up to `end`. Passing the same plan object again saves compiling it again. */
export function trackRootPaths(plan: RootPlan, first: number, end: number): TrackedPaths {
  checkVersion('plan', plan);
  numberBetween('end', wholeNumber('end', end, wholeNumber('first', first, 0)), first, plan.paths);
  if (first === end) return { version: 1, outcomes: [], cost: zeroCost() };
  const began = performance.now();
  const tracker = trackerOf(plan);
  const outcomes = Array.from({ length: end - first }, (_, k): PathOutcome => tracker.track(first + k));
  return { version: 1, outcomes, cost: { ...tracker.cost, ms: performance.now() - began } };
}

/**
 * Makes the result, tracking doubtful paths again. The ranges may come in any order and may overlap. Paths that are
 * missing count as failed, and make the status `cancelled`. This work's own time is left out of the result's cost.
 */
export function* concludeRanges(
  plan: RootPlan,
  ranges: readonly TrackedPaths[],
  signal: Signal,
): Work<AllRootsResult, Offer> {
  checkVersion('plan', plan);
  const cost = zeroCost();
  const result = yield* concludePlan(plan, outcomesIn(ranges, cost), signal);
  addCost(result.cost, cost);
  return result;
}

/** Each path once, in order. Adds the ranges' costs to `cost`. */
function outcomesIn(ranges: readonly TrackedPaths[], cost: Cost): PathOutcome[] {
  const byPath: PathOutcome[] = [];
  for (const range of ranges) {
    checkVersion('range of paths', range);
    addCost(cost, range.cost);
    for (const outcome of range.outcomes) byPath[outcome.path] = outcome;
  }
  return Object.values(byPath);
}

/** A system whose paths took more steps than this is not solved again to recover a few of them. */
const MAX_RECOVERY_STEPS: number = 20_000;

/** The result's cost is that of the follow-ups alone. */
export function* concludePlan(
  plan: RootPlan,
  outcomes: readonly PathOutcome[],
  signal: Signal,
): Work<AllRootsResult, Offer> {
  const { paths, start, seed } = plan;
  const gatherer = new Gatherer(signal, outcomes.length < paths);
  const solve: SolvePlan = (other) => gatherer.solve(other);
  let ends = yield* gatherer.gather(plan, outcomes);
  const steps = outcomes.reduce((sum, outcome): number => sum + outcome.steps, 0);
  if (!gatherer.cancelled && hasSingularEnds(ends)) ends = (yield* solveByFactors(plan, ends, solve)) ?? ends;
  if (!gatherer.cancelled && steps <= MAX_RECOVERY_STEPS) yield* recoverRoots(plan, ends, solve);
  const { cost, cancelled } = gatherer;
  const note = start.kind === 'none' ? start.reason : undefined;
  return report(plan, ends, { paths, start: start.kind, seed, cost, cancelled, note });
}

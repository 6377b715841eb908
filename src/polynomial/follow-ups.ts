import type { Signal } from '../core/pacer.js';
import type { Work } from '../core/work.js';
import type { Polynomial } from '../expression/types.js';
import { addCost, type Cost, clearCost, zeroCost } from '../linalg/cost.js';
import type { Classification } from './gathering/classification.js';
import { type Attempt, firstAttempts, gather } from './gathering/gather.js';
import { type SingularPoint, testIsolation, type Verdict } from './gathering/isolation.js';
import type { RootPlan } from './plan.js';
import { RootTracker } from './root-tracker.js';
import type { PathOutcome } from './tracking/outcome.js';

/** Work that comes up while roots are gathered. Its items do not depend on each other. Plain data. */
export type FollowUp =
  | { readonly version: 1; readonly kind: 'attempts'; readonly plan: RootPlan; readonly items: readonly Attempt[] }
  | {
      readonly version: 1;
      readonly kind: 'isolation';
      readonly equations: readonly Polynomial[];
      readonly items: readonly SingularPoint[];
    };

/** What one item of a follow-up gave. */
export interface Finding {
  readonly index: number;
  readonly value: PathOutcome | Verdict;
  readonly cost: Cost;
}

/** Whoever drives the gathering may have items done elsewhere, and enter each finding at its index before going on. */
export interface Offer {
  readonly followUp: FollowUp;
  readonly findings: (Finding | undefined)[];
}

const trackers: WeakMap<RootPlan, RootTracker> = new WeakMap();

/** The tracker of this plan object, which is made once, with its cost at zero. */
export function trackerOf(plan: RootPlan): RootTracker {
  const tracker = trackers.get(plan) ?? RootTracker.forPlan(plan);
  trackers.set(plan, tracker);
  clearCost(tracker.cost);
  return tracker;
}

/** Does one item. The cost has no time in it. */
export function* findingFor(followUp: FollowUp, index: number): Work<Finding> {
  if (followUp.kind === 'isolation')
    return { index, value: yield* testIsolation(followUp.equations, followUp.items[index]), cost: zeroCost() };
  const { path, retry } = followUp.items[index];
  const tracker = trackerOf(followUp.plan);
  return { index, value: tracker.track(path, retry), cost: { ...tracker.cost } };
}

/** Gathers the paths of plans. It offers each follow-up, and does what is left of it. */
export class Gatherer {
  /** The cost of the follow-ups. Its time is that of the items done elsewhere. */
  readonly cost: Cost = zeroCost();

  /** Once `cancelled`, no path is tracked. Singular points are still tested, for the sake of the roots found so far. */
  constructor(
    private readonly signal: Signal,
    public cancelled: boolean,
  ) {}

  gather(plan: RootPlan, outcomes: readonly PathOutcome[]): Work<Classification, Offer> {
    const { equations } = plan;
    return gather(plan, plan.paths, outcomes, {
      track: (items) => this.track(plan, items),
      test: (items) => this.complete<Verdict>({ version: 1, kind: 'isolation', equations, items }),
    });
  }

  /** Tracks and gathers all the paths of a plan. Undefined once the work has been cancelled. */
  *solve(plan: RootPlan): Work<Classification | undefined, Offer> {
    const outcomes = yield* this.track(plan, firstAttempts(plan.paths));
    const ends = this.cancelled ? undefined : yield* this.gather(plan, outcomes);
    return this.cancelled ? undefined : ends;
  }

  private track(plan: RootPlan, items: readonly Attempt[]): Work<PathOutcome[], Offer> {
    return this.complete({ version: 1, kind: 'attempts', plan, items });
  }

  /** Costs are added in the order of the items, so that even their rounding ignores where each was done. */
  private *complete<Value extends Finding['value']>(followUp: FollowUp): Work<Value[], Offer> {
    const findings: Offer['findings'] = [];
    if (!this.cancelled && !this.signal.aborted) yield { followUp, findings };
    const values: Value[] = [];
    for (let index = 0; index < followUp.items.length; index++) {
      let finding = findings[index];
      if (!finding) {
        this.cancelled ||= followUp.kind === 'attempts' && this.signal.aborted;
        if (followUp.kind === 'attempts' && this.cancelled) break;
        finding = yield* findingFor(followUp, index);
        yield;
      }
      addCost(this.cost, finding.cost);
      values.push(finding.value as Value);
    }
    return values;
  }
}

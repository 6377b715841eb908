import type { Observable } from 'rxjs';
import { Pacer } from '../core/pacer.js';
import { streamOf } from '../core/stream.js';
import type { Work } from '../core/work.js';
import { finish, silently } from '../core/work.js';
import { addCost, zeroCost } from '../linalg/cost.js';
import type { System } from '../systems/system.js';
import { readPlanSettings, readProblem, type SolveAllOptions } from './arguments.js';
import { trackerOf } from './follow-ups.js';
import { emptyClassification } from './gathering/classification.js';
import { makePlan, type PlanSettings, type PolynomialProblem, type RootPlan } from './plan.js';
import { report, toPoint } from './report.js';
import type { AllRootsResult, RootEvent, RootPathEvent } from './result.js';
import { concludePlan } from './steps.js';
import type { PathOutcome } from './tracking/outcome.js';

/**
 * Finds every isolated complex root of a square polynomial system, and accounts for every path.
 * @example
 * const { solutions } = solveAll(parseSystem(['x^2 + y^2 = 5', 'x*y = 2']), { seed: 1 });
 * solutions.map((root) => [...root.re]); // [[-2, -1], [-1, -2], [1, 2], [2, 1]]
 */
export function solveAll(F: System, options: SolveAllOptions = {}): AllRootsResult {
  const settings = readPlanSettings('solveAll', options);
  const pacer = new Pacer(options.signal);
  const problem = readProblem('solveAll', F, options.domain);
  return finish(findRoots(problem, settings, pacer));
}

/**
 * {@link solveAll} as a cold stream, which reports each path as it ends and hands the event loop back between paths.
 * Unsubscribing stops the work. Aborting `signal` ends it with the roots found so far.
 * @example
 * streamRoots(F).subscribe((event) => {
 *   if (event.type === 'path') console.log(event.path, event.outcome);
 *   if (event.type === 'end') console.log(event.result.message);
 * });
 */
export function streamRoots(F: System, options: SolveAllOptions = {}): Observable<RootEvent> {
  const settings = readPlanSettings('streamRoots', options);
  const problem = readProblem('streamRoots', F, options.domain);
  return streamOf(function* (pacer): Work<void, RootEvent> {
    yield { type: 'end', result: yield* findRoots(problem, settings, pacer, true) };
  }, options.signal);
}

export function* findRoots(
  problem: PolynomialProblem,
  settings: PlanSettings,
  pacer: Pacer,
  reportsPaths: boolean = false,
): Work<AllRootsResult, RootEvent> {
  const planning = makePlan(problem, settings);
  let planned = planning.next();
  for (; !planned.done; planned = planning.next()) {
    if (pacer.aborted) return cancelledWhilePlanning(problem.variables, settings, pacer);
    yield;
  }
  const plan: RootPlan = planned.value;
  yield { type: 'plan', paths: plan.paths, start: plan.start.kind };
  const outcomes: PathOutcome[] = [];
  const tracker = plan.paths > 0 ? trackerOf(plan) : undefined;
  for (let path = 0; tracker && path < plan.paths && !pacer.aborted; path++) {
    outcomes.push(tracker.track(path));
    if (reportsPaths) yield pathEvent(plan, outcomes[path]);
  }
  const cost = { ...(tracker?.cost ?? zeroCost()) };
  const result = yield* silently(concludePlan(plan, outcomes, pacer));
  addCost(result.cost, cost).ms = pacer.lap();
  return result;
}

export function pathEvent({ units }: RootPlan, { path, end, steps }: PathOutcome): RootPathEvent {
  const event: RootPathEvent = { type: 'path', path, outcome: end.kind, steps };
  return end.kind === 'infinite' ? event : { ...event, point: toPoint(end.x, units) };
}

function cancelledWhilePlanning(variables: readonly string[], { seed }: PlanSettings, pacer: Pacer): AllRootsResult {
  const cost = { ...zeroCost(), ms: pacer.lap() };
  return report({ variables, units: [], equations: [] }, emptyClassification(), {
    paths: 0,
    start: 'none',
    seed,
    cost,
    cancelled: true,
    note: 'Cancelled before the paths were counted.',
  });
}

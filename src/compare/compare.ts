import type { Observable } from 'rxjs';
import { Pacer } from '../core/pacer.js';
import { streamOf } from '../core/stream.js';
import { finish, type Work } from '../core/work.js';
import type { Point } from '../systems/names.js';
import type { Homotopy } from '../systems/system.js';
import type { PathStart } from '../tracker/events.js';
import { readEntrants, readTimingBudget, runEntrant } from './entrants.js';
import { retime } from './timing.js';
import type { ComparedRun, CompareOptions, Comparison, ComparisonEvent } from './types.js';
import { verdictOf } from './verdict.js';

function planComparison(
  owner: string,
  H: Homotopy,
  x0: Point | PathStart,
  options: CompareOptions,
): (pacer: Pacer) => Work<Comparison, ComparisonEvent> {
  const prepare = readEntrants(owner, H, x0, options);
  const budget = readTimingBudget(options);
  return function* (pacer): Work<Comparison, ComparisonEvent> {
    const entrants = yield* prepare(pacer);
    const firsts: ComparedRun[] = [];
    for (const entrant of entrants) firsts.push(yield* runEntrant(entrant, pacer, true));
    const runs = yield* retime(entrants, firsts, budget, pacer);
    const result = { runs, verdict: verdictOf(runs) };
    yield { type: 'end', result };
    return result;
  };
}

/**
 * Runs several correctors over one path, and gives the cost of each, for every step and in total. Counts are those of
 * one run, and times those of the fastest of several. One corrector's failure is in its own result, and does not end
 * the others.
 * @example
 * const comparison = compare(H, x0, { correctors: [newton(), gradientDescent()], step: 0.1 });
 * console.log(formatComparison(comparison));
 */
export function compare(H: Homotopy, x0: Point | PathStart, options: CompareOptions): Comparison {
  return finish(planComparison('compare', H, x0, options)(new Pacer(options.signal)));
}

/**
 * {@link compare} as a cold stream. The events are those of each corrector's first run, one corrector after another.
 * The repeats follow in silence, so the times to compare are those in `end`. Aborting `signal` ends the corrector in
 * hand and those after it as `cancelled`.
 * @example
 * streamComparison(H, x0, { correctors }).pipe(steps()).subscribe(({ label, t }) => console.log(label, t));
 */
export function streamComparison(
  H: Homotopy,
  x0: Point | PathStart,
  options: CompareOptions,
): Observable<ComparisonEvent> {
  return streamOf(planComparison('streamComparison', H, x0, options), options.signal);
}

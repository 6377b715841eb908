import { brief } from '../core/phrases.js';
import { caseName, hasFailed } from './outcome.js';
import { isTimed } from './timing.js';
import type { ComparedRun, ComparisonSweep, SweptComparison } from './types.js';

/** Repeats in one process do not show how code and data happen to lie in memory, which moves a time this much. */
const LEAST_NOISE: number = 0.1;
/** Stands for the spread of a long run, which was timed once. */
const UNMEASURED_SPREAD: number = 0.25;

/** The order of the correctors that finished, by time or by flops. */
interface Ranking {
  readonly runs: readonly ComparedRun[];
  /** What the second took, as a multiple of what the first did. */
  readonly lead: number;
}

function rank(runs: readonly ComparedRun[], measure: 'ms' | 'flops'): Ranking {
  const ranked = runs.toSorted((a, b) => a.result.cost[measure] - b.result.cost[measure]);
  const [least, next] = ranked.slice(0, 2).map(({ result }) => result.cost[measure]);
  return { runs: ranked, lead: next === least ? 1 : next / least };
}

function times(ratio: number): string {
  return `${brief(ratio, ratio < 1.1 || ratio >= 100 ? 3 : 2)} times`;
}

function flopsClause({ runs: [first, second], lead }: Ranking): string {
  return brief(lead) === '1'
    ? `${first.label} and ${second.label} tied for the fewest flops`
    : `${first.label} took the fewest flops, and ${second.label} ${times(lead)} as many`;
}

interface Judgement {
  readonly sentence: string;
  readonly cheapest?: string;
  /** Whether the cheapest stands out from the next. */
  readonly clear?: boolean;
}

function judge(runs: readonly ComparedRun[]): Judgement {
  const finished = runs.filter(({ result }) => !hasFailed(result));
  if (finished.length === 0) return { sentence: 'No corrector finished, so none was cheapest.' };
  if (finished.length === 1) {
    const [{ label }] = finished;
    return { sentence: `Only ${label} ${runs.length > 1 ? 'finished' : 'ran'}.`, cheapest: label, clear: true };
  }
  const byFlops = rank(finished, 'flops');
  if (!finished.every(isTimed)) {
    const sentence = `${flopsClause(byFlops)}; flops have no noise, but times were not steadied by repeats.`;
    return { sentence, cheapest: byFlops.runs[0].label, clear: brief(byFlops.lead) !== '1' };
  }
  const { runs: ranked, lead } = rank(finished, 'ms');
  const [first, second] = ranked;
  const spreads = [first, second].map(({ timing }) => timing?.spread ?? UNMEASURED_SPREAD);
  const noise = Math.max(LEAST_NOISE, ...spreads);
  const clear = lead > 1 + noise;
  const margin = `${second.label}, the next, took ${brief(lead) === '1' ? 'just' : times(lead)} as long`;
  const doubt = `which is ${clear ? 'beyond' : 'within'} the noise of ${Math.round(100 * noise)}%`;
  return {
    sentence: `${first.label} was cheapest in time: ${margin}, ${doubt}; ${flopsClause(byFlops)}.`,
    cheapest: first.label,
    clear,
  };
}

/** A sentence that says which corrector was cheapest, by how much, and whether that is beyond the noise. */
export function verdictOf(runs: readonly ComparedRun[]): string {
  return judge(runs).sentence;
}

/** The verdict of the hardest case, and the hardest in which another corrector was clearly cheapest. */
export function sweepVerdict(over: ComparisonSweep['over'], comparisons: readonly SweptComparison[]): string {
  const verdicts = comparisons.map(({ value, runs }) => ({
    place: `At ${caseName(over, value)}`,
    ...judge(runs),
  }));
  const last = verdicts[verdicts.length - 1];
  const other = verdicts.findLast(({ cheapest, clear }) => clear && cheapest !== last.cheapest);
  return `${last.place}: ${last.sentence}${other ? ` ${other.place}, ${other.cheapest} was cheapest.` : ''}`;
}

import { hasFailed } from './outcome.js';
import { isTimed } from './timing.js';
import type { ComparisonSweep, SweptRun } from './types.js';

/** One corrector's runs through a sweep. */
export interface SweptCorrector {
  readonly label: string;
  readonly runs: readonly (SweptRun & { readonly value: number })[];
}

export function byCorrector({ comparisons }: ComparisonSweep): SweptCorrector[] {
  const all = comparisons.flatMap(({ value, runs }) => runs.map((run) => ({ ...run, value })));
  const labels = [...new Set(all.map(({ label }) => label))];
  return labels.map((label) => ({ label, runs: all.filter((run) => run.label === label) }));
}

/** The p in cost ∝ nᵖ, between the two largest sizes that were finished: fixed costs hide it at smaller ones. */
export function growthExponent({ runs }: SweptCorrector, measure: 'flops' | 'ms'): number | undefined {
  const [a, b] = runs.filter(({ result }) => !hasFailed(result)).slice(-2);
  if (!b || (measure === 'ms' && !(isTimed(a) && isTimed(b)))) return undefined;
  const exponent = Math.log(b.result.cost[measure] / a.result.cost[measure]) / Math.log(b.value / a.value);
  return Number.isFinite(exponent) ? exponent : undefined;
}

import type { ComparedStep } from '../../compare/compare.js';
import type { PathResult } from '../../tracker/events.js';

/** What is shown of one corrector's run. A run that is still going has the totals so far, and its own status. */
export interface ShownRun {
  readonly label: string;
  readonly steps: readonly ComparedStep[];
  readonly result: Pick<PathResult, 'ok' | 'message' | 'steps' | 'rejected' | 'cost'> & { readonly status: string };
}

/** A path that comes back to its start or reaches a bound is not `ok`, as it missed `to`, but nothing went wrong. */
const NATURAL_ENDS: readonly string[] = ['closed-loop', 'out-of-bounds'];

export function hasFailed({ ok, status }: Pick<ShownRun['result'], 'ok' | 'status'>): boolean {
  return !ok && !NATURAL_ENDS.includes(status);
}

import type { ComparedStep, Timing } from '../../compare/types.js';
import type { PathResult } from '../../tracker/events.js';

/** What is shown of one corrector's run. A run that is still going has the totals so far, and its own status. */
export interface ShownRun {
  readonly label: string;
  readonly steps: readonly ComparedStep[];
  readonly timing?: Timing;
  readonly result: Pick<PathResult, 'ok' | 'message' | 'steps' | 'rejected' | 'cost'> &
    Partial<Pick<PathResult, 'warnings'>> & { readonly status: string };
}

import { hasTotals, type Total } from '../../../tracker/conservation/held-model.js';
import type { Cycle } from '../orbit/cycle.js';

/** An orbit with other totals, as where a law has ceased to hold, is one of the held model and not of the user's. */
export function keepsTotals({ orbit, max, min }: Cycle, totals: readonly Total[]): boolean {
  const sizes = max.map((value, j) => Math.max(Math.abs(value), Math.abs(min[j])));
  return hasTotals(totals, orbit.nodes.subarray(0, max.length), sizes, 0);
}

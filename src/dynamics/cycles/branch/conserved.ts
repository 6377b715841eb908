import { dot } from '../../../linalg/vector.js';
import type { Total } from '../../../tracker/conservation/held-model.js';
import { sizeOfTerms } from '../../../tracker/conservation/law.js';
import { DRIFT } from '../../../tracker/conservation/tuning.js';
import type { Cycle } from '../orbit/cycle.js';

/** An orbit with other totals, as where a law has ceased to hold, is one of the held model and not of the user's. */
export function keepsTotals({ orbit, max, min }: Cycle, totals: readonly Total[]): boolean {
  const sizes = max.map((value, j) => Math.max(Math.abs(value), Math.abs(min[j])));
  const x = orbit.nodes.subarray(0, max.length);
  return totals.every(({ weights, value }) => Math.abs(dot(weights, x) - value) <= DRIFT * sizeOfTerms(weights, sizes));
}

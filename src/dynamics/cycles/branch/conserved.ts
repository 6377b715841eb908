import { Cancelled, type Pacer } from '../../../core/pacer.js';
import type { Cost } from '../../../linalg/cost.js';
import { dot } from '../../../linalg/vector.js';
import type { Model } from '../../../systems/model.js';
import type { Total } from '../../../tracker/conservation/held-model.js';
import { sizeOfTerms } from '../../../tracker/conservation/law.js';
import { findTotals, startsSingular } from '../../../tracker/conservation/totals.js';
import { DRIFT } from '../../../tracker/conservation/tuning.js';
import { Geometry } from '../../../tracker/geometry/geometry.js';
import { PathPoint } from '../../../tracker/geometry/path-point.js';
import { REAL_SCALING } from '../../../tracker/geometry/real-scaling.js';
import type { Settings } from '../../../tracker/settings.js';
import type { Cycle } from '../orbit/cycle.js';
import type { Start } from '../start/departure.js';

/** The totals that the model conserves, with their values at the start. Without holding them no orbit is isolated. */
export function totalsAt(
  model: Model,
  { x, t }: Start,
  settings: Settings,
  range: number,
  pacer: Pacer,
  cost: Cost,
): Total[] {
  const geometry = new Geometry(model, settings, REAL_SCALING, cost);
  const point = new PathPoint(x.length, x.length);
  point.y.set([...x, t]);
  point.moved();
  geometry.begin(x, range, pacer);
  try {
    return startsSingular(geometry, point, true) ? findTotals(geometry, point) : [];
  } catch (error) {
    // The run's next evaluation is cancelled in its turn.
    if (error instanceof Cancelled) return [];
    throw error;
  }
}

/** An orbit with other totals, as where a law has ceased to hold, is one of the held model and not of the user's. */
export function keepsTotals({ orbit, max, min }: Cycle, totals: readonly Total[]): boolean {
  const sizes = max.map((value, j) => Math.max(Math.abs(value), Math.abs(min[j])));
  const x = orbit.nodes.subarray(0, max.length);
  return totals.every(({ weights, value }) => Math.abs(dot(weights, x) - value) <= DRIFT * sizeOfTerms(weights, sizes));
}

import { Cancelled, type Pacer } from '../../core/pacer.js';
import type { Cost } from '../../linalg/cost.js';
import type { Model } from '../../systems/model.js';
import { Geometry } from '../geometry/geometry.js';
import { PathPoint } from '../geometry/path-point.js';
import { REAL_SCALING } from '../geometry/real-scaling.js';
import type { Settings } from '../settings.js';
import type { Total } from './held-model.js';
import { findTotals, startsSingular } from './totals.js';

/** The totals that a model conserves, with their values at a point, for a run that is no path of its steady states. */
export function totalsAt(
  model: Model,
  { x, t }: { readonly x: Float64Array; readonly t: number },
  settings: Settings,
  range: number,
  pacer: Pacer,
  cost: Cost,
): Total[] {
  const geometry = new Geometry(model, settings, REAL_SCALING, cost);
  const point = new PathPoint(x.length, x.length);
  point.x.set(x);
  point.y[x.length] = t;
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

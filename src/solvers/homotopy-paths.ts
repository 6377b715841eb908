import { Cancelled, Pacer } from '../core/pacer.js';
import { addCost } from '../linalg/cost.js';
import { allFinite } from '../linalg/vector.js';
import { fixedPointModel, newtonModel } from '../systems/homotopies.js';
import type { Model } from '../systems/model.js';
import { followOnce } from '../tracker/loop/path-tracker.js';
import { readSettings } from '../tracker/settings.js';
import { balancingWeights, weighted } from './balance.js';
import type { Search } from './search.js';

const MAX_STEPS: number = 200;
/** A path along which t grows this large is leading away from any root. */
const MAX_T: number = 1e6;
/** One path may spend this share of what is left of the budget. */
const SHARE: number = 0.1;

/** The end of the path of F(x) = t·F(x0), along which t first falls (`heading` −1) or rises (1). */
export function newtonPath(search: Search, x0: Float64Array, heading: number): Float64Array | undefined {
  return follow(search, (F) => newtonModel(F, x0), x0, heading, MAX_T);
}

/**
 * The end of the path of t·(x − x0) + sign·(1 − t)·D·F(x), where D gives each equation the units of its unknown. It
 * reaches a root from almost any x0 if sign·F points outwards far away (Chow, Mallet-Paret and Yorke, 1978).
 */
export function fixedPointPath(search: Search, x0: Float64Array, sign: number): Float64Array | undefined {
  const weights = new Float64Array(x0.length);
  balancingWeights(search.equations(), x0, weights);
  for (let i = 0; i < weights.length; i++) weights[i] *= sign * (Math.abs(x0[i]) || 1);
  return follow(search, (F) => fixedPointModel(weighted(F, weights), x0), x0, -1, 2);
}

/** Follows a path through its folds from t = 1, and returns where it meets t = 0, if it does. */
function follow(
  search: Search,
  homotopyOf: (F: Model) => Model,
  x: Float64Array,
  heading: number,
  maxT: number,
): Float64Array | undefined {
  const { signal } = search.options;
  const { model, cost } = search;
  // Every iteration evaluates the equations, so a bound on evaluations is one on iterations too.
  let evaluationsLeft = search.iterationsLeft;
  let flopsLeft = SHARE * search.flopsLeft;
  // They are counted here, because a homotopy also evaluates F for ∂H/∂t.
  const counted = homotopyOf({
    ...model,
    residual(point: Float64Array, t: number, out: Float64Array): void {
      // A path that has come to NaN or infinity is given up.
      evaluationsLeft = allFinite(point) ? evaluationsLeft - 1 : 0;
      cost.residuals++;
      model.residual(point, t, out);
    },
  });
  const pacer = new Pacer({
    get aborted(): boolean {
      return evaluationsLeft <= 0 || flopsLeft <= 0 || signal?.aborted === true;
    },
  });
  const settings = readSettings('solve', { maxSteps: MAX_STEPS, bounds: [-1, maxT] }, counted);
  const request = { x, from: 1, to: 0, by: 'arclength', heading } as const;
  let end: Float64Array | undefined;
  for (const event of followOnce(counted, settings, request, pacer, true)) {
    if (!event || !('cost' in event)) continue;
    addCost(cost, { ...event.cost, residuals: 0 });
    flopsLeft -= event.cost.flops;
    // A path that fails just short of its end, as at a multiple root, is still a good start.
    if (event.type === 'end' && Math.abs(event.result.t) < 1e-3) end = event.result.x;
  }
  if (signal?.aborted) throw new Cancelled();
  return end;
}

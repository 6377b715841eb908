import { Pacer } from '../core/pacer.js';
import { type Point, readPoint } from '../systems/names.js';
import { Homotopy } from '../systems/system.js';
import { hasTotals, withTotalsHeld } from '../tracker/conservation/held-model.js';
import { totalsAt } from '../tracker/conservation/totals-at.js';
import { conservedWarning } from '../tracker/conservation/wording.js';
import { readSettings } from '../tracker/settings.js';
import type { Outcome, Search } from './search.js';

/**
 * Runs `stages` with the totals that rates conserve held at their values in x0. Of the continuum of steady states,
 * only those can be reached from there. Other equations have no rates, and any of their roots will do.
 */
export function holdingTotals(search: Search, x0: Point, stages: () => Outcome): Outcome {
  const { system, model, options, cost } = search;
  if (!system.family.text?.rates) return stages();
  // The search's own origin has been moved inside the domain, which changes the totals.
  const start = readPoint('x0', x0, system);
  const source = new Homotopy(system.family, system.parameterSet);
  const settings = readSettings('solve', { corrector: options.corrector }, system.model, source);
  const totals = totalsAt(system.model, { x: start, t: 0 }, settings, 1, new Pacer(options.signal), cost);
  if (totals.length === 0) return stages();
  search.model = withTotalsHeld(model, totals);
  const outcome = stages();
  const sizes = outcome.x.map((value, j) => Math.max(Math.abs(value), Math.abs(start[j])));
  if (!search.succeeded(outcome) || hasTotals(totals, outcome.x, sizes, outcome.norm)) {
    search.warn(conservedWarning(totals, start, system.variables, false));
    return outcome;
  }
  // A law that held near the start does not hold here, so this is no root of the user's equations.
  search.model = model;
  search.best.norm = Number.NaN;
  return stages();
}

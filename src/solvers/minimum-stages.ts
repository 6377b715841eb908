import { adaptiveStep } from '../control/adaptive-step.js';
import type { Corrector } from '../correctors/corrector.js';
import { flowCorrector } from '../correctors/flow/gradient-flow.js';
import type { Iteration } from '../correctors/loop/iteration.js';
import { examinePoint, NEARLY_LEVEL } from '../correctors/stationary/examine.js';
import { addScaled } from '../linalg/vector.js';
import { improveDerivatives } from './derivatives.js';
import { explain, runCorrector } from './one-corrector.js';
import type { Outcome, Search } from './search.js';
import { Starts } from './starts.js';

/** The most iterations of one run: from the user's start, where a curved valley can take long, and from a restart. */
const LOCAL_LIMIT: number = 2000;
const RESTART_LIMIT: number = 200;
/** A minimum is passed over if an earlier point was lower by more than this share. */
const SAME_HEIGHT: number = 1e-6;
/** A rise in ‖F‖ by this share is put down to rounding. */
const ROUNDING: number = 1e-12;

/** Runs the corrector that the user named. A minimum that came from forward differences is sharpened by central ones. */
export function fitWith(search: Search, corrector: Corrector): Outcome {
  const found = runCorrector(search, corrector);
  if (found.status !== 'minimum' || search.model.jacobian || !corrector.factorizes) return found;
  if (!improveDerivatives(search, found.x)) return found;
  const iteration = search.iteration(corrector);
  search.run(iteration, found.x, search.request(0));
  return { ...found, ...sharpen(iteration, examinePoint(iteration, NEARLY_LEVEL).step) };
}

/** The default `leastSquares`: Levenberg–Marquardt under two scalings, and then from seeded restarts. */
export function findMinimum(search: Search): Outcome {
  search.stage = search.best.stage = 'levenberg-marquardt';
  const scalings = (['relative', true] as const).map((scaled) =>
    flowCorrector('levenbergMarquardt', { theta: 1, step: adaptiveStep(), hessian: 'none', scaled }),
  );
  const given = search.model;
  let checked = false;
  // An amplitude that has fallen to its bound hides the other unknowns. That is the answer only if no start does better.
  let collapsed: Outcome | undefined;

  function descend(
    corrector: Corrector,
    start: Float64Array,
    limit: number,
    last: boolean = false,
  ): Outcome | undefined {
    const iteration = search.iteration(corrector);
    const status = search.run(iteration, start, search.request(limit));
    if (status === 'converged') return search.outcome(iteration, { status });
    if (!checked && Number.isFinite(iteration.norm) && !search.exhausted) {
      checked = true;
      // Forward differences find the way, but leave too few digits in an ill-conditioned fit.
      if (improveDerivatives(search, start))
        return descend(corrector, given.jacobian ? start : iteration.x, limit, last);
    }
    const isLowest = iteration.norm <= (1 + SAME_HEIGHT) * search.best.norm;
    if (isLowest) {
      const { kind, step, level } = examinePoint(iteration);
      if (kind === 'minimum') {
        const found = { ...search.outcome(iteration, { status: kind, level }), ...sharpen(iteration, step) };
        if (last || !(level && found.x.some((value, j) => search.model.domain?.isOnEdge(j, value)))) return found;
        collapsed = found;
      }
    }
    return last ? search.outcome(iteration, explain(search, iteration, status)) : undefined;
  }

  function restart(): Outcome | undefined {
    search.stage = 'restart';
    let count = 0;
    for (const start of new Starts(search).restarts(search.origin)) {
      const found = descend(scalings[count++ % scalings.length], start, RESTART_LIMIT);
      if (found) return found;
    }
    return undefined;
  }

  for (const corrector of scalings) {
    const found = descend(corrector, search.origin, LOCAL_LIMIT);
    if (found) return found;
  }
  const found = search.withinBudget(restart);
  if (found) return found;
  if (collapsed && collapsed.norm <= (1 + SAME_HEIGHT) * search.best.norm) return collapsed;
  search.stage = search.best.stage;
  return descend(scalings[0], search.best.x.slice(), LOCAL_LIMIT, true) as Outcome;
}

/** Takes Newton's step from the eigenvalue test. Near a minimum it gains digits that ‖F‖ is too flat to show. */
function sharpen(iteration: Iteration, step: Float64Array | undefined): Partial<Outcome> {
  if (!step) return {};
  addScaled(iteration.x, 1, step, iteration.next);
  const norm = iteration.evaluateNext();
  return norm <= (1 + ROUNDING) * iteration.norm ? { x: iteration.next, norm } : {};
}

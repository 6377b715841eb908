import type { Corrector } from '../correctors/corrector.js';
import { levenbergMarquardt } from '../correctors/flow/levenberg-marquardt.js';
import type { Iteration } from '../correctors/loop/iteration.js';
import { probeWeight } from '../correctors/loop/probe.js';
import { CONFIRMED_ROOT } from '../correctors/loop/termination.js';
import { addScaled, norm } from '../linalg/vector.js';
import { balancingWeights, weighted } from './balance.js';
import { liesOnStrictBound } from './bounds.js';
import { dampedNewton } from './damped-newton.js';
import type { Outcome, Search } from './search.js';

/** Newton's method takes one step for each factor of e on an exponential, and a double spans some 700. */
export const NEWTON_LIMIT: number = 1000;
/** A residual is clearly smaller than another if it is at most this share of it. */
const CLEARLY_BETTER: number = 1e-3;
/** A residual, or a step, is negligible beside an equation or a point if it is at most this share of it. */
const NEGLIGIBLE: number = 1e-9;
const SLIGHT_MOVE: number = 1e-6;

/** Damped Newton and Levenberg–Marquardt, with working memory that serves any number of starts. */
export class LocalMethods {
  /** How many runs have ended at a root that misses the tolerance only through rounding. */
  nearMisses: number = 0;
  private readonly newtonIteration: Iteration;
  private balanced: { iteration: Iteration; weights: Float64Array; residual: Float64Array } | undefined;
  /** The least ‖F‖ at which a run has come to rest without a root. */
  private leastAtRest: number = Infinity;
  /** The size of the smallest point that has turned out to be a root only in the limit. */
  nearestDivergence: number = Infinity;

  constructor(private readonly search: Search) {
    this.newtonIteration = search.iteration(dampedNewton);
  }

  /** Every root is found or finished here, on the user's own equations and by the user's own test. */
  newton(start: Float64Array, limit: number): Outcome | undefined {
    const { search, newtonIteration: iteration } = this;
    const status = search.run(iteration, start, search.request(limit));
    const { tolerance } = search.options;
    if (status === 'converged') {
      return !liesOnStrictBound(iteration) && this.isCredible(iteration)
        ? search.outcome(iteration, { status })
        : undefined;
    }
    if (status === 'stalled' && tolerance !== undefined && iteration.isRootToRounding()) this.nearMisses++;
    else if (status === 'stalled') this.leastAtRest = Math.min(this.leastAtRest, iteration.norm);
    else if (status === 'diverged') this.nearestDivergence = Math.min(this.nearestDivergence, norm(iteration.x));
    return undefined;
  }

  /** Levenberg–Marquardt, on equations that are weighted to be alike in size at the start. */
  levenbergMarquardt(start: Float64Array, limit: number): Outcome | undefined {
    const { search } = this;
    if (search.exhausted) return undefined;
    this.balanced ??= this.balance(levenbergMarquardt({ scaled: true }));
    const { iteration, weights, residual } = this.balanced;
    balancingWeights(this.newtonIteration.equations, start, weights);
    const trueNorm = (): number => {
      for (let i = 0; i < residual.length; i++) residual[i] = iteration.residual[i] / weights[i];
      return norm(residual);
    };
    const status = search.run(iteration, start, { ...search.request(limit), termination: CONFIRMED_ROOT }, trueNorm);
    if (status === 'diverged') {
      this.nearestDivergence = Math.min(this.nearestDivergence, norm(iteration.x));
      return undefined;
    }
    // Where it only crawled, Newton's method may now be within reach of the root.
    return this.newton(iteration.x, limit);
  }

  private balance(corrector: Corrector): LocalMethods['balanced'] & object {
    const { search } = this;
    const weights = new Float64Array(search.model.equations);
    const iteration = search.iteration(corrector, weighted(search.model, weights));
    return { iteration, weights, residual: weights.slice() };
  }

  /**
   * Far enough out, anything looks like rounding: the gap between parallel lines, or the trough of a wave. So a root
   * must beat the points where earlier runs failed, or else be regular, and small on the scale of the user's start.
   */
  isCredible(iteration: Iteration): boolean {
    if (this.search.options.tolerance !== undefined) return true;
    const { x, residual, next: step } = iteration;
    const better = iteration.norm <= CLEARLY_BETTER * this.leastAtRest;
    if (better && (this.nearestDivergence === Infinity || norm(x) < this.nearestDivergence / 4)) return true;
    const weights = new Float64Array(residual.length);
    balancingWeights(iteration.equations, this.search.origin, weights);
    if (!better && residual.some((value, i) => Math.abs(value) * weights[i] > NEGLIGIBLE)) return false;
    const regular = iteration.jacobian().solve(residual, step) && norm(step) <= NEGLIGIBLE * norm(x);
    return regular && attractsNewton(iteration);
  }
}

/** Whether Newton's step undoes a slight move from a root. Where F is 0 only because its terms cancel, it does not. */
function attractsNewton(iteration: Iteration): boolean {
  const { x, next, nextResidual } = iteration;
  const move = x.map((value, j) => SLIGHT_MOVE * value * probeWeight(j, 0));
  addScaled(x, 1, move, next);
  iteration.evaluateNext();
  if (!iteration.jacobian().solve(nextResidual, next)) return false;
  addScaled(next, -1, move, next);
  return norm(next) <= norm(move) / 2;
}

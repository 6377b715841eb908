import { levenbergMarquardt } from '../correctors/flow/levenberg-marquardt.js';
import { improveDerivatives } from './derivatives.js';
import { fixedPointPath, newtonPath } from './homotopy-paths.js';
import { LocalMethods, NEWTON_LIMIT } from './local-methods.js';
import { explain } from './one-corrector.js';
import type { Stage } from './options.js';
import type { Outcome, Search } from './search.js';
import { Starts } from './starts.js';

/** The most iterations of one run: from the user's start, and from a restart, where another is cheaper than patience. */
const LOCAL_LIMIT: number = 200;
const RESTART_LIMIT: number = 60;
/** When this many runs have found roots that miss the tolerance through rounding, the tolerance is at fault. */
const MAX_NEAR_MISSES: number = 4;

/** One try at a root, under the name of its stage. */
type Attempt = readonly [Stage, () => Outcome | undefined];

/** The default `solve`. Nothing beyond the first stage is even set up unless that fails. */
export function findRoot(search: Search): Outcome {
  search.stage = search.best.stage = 'newton';
  let local = new LocalMethods(search);
  const easy = local.newton(search.origin, NEWTON_LIMIT);
  if (easy) return easy;

  const inDomain = Number.isFinite(search.best.norm);
  // A start that nothing moves from may be just where a wrong Jacobian is right.
  const checkAt = search.exhausted
    ? undefined
    : isStuck(search)
      ? new Starts(search).inDomain(search.origin)
      : search.origin;
  if (checkAt && improveDerivatives(search, checkAt)) local = new LocalMethods(search);
  const firstRoot = (attempts: Iterable<Attempt>): Outcome | undefined => {
    for (const [stage, attempt] of attempts) {
      if (search.exhausted || local.nearMisses >= MAX_NEAR_MISSES) break;
      search.stage = stage;
      const root = attempt();
      if (root) return root;
    }
    return undefined;
  };
  const damped: Attempt = ['levenberg-marquardt', () => local.levenbergMarquardt(search.origin, LOCAL_LIMIT)];
  return (
    firstRoot(inDomain ? [damped] : []) ??
    search.withinBudget(() => firstRoot(fallbacks(search, local))) ??
    settle(search, local)
  );
}

function* fallbacks(search: Search, local: LocalMethods): Generator<Attempt> {
  const starts = new Starts(search);
  const nearby = starts.inDomain(search.origin);
  if (!nearby) return;
  // A start outside the domain, or one from which no method can move, is replaced by one nearby.
  const stuck = isStuck(search);
  const centre = stuck ? nearby : search.origin;
  if (stuck) yield* restartFrom(centre, local, LOCAL_LIMIT);
  const { equations, variables } = search.model;
  const finish = (end?: Float64Array): Outcome | undefined => end && local.newton(end, RESTART_LIMIT);
  if (equations === variables) {
    for (const heading of [-1, 1]) yield ['newton-homotopy', () => finish(newtonPath(search, centre, heading))];
    for (const sign of [1, -1]) yield ['fixed-point-homotopy', () => finish(fixedPointPath(search, centre, sign))];
  }
  for (const start of starts.restarts(centre)) yield* restartFrom(start, local, RESTART_LIMIT);
}

function isStuck({ best, origin }: Search): boolean {
  return best.x.every((value, j) => value === origin[j]);
}

function restartFrom(start: Float64Array, local: LocalMethods, limit: number): Attempt[] {
  return [
    ['restart', () => local.newton(start, limit)],
    ['restart', () => local.levenbergMarquardt(start, limit)],
  ];
}

/** Goes downhill from the best point for as long as ‖F‖ falls, and says what is there. */
function settle(search: Search, local: LocalMethods): Outcome {
  const { best } = search;
  search.stage = best.stage;
  const iteration = search.iteration(levenbergMarquardt({ scaled: true }), search.model, 'minimum');
  const status = search.run(iteration, best.x.slice(), search.request(LOCAL_LIMIT));
  const doubtful = status === 'converged' && !local.isCredible(iteration);
  const ending = doubtful ? (local.nearestDivergence < Infinity ? 'diverged' : 'stalled') : status;
  return search.outcome(iteration, explain(search, iteration, ending));
}

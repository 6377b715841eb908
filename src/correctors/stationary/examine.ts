import { addScaled, allFinite, maxNorm } from '../../linalg/vector.js';
import type { Unknowns } from '../../systems/names.js';
import { markActive } from '../bounds/projected.js';
import { ReducedIterate } from '../bounds/reduced.js';
import type { Iterate } from '../corrector.js';
import type { Iteration } from '../loop/iteration.js';
import { nonFiniteCause } from '../loop/non-finite.js';
import { advise, CONDITIONING_ADVICE, ITERATION_ADVICE, type IterationStatus } from '../status.js';
import { liesOnPlateau } from './plateau.js';
import { denseModel, krylovModel } from './quadratic-model.js';
import { Sampler } from './sampler.js';

/**
 * What ‖F‖² does at a point that is no root. `undecided` is level but none of the three: a plateau, an inflection,
 * or the far end of a valley that leads to infinity. `sloping` is not level at all.
 */
export type StationaryKind = 'minimum' | 'saddle' | 'maximum' | 'undecided' | 'sloping';

export interface Examination {
  readonly kind: StationaryKind;
  /** Newton's step towards the stationary point, where the Hessian is positive definite. */
  readonly step?: Float64Array;
  /** At a minimum that is not isolated: how far each unknown moves, for its size, in the directions that stay level. */
  readonly level?: Float64Array;
}

/** Up to this many unknowns the Hessian is formed and all its eigenvalues are found. */
const MAX_FORMED: number = 120;
/** A point is level if Newton's step would change ‖F‖² by less than this share. */
const LEVEL: number = 1e-10;
/** Level enough for a point that is known to five digits or so. */
export const NEARLY_LEVEL: number = 1e-7;
/** Where the step would remove this share, the point is a root or nothing, however much of ‖F‖ is rounding. */
const NEVER_LEVEL: number = 0.5;
/** How many of the directions without curvature are explored, of each sort. */
const MAX_EXPLORED: number = 12;

/**
 * Booth's eigenvalue test (1949, eqs. 29–36) at the iteration's present point. The Hessian of ‖F‖² is scaled by its
 * diagonal, so units do not matter; and where an eigenvalue is too small to have a sign, ‖F‖ itself is sampled.
 */
export function examinePoint(iteration: Iteration, level: number = LEVEL): Examination {
  const { x, norm } = iteration;
  if (!(norm > 0 && norm < Infinity && allFinite(x))) return { kind: 'sloping' };
  const sampler = new Sampler(iteration);
  const model = (x.length <= MAX_FORMED ? denseModel : krylovModel)(freePart(iteration), sampler, level);
  if (!model || !(model.decrement <= Math.min(level + sampler.rounding, NEVER_LEVEL))) return { kind: 'sloping' };
  let { rises, falls } = model;
  if (rises && falls) return { kind: 'saddle' };
  // A wrong Jacobian has stationary points of its own.
  if (sampler.slopes(model.scale, level)) return { kind: 'sloping' };
  const [axes, valleys] = [spreadOut(model.insensitive), spreadOut(model.flat)];
  const shapes = [
    ...axes.map((j) => sampler.alongAxis(j)),
    ...valleys.map((direction) => sampler.alongValley(direction, model.scale)),
  ];
  rises ||= shapes.includes('rises');
  falls ||= shapes.includes('falls');
  if (rises && falls) return { kind: 'saddle' };
  if (shapes.includes('uneven') || !(rises || falls)) return { kind: 'undecided' };
  if (falls) return { kind: 'maximum' };
  const isolated = !shapes.includes('level');
  const doubtful = !isolated || axes.some((j) => !iteration.equations.domain?.isOnEdge(j, x[j]));
  if (doubtful && x.length <= MAX_FORMED && liesOnPlateau(iteration, sampler.size)) return { kind: 'undecided' };
  if (isolated) return { kind: 'minimum', step: model.step };
  const free = new Float64Array(x.length);
  for (const [k, j] of axes.entries()) if (shapes[k] === 'level') free[j] = 1;
  for (const [k, direction] of valleys.entries()) {
    const shares = direction.map((move, j) => Math.abs(move) / sampler.size[j]);
    if (shapes[axes.length + k] === 'level') addScaled(free, 1 / maxNorm(shares), shares, free);
  }
  return { kind: 'minimum', step: model.step, level: free };
}

/** The point with the unknowns that rest on a bound fixed. They count as insensitive, and so are sampled inwards. */
function freePart(iteration: Iteration): Iterate {
  const { domain, variables, cost } = iteration.equations;
  if (!domain) return iteration;
  const active = new Uint8Array(variables);
  markActive(iteration, domain, active, new Float64Array(variables));
  return new ReducedIterate(active, cost).moveTo(iteration);
}

function spreadOut<Item>(items: readonly Item[]): Item[] {
  const stride = Math.ceil(items.length / MAX_EXPLORED);
  return items.filter((_, k) => k % stride === 0);
}

/** How a failure is reported. */
export interface Diagnosis {
  readonly status: Exclude<IterationStatus, 'converged'> | 'minimum' | 'saddle';
  /** What happened, and what to try. */
  readonly advice: string;
  /** As in {@link Examination}. */
  readonly level?: Float64Array;
}

const STATIONARY: Readonly<Record<'minimum' | 'saddle' | 'maximum', Diagnosis>> = {
  minimum: {
    status: 'minimum',
    advice: 'This is a local minimum of ‖F‖, not a root. Try another start, or leastSquares if a best fit is wanted.',
  },
  saddle: { status: 'saddle', advice: 'This is a saddle point of ‖F‖. Move the start a little.' },
  maximum: { status: 'saddle', advice: 'This is a local maximum of ‖F‖. Move the start a little.' },
};
const PLATEAU: string = '‖F‖ is level here, but this is no minimum: a plateau or an inflection. Try another start.';

/** The status and advice for an iteration that ended in `failure`. */
export function diagnose(
  iteration: Iteration,
  failure: Exclude<IterationStatus, 'converged'>,
  unknowns: Unknowns,
): Diagnosis {
  if (failure === 'non-finite')
    return { status: failure, advice: advise(failure, nonFiniteCause(iteration, unknowns)) };
  const { kind, level } = examinePoint(iteration);
  if (kind === 'undecided' && failure !== 'diverged') return { status: failure, advice: PLATEAU };
  if (kind === 'undecided' || kind === 'sloping')
    return { status: failure, advice: iteration.tooSlow ? CONDITIONING_ADVICE : ITERATION_ADVICE[failure] };
  return { ...STATIONARY[kind], level };
}

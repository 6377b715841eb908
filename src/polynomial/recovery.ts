import type { Work } from '../core/work.js';
import type { Polynomial } from '../expression/types.js';
import { distanceAt } from '../linalg/complex-vector.js';
import { isInRange, isIntact, rescale } from './algebra/scaling.js';
import type { Offer } from './follow-ups.js';
import { type Classification, type Endpoint, type FailedPath, inUnits } from './gathering/classification.js';
import { clusters } from './gathering/clusters.js';
import { hasRealCoefficients, pairConjugates } from './gathering/conjugates.js';
import { unitsOf } from './gathering/local-units.js';
import type { Tolerance } from './gathering/point-set.js';
import type { RootPlan } from './plan.js';

/** Tracks and gathers all the paths of a plan. Undefined once the work has been cancelled. */
export type SolvePlan = (plan: RootPlan) => Work<Classification | undefined, Offer>;

/** Each attempt tracks every path again, so there are few. */
const MAX_ATTEMPTS: number = 3;
/** A root is new only if it is this many times their errors, and this share of its size, from those already known. */
const SAME_ROOT: Tolerance = { share: 1e-8, margin: 100 };

/**
 * Looks for the roots that failed paths hide. Where roots differ widely in size no one scaling suits them all, and one
 * equation is lost in rounding before another has settled. So the system is solved again in the units of a point where
 * a path failed. Each root that is new accounts for as many failed paths as its multiplicity.
 */
export function* recoverRoots(plan: RootPlan, ends: Classification, solve: SolvePlan): Work<void, Offer> {
  const recoverable = (failures: readonly FailedPath[]): FailedPath[] =>
    failures.filter(({ cause }): boolean => cause !== 'outOfRange');
  let focus: FailedPath | undefined = recoverable(ends.failures)[0];
  for (let attempt = 1; focus && attempt <= MAX_ATTEMPTS; attempt++) {
    const shifts = focus.turn ?? unitsOf(focus.x);
    const equations = plan.equations.map((terms): Polynomial => rescale(terms, shifts));
    if (!equations.every(isIntact)) return;
    const units = plan.units.map((unit, j): number => unit + shifts[j]);
    const denominators = plan.denominators?.map((terms): Polynomial => rescale(terms, shifts));
    const found = yield* solve({ ...plan, units, equations, denominators, seed: `${plan.seed} recovery ${attempt}` });
    if (!found) return;
    const roots = found.roots
      .filter(({ end }): boolean => isInRange(end.x, shifts))
      .map(({ paths, end }): Endpoint => ({ paths, end: inUnits(end, shifts) }));
    adopt(ends, newAmong(roots, ends, hasRealCoefficients(equations)));
    const left = recoverable(ends.failures);
    focus = left[Math.floor((attempt * left.length) / MAX_ATTEMPTS)];
  }
}

/** The roots that are clear of every known end and, where the equations are real, have their conjugates. */
function newAmong(roots: readonly Endpoint[], ends: Classification, areEquationsReal: boolean): Endpoint[] {
  const all = [...roots, ...ends.roots, ...ends.onCurves];
  const fresh = clusters(
    all.map(({ end }) => end),
    () => SAME_ROOT,
  )
    .filter((group): boolean => group.every((k): boolean => k < roots.length))
    .flatMap((group): Endpoint[] => group.map((k): Endpoint => roots[k]));
  const unpaired = areEquationsReal ? pairConjugates([...ends.roots, ...fresh]).unpaired : [];
  return fresh.filter((root): boolean => !unpaired.includes(root));
}

/** Gives each root the failed paths that stopped nearest to it, unless there are too few for them all. */
function adopt({ roots, failures }: Classification, fresh: readonly Endpoint[]): void {
  if (fresh.reduce((sum, { paths }): number => sum + paths.length, 0) > failures.length) return;
  for (const { paths, end } of fresh) {
    failures.sort((a, b): number => relativeDistance(a.x, end.x) - relativeDistance(b.x, end.x));
    roots.push({ paths: failures.splice(0, paths.length).map(({ path }): number => path), end });
  }
}

function relativeDistance(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let j = 0; 2 * j < a.length; j++)
    sum += distanceAt(a, b, j) / Math.hypot(a[2 * j], a[2 * j + 1], b[2 * j], b[2 * j + 1]) || 0;
  return sum;
}

import type { Work } from '../core/work.js';
import type { Factor } from '../expression/types.js';
import { isInRange } from './algebra/scaling.js';
import type { Offer } from './follow-ups.js';
import {
  type Classification,
  type Endpoint,
  emptyClassification,
  inUnits,
  widestSpread,
} from './gathering/classification.js';
import { clusters } from './gathering/clusters.js';
import type { Tolerance } from './gathering/point-set.js';
import { vanishesAtEnd } from './gathering/poles.js';
import { makePlan, type PolynomialProblem, type RootPlan } from './plan.js';
import type { SolvePlan } from './recovery.js';
import type { FiniteEnd } from './tracking/outcome.js';

/** Each choice of factors is planned and tracked on its own, at a millisecond or more. */
const MAX_CHOICES: number = 512;
/** Wider than the test of whether a factor vanishes, so that a root that two choices share is always merged. */
const SAME_ROOT: Tolerance = { share: 1e-14, margin: 30 };

/** A root of one choice of a factor from each equation. */
interface PartialRoot {
  readonly choice: readonly Factor[];
  readonly end: FiniteEnd;
  readonly multiplicity: number;
}

/** Whether multiplying the equations out may have merged roots with each other or with a curve, or lost them. */
export function hasSingularEnds({ roots, onCurves, failures }: Classification): boolean {
  return failures.length + onCurves.length > 0 || roots.some(({ paths }): boolean => paths.length > 1);
}

/**
 * Solves equations that were written as products, one choice of factors at a time. The factors keep the digits that
 * multiplying out loses, and so tell apart roots that the whole cannot. Multiplicities multiply with the powers and add
 * over the choices (Fulton, "Algebraic Curves", section 3.3). Undefined if some choice is not solved completely.
 */
export function* solveByFactors(
  plan: RootPlan,
  whole: Classification,
  solve: SolvePlan,
): Work<Classification | undefined, Offer> {
  const { factors, variables, denominators = [] } = plan;
  if (!factors || factors.reduce((count, row): number => count * row.length, 1) > MAX_CHOICES) return undefined;
  const found: PartialRoot[] = [];
  const onCurves: Endpoint[] = [];
  for (const choice of choicesFrom(factors)) {
    const problem = {
      variables,
      equations: choice.map(({ terms }) => terms),
      denominators,
      wasRounded: plan.wasRounded,
    };
    const part = yield* planWithin(problem, plan);
    const ends = part && (part.paths > 0 ? yield* solve(part) : emptyClassification());
    if (!part || !ends || ends.failures.length > 0) return undefined;
    const power = choice.reduce((product, factor): number => product * factor.power, 1);
    for (const { paths, end } of ends.roots)
      found.push({ choice, end: inUnits(end, part.units), multiplicity: power * paths.length });
    for (const { end } of ends.onCurves) onCurves.push({ paths: [], end: inUnits(end, part.units) });
  }
  if (!found.every(({ end }): boolean => isInRange(end.x, plan.units))) return undefined;
  const groups = clusters(
    found.map(({ end }) => end),
    () => SAME_ROOT,
  ).map((group): PartialRoot[] => group.map((k) => found[k]));
  const isolated = groups.filter((group): boolean => isIsolated(group, factors));
  if (onCurves.length === 0) onCurves.push(...whole.onCurves);
  if (isolated.length < groups.length && onCurves.length === 0) return undefined;
  return sharePaths(plan.paths, isolated, onCurves, whole);
}

function choicesFrom(factors: readonly (readonly Factor[])[]): Factor[][] {
  return factors.reduce<Factor[][]>(
    (choices, row) => choices.flatMap((some) => row.map((next) => some.concat(next))),
    [[]],
  );
}

/** Undefined if the factors are refused, as they are when they need far more paths than their product. */
function* planWithin(problem: PolynomialProblem, { seed, paths }: RootPlan): Work<RootPlan | undefined> {
  try {
    return yield* makePlan(problem, { seed, start: 'auto', maxPaths: 2 * paths });
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** A point that some choice satisfies without having it among its isolated roots lies on a solution curve of that choice. */
function isIsolated(group: readonly PartialRoot[], factors: readonly (readonly Factor[])[]): boolean {
  const { end } = sharpest(group);
  const vanishing = factors.map((row, i): Factor[] =>
    row.filter((factor) => group.some(({ choice }) => choice[i] === factor) || vanishesAtEnd([factor.terms], end)),
  );
  const satisfied = vanishing.reduce((count, row): number => count * row.length, 1);
  return new Set(group.map(({ choice }) => choice)).size === satisfied;
}

function sharpest(group: readonly PartialRoot[]): PartialRoot {
  return group.reduce((a, b): PartialRoot => (Math.max(...b.end.error) < Math.max(...a.end.error) ? b : a));
}

/** Each root takes as many paths as its multiplicity. The rest go to poles and infinity as before, and then to the curves. */
function sharePaths(
  paths: number,
  groups: readonly (readonly PartialRoot[])[],
  curves: readonly Endpoint[],
  whole: Classification,
): Classification | undefined {
  let taken = 0;
  const take = (count: number): number[] => Array.from({ length: count }, (): number => taken++);
  const roots = groups.map((group): Endpoint => {
    const multiplicity = group.reduce((sum, root): number => sum + root.multiplicity, 0);
    const spread = widestSpread(group.map(({ end }): FiniteEnd => end));
    return { paths: take(multiplicity), end: { ...sharpest(group).end, spread } };
  });
  const left = paths - taken - Math.min(1, curves.length);
  if (left < 0) return undefined;
  const atPoles = Math.min(left, whole.atPoles);
  const atInfinity = curves.length > 0 ? Math.min(left - atPoles, whole.atInfinity) : left - atPoles;
  const onCurves = curves.map(({ end }): Endpoint => ({ paths: take(paths - taken - atPoles - atInfinity), end }));
  return { roots, onCurves, failures: [], atInfinity, atPoles };
}

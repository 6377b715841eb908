import type { Work } from '../../core/work.js';
import type { Polynomial, Term } from '../../expression/types.js';
import { modulusAt } from '../../linalg/complex-vector.js';
import { arbitraryPhases } from '../algebra/phases.js';
import { powerOfTwo, ROUNDOFF, rescale } from '../algebra/scaling.js';
import { valueAt } from '../algebra/values.js';
import type { FiniteEnd } from '../tracking/outcome.js';
import { type LocalSystem, MonomialTree } from './dual-space.js';
import { dualDimension } from './local-dimension.js';
import { localUnits, unitsForLowestPowers } from './local-units.js';
import {
  ARBITRARY_SHARE,
  COEFFICIENT_PERTURBATION,
  LINE_RESIDUAL,
  MAX_CURVE_ERROR,
  MUCH_FINER,
  ROOT_PERTURBATION,
  SPARE_DIMENSIONS,
} from './tuning.js';

/**
 * `undecided`: the test would take too long. `imprecise`: the point is not known well enough for it. `contradictory`: the
 * multiplicity is not the number of paths.
 */
export type Verdict = 'isolated' | 'on-curve' | 'undecided' | 'imprecise' | 'contradictory';

/** A singular end, and how many paths reach it. */
export interface SingularPoint {
  readonly end: FiniteEnd;
  readonly paths: number;
  /** The paths that end at the point or close enough to belong to it. */
  readonly nearby: number;
}

/** Tells a multiple root from a point of a solution curve. As many paths end at an isolated root as its multiplicity. */
export function* testIsolation(equations: readonly Polynomial[], point: SingularPoint): Work<Verdict> {
  const { end } = point;
  const zeros = end.error.map((_, j): boolean => end.x[2 * j] === 0 && end.x[2 * j + 1] === 0);
  if (isUnderdetermined(equations, zeros)) return 'on-curve';
  const units = localUnits(equations, end.x);
  const verdict = yield* testInUnits(equations, point, units);
  if (verdict !== 'on-curve' || !zeros.includes(true)) return verdict;
  // A zero unknown has no size of its own, and in too large a unit its high powers hide the one that isolates the root.
  const finer = unitsForLowestPowers(equations, end.x);
  if (finer.every((unit, j): boolean => unit > units[j] - MUCH_FINER)) return verdict;
  return (yield* testInUnits(equations, point, finer)) === 'isolated' ? 'isolated' : verdict;
}

/**
 * Whether holding these unknowns at zero, all but one, leaves fewer equations than unknowns. No root there
 * is then isolated, whatever the coefficients (Krull's principal ideal theorem).
 */
function isUnderdetermined(equations: readonly Polynomial[], zeros: readonly boolean[]): boolean {
  const held = zeros.flatMap((isZero, j): number[] => (isZero ? [j] : []));
  return held.some((freed): boolean => {
    const survives = ({ exponents }: Term): boolean => held.every((j): boolean => j === freed || exponents[j] === 0);
    return equations.filter((terms): boolean => terms.some(survives)).length <= zeros.length - held.length;
  });
}

const trees: WeakMap<readonly Polynomial[], MonomialTree> = new WeakMap();

function* testInUnits(
  equations: readonly Polynomial[],
  { end: { x, error, turns }, paths, nearby }: SingularPoint,
  units: readonly number[],
): Work<Verdict> {
  const root = Float64Array.from(x, (part, k): number => part * powerOfTwo(-units[k >> 1]));
  const system = { equations: equations.map((terms): Polynomial => rescale(terms, units)), root };
  // A zero is tested as exact: were it only a small number, the dimension would not match the count of paths.
  const localError = error.map((bound, j): number => (modulusAt(root, j) === 0 ? 0 : bound * powerOfTwo(-units[j])));
  const tree = trees.get(equations) ?? new MonomialTree(equations);
  trees.set(equations, tree);
  const dimension = yield* dualDimension(tree, system, perturbed(system, localError), nearby + SPARE_DIMENSIONS);
  if (dimension === 'too-long') return 'undecided';
  if (dimension === 'imprecise') return dimension;
  if (dimension === Infinity && paths > 1 && Math.max(...localError) > MAX_CURVE_ERROR) return 'imprecise';
  // One equation that is not identically zero has no solution curves.
  if (dimension === Infinity) return equations.length > 1 || equations[0].length === 0 ? 'on-curve' : 'contradictory';
  return dimension === paths && paths > 1 && paths >= turns ? 'isolated' : 'contradictory';
}

function perturbed({ equations, root }: LocalSystem, error: readonly number[]): LocalSystem {
  const phases = arbitraryPhases(equations.reduce((count, terms): number => count + terms.length, error.length));
  let next = error.length;
  const perturb = ({ re, im, exponents }: Term): Term => {
    const size = COEFFICIENT_PERTURBATION * ROUNDOFF * Math.hypot(re, im);
    const at = 2 * next++;
    return { re: re + size * phases[at], im: im + size * phases[at + 1], exponents };
  };
  return {
    equations: equations.map((terms): Polynomial => terms.map(perturb)),
    root: root.map((part, k): number => part + ROOT_PERTURBATION * error[k >> 1] * phases[k]),
  };
}

/** Whether the straight line from x to one of the `others` consists of roots, so that x is not isolated. */
export function joinsByLine(
  equations: readonly Polynomial[],
  x: readonly number[],
  others: readonly (readonly number[])[],
): boolean {
  if (!equations.every((terms): boolean => vanishesAt(terms, x))) return false;
  return others.some((other): boolean => {
    const between = x.map((part, k): number => part + ARBITRARY_SHARE * (other[k] - part));
    return equations.every((terms): boolean => vanishesAt(terms, between));
  });
}

function vanishesAt(terms: Polynomial, x: readonly number[]): boolean {
  const { modulus, termSize } = valueAt(terms, x);
  return modulus <= LINE_RESIDUAL * termSize;
}

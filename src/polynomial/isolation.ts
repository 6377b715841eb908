import type { Work } from '../core/work.js';
import type { Polynomial, Term } from '../expression/types.js';
import { ROUNDOFF } from './endgame/sensitivity.js';
import { dualDimension, type LocalSystem } from './local-dimension.js';
import { localUnits, unitsForLowestPowers } from './local-units.js';
import type { FiniteEnd } from './outcome.js';
import { arbitraryPhases } from './phases.js';
import { powerOfTwo, rescale } from './scaling.js';

/**
 * `undecided`: the test would take too long. `blurred`: the point is not known well enough for it. `contradictory`: the
 * multiplicity is not the number of paths.
 */
export type Verdict = 'isolated' | 'on-curve' | 'undecided' | 'blurred' | 'contradictory';

/** The twin of a system has its root moved by this many times its error, and its coefficients by this many roundings. */
const ROOT_DISTURBANCE: number = 20;
const COEFFICIENT_DISTURBANCE: number = 100;
/** A point of a line of solutions has a residual below this share of the terms. */
const LINE_RESIDUAL: number = 1e-10;
/** A place along a segment at which no isolated root is likely to lie. */
const ARBITRARY_SHARE: number = 1 / Math.E;
/** The dual space may pass the count of paths by this much before it is taken to be infinite, in case some were lost. */
const SPARE_DIMENSIONS: number = 2;
/** A point of a curve that several paths share, and that is known less well than this, may hide a root beside it. */
const MAX_CURVE_BLUR: number = 1e-6;
/** Units smaller by 2 to this power are worth a second test. */
const MUCH_FINER: number = 4;

/**
 * Tells a multiple root from a point of a solution curve. As many paths end at an isolated root as its multiplicity.
 * `nearby` counts the paths that end at the point or close enough to belong to it.
 */
export function* judgeSingularPoint(
  equations: readonly Polynomial[],
  end: FiniteEnd,
  paths: number,
  nearby: number,
): Work<Verdict> {
  const units = localUnits(equations, end.x);
  const verdict = yield* judgeInUnits(equations, end, paths, nearby, units);
  if (verdict !== 'on-curve') return verdict;
  // A zero unknown has no size of its own, and in too large a unit its high powers hide the one that isolates the root.
  const finer = unitsForLowestPowers(equations, end.x);
  if (finer.every((unit, j): boolean => unit > units[j] - MUCH_FINER)) return verdict;
  return (yield* judgeInUnits(equations, end, paths, nearby, finer)) === 'isolated' ? 'isolated' : verdict;
}

function* judgeInUnits(
  equations: readonly Polynomial[],
  { x, error, turns }: FiniteEnd,
  paths: number,
  nearby: number,
  units: readonly number[],
): Work<Verdict> {
  const root = Float64Array.from(x, (part, k): number => part * powerOfTwo(-units[k >> 1]));
  const system = { equations: equations.map((terms): Polynomial => rescale(terms, units)), root };
  const blur = error.map((bound, j): number => bound * powerOfTwo(-units[j]));
  const dimension = yield* dualDimension(system, disturbed(system, blur), nearby + SPARE_DIMENSIONS);
  if (dimension === 'too-long') return 'undecided';
  if (dimension === 'blurred') return dimension;
  if (dimension === Infinity && paths > 1 && Math.max(...blur) > MAX_CURVE_BLUR) return 'blurred';
  // One equation that is not identically zero has no solution curves.
  if (dimension === Infinity) return equations.length > 1 || equations[0].length === 0 ? 'on-curve' : 'contradictory';
  return dimension === paths && paths > 1 && paths >= turns ? 'isolated' : 'contradictory';
}

function disturbed({ equations, root }: LocalSystem, error: readonly number[]): LocalSystem {
  const phases = arbitraryPhases(equations.reduce((count, terms): number => count + terms.length, error.length));
  let next = error.length;
  const disturb = ({ re, im, exponents }: Term): Term => {
    const size = COEFFICIENT_DISTURBANCE * ROUNDOFF * Math.hypot(re, im);
    const at = 2 * next++;
    return { re: re + size * phases[at], im: im + size * phases[at + 1], exponents };
  };
  return {
    equations: equations.map((terms): Polynomial => terms.map(disturb)),
    root: root.map((part, k): number => part + ROOT_DISTURBANCE * error[k >> 1] * phases[k]),
  };
}

/** Whether the straight line from x to one of the `others` consists of roots, so that x is not isolated. */
export function joinsByLine(
  equations: readonly Polynomial[],
  x: readonly number[],
  others: readonly (readonly number[])[],
): boolean {
  return others.some((other): boolean => {
    const between = x.map((part, k): number => part + ARBITRARY_SHARE * (other[k] - part));
    return equations.every((terms): boolean => vanishesAt(terms, between));
  });
}

function vanishesAt(terms: Polynomial, x: readonly number[]): boolean {
  let [sumRe, sumIm, size] = [0, 0, 0];
  for (const term of terms) {
    let { re, im } = term;
    term.exponents.forEach((exponent, j): void => {
      for (let k = 0; k < exponent; k++)
        [re, im] = [re * x[2 * j] - im * x[2 * j + 1], re * x[2 * j + 1] + im * x[2 * j]];
    });
    [sumRe, sumIm, size] = [sumRe + re, sumIm + im, size + Math.hypot(re, im)];
  }
  return Math.hypot(sumRe, sumIm) <= LINE_RESIDUAL * size;
}

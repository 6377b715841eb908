import { grouped } from '../core/phrases.js';
import type { ClearedEquations, Polynomial } from '../expression/types.js';
import { type Random, seededRandom } from '../linalg/random.js';
import { totalDegree } from './algebra/exponents.js';
import type { ScaledSystem } from './algebra/scaling.js';
import { balancingUnits, isIntact, rescale } from './algebra/scaling.js';
import type { Bound } from './domain.js';
import { allSurvive, enumerateMixedCells, estimateMixedVolume, type MixedCell } from './start/mixed-cells.js';
import { supportsWithConstants } from './start/start-system.js';
import { TropicalWalk } from './start/tropical-walk.js';

/** How the start system is chosen. */
export type StartChoice = 'auto' | 'total-degree' | 'polyhedral';

export interface PlanSettings {
  readonly seed: number | string;
  readonly start: StartChoice;
  readonly maxPaths: number;
}

/** A square system in the user's units. */
export interface PolynomialProblem extends ClearedEquations {
  readonly variables: readonly string[];
  readonly domain?: readonly Bound[];
}

/** Where the paths begin. */
export type PlannedStart =
  | { readonly kind: 'total-degree' }
  | {
      readonly kind: 'polyhedral';
      readonly lifts: readonly (readonly number[])[];
      readonly cells: readonly MixedCell[];
    }
  | { readonly kind: 'none'; readonly reason: string };

/** All that is needed to track any path of one `solveAll`. Plain data, fixed by the system and the settings. */
export interface RootPlan extends ScaledSystem, Pick<PolynomialProblem, 'domain' | 'factors' | 'isAsWritten'> {
  readonly version: 1;
  readonly seed: number | string;
  /** Paths are numbered from 0 up to this. */
  readonly paths: number;
  readonly start: PlannedStart;
}

/** A polyhedral path is tracked twice, but the total-degree paths that it saves are the slow ones to infinity. */
const POLYHEDRAL_SHARE: number = 0.6;
/**
 * If this many random total-degree paths would all be needed, the cells would not save enough: the odds of an error are 0.6²⁰.
 * From the second number of paths, such a sample is quicker than the search.
 */
const SAMPLES: number = 20;
const WORTH_SAMPLING: number = 250;
/** Up to this many paths are tracked sooner than their cells are found. */
const FEW_PATHS: number = 4;
/** The search for cells may cost, for each path that it could save, about a fifth of tracking one. */
const WORK_PER_PATH: number = 100_000;
/** Work that passes unnoticed, and work that a refusal may take: about 0.1 s and 2 s. */
const BRIEF_WORK: number = 2e7;
const ESTIMATE_WORK: number = 5e8;
/** The estimate of the mixed volume is good to this factor. */
const ESTIMATE_MARGIN: number = 2;
/** A search is hopeless if the volume on the way passes the limit on paths by this factor. */
const VOLUME_OVERRUN: number = 1000;

export function* makePlan(problem: PolynomialProblem, settings: PlanSettings): Generator<undefined, RootPlan> {
  const { variables, equations: polynomials } = problem;
  const units = balancingUnits(polynomials, variables.length);
  // The search for mixed cells is quickest with the simplest equations first.
  const equations = polynomials
    .map((terms): Polynomial => rescale(terms, units))
    .sort((a, b): number => totalDegree(a) - totalDegree(b) || a.length - b.length);
  const denominators = problem.denominators.map((terms): Polynomial => rescale(terms, units));
  const factors = problem.factors?.map((row) =>
    row.map(({ terms, power }) => ({ terms: rescale(terms, units), power })),
  );
  const scaled = { units, equations, denominators, ...(factors && { factors }) };
  const common = { ...problem, ...scaled, version: 1, seed: settings.seed } as const;
  const reason = whyNoIsolatedRoots(variables, polynomials);
  if (reason !== undefined) return { ...common, paths: 0, start: { kind: 'none', reason } };
  if (!equations.every(isIntact)) {
    throw new RangeError(
      'The coefficients of an equation differ so much in size that their ratio is out of the range of double precision.',
    );
  }

  const bezout = equations.reduce((product, terms): number => product * totalDegree(terms), 1);
  const fits = bezout <= settings.maxPaths;
  const byDegree: RootPlan = { ...common, paths: bezout, start: { kind: 'total-degree' } };
  if (settings.start === 'total-degree' && !fits) throw tooManyPaths(count(bezout), settings.maxPaths);
  if (settings.start === 'total-degree' || (settings.start === 'auto' && fits && bezout <= FEW_PATHS)) return byDegree;

  const random = seededRandom(`${settings.seed} lifts`);
  const supports = supportsWithConstants(equations);
  const lifts = supports.map((support): number[] => support.map(random));
  const walk = new TropicalWalk(supports, lifts, random);
  const cells =
    fits && settings.start === 'auto'
      ? yield* cellsIfFewer(walk, random, bezout)
      : yield* cellsWithinLimit(walk, random, settings.maxPaths);
  if (!cells) return byDegree;
  const paths = cells.reduce((sum, { volume }): number => sum + volume, 0);
  return { ...common, paths, start: { kind: 'polyhedral', lifts, cells } };
}

function whyNoIsolatedRoots(variables: readonly string[], equations: readonly Polynomial[]): string | undefined {
  const constant = equations.findIndex((terms): boolean => terms.length > 0 && totalDegree(terms) === 0);
  if (constant >= 0) return `Equation ${constant + 1} sets a nonzero constant to zero, so there are no roots.`;
  const zero = equations.findIndex((terms): boolean => terms.length === 0);
  if (zero >= 0) return `Equation ${zero + 1} holds everywhere, so no root is isolated: any lie on solution curves.`;
  const absent = variables.find((_, j): boolean =>
    equations.every((terms): boolean => terms.every(({ exponents }): boolean => exponents[j] === 0)),
  );
  return absent && `No equation depends on ${absent}, so no root is isolated: any lie on solution curves.`;
}

/** Undefined unless the cells save enough paths, and soon enough. */
function* cellsIfFewer(
  walk: TropicalWalk,
  random: Random,
  bezout: number,
): Generator<undefined, MixedCell[] | undefined> {
  const maxWork = BRIEF_WORK + WORK_PER_PATH * bezout;
  if (bezout >= WORTH_SAMPLING && (yield* allSurvive(walk, random, SAMPLES, maxWork))) return undefined;
  return yield* enumerateMixedCells(walk, POLYHEDRAL_SHARE * bezout, walk.work + maxWork);
}

function* cellsWithinLimit(walk: TropicalWalk, random: Random, maxPaths: number): Generator<undefined, MixedCell[]> {
  const quick = yield* enumerateMixedCells(walk, maxPaths, BRIEF_WORK);
  if (quick) return quick;
  const maxWork = BRIEF_WORK + WORK_PER_PATH * maxPaths;
  const estimate = yield* estimateMixedVolume(
    walk,
    random,
    VOLUME_OVERRUN * maxPaths,
    Math.max(ESTIMATE_WORK, maxWork / 20),
  );
  if (estimate === Infinity) throw tooManyPaths('too many to count', maxPaths);
  if (estimate > ESTIMATE_MARGIN * maxPaths)
    throw tooManyPaths(`about ${count(Number(estimate.toPrecision(1)))}`, maxPaths);
  const cells = yield* enumerateMixedCells(walk, maxPaths, walk.work + maxWork);
  if (!cells) throw tooManyPaths('counting stopped at the limit', maxPaths);
  return cells;
}

function count(paths: number): string {
  return paths < 1e15 ? grouped(paths) : paths.toExponential(0);
}

function tooManyPaths(needed: string, maxPaths: number): Error {
  return new RangeError(
    `This system needs more paths (${needed}) than the limit of ${count(maxPaths)}. ` +
      'Raise maxPaths, or use solve to find one root.',
  );
}

import {
  checkOptions,
  isArrayLike,
  positiveNumber,
  readVector,
  wholeNumber,
  wrongArgument,
} from '../core/arguments.js';
import { Pacer } from '../core/pacer.js';
import { finish, silently, type Work } from '../core/work.js';
import { norm } from '../linalg/vector.js';
import type { Point } from '../systems/names.js';
import { checkHomotopy, type Homotopy } from '../systems/system.js';
import type { PathResult, PathStart } from '../tracker/events.js';
import { followOnce } from '../tracker/loop/path-tracker.js';
import {
  COMPARE_OPTIONS,
  type Entrant,
  readEntrants,
  readReference,
  readTimingBudget,
  runEntrant,
} from './entrants.js';
import { hasFailed } from './outcome.js';
import { retime } from './timing.js';
import type { ComparedRun, CompareOptions, ComparisonEvent, ComparisonSweep, SweptRun } from './types.js';
import { sweepVerdict, verdictOf } from './verdict.js';

/** Options of {@link compareTolerances}. The `timingBudget` is shared among the tolerances. */
export interface CompareTolerancesOptions extends Omit<CompareOptions, 'tolerance'> {
  /** Bounds on ‖H‖₂. Default 10⁻², 10⁻⁴, …, 10⁻¹⁰. */
  readonly tolerances?: ArrayLike<number>;
}

/** Options of {@link compareSizes}. The `timingBudget` is shared among the sizes. */
export interface CompareSizesOptions extends CompareOptions {
  /** The values of n to build the problem with. */
  readonly sizes: ArrayLike<number>;
}

/** Builds a problem of a given size, as `haoCyclic` does. */
export type SizedProblem = (n: number) => {
  readonly homotopy: Homotopy;
  readonly start: Point | PathStart;
};

/** A sweep under way. Each event says at which tolerance or size it arose. */
export type SweepWork = Work<ComparisonSweep, ComparisonEvent & { readonly value: number }>;

/** One comparison of a sweep. */
interface Case {
  readonly value: number;
  prepare(pacer: Pacer): Work<Entrant[]>;
}

const DEFAULT_TOLERANCES: readonly number[] = [1e-2, 1e-4, 1e-6, 1e-8, 1e-10];

/** Distinct values, ascending. */
function readValues(name: string, values: unknown, check: (name: string, value: number) => number): number[] {
  if (!isArrayLike(values) || values.length === 0) throw wrongArgument(name, 'a list of one or more numbers', values);
  const checked = readVector(name, values, values.length).map((value, k) => check(`${name}[${k}]`, value));
  return [...new Set(checked.sort())];
}

function* marked<Result>(
  work: Work<Result, ComparisonEvent>,
  value: number,
): Work<Result, ComparisonEvent & { readonly value: number }> {
  let next = work.next();
  for (; !next.done; next = work.next()) yield next.value && { ...next.value, value };
  return next.value;
}

/** All the cases are repeated in turns together, so that the first does not pay for warming up the others. */
function* sweep(
  over: ComparisonSweep['over'],
  cases: readonly Case[],
  budget: number,
  pacer: Pacer,
  assess: (run: ComparedRun) => SweptRun = (run) => run,
): SweepWork {
  const firsts: ComparedRun[] = [];
  const groups: Entrant[][] = [];
  for (const { value, prepare } of cases) {
    const entrants = yield* prepare(pacer);
    groups.push(entrants);
    for (const entrant of entrants) firsts.push(yield* marked(runEntrant(entrant, pacer, true), value));
  }
  const timed = yield* retime(groups.flat(), firsts, budget / cases.length, pacer);
  const comparisons = cases.map(({ value }, k) => {
    const runs = timed.splice(0, groups[k].length).map(assess);
    return { value, runs, verdict: verdictOf(runs) };
  });
  return { over, comparisons, verdict: sweepVerdict(over, comparisons) };
}

/** Relative to the size of the end, or of the start if that is larger: the end may be at 0. */
function errorOf(x: Float64Array, exact: Float64Array, start: Float64Array): number {
  return norm(x.map((value, j) => value - exact[j])) / (Math.max(norm(exact), norm(start)) || 1);
}

export function planTolerances(
  H: Homotopy,
  x0: Point | PathStart,
  options: CompareTolerancesOptions,
): (pacer: Pacer) => SweepWork {
  const owner = 'compareTolerances';
  checkOptions(owner, options, ['tolerances', ...COMPARE_OPTIONS.filter((key) => key !== 'tolerance')]);
  const { tolerances = DEFAULT_TOLERANCES, ...shared } = options;
  const cases = readValues('tolerances', tolerances, positiveNumber)
    .reverse()
    .map((value) => ({ value, prepare: readEntrants(owner, H, x0, { ...shared, tolerance: value }) }));
  const { settings, request } = readReference(owner, H, x0, shared);
  const budget = readTimingBudget(options);
  return function* (pacer): SweepWork {
    const exact = yield* silently(followOnce(H.model, settings, request, pacer, false));
    // On a surface of solutions each corrector has an end of its own. A replayed last step may pass the path's end.
    const comparable = (result: PathResult): boolean =>
      H.equationCount >= H.variableCount &&
      !hasFailed(exact) &&
      !hasFailed(result) &&
      (!shared.sameSteps || result.t === exact.t);
    const assess = (run: ComparedRun): SweptRun =>
      comparable(run.result) ? { ...run, error: errorOf(run.result.x, exact.x, request.x) } : run;
    return yield* sweep('tolerance', cases, budget, pacer, assess);
  };
}

export function planSizes(problem: SizedProblem, options: CompareSizesOptions): (pacer: Pacer) => SweepWork {
  const owner = 'compareSizes';
  if (typeof problem !== 'function') throw wrongArgument('problem', 'a function of n, such as haoCyclic', problem);
  checkOptions(owner, options, ['sizes', ...COMPARE_OPTIONS]);
  const { sizes, ...shared } = options;
  const budget = readTimingBudget(options);
  const cases = readValues('sizes', sizes, (name, n) => wholeNumber(name, n, 1)).map((value) => {
    const built = problem(value);
    checkHomotopy(`problem(${value}).homotopy`, built?.homotopy);
    return { value, prepare: readEntrants(owner, built.homotopy, built.start, shared) };
  });
  return (pacer) => sweep('size', cases, budget, pacer);
}

/**
 * Work against precision: {@link compare} at each of several tolerances, with the error that each run is left with.
 * @example
 * console.log(formatComparison(compareTolerances(H, x0, { correctors, tolerances: [1e-3, 1e-6, 1e-9] })));
 */
export function compareTolerances(
  H: Homotopy,
  x0: Point | PathStart,
  options: CompareTolerancesOptions,
): ComparisonSweep {
  return finish(planTolerances(H, x0, options)(new Pacer(options.signal)));
}

/**
 * Cost against n: {@link compare} on a problem at each of several sizes.
 * @example
 * console.log(formatComparison(compareSizes(haoCyclic, { correctors, sizes: [64, 256, 1024] })));
 */
export function compareSizes(problem: SizedProblem, options: CompareSizesOptions): ComparisonSweep {
  return finish(planSizes(problem, options)(new Pacer(options.signal)));
}

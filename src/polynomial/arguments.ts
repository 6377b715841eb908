import { checkOptions, checkSignal, oneOf, readSeed, wholeNumber } from '../core/arguments.js';
import type { Signal } from '../core/pacer.js';
import { counted, listNames } from '../core/phrases.js';
import type { Domain } from '../systems/domain.js';
import { checkSystem, type System } from '../systems/system.js';
import { totalDegree } from './algebra/exponents.js';
import { readBounds } from './domain.js';
import type { PlanSettings, PolynomialProblem } from './plan.js';

/** Options of {@link solveAll}. */
export interface SolveAllOptions {
  /** Fixes the random start system. The same seed gives the same result. Default 0. */
  readonly seed?: number | string;
  /** The start system. By default, whichever is likely to be quicker. */
  readonly start?: 'auto' | 'total-degree' | 'polyhedral';
  /** A system that needs more paths is refused. Default 100,000. */
  readonly maxPaths?: number;
  /** Bounds on the unknowns, beside those in the text. Each root then says whether it is `inDomain`. */
  readonly domain?: Domain;
  /** Aborting ends the work with status `cancelled` and the roots found so far. */
  readonly signal?: Signal;
}

/** Minutes of work: more is likelier a slip than a wish. */
const DEFAULT_MAX_PATHS: number = 100_000;
/** The Jacobian is dense, and is factorized at every step. */
const MAX_UNKNOWNS: number = 500;
/** Unknowns are scaled to within √2 of 1, and √2 to twice this power would overflow. */
const MAX_DEGREE: number = 1000;

export function readPlanSettings(owner: string, options: SolveAllOptions, more: readonly string[] = []): PlanSettings {
  checkOptions(owner, options, ['seed', 'start', 'maxPaths', 'domain', 'signal', ...more]);
  checkSignal(options.signal);
  return {
    seed: readSeed(options.seed),
    start: oneOf('start', options.start ?? 'auto', ['auto', 'total-degree', 'polyhedral']),
    maxPaths: wholeNumber('maxPaths', options.maxPaths ?? DEFAULT_MAX_PATHS, 1),
  };
}

/** The expanded equations of a square system. Parameters in `symbolic` get exponents after the variables'. */
export function readProblem(
  owner: string,
  F: System,
  domain: Domain | undefined,
  symbolic?: readonly string[],
): PolynomialProblem {
  checkSystem('F', F);
  const { text, equationCount, variableCount } = F;
  if (!text) {
    throw new TypeError(
      `${owner} must see the terms of each polynomial, but F is a function. Make it with parseSystem.`,
    );
  }
  if (equationCount !== variableCount) {
    const advice =
      equationCount < variableCount
        ? 'It has no isolated roots: add equations, or give some names values as parameters.'
        : 'Solve as many equations as there are unknowns, and test the roots in the rest.';
    throw new RangeError(
      `${owner} needs a square system, but F has ${counted(equationCount, 'equation')} in ` +
        `${counted(variableCount, 'unknown')} (${listNames(F.variables)}). ${advice}`,
    );
  }
  if (variableCount > MAX_UNKNOWNS) {
    throw new RangeError(
      `${owner} takes up to ${MAX_UNKNOWNS} unknowns, but F has ${variableCount}. Use solve for one root.`,
    );
  }
  const bounds = readBounds(F, domain);
  const cleared = text.cleared(F.parameterValues, symbolic);
  cleared.equations.forEach((terms, i): void => {
    const degree = totalDegree(terms);
    if (degree > MAX_DEGREE) {
      throw new RangeError(`${owner} takes degrees up to ${MAX_DEGREE}, but equation ${i + 1} has degree ${degree}.`);
    }
  });
  return { variables: F.variables, ...cleared, ...(bounds && { domain: bounds }) };
}

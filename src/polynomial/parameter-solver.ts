import { oneOf, wrongArgument } from '../core/arguments.js';
import { Pacer } from '../core/pacer.js';
import { finish, type Work } from '../core/work.js';
import type { Polynomial } from '../expression/types.js';
import { addCost, clearCost } from '../linalg/cost.js';
import { seededRandom } from '../linalg/random.js';
import type { ParameterValues } from '../systems/parameters.js';
import { checkSystem, type System } from '../systems/system.js';
import { balancingUnits, powerOfTwo, rescale } from './algebra/scaling.js';
import { readPlanSettings, readProblem, type SolveAllOptions } from './arguments.js';
import { readBounds } from './domain.js';
import { hasSingularEnds } from './factors.js';
import { type Attempt, firstAttempts, gather } from './gathering/gather.js';
import { type SingularPoint, testIsolation, type Verdict } from './gathering/isolation.js';
import type { PlanSettings } from './plan.js';
import { report } from './report.js';
import type { AllRootsResult } from './result.js';
import { RootTracker } from './root-tracker.js';
import { findRoots } from './solve-all.js';
import { ParameterFamily } from './start/parameter.js';
import type { PathOutcome } from './tracking/outcome.js';

/** Options of {@link parameterSolver}. */
export interface ParameterSolverOptions extends SolveAllOptions {
  /** The parameters that will change. Default: all. The others need not enter as polynomials or their quotients. */
  readonly vary?: readonly string[];
}

/** Finds all roots of one system at many values of its parameters. */
export interface ParameterSolver {
  /** The result at random complex parameters. Each of its roots begins one path to any other values. */
  readonly generic: AllRootsResult;
  /** What `solveAll` would give at these values. Parameters that are left out keep the system's own. */
  solve(values?: ParameterValues): AllRootsResult;
}

/**
 * A parameter homotopy (Morgan and Sommese, 1989). It solves F once at random complex parameters, and then reaches every
 * isolated root at any values with one path for each root found there.
 * @example
 * const solver = parameterSolver(parseSystem(['x^2 + y^2 = r^2', 'x*y = 1'], { parameters: { r: 2 } }));
 * const counts = [1, 2, 3].map((r) => solver.solve({ r }).solutions.filter((root) => root.real).length); // [0, 4, 4]
 */
export function parameterSolver(F: System, options: ParameterSolverOptions = {}): ParameterSolver {
  checkSystem('F', F);
  const settings = readPlanSettings('parameterSolver', options, ['vary']);
  const known = Object.keys(F.parameters);
  if (known.length === 0)
    throw new TypeError('F has no parameters. Name them in the parameters option of parseSystem.');
  const { vary = known } = options;
  if (!Array.isArray(vary)) throw wrongArgument('vary', 'a list of names', vary);
  const names = [...new Set(vary.map((name, k): string => oneOf(`vary[${k}]`, name, known)))];
  return new GenericRoots(F, names, settings, options);
}

class GenericRoots implements ParameterSolver {
  readonly generic: AllRootsResult;
  private readonly start: number[];
  private readonly units: number[];
  private readonly equations: ParameterFamily;
  private readonly denominators: ParameterFamily;
  private readonly hasFactors: boolean;
  /** Undefined if the generic roots cannot begin paths: some are missing, or are multiple. */
  private readonly tracker: RootTracker | undefined;

  constructor(
    private readonly F: System,
    private readonly names: readonly string[],
    private readonly settings: PlanSettings,
    private readonly options: SolveAllOptions,
  ) {
    const { variables } = F;
    const symbolic = readProblem('parameterSolver', F, options.domain, names);
    this.hasFactors = symbolic.factors !== undefined;
    const random = seededRandom(`${settings.seed} parameters`);
    // The system's own values tell the size that the parameters are likely to have.
    this.start = names.flatMap((name): number[] => {
      const size = (Math.abs(F.parameters[name]) || 1) * (0.5 + random());
      const angle = 2 * Math.PI * random();
      return [size * Math.cos(angle), size * Math.sin(angle)];
    });
    const parts = [symbolic.equations, symbolic.denominators];
    const familyOf = (rows: readonly Polynomial[]): ParameterFamily => new ParameterFamily(rows, variables.length);
    const [equations, denominators] = parts.map((rows): Polynomial[] => familyOf(rows).at(this.start));
    this.generic = finish(findRoots({ variables, equations, denominators }, settings, new Pacer(options.signal)));
    const units = balancingUnits(equations, variables.length);
    this.units = units;
    [this.equations, this.denominators] = parts.map((rows) => familyOf(rows.map((terms) => rescale(terms, units))));
    const { ok, solutions } = this.generic;
    const roots = solutions.map(({ re, im }): number[] =>
      units.flatMap((unit, j): number[] => [re[j] * powerOfTwo(-unit), im[j] * powerOfTwo(-unit)]),
    );
    const findStart = (path: number, _: unknown, out: Float64Array): boolean => {
      out.set(roots[path]);
      return true;
    };
    const { supports } = this.equations;
    const usable = ok && roots.length > 0 && solutions.every(({ multiplicity }): boolean => multiplicity === 1);
    const series = this.equations.between(this.start, this.start);
    this.tracker = usable ? new RootTracker({ supports, series, findStart }, roots.length) : undefined;
  }

  solve(values: ParameterValues = {}): AllRootsResult {
    const pacer = new Pacer(this.options.signal);
    const target = this.F.withParameters(values);
    const fixed = Object.keys(values).find(
      (name): boolean => !this.names.includes(name) && values[name] !== this.F.parameters[name],
    );
    if (fixed !== undefined) throw new RangeError(`Parameter ${fixed} cannot change, because it is not in vary.`);
    const followed = this.follow(target, pacer);
    if (followed) return followed;
    // Values far from the generic ones can be too much for these paths. solveAll scales anew, and recovers what fails.
    const result = finish(findRoots(readProblem('solve', target, this.options.domain), this.settings, pacer));
    if (this.tracker) addCost(result.cost, this.tracker.cost);
    return result;
  }

  /** Undefined if the paths from the generic roots leave anything in doubt. */
  private follow(target: System, pacer: Pacer): AllRootsResult | undefined {
    const { tracker, units } = this;
    if (tracker) clearCost(tracker.cost);
    const values = this.names.flatMap((name): number[] => [target.parameters[name], 0]);
    const denominators = this.denominators.at(values);
    if (!tracker || denominators.some((terms): boolean => terms.length === 0)) return undefined;
    const paths = this.generic.solutions.length;
    tracker.retarget(this.equations.between(this.start, values));
    function* track(attempts: readonly Attempt[]): Work<PathOutcome[]> {
      const outcomes: PathOutcome[] = [];
      for (const { path, retry } of attempts) {
        if (!tracker || pacer.aborted) break;
        outcomes.push(tracker.track(path, retry));
        yield;
      }
      return outcomes;
    }
    const outcomes = finish(track(firstAttempts(paths)));
    const domain = readBounds(target, this.options.domain);
    const system = { variables: target.variables, units, equations: this.equations.at(values), denominators, domain };
    function* test(points: readonly SingularPoint[]): Work<Verdict[]> {
      const verdicts: Verdict[] = [];
      for (const point of points) verdicts.push(yield* testIsolation(system.equations, point));
      return verdicts;
    }
    const ends = finish(gather(system, paths, outcomes, { track, test }));
    const isSettled = pacer.aborted || (this.hasFactors ? !hasSingularEnds(ends) : ends.failures.length === 0);
    if (!isSettled) return undefined;
    const cost = { ...tracker.cost, ms: pacer.lap() };
    return report(system, ends, {
      paths,
      start: 'parameter',
      seed: this.settings.seed,
      cost,
      cancelled: pacer.aborted,
    });
  }
}

import { compilePathOptions, GLOBAL_HOMOTOPIES } from '../../batch/path-options.js';
import { listNames } from '../../core/phrases.js';
import { ParseError } from '../../expression/parse-error.js';
import { parseHomotopy, parseSystem } from '../../systems/parse.js';
import { conditionCompiler } from '../../systems/parse-condition.js';
import { Homotopy, type System } from '../../systems/system.js';
import type { DiagramOptions } from '../../tracker/branches/diagram-types.js';
import type { PathStart } from '../../tracker/events.js';
import type { Detectable, PathCondition, TrackOptions } from '../../tracker/options.js';
import type { Printer } from '../output/printer.js';
import type { Flags, Request } from '../shared/request.js';
import { checkConstantsUsed } from './constants.js';
import { readDomainFlag } from './domain.js';
import { type Given, parseGiven, readGiven } from './equations.js';
import { checkSameUnknowns } from './saved.js';
import { missingStart, resolveStart } from './start.js';
import { optionalNumber, readNumbers, readSeedFlag, splitList } from './values.js';

/** The arguments of `track`. */
export interface Path {
  readonly H: Homotopy;
  readonly start: ArrayLike<number> | PathStart;
  readonly options: TrackOptions;
}

/** The equations as a homotopy, or as a system if they do not hold the parameter. */
function readEquations(given: Given, parameter: string, { homotopy }: Flags): Homotopy | System {
  const { named, text, parameters } = given;
  if (named?.kind === 'homotopy' && homotopy) throw new Error('This problem is a homotopy. Leave --homotopy out.');
  if (named) return (named.kind === 'system' ? named.system : named.homotopy).withParameters(parameters);
  if (homotopy) return parseGiven(given, (options) => parseSystem(text, options));
  if (Object.hasOwn(parameters, parameter)) {
    throw new Error(`${parameter} moves along the path, so --set cannot fix it. Use --from and --to, or --parameter.`);
  }
  const H = parseGiven(given, (options) => parseHomotopy(text, { ...options, parameter }));
  // Two values that differ show that the parameter is there, and save parsing a long text again.
  const x = H.variables.map(() => 0.5);
  const [before, after] = [0.25, 0.75].map((t) => H.evaluate(x, t));
  if (before.some((value, i) => Math.abs(value - after[i]) > 0)) return H;
  try {
    return parseSystem(text, { variables: H.variables, parameters });
  } catch {
    return H;
  }
}

/** Refuses a system where the user plainly meant some name to move. */
function checkMeantAsSystem(F: System, parameter: string, flags: Flags): void {
  const moves = [flags.parameter, flags.from, flags.to].some((flag) => flag !== undefined);
  if (!moves && F.variableCount <= F.equationCount) return;
  // An unknown with a rate cannot move, so it must be a constant that does.
  const constants = Object.keys(F.parameters);
  const candidates = F.family.text?.rates && constants.length > 0 ? constants : F.variables;
  throw new Error(
    `The equations do not hold ${parameter}. Say with --parameter which of ${listNames(candidates)} moves, ` +
      'or use --homotopy newton to head for a root.',
  );
}

function readOptions(flags: Flags, H: Homotopy, from: number | undefined): TrackOptions {
  const { corrector, predictor, step, by, stability } = flags;
  const options = {
    corrector,
    predictor,
    by,
    stability,
    domain: readDomainFlag(flags.domain, H.variables),
    from,
    to: optionalNumber('--to', flags.to),
    step: step === undefined || /^\s*[a-z]{3}[^(]*$/i.test(step) ? step : optionalNumber('--step', step),
    tolerance: optionalNumber('--tolerance', flags.tolerance),
    maxSteps: optionalNumber('--max-steps', flags.maxSteps),
    maxIterations: optionalNumber('--max-iterations', flags.maxIterations),
    bounds: flags.bounds === undefined ? undefined : (readNumbers('--bounds', flags.bounds) as [number, number]),
    at: flags.at === undefined ? undefined : readNumbers('--at', flags.at),
    detect: flags.detect === undefined ? undefined : (splitList(flags.detect.toLowerCase()) as Detectable[]),
  };
  return { ...compilePathOptions(options, readSeedFlag(flags.seed)), events: readEvents(flags, H) };
}

/** They are compiled here, since a named problem has no parser of its own. */
function readEvents({ event = [], stopAt = [] }: Flags, H: Homotopy): PathCondition[] {
  const compile = H.family.condition ?? conditionCompiler();
  try {
    return [...event, ...stopAt].map((name, k) => ({
      name,
      g: compile(name, H, H.parameterSet),
      stop: k >= event.length,
    }));
  } catch (error) {
    // As a ParseError, it would be blamed on the file of equations.
    throw error instanceof ParseError ? new Error(`In --event or --stop-at: ${error.message}`) : error;
  }
}

/** Where the bounds leave out the default start of 1, the path crosses them: upwards, or towards `to`. */
function rangeWithin({ bounds, to }: TrackOptions, diagram?: boolean): Pick<TrackOptions, 'from' | 'to'> {
  const [low, high] = bounds ?? [-Infinity, Infinity];
  if (!(low < high && (low > 1 || high < 1))) return {};
  const downwards = low === -Infinity || (high < Infinity && to !== undefined && to < low / 2 + high / 2);
  const [from, end] = downwards ? [high, low] : [low, high];
  return diagram ? { from } : { from, to: to ?? end };
}

/** A path's options as those of a diagram. */
export function diagramOptions({ options }: Path, { iterations }: Flags, { terminal }: Printer): DiagramOptions {
  const { bounds, by, ...shared } = options;
  if (!bounds) throw new Error('--diagram needs --bounds, the range of the parameter to explore.');
  if (by === 'parameter') throw new Error('--diagram always goes by arclength. Leave --by out.');
  return { ...shared, bounds, iterations, signal: terminal.signal };
}

/** Reads what `track` and `compare` share. */
export async function readPath(request: Request, printer: Printer): Promise<Path> {
  const { flags } = request;
  let given = await readGiven(request);
  const { start: typed, saved, named } = given;
  const parameter = flags.parameter ?? saved?.parameter ?? 't';
  let from = optionalNumber('--from', flags.from);
  // What was a constant when the result was saved now moves, from the value that it had.
  const { [parameter]: solvedAt, ...constants } = given.parameters;
  if (solvedAt !== undefined && solvedAt === saved?.parameters?.[parameter] && !flags.homotopy && !named) {
    given = { ...given, parameters: constants };
    from ??= solvedAt;
  }
  if (typed instanceof Map && typed.has(parameter) && !flags.homotopy) {
    if (from !== undefined && from !== typed.get(parameter)) {
      throw new Error(`--from and --start give ${parameter} different values. Leave one out.`);
    }
    from = typed.get(parameter);
    typed.delete(parameter);
  }

  const equations = readEquations(given, parameter, flags);
  const { variables } = equations;
  checkConstantsUsed(equations, flags, printer);
  if (!(equations instanceof Homotopy || named || flags.homotopy)) checkMeantAsSystem(equations, parameter, flags);
  if (saved) checkSameUnknowns(saved, variables);
  const x0 = typed ? resolveStart(typed, variables, named?.start) : (named?.start ?? saved?.x);
  if (!x0) throw missingStart(variables);
  const onward = saved?.t === undefined ? undefined : { ...saved, t: saved.t };

  let H: Homotopy;
  if (equations instanceof Homotopy) H = equations;
  else {
    if (onward && !typed && !named) throw new Error('This path depends on its start. Give the same --start again.');
    if (!flags.homotopy) printer.remark("The equations hold no t, so this follows Newton's homotopy to a root.");
    H = GLOBAL_HOMOTOPIES[flags.homotopy ?? 'newton'](equations, saved && !onward ? saved.x : x0);
  }
  // A checkpoint is a direction in the parameter that was moving, and says nothing of another.
  if (onward && (saved?.parameter ?? 't') !== H.parameter) {
    throw new Error(`The saved path moves ${saved?.parameter}, not ${H.parameter}. Give its end with --start.`);
  }
  let options = readOptions(flags, H, onward ? undefined : from);
  if (!onward && from === undefined) {
    options = { ...options, ...rangeWithin(options, flags.diagram) };
    if (flags.parameter !== undefined || options.to === 1 || options.from !== undefined) {
      printer.remark(`There is no --from, so ${parameter} starts at ${options.from ?? 1}.`);
    }
  }
  return { H, start: onward ?? saved?.x ?? x0, options };
}

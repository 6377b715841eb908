import { readDescription } from '../../batch/method-description.js';
import { describe } from '../../core/arguments.js';
import { ParseError } from '../../expression/parse-error.js';
import type { HomotopyProblem, SystemProblem } from '../../problems/index.js';
import type { ParameterValues } from '../../systems/parameters.js';
import type { ParseOptions } from '../../systems/parse.js';
import type { Problem } from '../../systems/system.js';
import type { Request } from '../shared/request.js';
import { readSaved, type Saved } from './saved.js';
import { OTHERS, readTypedStart, type TypedStart } from './start.js';
import { readAssignments, splitList } from './values.js';

/** What the options that the subcommands share say. */
export interface Given extends ParseOptions {
  /** Empty for a named problem. */
  readonly text: string | readonly string[];
  readonly parameters: ParameterValues;
  /** With its parameters not yet set. */
  readonly named?: SystemProblem | HomotopyProblem;
  readonly start?: TypedStart;
  readonly saved?: Saved;
}

async function namedProblem(description: string): Promise<SystemProblem | HomotopyProblem> {
  const { problem, problems } = await import('../../problems/index.js');
  const [id, options] = readDescription('problem', description);
  if (problems.some((entry) => entry.id === id)) return problem(id, Object.fromEntries(options));
  throw new Error(`There is no problem called ${describe(id)}. See: homotrack list problems`);
}

export async function readGiven(request: Request): Promise<Given> {
  const { flags, input } = request;
  const saved = request.saved && readSaved(request.saved);
  const { equation = [] } = flags;
  const given = {
    // Only a single string may be in PHCpack's format.
    text: input?.text ?? (equation.length === 1 ? equation[0] : equation),
    variables: flags.variables === undefined ? undefined : splitList(flags.variables),
    parameters: { ...saved?.parameters, ...Object.fromEntries(readAssignments('--set', flags.set ?? '')) },
    named: flags.problem === undefined ? undefined : await namedProblem(flags.problem),
    start: readTypedStart(request),
    saved,
  };
  if (!input || !/\.ode$/i.test(input.name)) return given;
  const { readOde } = await import('./ode.js');
  return { ...given, ...readOde(input.text, flags, given) };
}

/** Names that the parser takes for constants unless it is told otherwise. */
const CONSTANTS: RegExp = /^(?:e|i|I|pi|Pi|PI|π)$/;

/**
 * Parses with the unknowns in order of first appearance. Where that leaves doubt, as over `e` or `xy`, the names in
 * the start settle it.
 */
export function parseGiven<Parsed extends Problem>(
  { variables, parameters, start, saved }: Given,
  parse: (options: ParseOptions) => Parsed,
): Parsed {
  const started = saved?.variables ?? (start instanceof Map && !start.has(OTHERS) ? [...start.keys()] : undefined);
  if (variables || !started) return parse({ variables, parameters });
  let open: Parsed | ParseError;
  try {
    open = parse({ parameters });
    const found = open.variables;
    if (!started.some((name) => CONSTANTS.test(name) && !found.includes(name))) return open;
  } catch (error) {
    // Listing the unknowns also turns off other checks, so it is tried only where the parser asks for it.
    if (!(error instanceof ParseError && error.reason.includes('"variables"'))) throw error;
    open = error;
  }
  try {
    return parse({ variables: started, parameters });
  } catch {
    if (open instanceof ParseError) throw open;
    return open;
  }
}

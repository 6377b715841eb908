import type { JobEquations } from '../../batch/job.js';
import { parseSystem } from '../../systems/parse.js';
import { checkConstantsUsed } from '../input/constants.js';
import { readDomainFlag, strictBoundsAsText } from '../input/domain.js';
import { type Given, readGiven } from '../input/equations.js';
import { optionalNumber, readSeedFlag } from '../input/values.js';
import { aboutOf } from '../output/about.js';
import type { Answer } from '../output/answer.js';
import type { Printer } from '../output/printer.js';
import { rootsAnswer } from '../output/roots.js';
import type { Request } from '../shared/request.js';
import { runWhereAsked } from './run-job.js';

function equationsOf({ named, text, variables, parameters }: Given): Omit<JobEquations, 'version'> {
  if (!named) return { equations: text, variables, parameters };
  if (named.kind !== 'system' || !named.text) {
    throw new Error('roots must see the terms of each polynomial, but this problem is given as a function. Use solve.');
  }
  const F = named.system.withParameters(parameters);
  return { equations: named.text, variables: F.variables, parameters: F.parameters };
}

/** A root on a strict bound, as x = 0 is for `x>0`, is outside the domain. */
function withStrictBounds(
  job: Omit<JobEquations, 'version'>,
  domain: string | undefined,
): Omit<JobEquations, 'version'> {
  if (domain === undefined) return job;
  const { equations, variables, parameters } = job;
  const bounds = strictBoundsAsText(parseSystem(equations, { variables, parameters }), domain);
  if (bounds.length === 0) return job;
  const bounded = typeof equations === 'string' ? [equations, ...bounds].join('\n') : [...equations, ...bounds];
  if (!parseSystem(bounded, { variables, parameters }).statedDomain())
    throw new Error("With a file in PHCpack's format, --domain takes only >= and <=.");
  return { ...job, equations: bounded };
}

export async function rootsCommand(request: Request, printer: Printer): Promise<Answer> {
  const { flags } = request;
  const given = await readGiven(request);
  if (flags.set !== undefined && !given.named) {
    checkConstantsUsed(
      parseSystem(given.text, { variables: given.variables, parameters: given.parameters }),
      flags,
      printer,
    );
  }
  const job = {
    version: 1,
    kind: 'roots',
    ...withStrictBounds(equationsOf(given), flags.domain),
    seed: readSeedFlag(flags.seed),
    options: {
      start: flags.startSystem,
      domain: readDomainFlag(flags.domain),
      maxPaths: optionalNumber('--max-paths', flags.maxPaths),
    },
  } as const;
  const about = { ...aboutOf(request), equations: job.equations };
  return rootsAnswer(await runWhereAsked(job, flags, printer), flags.real === true, printer.digits, about);
}

import type { JobEquations } from '../../batch/job.js';
import { parseSystem } from '../../systems/parse.js';
import { checkConstantsUsed } from '../input/constants.js';
import { readDomainFlag } from '../input/domain.js';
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
    ...equationsOf(given),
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

import { createCorrector } from '../../batch/methods.js';
import { brief, counted, listNames } from '../../core/phrases.js';
import { leastSquares, solve } from '../../solvers/index.js';
import { parseSystem } from '../../systems/parse.js';
import type { System } from '../../systems/system.js';
import { checkConstantsUsed } from '../input/constants.js';
import { withDomainFlag } from '../input/domain.js';
import { type Given, parseGiven, readGiven } from '../input/equations.js';
import { checkSameUnknowns } from '../input/saved.js';
import { missingStart, resolveStart } from '../input/start.js';
import { optionalNumber, readSeedFlag } from '../input/values.js';
import { type Answer, judge } from '../output/answer.js';
import type { Printer } from '../output/printer.js';
import { summary, vectorTable } from '../output/tables.js';
import type { Request } from '../shared/request.js';

function readSystem(given: Given): System {
  const { named, text, parameters } = given;
  if (named?.kind === 'homotopy') throw new Error('This problem is a homotopy. Follow it with track or compare.');
  return named?.system.withParameters(parameters) ?? parseGiven(given, (options) => parseSystem(text, options));
}

function readStart({ start, saved, named }: Given, F: System, printer: Printer): ArrayLike<number> {
  const { variables, variableCount, equationCount } = F;
  if (saved) checkSameUnknowns(saved, variables);
  const x0 = saved?.x ?? (start ? resolveStart(start, variables, named?.start) : named?.start);
  // Too many unknowns often means a constant that was given no value.
  if (variableCount > equationCount && !x0) throw missingStart(variables);
  if (variableCount > equationCount && Array.isArray(start) && !named) {
    printer.remark(`There are more unknowns (${listNames(variables)}) than equations. Give any constant with --set.`);
  }
  if (!x0) printer.remark('There is no --start, so every unknown starts at 1.');
  return x0 ?? variables.map(() => 1);
}

export async function solveCommand(request: Request, printer: Printer): Promise<Answer> {
  const { flags } = request;
  const { terminal } = printer;
  const given = await readGiven(request);
  const F = readSystem(given);
  checkConstantsUsed(F, flags, printer);
  const { variables, parameters } = F;
  const seed = readSeedFlag(flags.seed);
  const result = (flags.leastSquares ? leastSquares : solve)(
    withDomainFlag(F, flags.domain),
    readStart(given, F, printer),
    {
      corrector: flags.corrector === undefined ? undefined : createCorrector(flags.corrector, seed),
      tolerance: optionalNumber('--tolerance', flags.tolerance),
      maxIterations: optionalNumber('--max-iterations', flags.maxIterations),
      restarts: optionalNumber('--restarts', flags.restarts),
      budget: optionalNumber('--budget', flags.budget),
      seed,
      signal: terminal.signal,
      onIteration(iterate): void {
        const { stage, index, residual } = iterate;
        if (flags.iterations) printer.event({ type: 'iteration', ...iterate });
        terminal.progress(() => ({ text: `${stage}: ${counted(index, 'iteration')}, ‖F‖ = ${brief(residual)}` }));
      },
    },
  );
  return {
    ...judge(result),
    result: { ...result, variables, parameters },
    text: () => [vectorTable(variables, result.x, result.ok, printer.digits), summary(result)],
    rows: () => [['unknown', 'value', 'status'], ...variables.map((name, j) => [name, result.x[j], result.status])],
  };
}

import type { Job, JobPath, PathsJobResult } from '../../batch/job.js';
import { parseJson } from '../input/saved.js';
import { type Answer, type Cell, judge } from '../output/answer.js';
import type { Printer } from '../output/printer.js';
import { rootsAnswer } from '../output/roots.js';
import { type Column, pointTable, summary, unknownColumns } from '../output/tables.js';
import type { Request } from '../shared/request.js';
import { runWhereAsked } from './run-job.js';

function* pathRows({ variables, parameter, results }: PathsJobResult): Generator<Cell[]> {
  const constants = Object.keys(results[0]?.parameters ?? {});
  const starts = variables.map((name) => `start(${name})`);
  yield ['path', 'status', ...constants, ...starts, parameter, ...variables, 'residual', 'steps'];
  for (const { index, status, parameters, start, t, x, residual, steps } of results) {
    yield [index, status, ...constants.map((name) => parameters[name]), ...start, t, ...x, residual, steps];
  }
}

function pathTable({ variables, parameter, results }: PathsJobResult, digits: number): string | undefined {
  const first = results[0]?.parameters ?? {};
  const varying = Object.keys(first).filter((name) =>
    results.some(({ parameters }) => parameters[name] !== first[name]),
  );
  const columns: Column<JobPath>[] = [
    ['path', ({ index }) => String(index)],
    ['status', ({ status }) => status],
    ...varying.map((name): Column<JobPath> => [name, ({ parameters }) => parameters[name]]),
    [parameter, ({ t }) => t],
    ...unknownColumns(variables),
    ['steps', ({ steps }) => String(steps)],
  ];
  return pointTable(results, columns, digits, 2);
}

export async function batchCommand({ flags, input }: Request, printer: Printer): Promise<Answer> {
  const result = await runWhereAsked((input && parseJson(input)) as Job, flags, printer);
  if (result.kind === 'roots') return rootsAnswer(result, false, printer.digits);
  return {
    ...judge(result),
    result,
    warnings: result.results.flatMap(({ index, warnings = [] }) =>
      warnings.map((warning) => ({ ...warning, message: `path ${index}: ${warning.message}` })),
    ),
    text: () => [pathTable(result, printer.digits), summary(result)],
    rows: () => pathRows(result),
  };
}

import { lastValueFrom, tap } from 'rxjs';
import { findMethod } from '../../batch/method-description.js';
import { CORRECTORS, createCorrector } from '../../batch/methods.js';
import {
  type ComparedRun,
  type Comparison,
  type ComparisonEvent,
  formatComparison,
  streamComparison,
} from '../../compare/index.js';
import { type Cost, zeroCost } from '../../linalg/cost.js';
import { readPath } from '../input/path.js';
import { readSeedFlag } from '../input/values.js';
import { type Answer, type Cell, judge } from '../output/answer.js';
import type { Printer } from '../output/printer.js';
import { GO_ON, inCommandTerms } from '../output/wording.js';
import type { Request } from '../shared/request.js';
import { pathProgress } from './path-progress.js';

const DEFAULT_CORRECTORS: string = 'newton,lm,flow,gd,sgd';

/** Splits `newton,sgd:batch=8,seed=1,gd`, where a comma comes before either a corrector or an option. */
function splitCorrectors(list: string): string[] {
  const labels: string[] = [];
  for (const item of list.split(',').map((part) => part.trim())) {
    const isOption = labels.at(-1)?.includes(':') && !item.includes(':') && !findMethod(CORRECTORS, item);
    if (isOption) labels.push(`${labels.pop()},${item}`);
    else labels.push(item);
  }
  return labels;
}

/** A run's message without the advice to go on from it, since `--resume` takes one path and not a comparison. */
function messageOf({ result }: ComparedRun): string {
  return result.message.replace(GO_ON, '').trim();
}

function* costRows({ runs }: Comparison, bySteps: boolean): Generator<Cell[]> {
  const keys = Object.keys(zeroCost()) as (keyof Cost)[];
  const cells = (cost: Cost): number[] => keys.map((key) => cost[key]);
  yield ['corrector', 'status', bySteps ? 'step' : 'steps', 't', 'rejected', 'residual', ...keys];
  for (const { label, result, steps } of runs) {
    const { status, t, rejected, residual, cost } = result;
    if (!bySteps) yield [label, status, result.steps, t, rejected, residual, ...cells(cost)];
    for (const step of bySteps ? steps : []) {
      yield [label, status, step.index, step.t, step.rejections.length, step.residual, ...cells(step.cost)];
    }
  }
}

export async function compareCommand(request: Request, printer: Printer): Promise<Answer> {
  const { flags } = request;
  const { terminal } = printer;
  const path = await readPath(request, printer);
  const { variables, parameter, parameters } = path.H;
  const labels = [...new Set(splitCorrectors(flags.correctors ?? DEFAULT_CORRECTORS))];
  const seed = readSeedFlag(flags.seed);
  const correctors = Object.fromEntries(labels.map((label) => [label, createCorrector(label, seed)]));
  const events = streamComparison(path.H, path.start, { ...path.options, correctors, signal: terminal.signal });
  const progress = pathProgress(path);
  const hear = (event: ComparisonEvent): void => {
    if (event.type === 'end') return;
    printer.event(event.type === 'start' ? { ...event, variables, parameter, parameters } : event);
    if (event.type !== 'step') return;
    terminal.progress(() => {
      const { share = 0, text } = progress(event);
      return { share: (labels.indexOf(event.label) + share) / labels.length, text: `${event.label}: ${text}` };
    });
  };
  const { result: comparison } = (await lastValueFrom(events.pipe(tap(hear)))) as { result: Comparison };
  const { runs } = comparison;
  const failed = runs.filter(({ result }) => !result.ok);
  const cancelled = failed.some(({ result }) => result.status === 'cancelled');
  const outcome = {
    ok: failed.length === 0,
    status: cancelled ? 'cancelled' : failed.length > 0 ? 'incomplete' : 'converged',
    message: [
      `${runs.length - failed.length} of ${runs.length} reached the end.`,
      ...failed.map((run) => `${run.label}: ${messageOf(run)}`),
    ].join('\n'),
  };
  const worded = runs.map((run) => ({
    ...run,
    result: { ...run.result, message: inCommandTerms(messageOf(run)) },
  }));
  return {
    ...judge(outcome),
    result: { ...outcome, variables, parameter, parameters, runs },
    text: () => [formatComparison({ runs: worded }, { steps: flags.steps })],
    rows: () => costRows(comparison, flags.steps === true),
    report: ({ comparisonReport }) => comparisonReport(comparison, { variables, parameter }),
  };
}

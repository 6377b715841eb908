import { formatComparison } from '../../compare/format-comparison.js';
import { checkComparison, isSweep } from '../../compare/outcome.js';
import type { ComparedRun, Comparison, ComparisonSweep, SweptRun } from '../../compare/types.js';
import { type Cost, zeroCost } from '../../linalg/cost.js';
import type { ReportOptions } from '../../report/options.js';
import type { Homotopy } from '../../systems/system.js';
import type { Flags } from '../shared/request.js';
import { type Answer, type Cell, judge } from './answer.js';
import { GO_ON, inCommandTerms } from './wording.js';

const COSTS: readonly (keyof Cost)[] = Object.keys(zeroCost()) as (keyof Cost)[];

/** A run's message without the advice to go on from it, since `--resume` takes one path and not a comparison. */
function messageOf({ result }: ComparedRun): string {
  return result.message.replace(GO_ON, '').trim();
}

function inOwnWords(comparison: Comparison | ComparisonSweep): Comparison | ComparisonSweep {
  const worded = <Part extends Comparison>(part: Part): Part => ({
    ...part,
    runs: part.runs.map((run) => ({ ...run, result: { ...run.result, message: inCommandTerms(messageOf(run)) } })),
  });
  return isSweep(comparison) ? { ...comparison, comparisons: comparison.comparisons.map(worded) } : worded(comparison);
}

function runRows({ label, result, steps, timing }: ComparedRun, bySteps: boolean): Cell[][] {
  const cells = (cost: Cost): number[] => COSTS.map((key) => cost[key]);
  const { status, t, rejected, residual, cost } = result;
  if (!bySteps) return [[label, status, result.steps, t, rejected, residual, ...cells(cost), timing?.spread]];
  return steps.map((step) => [
    label,
    status,
    step.index,
    step.t,
    step.rejections.length,
    step.residual,
    ...cells(step.cost),
  ]);
}

function* costRows(comparison: Comparison | ComparisonSweep, bySteps: boolean): Generator<Cell[]> {
  const header = ['corrector', 'status', bySteps ? 'step' : 'steps', 't', 'rejected', 'residual', ...COSTS];
  if (!bySteps) header.push('spread');
  if (!isSweep(comparison)) {
    yield header;
    for (const run of comparison.runs) yield* runRows(run, bySteps);
    return;
  }
  const sized = comparison.over === 'size';
  const place = (value: number, { error }: SweptRun): Cell[] => (sized ? [value] : [value, error]);
  yield [...(sized ? ['n'] : ['tolerance', 'error']), ...header];
  for (const { value, runs } of comparison.comparisons) {
    for (const run of runs) for (const row of runRows(run, bySteps)) yield [...place(value, run), ...row];
  }
}

export function comparisonAnswer(
  comparison: Comparison | ComparisonSweep,
  { variables, parameter, parameters }: Homotopy,
  about: ReportOptions,
  { steps: bySteps = false, csv }: Flags,
): Answer {
  const runs = checkComparison(comparison);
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
  // Each size has unknowns of its own.
  const names =
    isSweep(comparison) && comparison.over === 'size' ? { parameter } : { variables, parameter, parameters };
  return {
    ...judge(outcome),
    result: { ...outcome, ...names, ...comparison },
    // The text has them already.
    warnings: csv ? runs.flatMap(({ result }) => result.warnings) : [],
    text: () => [formatComparison(inOwnWords(comparison), { steps: bySteps })],
    rows: () => costRows(comparison, bySteps),
    report: ({ comparisonReport }) => comparisonReport(inOwnWords(comparison), about),
    charts: ({ comparisonCharts }) => comparisonCharts(comparison, about),
  };
}

import { byCorrector, type SweptCorrector } from '../../compare/by-corrector.js';
import { remarksOn, spreadText } from '../../compare/outcome.js';
import type { ComparisonSweep } from '../../compare/types.js';
import type { Cost } from '../../linalg/cost.js';
import { type Column, formatCount, formatNumber, paragraph, table, warningsOf } from '../page/html.js';
import type { ShownRun } from './runs.js';

const LABEL: Column<ShownRun> = { head: 'Corrector', words: true, cell: (run) => run.label };

function count(head: string, key: keyof Cost): Column<ShownRun> {
  return { head, cell: (run) => formatCount(run.result.cost[key]) };
}

const STATUS: Column<ShownRun> = { head: 'Status', words: true, cell: (run) => run.result.status };
const STEPS: Column<ShownRun> = { head: 'Steps', cell: (run) => formatCount(run.result.steps) };
const FLOPS: Column<ShownRun> = {
  head: 'Flops',
  cell: (run) => Number(run.result.cost.flops).toExponential(1).replace('+', ''),
};
const TIME: Column<ShownRun> = { head: 'ms', cell: (run) => formatNumber(run.result.cost.ms, 3) };
const SPREAD: Column<ShownRun> = { head: 'Spread', cell: spreadText };

/** The message of each run that failed, and the warnings. */
export function remarks(runs: readonly ShownRun[]): string {
  const { failures, warnings } = remarksOn(runs);
  return (
    failures.map((failure) => paragraph(failure, 'failure')).join('') +
    warningsOf(warnings.map((message) => ({ message })))
  );
}

/** Each corrector's totals, with the remarks on them. */
export function totalsTable(runs: readonly ShownRun[]): string {
  const columns: Column<ShownRun>[] = [
    LABEL,
    STATUS,
    STEPS,
    { head: 'Rejected', cell: (run) => formatCount(run.result.rejected) },
    count('Iterations', 'iterations'),
    FLOPS,
    TIME,
    ...(runs.some(({ timing }) => timing) ? [SPREAD] : []),
  ];
  return table('Totals', columns, runs) + remarks(runs);
}

/** What each corrector's flops went into. */
export function countsTable(runs: readonly ShownRun[]): string {
  const columns = [
    LABEL,
    count('Residuals', 'residuals'),
    count('Jacobians', 'jacobians'),
    count('Products', 'products'),
    count('Factorizations', 'factorizations'),
    count('Solves', 'solves'),
  ];
  return table('Counts', columns, runs);
}

/** Every run of a sweep, by corrector. */
export function sweepTable(sweep: ComparisonSweep): string {
  type Row = SweptCorrector['runs'][number];
  const place: Column<Row>[] =
    sweep.over === 'size'
      ? [{ head: 'n', cell: ({ value }) => formatCount(value) }]
      : [
          { head: 'Tolerance', cell: ({ value }) => value.toExponential().replace('-', '−') },
          {
            head: 'Error',
            cell: ({ error }) => error?.toExponential(1).replace('-', '−').replace('0.0e+0', '0') ?? '',
          },
        ];
  const columns = [LABEL, STATUS, ...place, STEPS, count('Iterations', 'iterations'), FLOPS, TIME, SPREAD];
  return table(
    'Totals',
    columns,
    byCorrector(sweep).flatMap(({ runs }) => runs),
  );
}

/** How often each corrector was rejected for each reason, or nothing if none was. */
export function rejectionsTable(runs: readonly ShownRun[]): string {
  const reasonsOf = ({ steps }: ShownRun): string[] => steps.flatMap((step) => step.rejections.map((r) => r.reason));
  const columns = [...new Set(runs.flatMap(reasonsOf))].map(
    (reason): Column<ShownRun> => ({
      head: reason,
      cell: (run) => formatCount(reasonsOf(run).filter((other) => other === reason).length),
    }),
  );
  // Attempts that led to no step belong to none, so only their number is known.
  const unplaced = (run: ShownRun): number => run.result.rejected - reasonsOf(run).length;
  if (runs.some((run) => unplaced(run) > 0)) {
    columns.push({ head: 'after the last step', cell: (run) => formatCount(unplaced(run)) });
  }
  return columns.length > 0 ? table('Rejections by reason', [LABEL, ...columns], runs) : '';
}

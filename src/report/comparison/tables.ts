import type { Cost } from '../../linalg/cost.js';
import { type Column, formatCount, formatNumber, paragraph, table } from '../page/html.js';
import { hasFailed, type ShownRun } from './runs.js';

const LABEL: Column<ShownRun> = { head: 'Corrector', words: true, cell: (run) => run.label };

function count(head: string, key: keyof Cost): Column<ShownRun> {
  return { head, cell: (run) => formatCount(run.result.cost[key]) };
}

/** Each corrector's totals, and the message of each that failed. */
export function totalsTable(runs: readonly ShownRun[]): string {
  const columns: Column<ShownRun>[] = [
    LABEL,
    { head: 'Status', words: true, cell: (run) => run.result.status },
    { head: 'Steps', cell: (run) => formatCount(run.result.steps) },
    { head: 'Rejected', cell: (run) => formatCount(run.result.rejected) },
    count('Iterations', 'iterations'),
    { head: 'Flops', cell: (run) => Number(run.result.cost.flops).toExponential(1).replace('+', '') },
    { head: 'ms', cell: (run) => formatNumber(run.result.cost.ms, 3) },
    count('Residuals', 'residuals'),
    count('Jacobians', 'jacobians'),
    count('Products', 'products'),
    count('Factorized', 'factorizations'),
    count('Solves', 'solves'),
  ];
  const failures = runs
    .filter(({ result }) => hasFailed(result))
    .map(({ label, result }) => paragraph(`${label}: ${result.message}`, 'failure'));
  return table('Totals', columns, runs) + failures.join('');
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

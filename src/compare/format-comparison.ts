import { checkOptions, readFlag, wrongArgument } from '../core/arguments.js';
import { brief } from '../core/phrases.js';
import type { Cost } from '../linalg/cost.js';
import type { ComparedRun, Comparison } from './compare.js';
import { printable, textTable } from './table.js';

const COUNTS: readonly (keyof Cost)[] = [
  'iterations',
  'residuals',
  'jacobians',
  'products',
  'factorizations',
  'solves',
];

function costCells(cost: Cost): string[] {
  const counts = COUNTS.map((key) => (Number.isInteger(cost[key]) ? String(cost[key]) : cost[key].toFixed(1)));
  return [...counts, cost.flops.toExponential(1), cost.ms.toFixed(cost.ms < 10 ? 2 : 0)];
}

function stepTable({ label, steps }: ComparedRun): string {
  const rows = steps.map(({ index, t, rejections, cost }) => [
    String(index),
    brief(t, 6),
    String(rejections.length),
    ...costCells(cost),
  ]);
  return textTable([`${label}: step`, 't', 'rejected', ...COUNTS, 'flops', 'ms'], rows, 0);
}

/**
 * A comparison as text: a line of totals for each corrector, the message of any that failed, and with
 * `steps: true` a table of every step.
 * @example
 * console.log(formatComparison(compare(H, x0, { correctors }), { steps: true }));
 */
export function formatComparison(comparison: Comparison, options: { readonly steps?: boolean } = {}): string {
  checkOptions('formatComparison', options, ['steps']);
  if (!Array.isArray(comparison?.runs)) throw wrongArgument('comparison', 'the result of compare', comparison);
  const { runs } = comparison;
  const totals = runs.map(({ label, result }) => [
    label,
    result.status,
    String(result.steps),
    String(result.rejected),
    ...costCells(result.cost),
  ]);
  const failures = runs
    .filter(({ result }) => !result.ok)
    .map(({ label, result }) => printable(`${label}: ${result.message}`));
  const details = readFlag('steps', options.steps) ? runs.map(stepTable) : [];
  return [
    textTable(['corrector', 'status', 'steps', 'rejected', ...COUNTS, 'flops', 'ms'], totals, 2),
    ...failures,
    ...details,
  ].join('\n\n');
}

import { checkOptions, readFlag } from '../core/arguments.js';
import { brief } from '../core/phrases.js';
import type { Cost } from '../linalg/cost.js';
import { byCorrector, growthExponent } from './by-corrector.js';
import { checkComparison, isSweep, remarksOn, spreadText } from './outcome.js';
import { printable, textTable } from './table.js';
import type { ComparedRun, Comparison, ComparisonSweep } from './types.js';
import { verdictOf } from './verdict.js';

const COUNTS: readonly (keyof Cost)[] = [
  'iterations',
  'residuals',
  'jacobians',
  'products',
  'factorizations',
  'solves',
];

function countCell(count: number): string {
  return Number.isInteger(count) ? String(count) : count.toFixed(1);
}

function costCells(cost: Cost, counts: readonly (keyof Cost)[] = COUNTS): string[] {
  const ms = cost.ms.toFixed(cost.ms < 0.1 ? 3 : cost.ms < 10 ? 2 : cost.ms < 100 ? 1 : 0);
  return [...counts.map((key) => countCell(cost[key])), cost.flops.toExponential(1), ms];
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

function totalsTable(runs: readonly ComparedRun[]): string {
  const rows = runs.map((run) => {
    const { status, steps, rejected, cost } = run.result;
    return [run.label, status, String(steps), String(rejected), ...costCells(cost), spreadText(run)];
  });
  return textTable(['corrector', 'status', 'steps', 'rejected', ...COUNTS, 'flops', 'ms', 'spread'], rows, 2);
}

function sweepTables(sweep: ComparisonSweep): string[] {
  const sized = sweep.over === 'size';
  const correctors = byCorrector(sweep);
  const rows = correctors.flatMap(({ runs }) =>
    runs.map((run) => [
      run.label,
      run.result.status,
      ...(sized ? [String(run.value)] : [run.value.toExponential(), run.error?.toExponential(1) ?? '']),
      String(run.result.steps),
      ...costCells(run.result.cost, ['iterations']),
      spreadText(run),
    ]),
  );
  const place = sized ? ['n'] : ['tolerance', 'error'];
  const totals = textTable(['corrector', 'status', ...place, 'steps', 'iterations', 'flops', 'ms', 'spread'], rows, 2);
  if (!sized || sweep.comparisons.length < 2) return [totals];
  const power = (exponent?: number): string => (exponent === undefined ? '' : `n^${exponent.toFixed(1)}`);
  const growth = correctors.map((one) => [
    one.label,
    power(growthExponent(one, 'flops')),
    power(growthExponent(one, 'ms')),
  ]);
  return [totals, textTable(['corrector', 'flops grow as', 'time grows as'], growth)];
}

/**
 * A comparison or a sweep as text: a line of totals for each run, the message of any that failed, with `steps: true`
 * a table of every step, and last the verdict.
 * @example
 * console.log(formatComparison(compare(H, x0, { correctors }), { steps: true }));
 */
export function formatComparison(
  comparison: Comparison | ComparisonSweep,
  options: { readonly steps?: boolean } = {},
): string {
  checkOptions('formatComparison', options, ['steps']);
  const runs = checkComparison(comparison);
  const { failures, warnings } = remarksOn(runs);
  return [
    ...(isSweep(comparison) ? sweepTables(comparison) : [totalsTable(runs)]),
    ...[...failures, ...warnings.map((warning) => `warning: ${warning}`)].map(printable),
    ...(readFlag('steps', options.steps) ? runs.map(stepTable) : []),
    printable(isSweep(comparison) ? comparison.verdict : verdictOf(runs)),
  ].join('\n\n');
}

import { wrongArgument } from '../core/arguments.js';
import type { Warning } from '../core/warning.js';
import type { ComparedRun, Comparison, ComparisonSweep } from './types.js';

/** How a run ended, or how it stands. */
interface Outcome {
  readonly ok: boolean;
  readonly status: string;
  readonly message: string;
  readonly warnings?: readonly Warning[];
}

/** A path that comes back to its start or reaches a bound is not `ok`, as it missed `to`, but nothing went wrong. */
const NATURAL_ENDS: readonly string[] = ['closed-loop', 'out-of-bounds'];

export function hasFailed({ ok, status }: Pick<Outcome, 'ok' | 'status'>): boolean {
  return !ok && !NATURAL_ENDS.includes(status);
}

export function isSweep(comparison: Comparison | ComparisonSweep): comparison is ComparisonSweep {
  return Array.isArray((comparison as ComparisonSweep | undefined)?.comparisons);
}

/** As in "n = 64" and "tolerance 1e-6". */
export function caseName(over: ComparisonSweep['over'], value: number): string {
  return over === 'size' ? `n = ${value}` : `tolerance ${value.toExponential()}`;
}

/** Checks a user's argument, and returns all its runs. Those of a sweep have their case added to their labels. */
export function checkComparison(comparison: Comparison | ComparisonSweep): ComparedRun[] {
  const runs = isSweep(comparison)
    ? comparison.comparisons.flatMap(({ value, runs }) =>
        runs?.map((run) => ({ ...run, label: `${run.label}, ${caseName(comparison.over, value)}` })),
      )
    : comparison?.runs;
  if (Array.isArray(runs) && runs.every((run) => Array.isArray(run?.steps) && run.result?.cost)) return runs;
  throw wrongArgument('comparison', 'the result of compare', comparison);
}

/** The message of each run that failed, and each warning once: they concern the path, which the runs share. */
export function remarksOn(
  runs: readonly { readonly label: string; readonly result: Outcome }[],
): Record<'failures' | 'warnings', string[]> {
  return {
    failures: runs.filter(({ result }) => hasFailed(result)).map(({ label, result }) => `${label}: ${result.message}`),
    warnings: [...new Set(runs.flatMap(({ result }) => result.warnings?.map(({ message }) => message) ?? []))],
  };
}

/** As in "+4%", or "once" for a time that has no spread. */
export function spreadText({ timing }: Pick<ComparedRun, 'timing'>): string {
  return timing?.spread === undefined ? 'once' : `+${Math.round(100 * timing.spread)}%`;
}

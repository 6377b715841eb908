import type { Warning } from '../../core/warning.js';
import type { Chart } from '../../report/page/page.js';
import type { Verdict } from '../shared/request.js';

/** A cell of CSV. */
export type Cell = string | number | boolean | undefined;

/** A subcommand's result, in each form that may be asked for. */
export interface Answer {
  readonly verdict: Verdict;
  /** For JSON, and for the last event of NDJSON. */
  readonly result: object;
  /** Other fields of that event. */
  readonly ending?: object;
  /** The paragraphs and tables for a person. */
  text(): Iterable<string | false | undefined>;
  /** The rows of CSV that have not been streamed already. */
  rows?(): Iterable<readonly Cell[]>;
  /** What went wrong, for a format that has no place for it. */
  readonly complaint?: string;
  /** Replaces the result's own, for a result that holds others. */
  readonly warnings?: readonly Warning[];
  /** The page that `--report` writes. */
  report?(library: typeof import('../../report/index.js')): string;
  /** The charts that it writes in its place, to a name that ends in .svg. */
  charts?(library: typeof import('../../report/index.js')): Chart[];
}

/** The verdict on a result, and its message if that is bad. */
export function judge(
  { status, message, ok }: { readonly ok: boolean; readonly status: string; readonly message: string },
  success: boolean = ok,
): Pick<Answer, 'verdict' | 'complaint'> {
  if (success) return { verdict: 'success' };
  return { verdict: status === 'cancelled' ? 'cancelled' : 'failure', complaint: message };
}

import { textTable } from '../../compare/table.js';
import { brief } from '../../core/phrases.js';
import type { AllRootsResult, ComplexPoint, PolynomialRoot } from '../../polynomial/result.js';
import type { ReportOptions } from '../../report/options.js';
import { type Answer, type Cell, judge } from './answer.js';
import { summary } from './tables.js';

/** A root gets one row if that fits in this many columns, and otherwise a row for each unknown. */
const LINE_WIDTH: number = 120;

/** A part that is smaller than the error, or than the other part's last digit, is noise and is left out. */
function complexText({ re, im, error = 0 }: ComplexPoint & { error?: number }, j: number, digits: number): string {
  const size = Math.hypot(re[j], im[j]);
  const noise = Math.min(error, 10 ** -digits * size);
  const [a, b] = [re[j], im[j]].map((part) => (Math.abs(part) <= noise ? 0 : part));
  if (b === 0) return brief(a, digits);
  return a === 0 ? `${brief(b, digits)}i` : `${brief(a, digits)} ${b < 0 ? '-' : '+'} ${brief(Math.abs(b), digits)}i`;
}

function kindOf({ real, multiplicity, inDomain }: PolynomialRoot): string {
  return (
    (inDomain ? 'real, in the domain' : real ? 'real' : 'complex') +
    (multiplicity > 1 ? `, multiplicity ${multiplicity}` : '')
  );
}

function rootTable({ variables, solutions }: AllRootsResult, digits: number): string | undefined {
  if (solutions.length === 0) return undefined;
  const values = solutions.map((root) => variables.map((_, j) => complexText(root, j, digits)));
  const labels = solutions.map((root, k) => [String(k + 1), kindOf(root)]);
  const wide = textTable(
    ['root', 'kind', ...variables],
    values.map((row, k) => [...labels[k], ...row]),
    2,
  );
  if (wide.split('\n', 2)[1].length <= LINE_WIDTH) return wide;
  const rows = values.flatMap((row, k) => row.map((value, j) => [...(j ? ['', ''] : labels[k]), variables[j], value]));
  return textTable(['root', 'kind', 'unknown', 'value'], rows, 3);
}

function failureTable({ failures }: AllRootsResult): string | false {
  const rows = failures.map(({ path, t, reason }) => [String(path), brief(t), reason]);
  return rows.length > 0 && textTable(['failed path', 't', 'reason'], rows, 3);
}

function* rootRows({ variables, solutions }: AllRootsResult): Generator<Cell[]> {
  const parts = variables.flatMap((name) => [`re(${name})`, `im(${name})`]);
  const marked = solutions[0]?.inDomain !== undefined;
  yield [...parts, 'real', 'multiplicity', 'residual', 'error', ...(marked ? ['inDomain'] : [])];
  for (const { re, im, real, multiplicity, residual, error, inDomain } of solutions) {
    const mark = inDomain === undefined ? [] : [inDomain];
    yield [...variables.flatMap((_, j) => [re[j], im[j]]), real, multiplicity, residual, error, ...mark];
  }
}

export function rootsAnswer(all: AllRootsResult, realOnly: boolean, digits: number, about?: ReportOptions): Answer {
  const result = realOnly ? { ...all, solutions: all.solutions.filter(({ real }) => real) } : all;
  return {
    ...judge(result),
    // Rows of isolated roots would otherwise pass for all the solutions.
    ...((result.account.onCurve > 0 || result.solutions.length === 0) && { complaint: result.message }),
    result,
    text: () => [rootTable(result, digits), failureTable(result), summary(result)],
    rows: () => rootRows(result),
    report: ({ rootsReport }) => rootsReport(all, about),
    charts: ({ rootsCharts }) => rootsCharts(all),
  };
}

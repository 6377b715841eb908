import { textTable } from '../../compare/table.js';
import { brief, counted } from '../../core/phrases.js';
import type { SolveResult } from '../../correctors/status.js';
import type { Cost } from '../../linalg/cost.js';
import { printable } from '../shared/terminal.js';
import { inCommandTerms } from './wording.js';

/** A table with a row for each point has columns for this many unknowns. */
const MAX_COLUMNS: number = 6;

/** A column of a table of points. One with no cells is left out. */
export type Column<Point> = readonly [string, (point: Point) => string | number | undefined];

/** A table with a row for each point. The first `left` columns are set to the left. */
export function pointTable<Point>(
  points: readonly Point[],
  columns: readonly Column<Point>[],
  digits: number,
  left: number = 0,
): string | undefined {
  if (points.length === 0) return undefined;
  const used = columns.filter(([, cellOf]) => points.some((point) => cellOf(point) !== undefined));
  const cell = (value?: string | number): string => (typeof value === 'number' ? brief(value, digits) : (value ?? ''));
  const rows = points.map((point) => used.map(([, cellOf]) => cell(cellOf(point))));
  return textTable(
    used.map(([heading]) => heading),
    rows,
    left,
  );
}

/** Columns for the unknowns: of many, the first few, and a last that says how many are left out. */
export function unknownColumns(variables: readonly string[]): Column<{ readonly x: ArrayLike<number> }>[] {
  const shown = variables.length > MAX_COLUMNS ? MAX_COLUMNS / 2 : variables.length;
  const columns = variables.slice(0, shown).map((name, j): Column<{ x: ArrayLike<number> }> => [name, ({ x }) => x[j]]);
  return shown === variables.length ? columns : [...columns, [`${variables.length - shown} more in --csv`, () => '…']];
}

/** A table with a row for each unknown. The heading keeps a failure's point from passing for a solution. */
export function vectorTable(variables: readonly string[], x: ArrayLike<number>, ok: boolean, digits: number): string {
  const rows = variables.map((name, j) => [name, brief(x[j], digits)]);
  return textTable(['unknown', ok ? 'value' : 'last point'], rows);
}

/** The last lines of the output: the status, the message and the cost. */
export function summary({ status, message, cost }: Pick<SolveResult, 'message' | 'cost'> & { status: string }): string {
  return `${status}: ${printable(inCommandTerms(message))}\ncost: ${costText(cost)}`;
}

function costText({ iterations, residuals, jacobians, factorizations, ms }: Cost): string {
  return [
    counted(iterations, 'iteration'),
    counted(residuals, 'residual'),
    counted(jacobians, 'Jacobian'),
    counted(factorizations, 'factorization'),
    ms < 1000 ? `${brief(ms)} ms` : `${brief(ms / 1000)} s`,
  ].join(', ');
}

import type { SparsePattern } from '../../linalg/pattern.js';
import { formatLimit, LIMITS } from '../limits.js';
import type { List } from '../lists.js';
import { fillAt } from '../lists.js';
import { Op } from '../operations.js';
import type { Tape } from '../tape.js';

/** Up to this length, a row is sorted in place by insertion, which allocates nothing. */
const SHORT_ROW: number = 24;

/** The distinct unknowns that each row of a tape names. In a family, one may differ between members. */
function unknownsByRow({ ops, values, rowStart, rows, lists }: Tape, unknowns: number): (number | List)[][] {
  const lastRow = new Int32Array(unknowns).fill(-1);
  return Array.from({ length: rows }, (_, row) => {
    const named: (number | List)[] = [];
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      if (ops[k] !== Op.Unknown) continue;
      const list = lists.size > 0 ? lists.get(k) : undefined;
      if (list) named.push(list);
      else if (lastRow[values[k]] !== row) {
        lastRow[values[k]] = row;
        named.push(values[k] | 0);
      }
    }
    return lists.size > 0 ? [...new Set(named)] : named;
  });
}

/** Sorts each row and drops what repeats, in place. Returns the number of entries that are left. */
function tidyRows(rowStart: Int32Array, columns: Int32Array): number {
  let kept = 0;
  for (let i = 0; i + 1 < rowStart.length; i++) {
    const start = rowStart[i];
    const end = rowStart[i + 1];
    if (end - start > SHORT_ROW) columns.subarray(start, end).sort();
    for (let k = start + 1; k < end; k++) {
      const column = columns[k];
      let at = k;
      for (; at > start && columns[at - 1] > column; at--) columns[at] = columns[at - 1];
      columns[at] = column;
    }
    rowStart[i] = kept;
    for (let k = start; k < end; k++) if (k === start || columns[k] !== columns[kept - 1]) columns[kept++] = columns[k];
  }
  rowStart[rowStart.length - 1] = kept;
  return kept;
}

function accumulate(lengths: Int32Array): void {
  for (let i = 1; i < lengths.length; i++) lengths[i] += lengths[i - 1];
}

/** The Jacobian has an entry for each unknown that an equation names. */
export function jacobianPattern(tape: Tape, unknowns: number): SparsePattern {
  const named = unknownsByRow(tape, unknowns);
  const rows = tape.placeCount;
  const rowStart = new Int32Array(rows + 1);
  let entries = 0;
  named.forEach(({ length }, row) => {
    const places = tape.placesOf(row);
    if (typeof places === 'number') rowStart[places + 1] = length;
    else fillAt(rowStart.subarray(1), places, length);
    entries += typeof places === 'number' ? length : length * places.length;
  });
  if (entries > LIMITS.entries) {
    throw new RangeError(`The Jacobian has more entries than the limit of ${formatLimit(LIMITS.entries)}.`);
  }
  accumulate(rowStart);
  const columnIndex = new Int32Array(entries);
  named.forEach((columns, row) => {
    const places = tape.placesOf(row);
    if (typeof places === 'number') columnIndex.set(columns as number[], rowStart[places]);
    else for (const [k, column] of columns.entries()) scatter(column, places, k, rowStart, columnIndex);
  });
  return { rows, columns: unknowns, rowStart, columnIndex: columnIndex.subarray(0, tidyRows(rowStart, columnIndex)) };
}

function scatter(column: number | List, places: List, k: number, rowStart: Int32Array, columnIndex: Int32Array): void {
  for (let m = 0; m < places.length; m++)
    columnIndex[rowStart[places[m]] + k] = typeof column === 'number' ? column : column[m];
}

/** The pattern in which row i of `parts` has been added to row `owners[i]`. */
export function mergeRows(parts: SparsePattern, owners: Int32Array, rows: number): SparsePattern {
  const rowStart = new Int32Array(rows + 1);
  for (let i = 0; i < parts.rows; i++) rowStart[owners[i] + 1] += parts.rowStart[i + 1] - parts.rowStart[i];
  accumulate(rowStart);
  const columnIndex = gatherRows(parts, owners, rowStart.slice());
  return {
    rows,
    columns: parts.columns,
    rowStart,
    columnIndex: columnIndex.subarray(0, tidyRows(rowStart, columnIndex)),
  };
}

function gatherRows({ rows, rowStart, columnIndex }: SparsePattern, owners: Int32Array, free: Int32Array): Int32Array {
  const gathered = new Int32Array(columnIndex.length);
  for (let i = 0; i < rows; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) gathered[free[owners[i]]++] = columnIndex[k];
  }
  return gathered;
}

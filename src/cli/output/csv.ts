import { stringify } from 'csv-stringify/sync';
import type { Cell } from './answer.js';

/** One row. Text that a spreadsheet would run as a formula gets a leading apostrophe, and so does -Infinity. */
export function csvLine(row: readonly Cell[]): string {
  const cells = row.map((cell) => (typeof cell === 'boolean' || cell === -Infinity ? String(cell) : cell));
  // Where a spreadsheet splits rows at semicolons or tabs, one in a name would otherwise begin a cell of its own.
  const safe = cells.map((cell) => (typeof cell === 'string' ? cell.replace(/[;\p{Cc}]/gu, ' ').trim() : cell));
  return stringify([safe], { escape_formulas: true });
}

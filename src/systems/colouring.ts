import { type SparsePattern, transposeOf } from '../linalg/pattern.js';

const colourings: WeakMap<SparsePattern, Int32Array[]> = new WeakMap();

/**
 * Groups of columns that share no row, so that one evaluation differences a whole group (Curtis, Powell and Reid,
 * 1974). Greedy, and computed once for each pattern.
 */
export function columnGroups(pattern: SparsePattern): Int32Array[] {
  const known = colourings.get(pattern);
  if (known) return known;
  const byColumn = transposeOf(pattern);
  const colour = new Int32Array(pattern.columns);
  const takenFor = new Int32Array(pattern.columns).fill(-1);
  const members: number[][] = [];
  for (let j = 0; j < pattern.columns; j++) {
    for (let k = byColumn.rowStart[j]; k < byColumn.rowStart[j + 1]; k++) {
      const row = byColumn.columnIndex[k];
      for (let q = pattern.rowStart[row]; pattern.columnIndex[q] < j; q++) takenFor[colour[pattern.columnIndex[q]]] = j;
    }
    while (takenFor[colour[j]] === j) colour[j]++;
    members[colour[j]] ??= [];
    members[colour[j]].push(j);
  }
  const groups = members.map((columns) => Int32Array.from(columns));
  colourings.set(pattern, groups);
  return groups;
}

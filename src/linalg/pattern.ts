/** Where a sparse matrix has entries, in compressed rows. Immutable, so that work derived from it can be cached. */
export interface SparsePattern {
  readonly rows: number;
  readonly columns: number;
  /** Row i owns the positions from `rowStart[i]` up to `rowStart[i + 1]`. */
  readonly rowStart: Int32Array;
  /** The column at each position: ascending and distinct within a row. */
  readonly columnIndex: Int32Array;
}

/** Builds a pattern from each row's columns, which may come in any order and may repeat. */
export function patternFromRows(rows: ArrayLike<ArrayLike<number>>, columns: number): SparsePattern {
  let capacity = 0;
  for (let i = 0; i < rows.length; i++) capacity += rows[i].length;
  const rowStart = new Int32Array(rows.length + 1);
  const columnIndex = new Int32Array(capacity);
  let end = 0;
  for (let i = 0; i < rows.length; i++) {
    const start = end;
    const row = rows[i];
    let ascending = true;
    for (let k = 0; k < row.length; k++) {
      columnIndex[start + k] = row[k];
      if (k > 0 && row[k] < row[k - 1]) ascending = false;
    }
    if (!ascending) columnIndex.subarray(start, start + row.length).sort();
    for (let k = start; k < start + row.length; k++) {
      if (end === start || columnIndex[end - 1] !== columnIndex[k]) columnIndex[end++] = columnIndex[k];
    }
    rowStart[i + 1] = end;
  }
  return { rows: rows.length, columns, rowStart, columnIndex: columnIndex.subarray(0, end) };
}

/** The position of entry (row, column), or −1 if the pattern has none there. */
export function positionOf(pattern: SparsePattern, row: number, column: number): number {
  const { rowStart, columnIndex } = pattern;
  let low = rowStart[row];
  let high = rowStart[row + 1] - 1;
  while (low <= high) {
    const middle = (low + high) >> 1;
    const found = columnIndex[middle];
    if (found === column) return middle;
    if (found < column) low = middle + 1;
    else high = middle - 1;
  }
  return -1;
}

/** The pattern of the transpose, and for each of its positions the position in the original. */
export interface TransposedPattern extends SparsePattern {
  readonly source: Int32Array;
}

const transposes: WeakMap<SparsePattern, TransposedPattern> = new WeakMap();

/** The pattern by columns. Computed once for each pattern. */
export function transposeOf(pattern: SparsePattern): TransposedPattern {
  const known = transposes.get(pattern);
  if (known) return known;
  const rowStart = new Int32Array(pattern.columns + 1);
  for (let k = 0; k < pattern.columnIndex.length; k++) rowStart[pattern.columnIndex[k] + 1]++;
  for (let j = 0; j < pattern.columns; j++) rowStart[j + 1] += rowStart[j];
  const free = rowStart.slice(0, pattern.columns);
  const columnIndex = new Int32Array(pattern.columnIndex.length);
  const source = new Int32Array(columnIndex.length);
  for (let i = 0; i < pattern.rows; i++) {
    for (let k = pattern.rowStart[i]; k < pattern.rowStart[i + 1]; k++) {
      const position = free[pattern.columnIndex[k]]++;
      columnIndex[position] = i;
      source[position] = k;
    }
  }
  const transposed: TransposedPattern = { rows: pattern.columns, columns: pattern.rows, rowStart, columnIndex, source };
  transposes.set(pattern, transposed);
  return transposed;
}

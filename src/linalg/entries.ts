import type { LinearOperator } from './linearization.js';
import type { SparsePattern } from './pattern.js';
import { norm } from './vector.js';

/**
 * A stored matrix, in one form for dense and sparse, so that a pass over the entries is written once.
 * The entry at position k of row i is in column `columnIndex[k − i·shift]`: the rows of a dense matrix share one list.
 */
export interface Entries {
  readonly rows: number;
  readonly columns: number;
  readonly values: Float64Array;
  /** Undefined if every entry is stored. */
  readonly pattern: SparsePattern | undefined;
  readonly rowStart: Int32Array;
  readonly columnIndex: Int32Array;
  readonly shift: number;
}

export function denseEntries(rows: number, columns: number, values: Float64Array): Entries {
  const rowStart = new Int32Array(rows + 1);
  for (let i = 1; i <= rows; i++) rowStart[i] = i * columns;
  return { rows, columns, values, pattern: undefined, rowStart, columnIndex: identityOrder(columns), shift: columns };
}

export function sparseEntries(
  pattern: SparsePattern,
  values: Float64Array = new Float64Array(pattern.rowStart[pattern.rows]),
): Entries {
  const { rows, columns, rowStart, columnIndex } = pattern;
  return { rows, columns, values, pattern, rowStart, columnIndex, shift: 0 };
}

/** A stored matrix's own values, in this form. */
export function entriesOf({
  rows,
  columns,
  pattern,
  values,
}: Pick<Entries, 'rows' | 'columns' | 'pattern' | 'values'>): Entries {
  return pattern ? sparseEntries(pattern, values) : denseEntries(rows, columns, values);
}

/** 0, 1, …, length − 1 */
export function identityOrder(length: number): Int32Array {
  const order = new Int32Array(length);
  for (let i = 1; i < length; i++) order[i] = i;
  return order;
}

/** Writes each stored entry (i, j) to `target[i·rowStep + j·columnStep]`. */
export function scatter(matrix: Entries, target: Float64Array, rowStep: number, columnStep: number): void {
  const { rows, values, rowStart, columnIndex, shift } = matrix;
  for (let i = 0; i < rows; i++) {
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
      target[i * rowStep + columnIndex[k - i * shift] * columnStep] = values[k];
    }
  }
}

/** out ← A·v. Two entries a turn halve the loop's overhead, which is most of the time. */
export function multiply(matrix: Entries, v: Float64Array, out: Float64Array): void {
  const { rows, values, rowStart, columnIndex, shift } = matrix;
  for (let i = 0, k = 0; i < rows; i++) {
    const last = rowStart[i + 1] - 1;
    let at = shift > 0 ? 0 : k;
    let sum = 0;
    for (; k < last; k += 2, at += 2) sum += values[k] * v[columnIndex[at]] + values[k + 1] * v[columnIndex[at + 1]];
    out[i] = k === last ? sum + values[k++] * v[columnIndex[at]] : sum;
  }
}

/** out ← Aᵀ·w */
export function multiplyTransposed(matrix: Entries, w: Float64Array, out: Float64Array): void {
  const { rows, values, rowStart, columnIndex, shift } = matrix;
  out.fill(0);
  for (let i = 0, k = 0; i < rows; i++) {
    const last = rowStart[i + 1] - 1;
    const factor = w[i];
    let at = shift > 0 ? 0 : k;
    for (; k < last; k += 2, at += 2) {
      out[columnIndex[at]] += values[k] * factor;
      out[columnIndex[at + 1]] += values[k + 1] * factor;
    }
    if (k === last) out[columnIndex[at]] += values[k++] * factor;
  }
}

/** out ← |A|·|v| */
export function multiplyAbsolute(matrix: Entries, v: Float64Array, out: Float64Array): void {
  const { rows, values, rowStart, columnIndex, shift } = matrix;
  for (let i = 0, k = 0; i < rows; i++) {
    const offset = i * shift;
    let sum = 0;
    for (const end = rowStart[i + 1]; k < end; k++) sum += Math.abs(values[k] * v[columnIndex[k - offset]]);
    out[i] = sum;
  }
}

export function rowNorms(matrix: Entries, out: Float64Array): void {
  const { rows, values, rowStart } = matrix;
  for (let i = 0; i < rows; i++) out[i] = norm(values.subarray(rowStart[i], rowStart[i + 1]));
}

/** The 2-norm of each column, right even where the squares overflow or underflow. */
export function columnNorms(matrix: Entries, out: Float64Array): void {
  const { rows, columns, values, rowStart, columnIndex, shift } = matrix;
  let representable = true;
  out.fill(0);
  for (let i = 0, k = 0; i < rows; i++) {
    for (const end = rowStart[i + 1]; k < end; k++) {
      const square = values[k] * values[k];
      if (square > 1e280 || (square < 1e-280 && values[k] !== 0)) representable = false;
      out[columnIndex[k - i * shift]] += square;
    }
  }
  for (let j = 0; j < columns; j++) out[j] = representable ? Math.sqrt(out[j]) : 0;
  if (representable) return;
  for (let i = 0, k = 0; i < rows; i++) {
    for (const end = rowStart[i + 1]; k < end; k++) {
      const j = columnIndex[k - i * shift];
      out[j] = Math.hypot(out[j], values[k]);
    }
  }
}

/** Visits the operator's columns, at one product each. The array is reused. */
export function forEachColumn(operator: LinearOperator, visit: (index: number, column: Float64Array) => void): void {
  const unit = new Float64Array(operator.columns);
  const column = new Float64Array(operator.rows);
  for (let j = 0; j < operator.columns; j++) {
    unit[j] = 1;
    operator.apply(unit, column);
    unit[j] = 0;
    visit(j, column);
  }
}

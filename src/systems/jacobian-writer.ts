import type { AbstractMatrix } from 'ml-matrix';
import { positionOf, type SparsePattern, transposeOf } from '../linalg/pattern.js';
import { describe, isArrayLike } from './arguments.js';

/** Where a `jacobian` callback puts its entries. Those that it does not set are zero. */
export interface JacobianWriter {
  /** Sets ∂F_row/∂x_column. Indices start at 0. */
  set(row: number, column: number, value: number): void;
  /** Adds to an entry, for Jacobians that are assembled from parts. */
  add(row: number, column: number, value: number): void;
}

/** A whole matrix: a list of rows, or an ml-matrix `Matrix`. */
export type MatrixLike = ArrayLike<ArrayLike<number>> | AbstractMatrix;

const NO_VALUES: Float64Array = /* @__PURE__ */ new Float64Array(0);
const NO_INDICES: Int32Array = /* @__PURE__ */ new Int32Array(0);

/** Writes into the flat values of a dense or sparse Jacobian. */
export class ValueWriter implements JacobianWriter {
  private values: Float64Array = NO_VALUES;
  private readonly rowStart: Int32Array;
  private readonly columnIndex: Int32Array;
  /** The position after the latest entry. Most callbacks write in order, so it is the next one's. */
  private cursor: number = 0;

  constructor(
    private readonly rows: number,
    private readonly columns: number,
    private readonly pattern: SparsePattern | undefined,
  ) {
    this.rowStart = pattern?.rowStart ?? NO_INDICES;
    this.columnIndex = pattern?.columnIndex ?? NO_INDICES;
  }

  /** Directs what follows into `values`. */
  open(values: Float64Array): void {
    this.values = values;
    this.cursor = 0;
  }

  set(row: number, column: number, value: number): void {
    const { cursor, rowStart } = this;
    if (
      this.pattern !== undefined &&
      cursor < rowStart[row + 1] &&
      cursor >= rowStart[row] &&
      this.columnIndex[cursor] === column
    ) {
      this.values[cursor] = value;
      this.cursor = cursor + 1;
      return;
    }
    const position = this.position(row, column);
    if (position >= 0) this.values[position] = value;
    else this.refuse(row, column, value);
    this.cursor = position + 1;
  }

  add(row: number, column: number, value: number): void {
    const position = this.position(row, column);
    if (position >= 0) this.values[position] += value;
    else this.refuse(row, column, value);
  }

  clearRow(row: number): void {
    const { pattern, columns, values } = this;
    if (pattern) for (let k = pattern.rowStart[row]; k < pattern.rowStart[row + 1]; k++) values[k] = 0;
    else values.fill(0, row * columns, (row + 1) * columns);
  }

  clearColumns(list: Int32Array): void {
    const { pattern, columns, values } = this;
    if (!pattern) {
      for (let start = 0; start < values.length; start += columns) {
        for (let c = 0; c < list.length; c++) values[start + list[c]] = 0;
      }
      return;
    }
    const { rowStart, source } = transposeOf(pattern);
    for (const column of list) for (let k = rowStart[column]; k < rowStart[column + 1]; k++) values[source[k]] = 0;
  }

  /** Copies a matrix that the callback returned. */
  copy(matrix: unknown): void {
    const table = isMatrix(matrix) ? matrix.to2DArray() : matrix;
    const shape = `${this.rows} rows of ${this.columns} numbers`;
    if (!isArrayLike(table) || table.length !== this.rows) {
      throw new TypeError(`jacobian must call J.set or return ${shape}, but returned ${describe(table)}.`);
    }
    for (let i = 0; i < this.rows; i++) {
      const row = table[i];
      if (!isArrayLike(row) || row.length !== this.columns) {
        throw new TypeError(`jacobian must return ${shape}, but row ${i} is ${describe(row)}.`);
      }
      if (this.pattern) for (let j = 0; j < this.columns; j++) this.set(i, j, row[j] as number);
      else this.values.set(row as ArrayLike<number>, i * this.columns);
    }
  }

  private position(row: number, column: number): number {
    const { pattern } = this;
    if (row >>> 0 !== row || row >= this.rows) return -1;
    if (!pattern) return column >>> 0 === column && column < this.columns ? row * this.columns + column : -1;
    // Most sparse rows are a few entries long, and a scan of those beats a binary search.
    const end = pattern.rowStart[row + 1];
    let k = pattern.rowStart[row];
    if (end - k > 8) return positionOf(pattern, row, column);
    for (; k < end; k++) if (pattern.columnIndex[k] === column) return k;
    return -1;
  }

  private refuse(row: number, column: number, value: number): void {
    const entry = `jacobian sets entry (${describe(row)}, ${describe(column)})`;
    if (row >>> 0 !== row || column >>> 0 !== column || row >= this.rows || column >= this.columns) {
      throw entryOutside(row, column, this.rows, this.columns);
    }
    if (value !== 0) throw new RangeError(`${entry}, but sparsity[${row}] does not list column ${column}.`);
  }
}

/** By its methods, not `instanceof`: the user's copy of ml-matrix may not be ours. */
export function isMatrix(value: unknown): value is AbstractMatrix {
  return typeof (value as AbstractMatrix | null | undefined)?.to2DArray === 'function';
}

export function entryOutside(row: number, column: number, rows: number, columns: number): RangeError {
  const entry = `(${describe(row)}, ${describe(column)})`;
  return new RangeError(`jacobian sets entry ${entry} of a ${rows} × ${columns} matrix. Indices start at 0.`);
}

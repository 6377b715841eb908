import type { AbstractMatrix } from 'ml-matrix';
import { describe, isArrayLike } from '../core/arguments.js';
import { positionOf, type SparsePattern } from '../linalg/pattern.js';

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

/** Writes into the flat values of a Jacobian: row by row, or in the order of a pattern. */
export class ValueWriter implements JacobianWriter {
  protected values: Float64Array = NO_VALUES;

  constructor(
    private readonly rows: number,
    private readonly columns: number,
    private readonly pattern?: SparsePattern,
  ) {}

  /** Directs what follows into `values`. */
  open(values: Float64Array): void {
    this.values = values;
  }

  set(row: number, column: number, value: number): void {
    this.place(row, column, value);
  }

  /** Sets an entry, and returns its position; −1 for a zero outside the pattern. */
  protected place(row: number, column: number, value: number): number {
    const position = this.position(row, column);
    if (position >= 0) this.values[position] = value;
    else this.refuse(row, column, value);
    return position;
  }

  add(row: number, column: number, value: number): void {
    const position = this.position(row, column);
    if (position >= 0) this.values[position] += value;
    else this.refuse(row, column, value);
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

/**
 * Most callbacks write a sparse Jacobian in order, so each entry is first looked for just after the last. `set` is
 * kept tiny, so that the compiler copies it into the callback's loop.
 */
export class OrderedWriter extends ValueWriter {
  private readonly rowAt: Int32Array;
  private readonly columnAt: Int32Array;
  private cursor: number = 0;

  constructor(pattern: SparsePattern) {
    super(pattern.rows, pattern.columns, pattern);
    this.columnAt = pattern.columnIndex;
    // One more than there are entries, so that the cursor never reads past the end.
    this.rowAt = new Int32Array(this.columnAt.length + 1).fill(-1);
    for (let i = 0; i < pattern.rows; i++)
      for (let k = pattern.rowStart[i]; k < pattern.rowStart[i + 1]; k++) this.rowAt[k] = i;
  }

  override set(row: number, column: number, value: number): void {
    const k = this.cursor++;
    if (this.rowAt[k] === row && this.columnAt[k] === column) this.values[k] = value;
    else this.cursor = this.place(row, column, value) + 1;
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

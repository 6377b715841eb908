import type { LinearOperator, StoredJacobian } from '../linalg/linearization.js';
import { type SparsePattern, transposeOf } from '../linalg/pattern.js';
import { BlockEntries } from './block-entries.js';
import { BlockRecorder } from './block-recorder.js';
import type { Equations, PartialEvaluation } from './equations.js';

/**
 * Some rows or some columns of the Jacobian, with the residual of the rows that they reach. Its vectors are
 * compact: only their first `rows` or `columns` entries count.
 */
export interface Block extends LinearOperator {
  /** Whether the equations evaluate such a block for less than the whole. */
  readonly cheap: boolean;
  /** The unknown behind each of the block's columns. */
  readonly unknowns: Int32Array;
  /** The equation behind each of the block's rows. */
  readonly equations: Int32Array;
  /** The residual of each of the block's rows. */
  readonly residual: Float64Array;
  /** The sum of the squares of the block's entries. */
  squaredNorm(): number;
  /** Multiplies each entry by a factor for its equation and one for its unknown. The residual stays as it is. */
  scale(byEquation: Float64Array, byUnknown: Float64Array): void;
  /** Adds the square of each entry to a sum for its equation and to one for its unknown. */
  addSquares(byEquation: Float64Array, byUnknown: Float64Array): void;
  /** Evaluates the listed rows or columns at x. Pass F(x) as `known` if it is at hand. */
  load(x: Float64Array, indices: Int32Array, known?: Float64Array): void;
}

/** A block of a run's equations, evaluated by the cheapest means that they offer. */
export class EquationBlock implements Block {
  readonly cheap: boolean;
  readonly residual: Float64Array;
  unknowns: Int32Array;
  equations: Int32Array;
  rows: number = 0;
  columns: number = 0;
  /** The block's share of all rows or all columns, which is what a product with it counts as. */
  private share: number = 0;
  private readonly byRows: boolean;
  private readonly partial: PartialEvaluation;
  private readonly entries: BlockEntries;
  private readonly recorder: BlockRecorder | undefined;
  /** The pattern, line by line. For columns, `source` gives the position of each entry in the Jacobian's values. */
  private readonly byLine: (SparsePattern & { readonly source?: Int32Array }) | undefined;
  private readonly fullResidual: Float64Array;
  private readonly ownValues: Float64Array;

  constructor(
    private readonly source: Equations,
    of: 'rows' | 'columns',
  ) {
    const { pattern, variables: n, equations: m } = source;
    const { rows, columns, takesSink } = source.partial?.() ?? {};
    const byRows = of === 'rows';
    this.byRows = byRows;
    // The rows that a few columns reach are few only if the Jacobian is sparse.
    this.partial = byRows || (pattern && rows) ? { rows } : { columns };
    this.cheap = (this.partial.rows ?? this.partial.columns) !== undefined;
    this.entries = new BlockEntries(byRows ? n : m);
    this.recorder = this.cheap && takesSink && !pattern ? new BlockRecorder(this.entries, m, n, byRows) : undefined;
    this.byLine = byRows ? pattern : pattern && transposeOf(pattern);
    this.residual = new Float64Array(m);
    this.fullResidual = new Float64Array(m);
    this.ownValues = new Float64Array(this.cheap && !this.recorder ? (pattern?.columnIndex.length ?? m * n) : 0);
    this.unknowns = this.equations = this.entries.across;
  }

  load(x: Float64Array, indices: Int32Array, known?: Float64Array): void {
    const { source: equations, partial, byRows, fullResidual, entries, recorder, ownValues } = this;
    // A `rows` callback can give columns only once the rows that they reach are known.
    if (this.byLine) entries.layOut(this.byLine, indices);
    recorder?.begin(indices);
    const rowList = byRows ? indices : entries.across;
    const residual = partial.rows ? fullResidual : (known ?? fullResidual);
    if (partial.rows)
      partial.rows(x, rowList, byRows ? indices.length : entries.reached, residual, ownValues, recorder);
    else {
      if (!known) equations.residual(x, residual);
      if (partial.columns) partial.columns(x, indices, indices.length, ownValues, recorder);
      else equations.jacobian(x, residual);
    }
    if (!this.cheap && !equations.stored) {
      throw new RangeError('A block method needs jacobian, sparsity or block evaluation.');
    }
    if (recorder) recorder.end(indices);
    else this.gather(indices, this.cheap ? ownValues : (equations.stored as StoredJacobian).values);
    this.rows = byRows ? indices.length : entries.reached;
    this.columns = byRows ? entries.reached : indices.length;
    this.share = indices.length / (byRows ? equations.equations : equations.variables);
    if (byRows) this.equations = indices;
    else this.unknowns = indices;
    for (let r = 0; r < this.rows; r++) this.residual[r] = residual[rowList[r]];
  }

  apply(v: Float64Array, out: Float64Array): void {
    this.multiply(v, out, this.byRows, this.rows);
  }

  applyTranspose(w: Float64Array, out: Float64Array): void {
    this.multiply(w, out, !this.byRows, this.columns);
  }

  squaredNorm(): number {
    this.source.cost.flops += 2 * this.entries.count;
    return this.entries.squaredNorm();
  }

  scale(byEquation: Float64Array, byUnknown: Float64Array): void {
    if (this.byRows) this.entries.scale(this.equations, byEquation, byUnknown);
    else this.entries.scale(this.unknowns, byUnknown, byEquation);
    this.source.cost.flops += 2 * this.entries.count;
  }

  addSquares(byEquation: Float64Array, byUnknown: Float64Array): void {
    if (this.byRows) this.entries.addSquares(this.equations, byEquation, byUnknown);
    else this.entries.addSquares(this.unknowns, byUnknown, byEquation);
    this.source.cost.flops += 3 * this.entries.count;
  }

  private multiply(v: Float64Array, out: Float64Array, intoLines: boolean, length: number): void {
    if (intoLines) this.entries.alongLines(v, out, length);
    else this.entries.acrossLines(v, out);
    this.source.cost.products += this.share;
    this.source.cost.flops += 2 * this.entries.count;
  }

  /** Copies the lines from the values of the whole matrix. The zeros of a dense one are left out. */
  private gather(indices: Int32Array, values: Float64Array): void {
    const { entries, byLine, byRows } = this;
    if (byLine) {
      const { rowStart, source } = byLine;
      const { values: own } = entries;
      for (let l = 0, k = 0; l < indices.length; l++) {
        for (let q = rowStart[indices[l]], end = rowStart[indices[l] + 1]; q < end; q++) {
          own[k++] = values[source ? source[q] : q];
        }
      }
      return;
    }
    const width = this.source.variables;
    entries.clear(indices.length * entries.across.length);
    for (let a = 0; a < entries.across.length; a++) entries.placeOf(a);
    for (let l = 0; l < indices.length; l++) {
      for (let a = 0; a < entries.reached; a++) {
        const value = values[byRows ? indices[l] * width + a : a * width + indices[l]];
        if (value !== 0) entries.append(l, a, value);
      }
    }
  }
}

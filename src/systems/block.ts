import type { Cost } from '../linalg/cost.js';
import type { LinearOperator, StoredJacobian } from '../linalg/linearization.js';
import { type BlockEntries, blockEntries } from './block-entries.js';
import type { Equations, PartialEvaluation } from './equations.js';
import { RecordedBlock } from './recorded-block.js';

/**
 * Some rows or some columns of the Jacobian, with the residual of the rows that they reach. Its vectors are
 * compact: only their first `rows` or `columns` entries count.
 */
export interface Block extends LinearOperator {
  /** Whether the equations evaluate such a block for less than the whole. */
  readonly cheap: boolean;
  /** The unknown behind each of the block's columns. */
  readonly unknowns: Int32Array;
  /** The residual of each of the block's rows. */
  readonly residual: Float64Array;
  /** The sum of the squares of the block's entries. */
  squaredNorm(): number;
  /** Evaluates the listed rows or columns at x. Pass F(x) as `known` if it is at hand. */
  load(x: Float64Array, indices: Int32Array, known?: Float64Array): void;
}

/** A block of a run's equations, evaluated by the cheapest means that they offer. */
export function createBlock(equations: Equations, of: 'rows' | 'columns'): Block {
  const partial = equations.partial?.();
  if (!equations.pattern && partial?.takesSink && partial[of])
    return new RecordedBlock(equations, partial, of === 'rows');
  return new EquationBlock(equations, of === 'rows');
}

/** A block that is copied out of the Jacobian's values. */
class EquationBlock implements Block {
  readonly cheap: boolean;
  readonly residual: Float64Array;
  unknowns: Int32Array;
  rows: number = 0;
  columns: number = 0;
  /** The block's share of all rows or all columns, which is what a product with it counts as. */
  private share: number = 0;
  private readonly cost: Cost;
  private readonly partial: PartialEvaluation;
  private readonly entries: BlockEntries;
  private readonly fullResidual: Float64Array;
  private readonly ownValues: Float64Array;

  constructor(
    private readonly equations: Equations,
    private readonly byRows: boolean,
  ) {
    const { pattern, variables: n, equations: m } = equations;
    this.cost = equations.cost;
    const { rows, columns } = equations.partial?.() ?? {};
    // The rows that a few columns reach are few only if the Jacobian is sparse.
    this.partial = byRows || (pattern && rows) ? { rows } : { columns };
    this.cheap = (this.partial.rows ?? this.partial.columns) !== undefined;
    this.entries = blockEntries(m, n, pattern, byRows);
    this.residual = new Float64Array(m);
    this.fullResidual = new Float64Array(m);
    this.ownValues = new Float64Array(this.cheap ? (pattern?.columnIndex.length ?? m * n) : 0);
    this.unknowns = this.entries.across;
  }

  load(x: Float64Array, indices: Int32Array, known?: Float64Array): void {
    const { equations, partial, byRows, fullResidual, entries } = this;
    const reached = entries.layOut(indices);
    const rowList = byRows ? indices : entries.across;
    this.rows = byRows ? indices.length : reached;
    this.columns = byRows ? reached : indices.length;
    this.share = indices.length / (byRows ? equations.equations : equations.variables);
    if (!byRows) this.unknowns = indices;
    const residual = partial.rows ? fullResidual : (known ?? fullResidual);
    if (partial.rows) partial.rows(x, rowList, this.rows, residual, this.ownValues);
    else {
      if (!known) equations.residual(x, residual);
      if (partial.columns) partial.columns(x, indices, indices.length, this.ownValues);
      else equations.jacobian(x, residual);
    }
    if (!this.cheap && !equations.stored) {
      throw new RangeError('A block method needs jacobian, sparsity or block evaluation.');
    }
    entries.gather(indices, this.cheap ? this.ownValues : (equations.stored as StoredJacobian).values);
    for (let r = 0; r < this.rows; r++) this.residual[r] = residual[rowList[r]];
  }

  apply(v: Float64Array, out: Float64Array): void {
    if (this.entries.linesAreRows) this.entries.alongLines(v, out);
    else this.entries.acrossLines(v, out, this.rows);
    this.countProduct();
  }

  applyTranspose(w: Float64Array, out: Float64Array): void {
    if (this.entries.linesAreRows) this.entries.acrossLines(w, out, this.columns);
    else this.entries.alongLines(w, out);
    this.countProduct();
  }

  squaredNorm(): number {
    this.cost.flops += 2 * this.entries.count;
    return this.entries.squaredNorm();
  }

  private countProduct(): void {
    this.cost.products += this.share;
    this.cost.flops += 2 * this.entries.count;
  }
}

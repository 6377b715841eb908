import type { Cost } from '../linalg/cost.js';
import type { LinearOperator, StoredJacobian } from '../linalg/linearization.js';
import { type SparsePattern, transposeOf } from '../linalg/pattern.js';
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
  /** The residual of each of the block's rows. */
  readonly residual: Float64Array;
  /** The sum of the squares of the block's entries. */
  squaredNorm(): number;
  /** Evaluates the listed rows or columns at x. Pass F(x) as `known` if it is at hand. */
  load(x: Float64Array, indices: Int32Array, known?: Float64Array): void;
}

/**
 * A block held as lines: the chosen rows, or the chosen columns. The other dimension ("across") is renumbered to
 * the indices that the lines touch, so that all work is in proportion to the block.
 */
export class EquationBlock implements Block {
  readonly cheap: boolean;
  readonly residual: Float64Array;
  unknowns: Int32Array;
  rows: number = 0;
  columns: number = 0;
  private lines: number = 0;
  private entries: Float64Array = new Float64Array(0);
  private places: Int32Array = new Int32Array(0);
  private readonly cost: Cost;
  private readonly partial: PartialEvaluation;
  private readonly lineStart: Int32Array;
  private readonly across: Int32Array;
  /** For each index across, one more than its place in `across`; 0 between loads. */
  private readonly numbering: Int32Array;
  private readonly fullResidual: Float64Array;
  private readonly ownValues: Float64Array;
  /** The pattern by lines, and for columns the position of each entry in the Jacobian's values. */
  private readonly byLine: (SparsePattern & { readonly source?: Int32Array }) | undefined;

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
    this.byLine = byRows ? pattern : pattern && transposeOf(pattern);
    this.residual = new Float64Array(m);
    this.fullResidual = new Float64Array(m);
    this.ownValues = new Float64Array(this.cheap ? (pattern?.columnIndex.length ?? m * n) : 0);
    this.lineStart = new Int32Array((byRows ? m : n) + 1);
    this.across = Int32Array.from({ length: byRows ? n : m }, (_, k) => k);
    this.numbering = new Int32Array(this.across.length);
    this.unknowns = this.across;
  }

  load(x: Float64Array, indices: Int32Array, known?: Float64Array): void {
    const { equations, partial, byRows, fullResidual } = this;
    const reached = this.layOut(indices);
    const rowList = byRows ? indices : this.across;
    this.rows = byRows ? indices.length : reached;
    this.columns = byRows ? reached : indices.length;
    if (!byRows) this.unknowns = indices;
    const residual = partial.rows ? fullResidual : (known ?? fullResidual);
    if (partial.rows) partial.rows(x, rowList, this.rows, residual, this.ownValues);
    else {
      if (!known) equations.residual(x, residual);
      if (partial.columns) partial.columns(x, indices, indices.length, this.ownValues);
      else equations.jacobian(x, residual);
    }
    if (!this.cheap && !equations.stored)
      throw new RangeError('A block method needs jacobian, sparsity or block evaluation.');
    this.gather(indices, this.cheap ? this.ownValues : (equations.stored as StoredJacobian).values);
    for (let r = 0; r < this.rows; r++) this.residual[r] = residual[rowList[r]];
  }

  apply(v: Float64Array, out: Float64Array): void {
    if (this.byRows) this.alongLines(v, out);
    else this.acrossLines(v, out, this.rows);
  }

  applyTranspose(w: Float64Array, out: Float64Array): void {
    if (this.byRows) this.acrossLines(w, out, this.columns);
    else this.alongLines(w, out);
  }

  squaredNorm(): number {
    let sum = 0;
    for (let k = this.lineStart[this.lines] - 1; k >= 0; k--) sum += this.entries[k] * this.entries[k];
    return sum;
  }

  /** Finds where each line's entries go. Returns how many indices across they touch. */
  private layOut(indices: Int32Array): number {
    const { byLine, lineStart, across, numbering } = this;
    this.lines = indices.length;
    for (let l = 0; l < indices.length; l++) {
      const length = byLine ? byLine.rowStart[indices[l] + 1] - byLine.rowStart[indices[l]] : across.length;
      lineStart[l + 1] = lineStart[l] + length;
    }
    if (lineStart[this.lines] > this.entries.length) {
      this.entries = new Float64Array(2 * lineStart[this.lines]);
      this.places = new Int32Array(this.entries.length);
      if (!byLine) for (let k = 0; k < this.places.length; k++) this.places[k] = k % across.length;
    }
    if (!byLine) return across.length;
    const { places } = this;
    let reached = 0;
    for (let l = 0, k = 0; l < indices.length; l++) {
      for (let q = byLine.rowStart[indices[l]]; k < lineStart[l + 1]; q++, k++) {
        const index = byLine.columnIndex[q];
        if (numbering[index] === 0) {
          across[reached++] = index;
          numbering[index] = reached;
        }
        places[k] = numbering[index] - 1;
      }
    }
    for (let a = 0; a < reached; a++) numbering[across[a]] = 0;
    return reached;
  }

  private gather(indices: Int32Array, values: Float64Array): void {
    const { byLine, lineStart, entries, byRows } = this;
    const n = this.equations.variables;
    const source = byLine?.source;
    const stride = byLine || byRows ? 1 : n;
    for (let l = 0; l < indices.length; l++) {
      let q = byLine ? byLine.rowStart[indices[l]] : indices[l] * (byRows ? n : 1);
      for (let k = lineStart[l]; k < lineStart[l + 1]; k++, q += stride) entries[k] = values[source ? source[q] : q];
    }
  }

  private alongLines(v: Float64Array, out: Float64Array): void {
    const { lineStart, entries, places } = this;
    for (let l = 0; l < this.lines; l++) {
      let sum = 0;
      for (let k = lineStart[l]; k < lineStart[l + 1]; k++) sum += entries[k] * v[places[k]];
      out[l] = sum;
    }
    this.countProduct();
  }

  private acrossLines(v: Float64Array, out: Float64Array, length: number): void {
    const { lineStart, entries, places } = this;
    for (let a = 0; a < length; a++) out[a] = 0;
    for (let l = 0; l < this.lines; l++) {
      const weight = v[l];
      for (let k = lineStart[l]; k < lineStart[l + 1]; k++) out[places[k]] += entries[k] * weight;
    }
    this.countProduct();
  }

  private countProduct(): void {
    this.cost.products += this.lines / (this.lineStart.length - 1);
    this.cost.flops += 2 * this.lineStart[this.lines];
  }
}

import type { Cost } from '../../../linalg/cost.js';
import type { Entries } from '../../../linalg/entries.js';
import type { Factorization } from '../../../linalg/lu/factorization.js';
import { Panels } from './panels.js';

/**
 * An almost block diagonal matrix. Block i has `stride` rows, on the `stride + overlap` columns from i·stride on, and
 * all blocks have one pattern. Then come `overlap` rows on the first and last `overlap` columns. A full row and column
 * may follow.
 */
export interface BlockShape {
  readonly blocks: number;
  readonly stride: number;
  readonly overlap: number;
}

/**
 * Factorizes such a matrix in time and memory in proportion to the number of blocks. Each block's inner unknowns are
 * eliminated with partial pivoting (condensation, as in AUTO). The chain that is left is reduced by reflections, since
 * pivoting alone lets it grow exponentially (Wright 1992, 1993). One small dense system remains.
 */
export class BlockLu implements Factorization {
  /** Columns: inner, left, right, border. Rows: the block's, and the border. */
  private readonly blocks: Panels;
  /** Columns: shared, first, next, border. Rows: the chain so far, the next block's, and the border. */
  private readonly links: Panels;
  /** Columns: first, last, border. Rows: the whole chain, the closing rows, and the border. */
  private readonly core: Panels;
  private readonly bordered: boolean;
  /** Whether any size differs from 1. */
  private readonly scaled: boolean;
  private readonly inner: number;
  /** Right sides and unknowns, in the order of a panel's rows and columns. */
  private readonly side: Float64Array;
  private readonly reduced: Float64Array;
  /** Where each entry of a block goes in its panel. */
  private readonly places: Int32Array;

  /** Each column but the border is multiplied by its entry of `sizes`, so that a small unknown keeps its digits. */
  constructor(
    private readonly matrix: Entries,
    private readonly shape: BlockShape,
    private readonly sizes: Float64Array,
    private readonly cost: Cost,
  ) {
    const { blocks, stride, overlap: s } = shape;
    this.bordered = matrix.rows > blocks * stride + s;
    this.scaled = sizes.some((size) => size !== 1);
    this.inner = stride - s;
    this.blocks = new Panels(blocks, stride + 1, stride + s + 1, this.inner, stride);
    this.links = new Panels(blocks - 1, 2 * s + 1, 3 * s + 1, s, 2 * s);
    this.core = new Panels(1, 2 * s + 1, 2 * s + 1, 2 * s + 1, 2 * s + 1);
    this.side = new Float64Array(stride + 3 * s + 1);
    this.reduced = new Float64Array(matrix.rows);
    this.places = new Int32Array(matrix.rowStart[stride]);
    for (let r = 0, k = 0; r < stride; r++) {
      for (; k < matrix.rowStart[r + 1]; k++)
        this.places[k] = this.blocks.row(0, r) + this.columnOf(matrix.columnIndex[k]);
    }
  }

  factor(): boolean {
    const { blocks, links, core, shape } = this;
    for (const panels of [blocks, links, core]) panels.clear();
    this.cost.flops += blocks.eliminationFlops + 2 * links.eliminationFlops + core.eliminationFlops;
    for (let i = 0; i < shape.blocks; i++) {
      this.loadBlock(i);
      if (!blocks.eliminate(i)) return false;
    }
    for (let i = 0; i < shape.blocks - 1; i++) {
      this.loadLink(i);
      if (!links.reflect(i)) return false;
    }
    this.loadCore();
    return core.eliminate(0);
  }

  solve(b: Float64Array, out: Float64Array): boolean {
    const { blocks, links, core, sizes } = this;
    this.cost.flops += 2 * (blocks.entries.length + links.entries.length + core.entries.length);
    this.reduce(b);
    this.substitute(out);
    for (let j = 0; j < sizes.length; j++) out[j] *= sizes[j];
    return true;
  }

  determinantSign(): number {
    // Row r is the pivot of column r + overlap, cyclically.
    const { blocks, stride, overlap } = this.shape;
    const shift = (overlap * (blocks * stride - overlap)) % 2 ? -1 : 1;
    return shift * this.blocks.sign * this.links.sign * this.core.sign;
  }

  logDeterminant(): number {
    const scaled = this.blocks.logDeterminant() + this.links.logDeterminant() + this.core.logDeterminant();
    return this.sizes.reduce((sum, size) => sum - Math.log(size), scaled);
  }

  /** The place in a panel's row of the first block's column c. */
  private columnOf(c: number): number {
    const { stride, overlap: s } = this.shape;
    return c < s ? this.inner + c : c < stride ? c - s : Math.min(c, stride + s);
  }

  private loadBlock(i: number): void {
    const { blocks, matrix, sizes, places } = this;
    const { stride } = this.shape;
    const { values, rowStart, columnIndex } = matrix;
    const { entries } = blocks;
    const first = i * stride;
    const origin = blocks.row(i, 0);
    const start = rowStart[first];
    for (let e = 0; e < places.length; e++) entries[origin + places[e]] = values[start + e];
    for (let e = 0; this.scaled && e < places.length; e++) {
      const j = columnIndex[start + e];
      if (j < sizes.length) entries[origin + places[e]] *= sizes[j];
    }
    if (!this.bordered) return;
    const row = blocks.row(i, stride);
    const border = rowStart[matrix.rows - 1] + first;
    for (let c = 0; c < stride; c++) entries[row + this.columnOf(c)] = values[border + c] * sizes[first + c];
  }

  /** Adds what is left of block i to rows of a panel, with its left and right columns at the given places. */
  private addRemainder(i: number, to: Panels, panel: number, row: number, left: number, right: number): void {
    addRows(this.blocks, i, to, panel, row, left, right, this.shape.overlap);
  }

  /** Adds the chain from the first unknowns to those that open block i + 1, with the latter's columns at `right`. */
  private addChain(i: number, to: Panels, panel: number, left: number, right: number): void {
    const s = this.shape.overlap;
    if (i === 0) this.addRemainder(0, to, panel, 0, left, right);
    else addRows(this.links, i - 1, to, panel, 0, left, right, s);
  }

  private loadLink(i: number): void {
    const s = this.shape.overlap;
    this.addChain(i, this.links, i, s, 0);
    this.addRemainder(i + 1, this.links, i, s, 0, 2 * s);
  }

  private loadCore(): void {
    const { core, matrix } = this;
    const { blocks, stride, overlap: s } = this.shape;
    const { values, rowStart, columnIndex } = matrix;
    const last = blocks * stride;
    this.addChain(blocks - 1, core, 0, 0, s);
    for (let r = last; r < matrix.rows; r++) {
      const row = core.row(0, s + r - last);
      for (let k = r < last + s ? rowStart[r] : rowStart[r] + last; k < rowStart[r + 1]; k++) {
        const j = columnIndex[k];
        core.entries[row + (j < s ? j : s + j - last)] += j < last + s ? values[k] * this.sizes[j] : values[k];
      }
    }
    if (!this.bordered) core.entries[core.row(0, 2 * s) + 2 * s] = 1;
  }

  /** Applies the row operations to b. The core's part ends up in `side`, and the rest in `reduced`. */
  private reduce(b: Float64Array): void {
    const { side, reduced, inner } = this;
    const { blocks, stride, overlap: s } = this.shape;
    let border = this.bordered ? b[b.length - 1] : 0;
    for (let i = 0; i < blocks; i++) {
      for (let r = 0; r < stride; r++) side[r] = b[i * stride + r];
      side[stride] = border;
      this.blocks.forwardEliminated(i, side);
      for (let r = 0; r < stride; r++) reduced[i * stride + r] = side[r];
      border = side[stride];
    }
    for (let r = 0; r < s; r++) side[r] = reduced[inner + r];
    side[2 * s] = border;
    for (let i = 0; i < blocks - 1; i++) {
      for (let r = 0; r < s; r++) side[s + r] = reduced[(i + 1) * stride + inner + r];
      this.links.forwardReflected(i, side);
      for (let r = 0; r < s; r++) {
        reduced[i * stride + inner + r] = side[r];
        side[r] = side[s + r];
      }
    }
    for (let r = 0; r < s; r++) side[s + r] = b[blocks * stride + r];
    this.core.forwardEliminated(0, side);
  }

  private substitute(out: Float64Array): void {
    const { side, reduced, inner } = this;
    const { blocks, stride, overlap: s } = this.shape;
    this.core.backward(0, side);
    const border = side[2 * s];
    for (let r = 0; r < s; r++) {
      out[r] = side[r];
      out[blocks * stride + r] = side[s + r];
    }
    if (this.bordered) out[out.length - 1] = border;
    side[3 * s] = border;
    for (let i = blocks - 2; i >= 0; i--) {
      for (let r = 0; r < s; r++) {
        side[r] = reduced[i * stride + inner + r];
        side[s + r] = out[r];
        side[2 * s + r] = out[(i + 2) * stride + r];
      }
      this.links.backward(i, side);
      for (let r = 0; r < s; r++) out[(i + 1) * stride + r] = side[r];
    }
    side[stride + s] = border;
    for (let i = 0; i < blocks; i++) {
      for (let r = 0; r < inner; r++) side[r] = reduced[i * stride + r];
      for (let r = 0; r < s; r++) {
        side[inner + r] = out[i * stride + r];
        side[stride + r] = out[(i + 1) * stride + r];
      }
      this.blocks.backward(i, side);
      for (let r = 0; r < inner; r++) out[i * stride + s + r] = side[r];
    }
  }
}

/**
 * Adds the s rows that a panel has left, and its border row, to another panel. Their columns are a left group of s, a
 * right group of s, and the border.
 */
function addRows(
  from: Panels,
  source: number,
  to: Panels,
  panel: number,
  row: number,
  left: number,
  right: number,
  s: number,
): void {
  for (let r = 0; r <= s; r++) {
    const origin = from.row(source, from.pivots + r) + from.pivots;
    const target = to.row(panel, r < s ? row + r : to.height - 1);
    for (let c = 0; c < s; c++) {
      to.entries[target + left + c] += from.entries[origin + c];
      to.entries[target + right + c] += from.entries[origin + s + c];
    }
    to.entries[target + to.width - 1] += from.entries[origin + 2 * s];
  }
}

import { patternFromRows, positionOf, type SparsePattern } from '../../../linalg/pattern.js';
import type { VectorField } from '../../normal-form/vector-field.js';
import type { BlockShape } from './block-lu.js';
import { STAGES } from './nodes.js';

/** A mesh's size seldom swings over more values than this. */
const KEPT: number = 4;
const latest: WeakMap<VectorField, Layout[]> = /* @__PURE__ */ new WeakMap();

/**
 * Where things are among the collocation's unknowns and equations. An interval's unknowns are its first node, its
 * duration and its inner nodes. Its equations are those of its later nodes, and the phase condition at its end. The
 * first node and duration come again at the end, with equations that close the orbit.
 */
export class Layout implements BlockShape {
  readonly stride: number;
  readonly overlap: number;
  readonly size: number;
  /** The pattern of ∂H/∂x with its whole diagonal. */
  readonly local: SparsePattern;
  /** For each entry of `local`, its place in ∂H/∂x, or −1; and for each row, the place of its diagonal in `local`. */
  readonly source: Int32Array;
  readonly diagonal: Int32Array;
  /** That of the collocation's Jacobian. */
  readonly pattern: SparsePattern;

  private constructor(
    pattern: SparsePattern,
    readonly blocks: number,
  ) {
    const n = pattern.rows;
    this.stride = STAGES * n + 1;
    this.overlap = n + 1;
    this.size = blocks * this.stride + this.overlap;
    const rows = Array.from({ length: n }, (_, a) => [
      a,
      ...pattern.columnIndex.subarray(pattern.rowStart[a], pattern.rowStart[a + 1]),
    ]);
    const local = patternFromRows(rows, n);
    this.local = local;
    this.diagonal = Int32Array.from(rows, (_, a) => positionOf(local, a, a));
    this.source = new Int32Array(local.columnIndex.length);
    for (let a = 0; a < n; a++) {
      for (let e = local.rowStart[a]; e < local.rowStart[a + 1]; e++) {
        this.source[e] = positionOf(pattern, a, local.columnIndex[e]);
      }
    }
    this.pattern = this.collocationPattern();
  }

  /** Legs come back to the same few numbers of intervals, so a run keeps its latest layouts. */
  static of(field: VectorField, blocks: number): Layout {
    const known = latest.get(field) ?? [];
    const layout = known.find((other) => other.blocks === blocks) ?? new Layout(field.pattern, blocks);
    latest.set(field, [layout, ...known.filter((other) => other !== layout)].slice(0, KEPT));
    return layout;
  }

  /** The place of a node's first unknown. Nodes count from 0 round the whole orbit. */
  nodeAt(node: number): number {
    return node * (this.overlap - 1) + (((node + STAGES - 1) / STAGES) | 0);
  }

  durationAt(interval: number): number {
    return interval * this.stride + this.overlap - 1;
  }

  private collocationPattern(): SparsePattern {
    const { blocks, stride, overlap, size } = this;
    const block = patternFromRows(this.rowsOfFirstBlock(), stride + overlap);
    const entries = block.columnIndex.length;
    const rowStart = new Int32Array(size + 1);
    const columnIndex = new Int32Array(blocks * entries + 2 * overlap);
    for (let i = 0; i < blocks; i++) {
      for (let r = 1; r <= stride; r++) rowStart[i * stride + r] = i * entries + block.rowStart[r];
      for (let e = 0; e < entries; e++) columnIndex[i * entries + e] = i * stride + block.columnIndex[e];
    }
    for (let a = 0, at = blocks * entries; a < overlap; a++) {
      columnIndex[at++] = a;
      columnIndex[at++] = blocks * stride + a;
      rowStart[blocks * stride + a + 1] = at;
    }
    return { rows: size, columns: size, rowStart, columnIndex };
  }

  private rowsOfFirstBlock(): number[][] {
    const { rows: n, rowStart, columnIndex } = this.local;
    const rows: number[][] = [];
    for (let k = 1; k <= STAGES; k++) {
      for (let a = 0; a < n; a++) {
        const row = [this.durationAt(0)];
        for (let e = rowStart[a]; e < rowStart[a + 1]; e++) row.push(columnIndex[e], this.nodeAt(k) + columnIndex[e]);
        for (let j = 1; j <= STAGES; j++) row.push(this.nodeAt(j) + a);
        rows.push(row);
      }
    }
    rows.push([this.durationAt(0), ...Array.from({ length: this.overlap }, (_, a) => this.stride + a)]);
    return rows;
  }
}

import { withRoom } from '../growable.js';
import { type SparsePattern, type TransposedPattern, transposeOf } from '../pattern.js';
import type { AssemblyTree } from './assembly-tree.js';
import type { Pairing } from './graph.js';

/** Which nodes each front has, and where its numbers come from. */
export interface FrontLists {
  /** Front f has the nodes from `nodes[nodeStart[f]]` up to `nodes[nodeStart[f + 1]]`: its pivots first. */
  readonly nodeStart: Int32Array;
  readonly nodes: Int32Array;
  /** Beside each node that a front passes on, its place in the parent. */
  readonly placeInParent: Int32Array;
  /** How many dense nodes end each front's list. */
  readonly denseCount: Int32Array;
  /** Front f assembles the part of `entries` from `entryStart[f]` up to `entryStart[f + 1]`. */
  readonly entryStart: Int32Array;
  /** Three numbers for each entry of the matrix: its position in the pattern, and its row and column in the front. */
  readonly entries: Int32Array;
}

export function listFronts(pattern: SparsePattern, pairing: Pairing, tree: AssemblyTree): FrontLists {
  const lister = new FrontLister(pattern, pairing, tree);
  for (let f = 0; f < tree.childCount.length; f++) lister.addFront(f);
  return lister.finish();
}

export function inversePermutation(permutation: Int32Array): Int32Array {
  const inverse = new Int32Array(permutation.length);
  for (let k = 0; k < permutation.length; k++) inverse[permutation[k]] = k;
  return inverse;
}

/** A front has its pivots, what its children pass on, and the entries whose row or column it is first to eliminate. */
class FrontLister {
  private readonly pattern: SparsePattern;
  private readonly transposed: TransposedPattern;
  private readonly pairing: Pairing;
  private readonly tree: AssemblyTree;
  /** Each node's turn in the elimination. */
  private readonly rank: Int32Array;
  private readonly nodeStart: Int32Array;
  private readonly denseCount: Int32Array;
  private readonly entryStart: Int32Array;
  private readonly entries: Int32Array;
  private nodes: Int32Array;
  private placeInParent: Int32Array;
  /** Where in `nodes` each node was last listed. */
  private readonly listedAt: Int32Array;
  /** The fronts whose parent is yet to come. */
  private readonly waiting: number[] = [];
  private first: number = 0;
  private end: number = 0;
  private entryEnd: number = 0;

  constructor(pattern: SparsePattern, pairing: Pairing, tree: AssemblyTree) {
    const count = tree.childCount.length;
    this.pattern = pattern;
    this.transposed = transposeOf(pattern);
    this.pairing = pairing;
    this.tree = tree;
    this.rank = inversePermutation(tree.order);
    this.nodeStart = new Int32Array(count + 1);
    this.denseCount = new Int32Array(count);
    this.entryStart = new Int32Array(count + 1);
    this.entries = new Int32Array(3 * pattern.rowStart[pattern.rows]);
    this.nodes = new Int32Array(pattern.rows + pattern.rowStart[pattern.rows]);
    this.placeInParent = new Int32Array(this.nodes.length);
    this.listedAt = new Int32Array(pattern.rows).fill(-1);
  }

  addFront(f: number): void {
    const { nodeStart, entries, listedAt, waiting } = this;
    const { childCount, pivotStart, order } = this.tree;
    const first = this.end;
    this.first = first;
    this.nodes = withRoom(this.nodes, first + order.length - pivotStart[f]);
    this.placeInParent = withRoom(this.placeInParent, first + order.length - pivotStart[f]);
    const { nodes, placeInParent } = this;
    for (let k = pivotStart[f]; k < pivotStart[f + 1]; k++) this.list(order[k]);
    for (let c = waiting.length - childCount[f]; c < waiting.length; c++) {
      for (let k = this.passedFrom(waiting[c]); k < nodeStart[waiting[c] + 1]; k++) this.list(nodes[k]);
    }
    for (let k = pivotStart[f]; k < pivotStart[f + 1]; k++) this.addEntries(order[k], pivotStart[f], pivotStart[f + 1]);
    if (this.tree.border > 0) this.denseCount[f] = this.moveDenseToEnd(this.passedFrom(f));
    nodeStart[f + 1] = this.end;
    this.entryStart[f + 1] = this.entryEnd;
    // Only now are the places final.
    for (let at = this.entryStart[f]; at < this.entryEnd; at += 3) {
      entries[at + 1] = listedAt[entries[at + 1]] - first;
      entries[at + 2] = listedAt[entries[at + 2]] - first;
    }
    for (let c = 0; c < childCount[f]; c++) {
      const child = waiting.pop() as number;
      for (let k = this.passedFrom(child); k < nodeStart[child + 1]; k++) placeInParent[k] = listedAt[nodes[k]] - first;
    }
    waiting.push(f);
  }

  finish(): FrontLists {
    const { nodeStart, denseCount, entryStart, entries } = this;
    const nodes = this.nodes.slice(0, this.end);
    return { nodeStart, nodes, placeInParent: this.placeInParent.slice(0, this.end), denseCount, entryStart, entries };
  }

  /** Where the nodes that a front passes on begin. */
  private passedFrom(f: number): number {
    return this.nodeStart[f] + this.tree.pivotStart[f + 1] - this.tree.pivotStart[f];
  }

  private list(node: number): void {
    if (this.listedAt[node] >= this.first) return;
    this.listedAt[node] = this.end;
    this.nodes[this.end++] = node;
  }

  /** Takes the pivot's row from the front's first rank on, and its column in the rows of later fronts. */
  private addEntries(pivot: number, firstRank: number, laterRank: number): void {
    const { pattern, transposed, rank } = this;
    const row = this.pairing.rowOfNode[pivot];
    for (let k = pattern.rowStart[row]; k < pattern.rowStart[row + 1]; k++) {
      const node = pattern.columnIndex[k];
      if (rank[node] >= firstRank) this.addEntry(k, pivot, node);
    }
    for (let k = transposed.rowStart[pivot]; k < transposed.rowStart[pivot + 1]; k++) {
      const node = this.pairing.nodeOfRow[transposed.columnIndex[k]];
      if (rank[node] >= laterRank) this.addEntry(transposed.source[k], node, pivot);
    }
  }

  private addEntry(position: number, rowNode: number, columnNode: number): void {
    this.list(rowNode);
    this.list(columnNode);
    this.entries[this.entryEnd] = position;
    this.entries[this.entryEnd + 1] = rowNode;
    this.entries[this.entryEnd + 2] = columnNode;
    this.entryEnd += 3;
  }

  /** Returns how many there are. */
  private moveDenseToEnd(from: number): number {
    const { nodes, listedAt, rank } = this;
    let tail = this.end;
    for (let k = tail - 1; k >= from; k--) {
      const node = nodes[k];
      if (rank[node] < rank.length - this.tree.border) continue;
      nodes[k] = nodes[--tail];
      listedAt[nodes[k]] = k;
      nodes[tail] = node;
      listedAt[node] = tail;
    }
    return this.end - tail;
  }
}

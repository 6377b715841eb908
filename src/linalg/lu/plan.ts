import { identityOrder } from '../entries.js';
import { withRoom } from '../growable.js';
import type { SparsePattern } from '../pattern.js';
import { perPattern } from '../per-pattern.js';
import { type AssemblyTree, assemblyTree } from './assembly-tree.js';
import { type Extent, keptLength } from './factors.js';
import { eliminationFlops } from './front.js';
import { type Graph, symmetricGraph } from './graph.js';

/** Which rows and columns each front has. A node is a column together with the row that is paired with it. */
interface FrontLists {
  /** Front f has the nodes from `nodes[nodeStart[f]]` up to `nodes[nodeStart[f + 1]]`, its pivots first. */
  readonly nodeStart: Int32Array;
  readonly nodes: Int32Array;
  /** Beside each node that a front passes on, its place in the parent. */
  readonly placeInParent: Int32Array;
  /** How many dense nodes end each front's list. */
  readonly denseCount: Int32Array;
}

/** Everything about a multifrontal elimination that does not depend on the values. */
export interface Plan extends AssemblyTree, FrontLists {
  readonly extent: Extent;
  readonly rowOfNode: Int32Array;
  /** Front f assembles the matrix entries from `entryStart[f]` up to `entryStart[f + 1]`. */
  readonly entryStart: Int32Array;
  /** Three numbers for each entry: its position in the pattern, and its row and column in the front. */
  readonly entries: Int32Array;
  /** The work, if no pivot is put off. */
  readonly flops: number;
}

/** The plan that looks for its pivots on the diagonal. */
export const diagonalPlan: (pattern: SparsePattern) => Plan = /* @__PURE__ */ perPattern(
  (pattern): Plan => makePlan(pattern, identityOrder(pattern.rows)),
);

const lastPaired: WeakMap<SparsePattern, Plan> = new WeakMap();

/** The plan that looks for row i's pivot in column `columnOf[i]`. The latest one for each pattern is kept. */
export function pairedPlan(pattern: SparsePattern, columnOf: Int32Array): Plan {
  const last = lastPaired.get(pattern);
  if (last && isPairedBy(last, columnOf)) return last;
  const plan = makePlan(pattern, columnOf);
  lastPaired.set(pattern, plan);
  return plan;
}

export function isPairedBy(plan: Plan, columnOf: Int32Array): boolean {
  return columnOf.every((column, row): boolean => plan.rowOfNode[column] === row);
}

function makePlan(pattern: SparsePattern, nodeOfRow: Int32Array): Plan {
  const graph = symmetricGraph(pattern, nodeOfRow);
  const tree = assemblyTree(graph);
  const rank = inverse(tree.order);
  const lists = listFronts(graph, tree, rank);
  const entries = placeEntries(pattern, nodeOfRow, tree, rank, lists);
  return { ...tree, ...lists, ...entries, ...measure(tree, lists), rowOfNode: inverse(nodeOfRow) };
}

function measure(
  { childCount, pivotStart, order }: AssemblyTree,
  { nodeStart, nodes }: FrontLists,
): Pick<Plan, 'extent' | 'flops'> {
  const stack: number[] = [];
  let largestFront = 0;
  let held = 0;
  let peak = 0;
  let flops = 0;
  for (let f = 0; f < childCount.length; f++) {
    const size = nodeStart[f + 1] - nodeStart[f];
    const pivots = pivotStart[f + 1] - pivotStart[f];
    const remainder = (size - pivots) * (size - pivots);
    peak = Math.max(peak, held + keptLength(size, size) + remainder);
    for (let child = 0; child < childCount[f]; child++) held -= stack.pop() as number;
    stack.push(remainder);
    held += keptLength(size, pivots) + remainder;
    largestFront = Math.max(largestFront, size);
    flops += eliminationFlops(size, pivots);
  }
  const extent = { order: order.length, frontCount: childCount.length, largestFront, frontRows: nodes.length, peak };
  return { extent, flops };
}

function inverse(permutation: Int32Array): Int32Array {
  const inverted = new Int32Array(permutation.length);
  for (let k = 0; k < permutation.length; k++) inverted[permutation[k]] = k;
  return inverted;
}

/** A front has its pivots, what its children pass on, and its pivots' later neighbours. Dense nodes go to the end. */
function listFronts(graph: Graph, tree: AssemblyTree, rank: Int32Array): FrontLists {
  const { childCount, pivotStart, order, border } = tree;
  const { size, start, neighbours } = graph;
  const nodeStart = new Int32Array(childCount.length + 1);
  const denseCount = new Int32Array(childCount.length);
  let nodes = new Int32Array(4 * size);
  let placeInParent = new Int32Array(nodes.length);
  /** Where in `nodes` each node was last listed. */
  const listedAt = new Int32Array(size).fill(-1);
  const waiting: number[] = [];
  const passedFrom = (f: number): number => nodeStart[f] + pivotStart[f + 1] - pivotStart[f];
  let end = 0;
  for (let f = 0; f < childCount.length; f++) {
    const first = end;
    const later = pivotStart[f + 1];
    nodes = withRoom(nodes, end + size - pivotStart[f]);
    placeInParent = withRoom(placeInParent, end + size - pivotStart[f]);
    const list = (v: number): void => {
      if (listedAt[v] >= first) return;
      if (rank[v] >= size - border) denseCount[f]++;
      listedAt[v] = end;
      nodes[end++] = v;
    };
    for (let k = pivotStart[f]; k < later; k++) list(order[k]);
    const children = waiting.splice(waiting.length - childCount[f]);
    for (const child of children) for (let k = passedFrom(child); k < nodeStart[child + 1]; k++) list(nodes[k]);
    for (let k = pivotStart[f]; k < later; k++) {
      for (let at = start[order[k]]; at < start[order[k] + 1]; at++)
        if (rank[neighbours[at]] >= later) list(neighbours[at]);
    }
    for (let k = end - 1, tail = end - 1; denseCount[f] > 0 && k >= passedFrom(f); k--) {
      const v = nodes[k];
      if (rank[v] < size - border) continue;
      nodes[k] = nodes[tail];
      listedAt[nodes[k]] = k;
      nodes[tail] = v;
      listedAt[v] = tail--;
    }
    nodeStart[f + 1] = end;
    for (const child of children) {
      for (let k = passedFrom(child); k < nodeStart[child + 1]; k++) placeInParent[k] = listedAt[nodes[k]] - first;
    }
    waiting.push(f);
  }
  return { nodeStart, denseCount, nodes: nodes.slice(0, end), placeInParent: placeInParent.slice(0, end) };
}

/** An entry is assembled in the front that first eliminates its row or its column. */
function placeEntries(
  { rows, rowStart, columnIndex }: SparsePattern,
  nodeOfRow: Int32Array,
  { childCount, pivotStart }: AssemblyTree,
  rank: Int32Array,
  { nodeStart, nodes }: FrontLists,
): Pick<Plan, 'entryStart' | 'entries'> {
  const count = childCount.length;
  const frontOfRank = new Int32Array(rows);
  for (let f = 0; f < count; f++) for (let k = pivotStart[f]; k < pivotStart[f + 1]; k++) frontOfRank[k] = f;
  const frontOf = (i: number, k: number): number => frontOfRank[Math.min(rank[nodeOfRow[i]], rank[columnIndex[k]])];
  const entryStart = new Int32Array(count + 1);
  for (let i = 0; i < rows; i++) for (let k = rowStart[i]; k < rowStart[i + 1]; k++) entryStart[frontOf(i, k)] += 3;
  for (let f = 0; f < count; f++) entryStart[f + 1] += entryStart[f];
  const entries = new Int32Array(entryStart[count]);
  for (let i = rows - 1; i >= 0; i--) {
    for (let k = rowStart[i + 1] - 1; k >= rowStart[i]; k--) {
      const f = frontOf(i, k);
      entryStart[f] -= 3;
      entries[entryStart[f]] = k;
      entries[entryStart[f] + 1] = nodeOfRow[i];
      entries[entryStart[f] + 2] = columnIndex[k];
    }
  }
  const place = new Int32Array(rows);
  for (let f = 0; f < count; f++) {
    for (let k = nodeStart[f]; k < nodeStart[f + 1]; k++) place[nodes[k]] = k - nodeStart[f];
    for (let at = entryStart[f]; at < entryStart[f + 1]; at += 3) {
      entries[at + 1] = place[entries[at + 1]];
      entries[at + 2] = place[entries[at + 2]];
    }
  }
  return { entryStart, entries };
}

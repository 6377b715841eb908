import type { Graph } from './graph.js';
import { type EliminationTree, minimumDegree, NONE } from './minimum-degree.js';

/** Fronts in postorder, so that the remainders of a front's children lie on top of a stack when it is reached. */
export interface AssemblyTree {
  readonly childCount: Int32Array;
  /** Front f eliminates the nodes from `order[pivotStart[f]]` up to `order[pivotStart[f + 1]]`. */
  readonly pivotStart: Int32Array;
  readonly order: Int32Array;
  /** How many dense nodes there are. They come last. */
  readonly border: number;
}

/** A front's bookkeeping takes as long as about this many entries do, so merging may add as many zeros. */
const FREE_ZEROS: number = 40;
/** A large front may take this share of zeros besides, which saves copying its remainder. */
const ZERO_SHARE: number = 0.1;

export function assemblyTree(graph: Graph): AssemblyTree {
  const tree = minimumDegree(graph);
  // One more front, named by the spare node, holds the dense nodes and adopts every root.
  const root = graph.size;
  const dense = adoptOrphans(tree, root);
  tree.pivots[root] = dense.length;
  mergeSmallFronts(tree, root);
  const kept = tree.fronts.filter((front): boolean => tree.pivots[front] > 0);
  const number = postorder(kept, tree, root);
  const childCount = new Int32Array(kept.length + 1);
  const pivotStart = new Int32Array(kept.length + 2);
  for (let k = 0; k < kept.length; k++) {
    childCount[number[tree.parent[kept[k]]]]++;
    pivotStart[number[kept[k]] + 1] = tree.pivots[kept[k]];
  }
  pivotStart[kept.length + 1] = tree.pivots[root];
  for (let f = 0; f <= kept.length; f++) pivotStart[f + 1] += pivotStart[f];
  const order = groupByFront(tree, number, pivotStart);
  order.set(dense, root - dense.length);
  return { childCount, pivotStart, order, border: dense.length };
}

/** Returns the dense nodes, which stay without a parent. */
function adoptOrphans({ parent, pivots }: EliminationTree, root: number): number[] {
  const dense: number[] = [];
  for (let v = 0; v < root; v++) {
    if (parent[v] !== NONE) continue;
    if (pivots[v] > 0) parent[v] = root;
    else dense.push(v);
  }
  return dense;
}

function groupByFront(tree: EliminationTree, number: Int32Array, pivotStart: Int32Array): Int32Array {
  const root = number.length - 1;
  const free = pivotStart.slice();
  const order = new Int32Array(root);
  for (let v = 0; v < root; v++) if (tree.parent[v] !== NONE) order[free[number[owner(v, tree, root)]]++] = v;
  return order;
}

/** Relaxed supernodes (Ashcraft and Grimes 1989): a front joins its parent if that stores few zeros. */
function mergeSmallFronts({ fronts, parent, pivots, remainder }: EliminationTree, root: number): void {
  const border = pivots[root];
  const zeros = new Float64Array(root + 1);
  for (let k = 0; k < fronts.length; k++) {
    const child = fronts[k];
    const front = parent[child];
    const parentSize = pivots[front] + (front === root ? 0 : remainder[front] + border);
    const total = zeros[child] + zeros[front] + pivots[child] * (parentSize - remainder[child] - border);
    const merged = pivots[child] + pivots[front];
    const entries = merged * (parentSize + pivots[child] - merged / 2);
    if (total > FREE_ZEROS + ZERO_SHARE * entries) continue;
    zeros[front] = total;
    pivots[front] = merged;
    pivots[child] = 0;
  }
}

/** The front that eliminates a node. Shortens the paths that it follows. */
function owner(node: number, { parent, pivots }: EliminationTree, root: number): number {
  let front = node;
  while (front !== root && pivots[front] === 0) front = parent[front];
  for (let v = node; v !== front; ) {
    const above = parent[v];
    parent[v] = front;
    v = above;
  }
  return front;
}

/** Numbers the fronts, which must come children first, so that each subtree is a run that ends at its root. */
function postorder(fronts: Int32Array, tree: EliminationTree, root: number): Int32Array {
  const { parent } = tree;
  const descendants = new Int32Array(root + 1);
  for (let k = 0; k < fronts.length; k++) {
    const front = fronts[k];
    parent[front] = owner(parent[front], tree, root);
    descendants[parent[front]] += descendants[front] + 1;
  }
  const number = new Int32Array(root + 1);
  const highestFree = new Int32Array(root + 1);
  number[root] = fronts.length;
  highestFree[root] = fronts.length - 1;
  for (let k = fronts.length - 1; k >= 0; k--) {
    const front = fronts[k];
    number[front] = highestFree[parent[front]];
    highestFree[front] = number[front] - 1;
    highestFree[parent[front]] -= descendants[front] + 1;
  }
  return number;
}

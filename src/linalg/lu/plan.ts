import { identityOrder } from '../entries.js';
import type { SparsePattern } from '../pattern.js';
import { perPattern } from '../per-pattern.js';
import { type AssemblyTree, assemblyTree } from './assembly-tree.js';
import { type Extent, keptLength } from './factors.js';
import { eliminationFlops } from './front.js';
import { type FrontLists, inversePermutation, listFronts } from './front-lists.js';
import { symmetricGraph } from './graph.js';

/** Everything about a multifrontal elimination that does not depend on the values. */
export interface Plan extends AssemblyTree, FrontLists {
  readonly extent: Extent;
  readonly rowOfNode: Int32Array;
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
  const pairing = { nodeOfRow, rowOfNode: inversePermutation(nodeOfRow) };
  const tree = assemblyTree(symmetricGraph(pattern, pairing));
  const lists = listFronts(pattern, pairing, tree);
  return { ...tree, ...lists, ...measure(tree, lists), rowOfNode: pairing.rowOfNode };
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

import { isBinary, isLeaf, Op } from '../operations.js';
import { Depends, type Graph } from './graph.js';
import { binarySlope, unarySlope } from './slopes.js';

const UNSEEN: number = -2;
const NONE: number = -1;
const EXPONENTIALS: readonly number[] = [Op.Exp, Op.Expm1, Op.Sinh, Op.Cosh];

/** Reverse-mode differentiation within a graph. A gradient costs in proportion to the expression, not to the graph. */
export class Differentiator {
  private readonly graph: Graph;
  /** For each node, the derivative of the root with respect to it. */
  private readonly adjoints: number[] = [];
  /**
   * For each node, an expression that is zero where the node has no first-order effect however steep it is: in the
   * branch that max does not take, or in √x within x·√x at 0. The chain rule's 0·∞ is 0 there, and NaN elsewhere.
   */
  private readonly guards: number[] = [];

  constructor(graph: Graph) {
    this.graph = graph;
  }

  /**
   * Maps each leaf of the kind `wanted` (a `Depends` flag) to the root's derivative in it. Zeros are left out. The nodes
   * in `fixed` count as constants.
   */
  gradient(root: number, wanted: number, fixed?: ReadonlySet<number>): Map<number, number> {
    const { graph, adjoints, guards } = this;
    const { ops, depends, left, right } = graph;
    while (adjoints.length < graph.size) {
      adjoints.push(UNSEEN);
      guards.push(NONE);
    }
    const moves = (node: number): boolean => (depends[node] & wanted) !== 0 && !fixed?.has(node);
    const order: number[] = [];
    graph.walk(
      root,
      (node) => adjoints[node] !== UNSEEN || !moves(node),
      (node) => {
        adjoints[node] = NONE;
        order.push(node);
      },
    );
    const gradient = new Map<number, number>();
    if (order.length > 0) adjoints[root] = graph.constant(1);
    for (const node of order.reverse()) {
      const op = ops[node];
      if (adjoints[node] !== NONE && isLeaf(op)) gradient.set(node, adjoints[node]);
      else if (adjoints[node] !== NONE) {
        if (op !== Op.Guard && moves(left[node])) this.propagate(node, true);
        if (isBinary(op) && moves(right[node])) this.propagate(node, false);
      }
      adjoints[node] = UNSEEN;
      guards[node] = NONE;
    }
    return gradient;
  }

  /** The chain rule, from a node to its first or second operand. */
  private propagate(node: number, first: boolean): void {
    const { graph, adjoints, guards } = this;
    const op = graph.ops[node];
    const { factor: plain, divide } = isBinary(op) ? binarySlope(graph, node, first) : unarySlope(graph, node);
    if (!divide && graph.constantAt(plain) === 0) return;
    const adjoint = adjoints[node];
    // Where exp has overflowed in a saturated switch such as 1/(1 + exp(x)), the slope is 0 and not 0·∞.
    const overflows = EXPONENTIALS.includes(op) || (op === Op.Power && !first);
    const factor = overflows ? graph.apply(Op.Guard, adjoint, plain) : plain;
    const outer = guards[node];
    const selects = op === Op.Min || op === Op.Max || op === Op.When;
    let term: number;
    if (selects) term = graph.guardedProduct(factor, adjoint);
    else if (outer === NONE) term = graph.apply(divide ? Op.Divide : Op.Multiply, adjoint, factor);
    else {
      const slope = divide ? graph.apply(Op.Reciprocal, factor) : factor;
      term = graph.apply(Op.Multiply, adjoint, graph.apply(Op.Guard, outer, slope));
    }
    const own = selects ? factor : this.guardWithin(node, first);
    const guard = own === NONE ? outer : outer === NONE ? own : graph.guardedProduct(outer, own);
    this.accumulate(first ? graph.left[node] : graph.right[node], term, guard);
  }

  /** The other operand, if its being zero leaves this one without effect. */
  private guardWithin(node: number, first: boolean): number {
    const { ops, left, right, depends } = this.graph;
    const operand = first ? left[node] : right[node];
    const other = first ? right[node] : left[node];
    if (ops[other] === Op.Constant) return NONE;
    if (ops[node] === Op.Guard) return other;
    const scales = ops[node] === Op.Multiply || (ops[node] === Op.Divide && !first);
    // Both factors of √x·√x are 0 at 0, and yet its slope is 1.
    return scales && depends[operand] & Depends.Steep && !(depends[other] & Depends.Steep) ? other : NONE;
  }

  private accumulate(node: number, term: number, guard: number): void {
    const { graph, adjoints, guards } = this;
    if (adjoints[node] === NONE) {
      adjoints[node] = term;
      guards[node] = guard;
      return;
    }
    adjoints[node] = graph.apply(Op.Add, adjoints[node], term);
    if (guard === NONE || guards[node] === NONE || isLeaf(graph.ops[node])) guards[node] = NONE;
    else guards[node] = graph.apply(Op.Add, graph.apply(Op.Abs, guards[node]), graph.apply(Op.Abs, guard));
  }
}

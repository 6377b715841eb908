import { evaluate } from '../evaluate.js';
import { LIMITS } from '../limits.js';
import { isLeaf, Op } from '../operations.js';
import type { Block } from './block.js';
import { Depends, type Graph } from './graph.js';
import { isSingular, orderOf } from './orders.js';

/** Nodes that may be examined for one member, one leaf at a time. A long sum would otherwise take quadratic time. */
const EXAMINATION_BUDGET: number = 2_000_000;
/** Gradients that are kept from point to point. As a rule a few sets of flat nodes recur. */
const KEPT_GRADIENTS: number = 1000;

/** The arguments of a kernel. */
export interface Inputs {
  readonly x: Float64Array;
  readonly t: number;
  readonly p: Float64Array;
  readonly w: Float64Array;
}

type Gradient = ReadonlyMap<number, number>;

/**
 * Derivatives of one member of a block where the chain rule gives 0·∞. It finds the nodes that are flat at the point,
 * such as k·x with k = 0, and differentiates again with those held fixed. What it cannot settle stays NaN.
 */
export class SingularPoint {
  private readonly block: Block;
  private readonly graph: Graph;
  private inputs: Inputs | undefined;
  private member: number = 0;
  private budget: number = 0;
  private readonly values: Map<number, number> = new Map();
  private readonly gradientsHere: Map<string, Gradient> = new Map();
  private readonly gradientsByFlatNodes: Map<string, Gradient> = new Map();

  constructor(block: Block) {
    this.block = block;
    this.graph = block.graph;
  }

  moveTo(inputs: Inputs, member: number): void {
    this.inputs = inputs;
    this.member = member;
    this.budget = EXAMINATION_BUDGET;
    this.values.clear();
    this.gradientsHere.clear();
  }

  value(root: number): number {
    const { graph, values } = this;
    const { ops, left, right } = graph;
    const known = (node: number): number => values.get(node) as number;
    graph.walk(
      root,
      (node) => values.has(node),
      (node) => {
        const op = ops[node];
        values.set(node, isLeaf(op) ? this.load(node) : evaluate(op, known(left[node]), known(right[node])));
      },
    );
    return known(root);
  }

  /** The derivative of a node in one leaf, or the second derivative in two of one kind. */
  derivative(root: number, leaves: readonly number[]): number {
    if (!Number.isFinite(this.value(root)) || 2 * this.graph.size > LIMITS.operations) return Number.NaN;
    const [first, second] = leaves;
    const kind = this.graph.depends[first] & ~Depends.Member;
    const from = (gradient: Gradient, leaf: number, next: number | undefined): number => {
      const slope = gradient.get(leaf);
      return slope === undefined ? 0 : next === undefined ? this.value(slope) : this.derivative(slope, [next]);
    };
    // Most zeros are those of data and parameters, and one examination with all leaves moving finds them all.
    const together = from(this.gradient(root, kind, leaves.length, undefined), first, second);
    if (!Number.isNaN(together) || this.budget < 0) return together;
    const gradient = this.gradient(root, kind, leaves.length, leaves);
    const alone = from(gradient, first, second);
    return Number.isNaN(alone) && second !== undefined ? from(gradient, second, first) : alone;
  }

  private indexOf(leaf: number): number {
    return this.block.indexAt(this.graph.left[leaf], this.member);
  }

  private load(leaf: number): number {
    const { x, t, p, w } = this.inputs as Inputs;
    const op = this.graph.ops[leaf];
    if (op === Op.Constant) return this.graph.constantAt(leaf);
    if (op === Op.Datum) return this.block.data[~this.graph.left[leaf]][this.member];
    return op === Op.Time ? t : (op === Op.Unknown ? x : op === Op.Parameter ? p : w)[this.indexOf(leaf)];
  }

  private gradient(root: number, kind: number, degree: number, moving: readonly number[] | undefined): Gradient {
    const { gradientsHere, gradientsByFlatNodes } = this;
    const question = `${root} ${kind} ${degree} ${moving}`;
    let gradient = gradientsHere.get(question);
    if (gradient) return gradient;
    const flat = this.flatNodes(root, kind, degree, moving);
    const key = `${root} ${kind} ${flat}`;
    gradient = gradientsByFlatNodes.get(key) ?? this.block.differentiator.gradient(root, kind, new Set(flat));
    if (gradientsByFlatNodes.size >= KEPT_GRADIENTS) gradientsByFlatNodes.clear();
    gradientsByFlatNodes.set(key, gradient);
    gradientsHere.set(question, gradient);
    return gradient;
  }

  /** The topmost nodes that add nothing to derivatives of this degree, as the leaves `moving` (or all of the kind) move. */
  private flatNodes(root: number, kind: number, degree: number, moving: readonly number[] | undefined): number[] {
    const { graph, values } = this;
    const { ops, left, right, depends } = graph;
    const indices = moving?.map((leaf) => this.indexOf(leaf));
    const orders = new Map<number, number>();
    const order = (node: number): number => orders.get(node) ?? Infinity;
    const value = (node: number): number => values.get(node) as number;
    graph.walk(
      root,
      (node) => orders.has(node) || !(depends[node] & kind),
      (node) => {
        const [a, b] = [left[node], right[node]];
        if (isLeaf(ops[node])) orders.set(node, !indices || indices.includes(this.indexOf(node)) ? 1 : Infinity);
        else orders.set(node, orderOf(ops[node], value(a), value(b), value(node), order(a), order(b)));
      },
    );
    if (moving) this.budget -= orders.size;
    // Under a singular operation even a change of high order counts, as that of x² does in √(x²).
    const magnified = new Map([[root, false]]);
    const flat: number[] = [];
    for (const node of [...orders.keys()].reverse()) {
      const above = magnified.get(node);
      if (above === undefined) continue;
      if (order(node) === Infinity || (order(node) > degree && !above)) flat.push(node);
      else if (!isLeaf(ops[node])) {
        const singular = above || isSingular(ops[node], value(left[node]), value(right[node]), value(node));
        for (const operand of [left[node], right[node]]) magnified.set(operand, singular || !!magnified.get(operand));
      }
    }
    return flat;
  }
}

import { evaluate } from '../evaluate.js';
import { formatLimit, LIMITS } from '../limits.js';
import { isBinary, isLeaf, isSmallInteger, isStep, Op } from '../operations.js';

/** Flags for what a node depends on. `Steep` marks one that may have an infinite slope at a finite value, as √x has. */
export const Depends = { Unknown: 1, Time: 2, Parameter: 4, Member: 8, Steep: 16 } as const;

const NONE: number = -1;

/**
 * Expressions in which equal subexpressions are one node. A node is a number, larger than its operands'. Only rewrites
 * that keep every value are made: 0·a stays, since a may be NaN.
 */
export class Graph {
  readonly ops: number[] = [];
  /** The first operand; a leaf's address; a constant's place in `constants`. */
  readonly left: number[] = [];
  /** The second operand, or the first again if there is only one. */
  readonly right: number[] = [];
  readonly depends: number[] = [];
  private readonly constants: number[] = [];
  private readonly constantNodes: Map<number | '-0', number> = new Map();
  /** An open-addressed hash table of nodes, at most half full. */
  private table: Int32Array = new Int32Array(16).fill(NONE);

  get size(): number {
    return this.ops.length;
  }

  /** The node's value if it is a constant, and otherwise NaN, which equals nothing. */
  constantAt(node: number): number {
    return this.ops[node] === Op.Constant ? this.constants[this.left[node]] : Number.NaN;
  }

  constant(value: number): number {
    const key = Object.is(value, -0) ? '-0' : value;
    let node = this.constantNodes.get(key);
    if (node === undefined) {
      node = this.intern(Op.Constant, this.constants.push(value) - 1, 0, 0);
      this.constantNodes.set(key, node);
    }
    return node;
  }

  /** A leaf. A negative address differs between the members of a block. */
  load(op: number, address: number): number {
    const source =
      op === Op.Unknown ? Depends.Unknown : op === Op.Time ? Depends.Time : op === Op.Parameter ? Depends.Parameter : 0;
    return this.intern(op, address, 0, source | (address < 0 ? Depends.Member : 0));
  }

  apply(op: number, a: number, b: number = a): number {
    const { ops } = this;
    if (ops[a] === Op.Constant && ops[b] === Op.Constant) {
      return this.constant(evaluate(op, this.constantAt(a), this.constantAt(b)));
    }
    const simpler = this.simplify(op, a, b);
    if (simpler !== NONE) return simpler;
    let depends = this.depends[a] | this.depends[b];
    if (isStep(op)) depends &= Depends.Member;
    if (op === Op.Guard) depends = this.depends[b] | (depends & Depends.Member);
    if (depends & (Depends.Unknown | Depends.Time) && this.isSteep(op, b)) depends |= Depends.Steep;
    const swap = (op === Op.Add || op === Op.Multiply) && a > b;
    return swap ? this.intern(op, b, a, depends) : this.intern(op, a, b, depends);
  }

  /** a·b, but 0 wherever a is 0, even if b is not finite. */
  guardedProduct(a: number, b: number): number {
    return this.apply(Op.Multiply, a, this.apply(Op.Guard, a, b));
  }

  private isSteep(op: number, exponent: number): boolean {
    if (op === Op.Power) return !(this.constantAt(exponent) >= 1);
    return op === Op.Sqrt || op === Op.Cbrt || op === Op.Asin || op === Op.Acos || op === Op.Acosh;
  }

  private simplify(op: number, a: number, b: number): number {
    const { ops, left } = this;
    const first = this.constantAt(a);
    const second = this.constantAt(b);
    switch (op) {
      case Op.Add:
        // a + 0 differs from a when a is −0, which atan2 and 1/a can tell; a + (−0) never does.
        if (Object.is(second, -0)) return a;
        if (ops[b] === Op.Negate) return this.apply(Op.Subtract, a, left[b]);
        return ops[a] === Op.Negate ? this.apply(Op.Subtract, b, left[a]) : NONE;
      case Op.Multiply:
        if (first === 1 || second === 1) return first === 1 ? b : a;
        return first === -1 || second === -1 ? this.apply(Op.Negate, first === -1 ? b : a) : NONE;
      case Op.Divide: {
        // Dividing by a power of two is exactly multiplying by its reciprocal.
        const exact = Math.abs(second) === 2 ** Math.round(Math.log2(Math.abs(second)));
        const usable = exact && Number.isFinite(second) && Number.isFinite(1 / second);
        return usable ? this.apply(Op.Multiply, a, this.constant(1 / second)) : NONE;
      }
      case Op.Guard:
        if (first === 0) return this.constant(0);
        return ops[a] === Op.Constant || Number.isFinite(second) ? b : NONE;
      case Op.Negate:
        return ops[a] === Op.Negate ? left[a] : NONE;
      case Op.Power:
        if (first === Math.E) return this.apply(Op.Exp, b);
        if (second === 0) return this.constant(1);
        if (second === 1) return a;
        if (second === 0.5) return this.apply(Op.Sqrt, a);
        return isSmallInteger(second) ? this.apply(Op.IntegerPower, a, b) : NONE;
      default:
        return NONE;
    }
  }

  /** The slot that holds this node, or the empty one where it belongs. */
  private slotOf(op: number, a: number, b: number): number {
    const { table, ops, left, right } = this;
    const mask = table.length - 1;
    const hash = mixHash(mixHash(mixHash(0, op), a), b);
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const node = table[slot];
      if (node === NONE || (left[node] === a && right[node] === b && ops[node] === op)) return slot;
    }
  }

  private intern(op: number, a: number, b: number, depends: number): number {
    const slot = this.slotOf(op, a, b);
    if (this.table[slot] !== NONE) return this.table[slot];
    const node = this.size;
    if (node >= LIMITS.operations) {
      throw new RangeError(`The derivatives need more operations than the limit of ${formatLimit(LIMITS.operations)}.`);
    }
    this.ops.push(op);
    this.left.push(a);
    this.right.push(b);
    this.depends.push(depends);
    this.table[slot] = node;
    if (2 * this.size > this.table.length) {
      this.table = new Int32Array(4 * this.table.length).fill(NONE);
      for (let k = 0; k <= node; k++) this.table[this.slotOf(this.ops[k], this.left[k], this.right[k])] = k;
    }
    return node;
  }

  /**
   * Calls `visit` on the nodes under `root`, operands first. `skip` must hold for a node once it has been visited, and
   * cuts off what lies under it.
   */
  walk(root: number, skip: (node: number) => boolean, visit: (node: number) => void): void {
    const { ops, left, right } = this;
    const stack = skip(root) ? [] : [root];
    while (stack.length > 0) {
      const node = stack[stack.length - 1];
      if (!isLeaf(ops[node]) && !skip(left[node])) stack.push(left[node]);
      else if (isBinary(ops[node]) && !skip(right[node])) stack.push(right[node]);
      else {
        stack.pop();
        visit(node);
      }
    }
  }
}

/** Folds a word into a hash, by Fibonacci hashing: the multiplier is 2³² over the golden ratio. */
export function mixHash(hash: number, word: number): number {
  const mixed = Math.imul(hash ^ word, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

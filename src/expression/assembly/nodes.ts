import { evaluate, operate } from '../evaluate.js';
import type { List } from '../lists.js';
import { endOfRun, pickInto, shiftInto } from '../lists.js';
import { isBinary, Op } from '../operations.js';
import type { Tape } from '../tape.js';

/** A number for each member of a family, or one for all. */
export type Column = number | List;

export function entryOf(column: Column, member: number): number {
  return typeof column === 'number' ? column : column[member];
}

/** The column's one value if all members agree, and otherwise the column. */
export function collapse(column: Column): Column {
  return typeof column === 'number' || endOfRun(column, 0) < column.length ? column : column[0];
}

/** The entries of `values` at the places `picks`. */
export function gather(values: ArrayLike<number>, picks: Column): Column {
  return typeof picks === 'number' ? values[picks] : collapse(pickInto(new Float64Array(picks.length), values, picks));
}

/** The same for cells, which are kept as whole numbers. */
export function lookUp(table: Int32Array, cells: Column): number | Int32Array {
  return typeof cells === 'number' ? table[cells] : pickInto(new Int32Array(cells.length), table, cells);
}

export function combine(op: number, a: Column, b: Column): Column {
  if (typeof a === 'number' && typeof b === 'number') return evaluate(op, a, b);
  const result = new Float64Array(typeof a === 'number' ? (b as List).length : a.length);
  // Most operations on indices are shifts.
  if (op === Op.Add && typeof a !== 'number' && typeof b === 'number') return shiftInto(result, a, b);
  const registers = new Float64Array(2);
  for (let m = 0; m < result.length; m++) {
    registers[0] = entryOf(a, m);
    registers[1] = entryOf(b, m);
    operate(op, registers, 0, 1, 0);
    result[m] = registers[0];
  }
  return result;
}

/** An expression with its definitions, indices and sums worked out. What is defined once is one node. */
export class Node {
  readonly op: number;
  /** A constant, the index of a parameter, or the cell of a name. */
  readonly value: Column;
  /** Where a leaf stands in the text. */
  readonly offset: number;
  readonly left: Node | undefined;
  readonly right: Node | undefined;
  /** Whether a `LongSum` lies under it. */
  readonly holdsSum: boolean;
  /** Where it was last written on a tape. */
  position: number = -1;

  constructor(op: number, value: Column, offset: number, left?: Node, right?: Node) {
    this.op = op;
    this.value = value;
    this.offset = offset;
    this.left = left;
    this.right = right;
    this.holdsSum = op === Op.Form || Boolean(left?.holdsSum || right?.holdsSum);
  }
}

export function constant(value: Column): Node {
  return new Node(Op.Constant, value, 0);
}

/** An operation on nodes, done at once if they are constants. */
export function operation(op: number, a: Node, b: Node = a): Node {
  if (a.op === Op.Constant && b.op === Op.Constant) return constant(combine(op, a.value, b.value));
  return new Node(op, 0, 0, a, isBinary(op) ? b : undefined);
}

/** Visits nodes in postfix order. One that `isDone` is visited again without its operands. */
function walk(root: Node, isDone: (node: Node) => boolean, visit: (node: Node, again: boolean) => void): void {
  const stack = [root];
  const opened = [false];
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (opened.pop() || !node.left) visit(node, false);
    else if (isDone(node)) visit(node, true);
    else {
      stack.push(node);
      opened.push(true);
      if (node.right) opened[stack.push(node.right) - 1] = false;
      opened[stack.push(node.left) - 1] = false;
    }
  }
}

/** The value of a node, given those of its leaves other than constants. */
export function numericValue(root: Node, leafValue: (leaf: Node) => Column): Column {
  if (root.op === Op.Constant) return root.value;
  const values = new Map<Node, Column>();
  const known = (node: Node): Column => values.get(node) as Column;
  walk(
    root,
    (node) => values.has(node),
    (node, again) => {
      const { op, left, right } = node;
      if (!left) values.set(node, op === Op.Constant ? node.value : leafValue(node));
      else if (!again) values.set(node, combine(op, known(left), known(right ?? left)));
    },
  );
  return known(root);
}

/** Writes a node as the next row of a tape, and tells `onName` of each name. */
export function writeRow(tape: Tape, root: Node, onName: (leaf: Node) => void): void {
  const start = tape.length;
  walk(
    root,
    (node) => node.position >= start,
    (node, again) => {
      if (again) return tape.push(Op.Reuse, tape.length - node.position);
      if (node.op === Op.Name) onName(node);
      if (typeof node.value !== 'number') tape.lists.set(tape.length, node.value);
      node.position = tape.length;
      tape.push(node.op, entryOf(node.value, 0));
    },
  );
  tape.endRow();
}

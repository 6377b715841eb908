import type { Block } from '../graph/block.js';
import { Depends } from '../graph/graph.js';
import type { Output } from '../graph/outputs.js';
import { isLeaf, isStore, Op } from '../operations.js';

/** Runs a program for all members. `out` takes every store; `w` holds the weights, if the program has any. */
export type Kernel = (x: Float64Array, t: number, p: Float64Array, out: Float64Array, w?: Float64Array) => void;

/** Runs a program for the members from `from` up to `to`. */
export type RangeKernel = (
  x: Float64Array,
  t: number,
  p: Float64Array,
  out: Float64Array,
  values: Float64Array,
  w: Float64Array,
  from: number,
  to: number,
) => void;

/**
 * Instructions in the order in which they run; instruction k leaves its value in register k. First come the constants,
 * then what all members share, then what is done for each member.
 */
export interface Program {
  readonly ops: readonly number[];
  /** The first operand's register, or a leaf's address. */
  readonly left: readonly number[];
  /** The second operand's register, or a store's address. */
  readonly right: readonly number[];
  readonly constants: readonly number[];
  /** The first instruction that is run for each member. */
  readonly bodyStart: number;
  readonly members: number;
  readonly indices: readonly Int32Array[];
  readonly data: readonly Float64Array[];
}

/** Lists the instructions that the outputs need, each close to its first use. */
export function schedule({ graph, members, indices, data }: Block, outputs: readonly Output[]): Program {
  const seen = new Uint8Array(graph.size);
  const constantNodes: number[] = [];
  const shared: number[] = [];
  /** Nodes, and the complements of places in `outputs`. */
  const body: number[] = [];
  const skip = (node: number): boolean => seen[node] === 1;
  const visit = (node: number): void => {
    seen[node] = 1;
    if (graph.ops[node] === Op.Constant) constantNodes.push(node);
    else (members > 1 && !(graph.depends[node] & Depends.Member) ? shared : body).push(node);
  };
  outputs.forEach(({ node }, k) => {
    graph.walk(node, skip, visit);
    body.push(~k);
  });

  const registers = new Int32Array(graph.size);
  const ops: number[] = [];
  const left: number[] = [];
  const right: number[] = [];
  for (const node of constantNodes.concat(shared, body)) {
    if (node < 0) {
      const output = outputs[~node];
      ops.push(output.store);
      left.push(registers[output.node]);
      right.push(output.address);
    } else {
      const op = graph.ops[node];
      registers[node] = ops.push(op) - 1;
      left.push(isLeaf(op) ? graph.left[node] : registers[graph.left[node]]);
      right.push(isLeaf(op) ? 0 : registers[graph.right[node]]);
    }
  }
  const constants = constantNodes.map((node) => graph.constantAt(node));
  return { ops, left, right, constants, bodyStart: constants.length + shared.length, members, indices, data };
}

/** Arithmetic operations in one run for all members. A function or a power counts as one. */
export function flopsOf({ ops, bodyStart, members }: Program): number {
  return ops.reduce((sum, op, k) => (isLeaf(op) || isStore(op) ? sum : sum + (k < bodyStart ? 1 : members)), 0);
}

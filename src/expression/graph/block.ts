import { isBinary, isLeaf, Op } from '../operations.js';
import type { Tape } from '../tape.js';
import { Differentiator } from './derivatives.js';
import { Graph, mixHash } from './graph.js';
import type { Shape } from './shapes.js';
import { mayBeSingular } from './singularities.js';

/** One expression of a block. It stands for one equation of each member. */
export interface Template {
  readonly root: number;
  /** The address of its row. */
  readonly row: number;
  /** The leaves of the unknowns that it names. */
  readonly unknowns: readonly number[];
}

/**
 * Equations that share a graph: either many members of one shape, or a single member that holds equations of any
 * shapes. An address is an index that all members share or, if negative, the complement of a place in `indices`.
 */
export class Block {
  readonly graph: Graph = new Graph();
  readonly differentiator: Differentiator = new Differentiator(this.graph);
  readonly members: number;
  readonly templates: Template[] = [];
  /** Indices and constants that differ between members, each with an entry for every member. */
  readonly indices: Int32Array[] = [];
  readonly data: Float64Array[] = [];
  /** Whether the chain rule may meet 0·∞ where the equations are finite. */
  readonly mayBeSingular: boolean;
  private readonly tape: Tape;
  /** Equal lists are stored once, so that what is computed from them is shared. */
  private readonly indicesByHash: Map<number, number> = new Map();
  private readonly dataByHash: Map<number, number> = new Map();

  /** The shapes have equally many members. */
  constructor(tape: Tape, shapes: readonly Shape[]) {
    this.tape = tape;
    this.members = shapes[0].places.length;
    for (const shape of shapes) this.addTemplate(shape);
    this.mayBeSingular = mayBeSingular(this.graph, this.data);
  }

  /** The index that an address stands for in one member. */
  indexAt(address: number, member: number): number {
    return address >= 0 ? address : this.indices[~address][member];
  }

  /** The address for an index that is given member by member. */
  address(indexOf: (member: number) => number): number {
    if (this.isShared(indexOf)) return indexOf(0);
    return this.store(this.indicesByHash, this.indices, new Int32Array(this.members), indexOf);
  }

  private isShared(entryOf: (member: number) => number): boolean {
    for (let member = 1; member < this.members; member++) if (!Object.is(entryOf(member), entryOf(0))) return false;
    return true;
  }

  private store<List extends Int32Array | Float64Array>(
    byHash: Map<number, number>,
    lists: List[],
    list: List,
    entryOf: (member: number) => number,
  ): number {
    for (let member = 0; member < list.length; member++) list[member] = entryOf(member);
    let hash = 0;
    for (const word of new Int32Array(list.buffer)) hash = mixHash(hash + 1, word);
    for (; ; hash++) {
      const known = byHash.get(hash);
      if (known === undefined) {
        byHash.set(hash, lists.length);
        return ~(lists.push(list) - 1);
      }
      if (lists[known].every((entry: number, member: number) => Object.is(entry, list[member]))) return ~known;
    }
  }

  private addTemplate({ rows, places }: Shape): void {
    const { graph } = this;
    const { ops, values, rowStart } = this.tape;
    const start = rowStart[rows[0]];
    const nodes = new Int32Array(rowStart[rows[0] + 1] - start);
    const stack: number[] = [];
    const unknowns = new Set<number>();
    let top = -1;
    for (let k = 0; k < nodes.length; k++) {
      const op = ops[start + k];
      if (op === Op.Reuse) stack[++top] = nodes[k - values[start + k]];
      else if (isLeaf(op)) stack[++top] = this.leaf(op, rows, k);
      else if (isBinary(op)) {
        top--;
        stack[top] = graph.apply(op, stack[top], stack[top + 1]);
      } else stack[top] = graph.apply(op, stack[top]);
      nodes[k] = stack[top];
      if (op === Op.Unknown) unknowns.add(stack[top]);
    }
    this.templates.push({ root: stack[0], row: this.address((member) => places[member]), unknowns: [...unknowns] });
  }

  private leaf(op: number, rows: readonly number[], offset: number): number {
    const { graph } = this;
    const { values, rowStart, lists } = this.tape;
    const first = rowStart[rows[0]] + offset;
    const list = lists.get(first);
    if (!list && rows.length === 1)
      return op === Op.Constant ? graph.constant(values[first]) : graph.load(op, values[first] | 0);
    const entryOf = list
      ? (member: number): number => list[member]
      : (member: number): number => values[rowStart[rows[member]] + offset];
    if (op !== Op.Constant) return graph.load(op, this.address(entryOf) | 0);
    if (this.isShared(entryOf)) return graph.constant(entryOf(0));
    return graph.load(Op.Datum, this.store(this.dataByHash, this.data, new Float64Array(this.members), entryOf));
  }
}

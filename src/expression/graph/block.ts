import { isBinary, isLeaf, Op } from '../operations.js';
import type { Tape } from '../tape.js';
import { Differentiator } from './derivatives.js';
import { Graph, mixHash } from './graph.js';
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

  /** Each entry of `rowsByTemplate` lists one row for every member. */
  constructor(tape: Tape, rowsByTemplate: readonly (readonly number[])[]) {
    this.tape = tape;
    this.members = rowsByTemplate[0].length;
    for (const rows of rowsByTemplate) this.addTemplate(rows);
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

  private addTemplate(rows: readonly number[]): void {
    const { graph } = this;
    const { ops, rowStart } = this.tape;
    const stack: number[] = [];
    const unknowns = new Set<number>();
    let top = -1;
    const start = rowStart[rows[0]];
    for (let k = start; k < rowStart[rows[0] + 1]; k++) {
      const op = ops[k];
      if (isLeaf(op)) stack[++top] = this.leaf(op, rows, k - start);
      else if (isBinary(op)) {
        top--;
        stack[top] = graph.apply(op, stack[top], stack[top + 1]);
      } else stack[top] = graph.apply(op, stack[top]);
      if (op === Op.Unknown) unknowns.add(stack[top]);
    }
    this.templates.push({ root: stack[0], row: this.address((member) => rows[member]), unknowns: [...unknowns] });
  }

  private leaf(op: number, rows: readonly number[], offset: number): number {
    const { values, rowStart } = this.tape;
    const entryOf = (member: number): number => values[rowStart[rows[member]] + offset];
    if (op !== Op.Constant) return this.graph.load(op, this.address(entryOf) | 0);
    if (this.isShared(entryOf)) return this.graph.constant(entryOf(0));
    return this.graph.load(Op.Datum, this.store(this.dataByHash, this.data, new Float64Array(this.members), entryOf));
  }
}

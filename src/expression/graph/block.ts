import { positionOf, type SparsePattern } from '../../linalg/pattern.js';
import type { List } from '../lists.js';
import { endOfRun, isShifted } from '../lists.js';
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

function isUniform(list: List): boolean {
  return endOfRun(list, 0) === list.length;
}

function wordsOf({ buffer, byteOffset, byteLength }: List): Int32Array {
  return new Int32Array(buffer, byteOffset, byteLength / Int32Array.BYTES_PER_ELEMENT);
}

function hashOf(words: Int32Array): number {
  let hash = 0;
  for (let k = 0; k < words.length; k++) hash = mixHash(hash + 1, words[k]);
  return hash;
}

function positionsOf(pattern: SparsePattern, rows: Int32Array, columns: Int32Array): Int32Array {
  const positions = new Int32Array(rows.length);
  for (let m = 0; m < rows.length; m++) positions[m] = positionOf(pattern, rows[m], columns[m]);
  return positions;
}

/** The address of a list among `lists`, to which it is added unless an equal one is there. */
function store<Kind extends List>(byHash: Map<number, number>, lists: Kind[], list: Kind): number {
  const words = wordsOf(list);
  for (let hash = hashOf(words); ; hash++) {
    const known = byHash.get(hash);
    if (known === undefined) {
      byHash.set(hash, lists.length);
      return ~(lists.push(list) - 1);
    }
    if (isShifted(wordsOf(lists[known]), words, 0)) return ~known;
  }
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

  /** The address for an index that is given member by member. The list is kept. */
  address(list: Int32Array): number {
    return isUniform(list) ? list[0] : store(this.indicesByHash, this.indices, list);
  }

  /** The address of an entry of a sparse matrix, from those of its row and its column. */
  positionIn(pattern: SparsePattern, row: number, column: number): number {
    if (row >= 0 && column >= 0) return positionOf(pattern, row, column);
    const [rows, columns] = [row, column].map((at) =>
      at < 0 ? this.indices[~at] : new Int32Array(this.members).fill(at),
    );
    return this.address(positionsOf(pattern, rows, columns));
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
    this.templates.push({
      root: stack[0],
      row: places.length === 1 ? places[0] : this.address(new Int32Array(places)),
      unknowns: [...unknowns],
    });
  }

  private leaf(op: number, rows: readonly number[], offset: number): number {
    const { graph } = this;
    const { values, rowStart, lists } = this.tape;
    const first = rowStart[rows[0]] + offset;
    const own = lists.get(first);
    if (!own && rows.length === 1) {
      return op === Op.Constant ? graph.constant(values[first]) : graph.load(op, values[first] | 0);
    }
    const Kind = op === Op.Constant ? Float64Array : Int32Array;
    const list = own instanceof Kind ? own : new Kind(this.members);
    if (!own) for (let m = 0; m < rows.length; m++) list[m] = values[rowStart[rows[m]] + offset];
    else if (list !== own) list.set(own);
    if (list instanceof Int32Array) return graph.load(op, this.address(list));
    return isUniform(list) ? graph.constant(list[0]) : graph.load(Op.Datum, store(this.dataByHash, this.data, list));
  }
}

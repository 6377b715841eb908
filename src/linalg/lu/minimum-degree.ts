import { withRoom } from '../growable.js';
import { denseLimit, type Graph } from './graph.js';

/** Nodes grouped into fronts. Each front is named by one of its nodes. */
export interface EliminationTree {
  /** The fronts, in the order of their elimination. */
  readonly fronts: Int32Array;
  /** For a front, the one that takes its remainder; for another node, one it is eliminated with. Otherwise NONE. */
  readonly parent: Int32Array;
  /** For a front, how many nodes it eliminates; 0 for other nodes. */
  readonly pivots: Int32Array;
  /** For a front, how many other nodes it touches, dense ones aside. */
  readonly remainder: Int32Array;
}

export const NONE: number = -1;

/**
 * A fill-reducing order by approximate minimum degree (Amestoy, Davis and Duff 1996).
 * Dense nodes are left out: they belong to no front and have no parent.
 */
export function minimumDegree(graph: Graph): EliminationTree {
  const quotient = new QuotientGraph(graph);
  quotient.load(graph);
  const fronts = new Int32Array(quotient.remaining);
  let count = 0;
  while (quotient.remaining > 0) fronts[count++] = quotient.eliminateNext();
  const { parent, pivots, degree } = quotient;
  return { fronts: fronts.subarray(0, count), parent, pivots, remainder: degree };
}

/**
 * The graph during elimination. An eliminated node becomes an element, which stands for the clique of its neighbours.
 * A variable's list has its elements first and then its variables; an element's list has its variables.
 */
class QuotientGraph {
  private pool: Int32Array;
  private poolEnd: number;
  private readonly start: Int32Array;
  private readonly length: Int32Array;
  private readonly elementCount: Int32Array;
  /** How many nodes a variable stands for: negated while it is in the newest element, and 0 for all else. */
  private readonly weight: Int32Array;
  /** A bound on the weight of a variable's neighbours; the weight of an element's variables. */
  readonly degree: Int32Array;
  readonly parent: Int32Array;
  readonly pivots: Int32Array;
  /** For each element, the weight of its variables outside the element `measuredFor`. */
  private readonly outside: Int32Array;
  private readonly measuredFor: Int32Array;
  /** Doubly linked lists of the variables of each degree. In the newest element, the links chain equal hashes. */
  private readonly firstOfDegree: Int32Array;
  private readonly firstOfHash: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private readonly seen: Int32Array;
  private stamp: number = 0;
  private lowestDegree: number = 0;
  remaining: number = 0;

  constructor({ size, start }: Graph) {
    const filled = (value: number): Int32Array => new Int32Array(size + 1).fill(value);
    this.poolEnd = start[size];
    this.pool = new Int32Array(2 * this.poolEnd + size);
    this.start = start.slice();
    this.length = filled(0);
    this.elementCount = filled(0);
    this.weight = filled(0);
    this.degree = filled(0);
    this.pivots = filled(0);
    this.outside = filled(0);
    this.seen = filled(0);
    this.parent = filled(NONE);
    this.measuredFor = filled(NONE);
    this.firstOfDegree = filled(NONE);
    this.firstOfHash = filled(NONE);
    this.next = filled(NONE);
    this.previous = filled(NONE);
  }

  /** Leaves the dense nodes out. */
  load({ size, start, neighbours }: Graph): void {
    const { pool } = this;
    const limit = denseLimit(size);
    for (let v = 0; v < size; v++) {
      if (start[v + 1] - start[v] > limit) continue;
      let end = start[v];
      for (let k = end; k < start[v + 1]; k++) {
        const other = neighbours[k];
        if (start[other + 1] - start[other] <= limit) pool[end++] = other;
      }
      this.weight[v] = 1;
      this.length[v] = this.degree[v] = end - start[v];
      this.remaining++;
      this.enlist(v);
    }
  }

  /** Eliminates a variable of least degree, and returns it. */
  eliminateNext(): number {
    while (this.firstOfDegree[this.lowestDegree] === NONE) this.lowestDegree++;
    const pivot = this.firstOfDegree[this.lowestDegree];
    this.formElement(pivot);
    const first = this.start[pivot];
    this.measureElements(pivot, first);
    for (let k = first; k < this.poolEnd; k++) this.updateVariable(this.pool[k], pivot);
    for (let k = first; k < this.poolEnd; k++) this.mergeTwins(this.pool[k]);
    this.finishElement(pivot, first);
    return pivot;
  }

  private enlist(v: number): void {
    const degree = this.degree[v];
    const head = this.firstOfDegree[degree];
    this.next[v] = head;
    this.previous[v] = NONE;
    if (head !== NONE) this.previous[head] = v;
    this.firstOfDegree[degree] = v;
    if (degree < this.lowestDegree) this.lowestDegree = degree;
  }

  private delist(v: number): void {
    const before = this.previous[v];
    const after = this.next[v];
    if (after !== NONE) this.previous[after] = before;
    if (before !== NONE) this.next[before] = after;
    else this.firstOfDegree[this.degree[v]] = after;
  }

  /** Turns the pivot into an element, at the pool's end, that absorbs the elements around it. */
  private formElement(pivot: number): void {
    const { start, length, parent } = this;
    this.pool = withRoom(this.pool, this.poolEnd + this.degree[pivot]);
    this.delist(pivot);
    this.absorbVariable(pivot, pivot);
    const first = this.poolEnd;
    const variables = start[pivot] + this.elementCount[pivot];
    for (let k = start[pivot]; k < variables; k++) {
      const element = this.pool[k];
      if (parent[element] !== NONE) continue;
      parent[element] = pivot;
      this.collect(start[element], start[element] + length[element]);
    }
    this.collect(variables, start[pivot] + length[pivot]);
    start[pivot] = first;
  }

  private absorbVariable(v: number, pivot: number): void {
    const weight = Math.abs(this.weight[v]);
    this.pivots[pivot] += weight;
    this.remaining -= weight;
    this.weight[v] = 0;
  }

  private collect(from: number, to: number): void {
    const { pool, weight } = this;
    for (let k = from; k < to; k++) {
      const v = pool[k];
      if (weight[v] <= 0) continue;
      weight[v] = -weight[v];
      pool[this.poolEnd++] = v;
      this.delist(v);
    }
  }

  private measureElements(pivot: number, first: number): void {
    const { pool, start, elementCount, weight, degree, outside, measuredFor } = this;
    for (let k = first; k < this.poolEnd; k++) {
      const v = pool[k];
      for (let at = start[v], end = at + elementCount[v]; at < end; at++) {
        const element = pool[at];
        outside[element] = (measuredFor[element] === pivot ? outside[element] : degree[element]) + weight[v];
        measuredFor[element] = pivot;
      }
    }
  }

  /** Prunes v's list, adds the new element to it, and bounds its degree outside that element. */
  private updateVariable(v: number, pivot: number): void {
    const { pool, weight, parent, outside } = this;
    const first = this.start[v];
    const variables = first + this.elementCount[v];
    let kept = first;
    let degree = 0;
    let hash = 0;
    for (let k = first; k < variables; k++) {
      const element = pool[k];
      if (parent[element] !== NONE) continue;
      if (outside[element] === 0) {
        parent[element] = pivot;
        continue;
      }
      degree += outside[element];
      hash = (hash + element) | 0;
      pool[kept++] = element;
    }
    const elementsEnd = kept;
    for (let k = variables, end = first + this.length[v]; k < end; k++) {
      const other = pool[k];
      if (weight[other] <= 0) continue;
      degree += weight[other];
      hash = (hash + other) | 0;
      pool[kept++] = other;
    }
    if (kept === first) {
      // v has no neighbour outside the element, so eliminating it now causes no fill.
      parent[v] = pivot;
      this.absorbVariable(v, pivot);
      return;
    }
    // There is room: the pivot, or an element that it absorbed, has just left the list.
    pool[kept] = pool[elementsEnd];
    pool[elementsEnd] = pivot;
    this.elementCount[v] = elementsEnd - first + 1;
    this.length[v] = kept - first + 1;
    this.degree[v] = Math.min(this.degree[v], degree);
    const bucket = (hash & 0x7fffffff) % this.firstOfHash.length;
    this.previous[v] = bucket;
    this.next[v] = this.firstOfHash[bucket];
    this.firstOfHash[bucket] = v;
  }

  /** Merges the variables in this one's hash bucket that have the same neighbours. */
  private mergeTwins(member: number): void {
    const { pool, start, length, weight, next, seen } = this;
    if (weight[member] === 0) return;
    const bucket = this.previous[member];
    for (let v = this.firstOfHash[bucket]; v !== NONE && next[v] !== NONE; v = next[v]) {
      if (weight[v] === 0) continue;
      const stamp = ++this.stamp;
      for (let k = 0; k < length[v]; k++) seen[pool[start[v] + k]] = stamp;
      for (let twin = next[v]; twin !== NONE; twin = next[twin]) {
        let same = weight[twin] !== 0 && length[twin] === length[v];
        for (let k = 0; same && k < length[v]; k++) same = seen[pool[start[twin] + k]] === stamp;
        if (!same) continue;
        weight[v] += weight[twin];
        weight[twin] = 0;
        this.parent[twin] = v;
      }
    }
    this.firstOfHash[bucket] = NONE;
  }

  private finishElement(pivot: number, first: number): void {
    const { pool, weight, degree } = this;
    let total = 0;
    let kept = first;
    for (let k = first; k < this.poolEnd; k++) {
      const v = pool[k];
      if (weight[v] === 0) continue;
      weight[v] = -weight[v];
      total += weight[v];
      pool[kept++] = v;
    }
    for (let k = first; k < kept; k++) {
      const v = pool[k];
      degree[v] = Math.min(degree[v] + total, this.remaining) - weight[v];
      this.enlist(v);
    }
    this.poolEnd = kept;
    this.length[pivot] = kept - first;
    degree[pivot] = total;
  }
}

import type { Cost } from '../cost.js';
import { Factors } from './factors.js';
import { eliminationFlops } from './front.js';
import { IndexStack } from './index-stack.js';
import type { Plan } from './plan.js';
import type { Scales } from './scaling.js';

export type Outcome = 'factorized' | 'singular' | 'over-budget';

/** A scaled column with no entry above this is rounding noise. */
const NOISE: number = 64 * Number.EPSILON;
/** Put-off rows crowd a front when they outnumber its other rows by this many. */
const CROWD: number = 16;

/**
 * Multifrontal LU (Duff and Reid 1984). Each front adds up its entries of the matrix and its children's remainders,
 * and eliminates its pivots with the dense kernels. A row with no safe pivot is put off to the parent, which has more
 * columns to offer, so one plan serves however the values change.
 */
export class Multifrontal {
  readonly plan: Plan;
  readonly factors: Factors;
  private readonly cost: Cost;
  /** For each stacked remainder: its put-off rows and columns in pairs, their count, and its front. */
  private readonly waiting: IndexStack = new IndexStack();

  constructor(plan: Plan, cost: Cost) {
    this.plan = plan;
    this.cost = cost;
    this.factors = new Factors(plan.extent, cost);
  }

  /** With a `threshold` of 0 the pivots stay on the diagonal. Gives up before spending more than `budget` flops. */
  factor(values: Float64Array, scales: Scales, threshold: number, budget: number): Outcome {
    const flopLimit = this.cost.flops + budget;
    this.factors.clear();
    this.waiting.length = 0;
    let outcome: Outcome = 'factorized';
    for (let f = 0; f < this.plan.childCount.length && outcome === 'factorized'; f++) {
      outcome = this.eliminateFront(f, values, scales, threshold, flopLimit);
    }
    return outcome;
  }

  /** Overwrites b. */
  solve(b: Float64Array, out: Float64Array): void {
    this.factors.solve(b, out);
    this.cost.flops += 2 * this.factors.entries;
  }

  private eliminateFront(
    f: number,
    values: Float64Array,
    scales: Scales,
    threshold: number,
    flopLimit: number,
  ): Outcome {
    const { factors, cost, waiting } = this;
    const { front } = factors;
    const { childCount, pivotStart, nodeStart, denseCount } = this.plan;
    const inherited = this.countPutOff(childCount[f]);
    const size = inherited + nodeStart[f + 1] - nodeStart[f];
    const candidates = inherited + pivotStart[f + 1] - pivotStart[f];
    if (cost.flops + eliminationFlops(size, candidates) > flopLimit) return 'over-budget';
    factors.open(size);
    this.addEntries(f, inherited, values, scales);
    for (let child = 0, used = 0; child < childCount[f]; child++) used += this.addRemainder(inherited, used);
    const pivots = front.eliminate(candidates, threshold, denseCount[f]);
    front.update(candidates, size, 0, pivots);
    cost.flops += eliminationFlops(size, pivots) + (size - pivots) * (size - pivots);
    const singular = pivots < candidates && (size === candidates || this.hasDeadColumn(pivots, candidates));
    factors.close(pivots);
    for (let i = pivots; i < candidates; i++) waiting.push(front.rows[i], front.columns[i]);
    waiting.push(candidates - pivots, f);
    return singular ? 'singular' : 'factorized';
  }

  private countPutOff(children: number): number {
    const { waiting } = this;
    let total = 0;
    for (let child = 0, end = waiting.length; child < children; child++) {
      total += waiting.at(end - 2);
      end -= 2 * waiting.at(end - 2) + 2;
    }
    return total;
  }

  /** The inherited rows and columns come first, so the planned places shift by their count. */
  private addEntries(f: number, inherited: number, values: Float64Array, { row, column }: Scales): void {
    const { nodeStart, nodes, rowOfNode, entryStart, entries } = this.plan;
    const { workspace, origin, size, step, rows, columns } = this.factors.front;
    const { heap } = workspace;
    for (let i = inherited, k = nodeStart[f]; i < size; i++, k++) {
      rows[i] = rowOfNode[nodes[k]];
      columns[i] = nodes[k];
    }
    for (let at = entryStart[f], end = entryStart[f + 1]; at < end; at += 3) {
      const i = inherited + entries[at + 1];
      const j = inherited + entries[at + 2];
      heap[origin + i * step + j] = values[entries[at]] * column[columns[j]] * row[rows[i]];
    }
  }

  /** Moves the top remainder into the front, its put-off rows to the places from `used` on. Returns their count. */
  private addRemainder(inherited: number, used: number): number {
    const { waiting } = this;
    const { front } = this.factors;
    const { pivotStart, nodeStart, placeInParent } = this.plan;
    const child = waiting.pop();
    const putOff = waiting.pop();
    const passed = nodeStart[child] + pivotStart[child + 1] - pivotStart[child];
    const size = putOff + nodeStart[child + 1] - passed;
    const places = front.workspace.heap;
    for (let i = putOff - 1; i >= 0; i--) {
      places[i] = used + i;
      front.columns[used + i] = waiting.pop();
      front.rows[used + i] = waiting.pop();
    }
    for (let i = putOff; i < size; i++) places[i] = inherited + placeInParent[passed + i - putOff];
    this.factors.addRemainder(size);
    return putOff;
  }

  /** A put-off column is whole in its front. If nothing is left of it, every ancestor would carry it in vain. */
  private hasDeadColumn(pivots: number, candidates: number): boolean {
    const { workspace, origin, size, step } = this.factors.front;
    // Small entries may still be exact, so they count as noise only once the put-off rows crowd the front.
    const floor = candidates - pivots > size - candidates + CROWD ? NOISE : 0;
    for (let j = pivots; j < candidates; j++) {
      let i = pivots;
      while (i < size && Math.abs(workspace.heap[origin + i * step + j]) <= floor) i++;
      if (i === size) return true;
    }
    return false;
  }
}

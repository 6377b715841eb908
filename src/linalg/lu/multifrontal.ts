import type { Cost } from '../cost.js';
import { copyRun } from '../kernels/workspace.js';
import { Factors, withRoom } from './factors.js';
import { eliminationFlops, Front } from './front.js';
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
  private readonly front: Front = new Front();
  /** The remainders that wait for their parents: square blocks, row by row. */
  private stack: Float64Array = new Float64Array(0);
  private stackEnd: number = 0;
  /** For each waiting remainder: its put-off rows and columns in pairs, their count, and its front. */
  private readonly waiting: number[] = [];
  private places: Int32Array;

  constructor(plan: Plan, cost: Cost) {
    this.plan = plan;
    this.cost = cost;
    this.factors = new Factors(plan.order.length, plan.factorEntries, plan.childCount.length, plan.nodes.length);
    this.places = new Int32Array(plan.largestFront);
  }

  /** With a `threshold` of 0 the pivots stay on the diagonal. Gives up before spending more than `budget` flops. */
  factor(values: Float64Array, scales: Scales, threshold: number, budget: number): Outcome {
    this.factors.clear();
    this.stackEnd = this.waiting.length = 0;
    const outcome = this.eliminateFronts(values, scales, threshold, this.cost.flops + budget);
    this.front.close();
    return outcome;
  }

  private eliminateFronts(values: Float64Array, scales: Scales, threshold: number, flopLimit: number): Outcome {
    const { front, cost } = this;
    const { childCount, pivotStart, nodeStart, denseCount, largestFront } = this.plan;
    for (let f = 0; f < childCount.length; f++) {
      const inherited = this.countPutOff(childCount[f]);
      const size = inherited + nodeStart[f + 1] - nodeStart[f];
      const candidates = inherited + pivotStart[f + 1] - pivotStart[f];
      if (cost.flops + eliminationFlops(size, candidates) > flopLimit) return 'over-budget';
      front.open(size, largestFront);
      this.addEntries(f, inherited, values, scales);
      for (let child = 0, used = 0; child < childCount[f]; child++) used += this.addRemainder(inherited, used);
      const pivots = front.eliminate(candidates, threshold, denseCount[f]);
      front.update(candidates, size, 0, pivots);
      cost.flops += eliminationFlops(size, pivots) + (size - pivots) * (size - pivots);
      this.factors.append(front, pivots);
      if (pivots < candidates && (size === candidates || this.hasDeadColumn(pivots, candidates))) return 'singular';
      this.pushRemainder(f, pivots, candidates);
    }
    return 'factorized';
  }

  private countPutOff(children: number): number {
    const { waiting } = this;
    let total = 0;
    for (let child = 0, end = waiting.length; child < children; child++) {
      total += waiting[end - 2];
      end -= 2 * waiting[end - 2] + 2;
    }
    return total;
  }

  /** The inherited rows and columns come first, so the planned places shift by their count. */
  private addEntries(f: number, inherited: number, values: Float64Array, { row, column }: Scales): void {
    const { nodeStart, nodes, rowOfNode, entryStart, entries } = this.plan;
    const { size, step, rows, columns } = this.front;
    const { heap } = this.front.workspace;
    for (let i = inherited, k = nodeStart[f]; i < size; i++, k++) {
      rows[i] = rowOfNode[nodes[k]];
      columns[i] = nodes[k];
    }
    for (let at = entryStart[f], end = entryStart[f + 1]; at < end; at += 3) {
      const i = inherited + entries[at + 1];
      const j = inherited + entries[at + 2];
      heap[i * step + j] = values[entries[at]] * column[columns[j]] * row[rows[i]];
    }
  }

  /** Moves the top remainder into the front, its put-off rows to the places from `used` on. Returns their count. */
  private addRemainder(inherited: number, used: number): number {
    const { waiting, stack, front } = this;
    const { pivotStart, nodeStart, placeInParent } = this.plan;
    const child = waiting.pop() as number;
    const putOff = waiting.pop() as number;
    const passed = nodeStart[child] + pivotStart[child + 1] - pivotStart[child];
    const size = putOff + nodeStart[child + 1] - passed;
    this.places = withRoom(this.places, size);
    const { places } = this;
    for (let i = putOff - 1; i >= 0; i--) {
      places[i] = used + i;
      front.columns[used + i] = waiting.pop() as number;
      front.rows[used + i] = waiting.pop() as number;
    }
    for (let i = putOff; i < size; i++) places[i] = inherited + placeInParent[passed + i - putOff];
    this.stackEnd -= size * size;
    const { heap } = front.workspace;
    for (let i = 0, at = this.stackEnd; i < size; i++) {
      const row = places[i] * front.step;
      for (let j = 0; j < size; j++) heap[row + places[j]] += stack[at++];
    }
    return putOff;
  }

  private pushRemainder(f: number, pivots: number, candidates: number): void {
    const { size, step, rows, columns, workspace } = this.front;
    const rest = size - pivots;
    this.stack = withRoom(this.stack, this.stackEnd + rest * rest);
    for (let i = pivots; i < size; i++, this.stackEnd += rest) {
      copyRun(workspace.heap, i * step + pivots, this.stack, this.stackEnd, rest);
    }
    for (let i = pivots; i < candidates; i++) this.waiting.push(rows[i], columns[i]);
    this.waiting.push(candidates - pivots, f);
  }

  /** A put-off column is whole in its front. If nothing is left of it, every ancestor would carry it in vain. */
  private hasDeadColumn(pivots: number, candidates: number): boolean {
    const { size, step, workspace } = this.front;
    // Small entries may still be exact, so they count as noise only once the put-off rows crowd the front.
    const floor = candidates - pivots > size - candidates + CROWD ? NOISE : 0;
    for (let j = pivots; j < candidates; j++) {
      let i = pivots;
      while (i < size && Math.abs(workspace.heap[i * step + j]) <= floor) i++;
      if (i === size) return true;
    }
    return false;
  }
}

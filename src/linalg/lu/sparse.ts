import type { Cost } from '../cost.js';
import type { Entries } from '../entries.js';
import { positionOf, type SparsePattern } from '../pattern.js';
import { perPattern } from '../per-pattern.js';
import type { Factors } from './factors.js';
import { matchLargest } from './matching.js';
import { Multifrontal, type Outcome } from './multifrontal.js';
import { diagonalPlan, pairedPlan } from './plan.js';
import type { Scaling } from './scaling.js';

/** The share of its row's largest entry that a pivot must reach. */
const THRESHOLD: number = 0.01;
/** The last resort accepts much weaker pivots, and leaves the rest to iterative refinement. */
const LAX_THRESHOLD: number = 1e-7;
/** Put-off pivots may raise the work to this multiple of the plan's, and by so many flops a row, before it is dropped. */
const OVERRUN: number = 4;
const OVERRUN_PER_ROW: number = 500;

const hasFullDiagonal: (pattern: SparsePattern) => boolean = /* @__PURE__ */ perPattern((pattern): boolean => {
  for (let i = 0; i < pattern.rows; i++) if (positionOf(pattern, i, i) < 0) return false;
  return true;
});

/** Sparse LU. It keeps its plan while that stays cheap, and otherwise plans around the largest entries. */
export class SparseElimination {
  private readonly matrix: Entries;
  private readonly pattern: SparsePattern;
  private readonly cost: Cost;
  private method: Multifrontal | undefined;

  constructor(matrix: Entries, cost: Cost) {
    this.matrix = matrix;
    this.pattern = matrix.pattern as SparsePattern;
    this.cost = cost;
    if (hasFullDiagonal(this.pattern)) this.method = new Multifrontal(diagonalPlan(this.pattern), cost);
  }

  /** Factorizes the scaled matrix, and may improve the scales. Returns undefined if it runs out of pivots. */
  eliminate(scales: Scaling): Factors | undefined {
    let outcome = this.method ? this.attempt(this.method, scales) : 'over-budget';
    if (outcome === 'over-budget') {
      const matching = matchLargest(this.matrix);
      if (!matching) return undefined;
      const plan = pairedPlan(this.pattern, matching.columnOf);
      if (this.method?.plan !== plan) this.method = new Multifrontal(plan, this.cost);
      scales.adopt(matching);
      outcome = this.attempt(this.method, scales);
      if (outcome === 'over-budget') {
        outcome = this.method.factor(this.matrix.values, scales, LAX_THRESHOLD, Number.POSITIVE_INFINITY);
      }
    }
    return outcome === 'factorized' ? this.method?.factors : undefined;
  }

  private attempt(method: Multifrontal, scales: Scaling): Outcome {
    const budget = OVERRUN * method.plan.flops + OVERRUN_PER_ROW * this.matrix.rows;
    return method.factor(this.matrix.values, scales, THRESHOLD, budget);
  }
}

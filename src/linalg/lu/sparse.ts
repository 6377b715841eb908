import type { Cost } from '../cost.js';
import type { Entries } from '../entries.js';
import { positionOf, type SparsePattern } from '../pattern.js';
import { perPattern } from '../per-pattern.js';
import type { Factors } from './factors.js';
import { matchLargest } from './matching.js';
import { Multifrontal, type Outcome } from './multifrontal.js';
import { diagonalPlan, isPairedBy, pairedPlan } from './plan.js';
import type { Scaling } from './scaling.js';

/** The share of its row's largest entry that a pivot must reach. */
const THRESHOLD: number = 0.01;
/** The last resort accepts much weaker pivots, and leaves the rest to iterative refinement. */
const LAX_THRESHOLD: number = 1e-7;
/** Put-off pivots may raise the work to this multiple of the plan's, and by so many flops a row, before it is dropped. */
const OVERRUN: number = 4;
const OVERRUN_PER_ROW: number = 500;

export const hasFullDiagonal: (pattern: SparsePattern) => boolean = /* @__PURE__ */ perPattern((pattern): boolean => {
  for (let i = 0; i < pattern.rows; i++) if (positionOf(pattern, i, i) < 0) return false;
  return true;
});

/** Sparse LU. It keeps its plan while that stays cheap and safe, and otherwise plans around the largest entries. */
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

  /** Undefined until there is a plan. */
  get factors(): Factors | undefined {
    return this.method?.factors;
  }

  /** Factorizes the scaled matrix, and may improve the scales. Returns false if it runs out of pivots. */
  eliminate(scaling: Scaling): boolean {
    let outcome = this.attempt(scaling, THRESHOLD, OVERRUN);
    if (outcome === 'over-budget') {
      const revised = this.replan(scaling);
      if (revised === 'singular') return false;
      if (revised === 'changed') outcome = this.attempt(scaling, THRESHOLD, OVERRUN);
    }
    if (outcome === 'over-budget') outcome = this.attempt(scaling, LAX_THRESHOLD, Number.POSITIVE_INFINITY);
    return outcome === 'factorized';
  }

  /** Takes the plan and the scales from a matching of the present values. */
  replan(scaling: Scaling): 'changed' | 'same' | 'singular' {
    const matching = matchLargest(this.matrix);
    if (!matching) return 'singular';
    const rescaled = scaling.adopt(matching);
    if (this.method && isPairedBy(this.method.plan, matching.columnOf)) return rescaled ? 'changed' : 'same';
    this.method = new Multifrontal(pairedPlan(this.pattern, matching.columnOf), this.cost);
    return 'changed';
  }

  private attempt(scaling: Scaling, threshold: number, overrun: number): Outcome {
    const { method, matrix } = this;
    if (!method) return 'over-budget';
    return method.factor(
      matrix.values,
      scaling,
      threshold,
      overrun * method.plan.flops + OVERRUN_PER_ROW * matrix.rows,
    );
  }
}

import type { Cost } from '../../linalg/cost.js';
import { sharedVector } from '../../linalg/kernels/arena.js';

/** Diagonal matrices R and C, which turn J into R·J·C, F into R·F and x into C⁻¹·x. */
export interface Scales {
  readonly rows: Float64Array;
  readonly columns: Float64Array;
}

/** A matrix as equilibration reads it. */
export interface SquaredEntries {
  /** Whether the sums are estimates from random products. */
  readonly estimated: boolean;
  /** False if the sums of the columns are not to be had. */
  readonly hasColumns: boolean;
  /** Adds the square of each entry of R·J·C to the sum of its row, and to that of its column. */
  addTo(sums: Scales, scales: Scales): void;
  /** Writes the sums for scales of 1, and returns true, if it has a quick way to. */
  writeUnscaled?(sums: Scales): boolean;
}

/** Which sides of a matrix may be scaled. */
export interface Sides {
  readonly rows: boolean;
  readonly columns: boolean;
}

// A spread is the ratio of the longest row to the shortest, or the same of the columns.

/** LAPACK's test (xLAQGE): with a spread below this, a matrix counts as well scaled. */
export const WELL_SCALED: number = 10;
/** Descent slows with the square of the spread, so it gains from mending even this much. */
export const EVENLY_SCALED: number = 1.5;
/** The spread at which the iteration stops. */
const BALANCED: number = 1.05;
/** Estimates have a spread of their own, which grows slowly with their number. */
const ESTIMATED_SPREAD: number = 6;
/** Passes in one fit. A later fit goes on from there, so a path gathers as many as it needs. */
const MAX_PASSES: number = 200;
const MAX_ESTIMATED_PASSES: number = 12;
/** A line whose squares overflow is scaled by this, and measured again. */
const AFTER_OVERFLOW: number = 1e-100;

/**
 * Scales that give all rows of a matrix one 2-norm, and all columns too: the iteration of Sinkhorn and Knopp (1967)
 * on the squares of its entries. The balanced matrix does not depend on the units of equations or unknowns.
 */
export class Equilibration implements Scales {
  readonly rows: Float64Array;
  readonly columns: Float64Array;
  /** False while every scale is 1. */
  active: boolean = false;
  private readonly sums: Scales;

  constructor(
    rows: number,
    columns: number,
    private readonly cost: Cost,
  ) {
    this.rows = new Float64Array(rows).fill(1);
    this.columns = new Float64Array(columns).fill(1);
    this.sums = { rows: sharedVector('rowSums', rows, cost), columns: sharedVector('columnSums', columns, cost) };
  }

  /** Weights on the rows would move a least-squares solution, and weights on the columns a shortest one. */
  get harmlessSides(): Sides {
    return { rows: this.rows.length <= this.columns.length, columns: this.columns.length <= this.rows.length };
  }

  reset(): void {
    this.rows.fill(1);
    this.columns.fill(1);
    this.active = false;
  }

  /** Brings the scales up to date, unless they leave no more than the `tolerated` spread. Returns whether they changed. */
  fit(matrix: SquaredEntries, tolerated: number, sides: Sides = this.harmlessSides): boolean {
    const columns = sides.columns && matrix.hasColumns;
    const least = matrix.estimated ? ESTIMATED_SPREAD : 0;
    const passes = !(sides.rows && columns) ? 2 : matrix.estimated ? MAX_ESTIMATED_PASSES : MAX_PASSES;
    for (let pass = 0; pass < passes; pass++) {
      const sums = this.measure(matrix, this);
      const spread = Math.max(sides.rows ? spreadOf(sums.rows) : 1, columns ? spreadOf(sums.columns) : 1);
      if (!(spread > (pass === 0 ? Math.max(tolerated, least) : BALANCED))) return pass > 0;
      if (columns && (pass % 2 === 1 || !sides.rows)) normalize(this.columns, sums.columns);
      else if (sides.rows) normalize(this.rows, sums.rows);
      this.active = true;
    }
    return true;
  }

  /** The squared norms of the rows and columns under any scales. They are valid until the run's next measurement. */
  measure(matrix: SquaredEntries, scales: Scales): Scales {
    const { sums } = this;
    if (!(scales === this && !this.active && matrix.writeUnscaled?.(sums))) {
      sums.rows.fill(0);
      sums.columns.fill(0);
      matrix.addTo(sums, scales);
    }
    this.cost.flops += sums.rows.length + sums.columns.length;
    return sums;
  }
}

/** Empty lines, and those with NaN, are left out. */
function spreadOf(squares: Float64Array): number {
  let least = Number.MAX_VALUE;
  let most = 0;
  for (let k = 0; k < squares.length; k++) {
    const square = squares[k];
    if (square > most) most = square;
    if (square < least && square > 0) least = square;
  }
  return Math.sqrt(most) / Math.sqrt(least);
}

function normalize(scale: Float64Array, squares: Float64Array): void {
  for (let k = 0; k < scale.length; k++) {
    const next = squares[k] === Infinity ? scale[k] * AFTER_OVERFLOW : scale[k] / Math.sqrt(squares[k]);
    if (next > 0 && next < Infinity) scale[k] = next;
  }
}

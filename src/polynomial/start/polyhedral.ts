import type { Polynomial } from '../../expression/types.js';
import { zeroCost } from '../../linalg/cost.js';
import { ComplexJacobian } from '../../linalg/jacobian/complex-jacobian.js';
import type { Random } from '../../linalg/random.js';
import type { Supports } from '../algebra/exponents.js';
import type { PolynomialEvaluator } from '../evaluation/evaluator.js';
import type { Contour } from '../tracking/path-model.js';
import type { Series } from '../tracking/path-scaling.js';
import { type SegmentOptions, type SegmentTracker, WIDE_SLACK } from '../tracking/segment-tracker.js';
import { BinomialSystem } from './binomial.js';
import type { MixedCell } from './mixed-cells.js';
import { linearSeries, type StartSystem, supportsWithConstants } from './start-system.js';

/** A path sets out where every term outside its cell is below e^−this. */
const START_DAMPING: number = 10;
const FROM_CELL: SegmentOptions = {
  firstStep: 0.1,
  longestStep: 0.25,
  shortestStep: 1e-10,
  maxSteps: 2000,
  accuracy: 1e-6,
  loose: WIDE_SLACK,
  clearance: Infinity,
};

/**
 * G has the monomials of F and random coefficients, and as many roots as the mixed volume. Each is reached from a root of
 * a binomial system by the polyhedral homotopy of Huber and Sturmfels (1995).
 */
export class PolyhedralStart implements StartSystem {
  readonly supports: Supports;
  readonly series: Series;
  private readonly angles: number[][];
  private readonly coefficients: Float64Array;
  /** The number of the first path of each cell. */
  private readonly firstPaths: number[] = [0];
  private readonly edges: ComplexJacobian;
  private latest: { readonly cell: number; readonly binomials: BinomialSystem } | undefined = undefined;

  constructor(
    equations: readonly Polynomial[],
    private readonly lifts: readonly (readonly number[])[],
    private readonly cells: readonly MixedCell[],
    random: Random,
  ) {
    this.edges = new ComplexJacobian(equations.length, zeroCost());
    this.supports = supportsWithConstants(equations);
    this.angles = this.supports.map((support): number[] => support.map((): number => 2 * Math.PI * random()));
    this.series = linearSeries(equations, this.angles);
    this.coefficients = new Float64Array(this.series[0].length);
    let at = 0;
    for (const row of this.angles) {
      for (let k = 0; k < row.length; k++, at += 2) {
        this.coefficients[at] = Math.cos(row[k]);
        this.coefficients[at + 1] = Math.sin(row[k]);
      }
    }
    for (const [k, { volume }] of cells.entries()) this.firstPaths.push(this.firstPaths[k] + volume);
  }

  findStart(path: number, tracker: SegmentTracker, out: Float64Array): boolean {
    const cell = this.cellOf(path);
    if (this.latest?.cell !== cell) {
      const { lifts, angles, cells, edges } = this;
      this.latest = { cell, binomials: new BinomialSystem(tracker.model.evaluator, lifts, angles, cells[cell], edges) };
    }
    const { binomials } = this.latest;
    const { heights } = binomials;
    binomials.root(path - this.firstPaths[cell], out);
    let [lowest, highest] = [Infinity, 0];
    for (let k = 0; k < heights.length; k++) {
      if (heights[k] > 0 && heights[k] < lowest) lowest = heights[k];
      if (heights[k] > highest) highest = heights[k];
    }
    if (highest === 0) return true;
    tracker.model.setContour(this.contour(tracker.model.evaluator, heights, highest));
    const damping = START_DAMPING * Math.sqrt(tracker.stepDivisor);
    return tracker.track(out, Math.log1p((damping * highest) / lowest), 0, FROM_CELL).ok;
  }

  private cellOf(path: number): number {
    let [low, high] = [0, this.cells.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.firstPaths[middle] <= path) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /**
   * Each term is damped by e^(−height·s), with s = (e^u − 1) / highest. Heights differ by many orders of magnitude, and
   * on this scale every term comes in over about the same length of u.
   */
  private contour(evaluator: PolynomialEvaluator, heights: Float64Array, highest: number): Contour {
    evaluator.undamped.set(this.coefficients);
    evaluator.heights.set(heights);
    return (u): void => {
      const s = Math.expm1(u) / highest;
      evaluator.damp(s, s + 1 / highest);
    };
  }
}

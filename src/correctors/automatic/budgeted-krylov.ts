import { forEachColumn } from '../../linalg/entries.js';
import { createJacobian } from '../../linalg/jacobian/stored-jacobian.js';
import type { LinearOperator, StoredJacobian } from '../../linalg/linearization.js';
import type { CorrectorProblem } from '../corrector.js';
import { GmresSolver } from '../newton/gmres-solver.js';
import type { Prices } from './prices.js';

/** A step takes several solves of a few products each, so a factorization that costs fewer products always wins. */
const LEAST_PRODUCTS: number = 25;
/** Where nothing forces a new factorization at each step, one serves about this many. */
const STEPS_SERVED: number = 4;
/** The budget holds no more than this many factorizations, which is then the most that a wrong guess costs. */
const MOST_SAVED: number = 1.5;
/** The tracker solves with no more Jacobians than this in a step that has no point to locate. */
const JACOBIANS_IN_STEP: number = 1;
/** The products in a solve that an old factorization preconditions, its own solves counted as such. */
const PRECONDITIONED_PRODUCTS: number = 8;
/** After GMRES has lost, it is tried again once this many factorizations' worth of work is done, then twice as many. */
const FIRST_PAUSE: number = 20;
/** A matrix-free Jacobian is not assembled beyond this order, at which it takes half a gigabyte. */
const LARGEST_ASSEMBLED: number = 8000;
/** Past this many products, a solve is not converging. */
const MAX_PRODUCTS: number = 5000;

/**
 * GMRES, for as long as it costs less than factorizing would. Each step and each solve adds to a budget what the
 * direct method would have spent on it, and GMRES stops when that is gone.
 */
export class BudgetedKrylov {
  private gmres: GmresSolver;
  /** Of a matrix-free Jacobian at an earlier point. Its factorization preconditions GMRES from then on. */
  private assembled: StoredJacobian | undefined = undefined;
  private budget: number;
  /** The price of doing without GMRES for one Jacobian, and then for each solve with it. */
  private readonly perJacobian: number;
  private readonly perSolve: number;
  private jacobiansSeen: number = -1;
  private jacobiansInStep: number = 0;
  /** The flops of the latest solve that succeeded. */
  private lastSolve: number = Infinity;
  private pause: number = FIRST_PAUSE;
  private pausedUntil: number = 0;

  constructor(
    private readonly problem: CorrectorProblem,
    private readonly prices: Prices,
    private readonly matrixFree: boolean,
  ) {
    const { product, factorization } = prices;
    const { variables } = problem;
    const assembly = variables > LARGEST_ASSEMBLED ? Infinity : variables * product;
    this.gmres = new GmresSolver(problem);
    this.budget = this.perJacobian = factorization + (matrixFree ? assembly : 0);
    this.perSolve = product * (matrixFree ? PRECONDITIONED_PRODUCTS : 1);
  }

  static mayPay({ product, factorization }: Prices): boolean {
    return factorization > LEAST_PRODUCTS * product;
  }

  /** Whether it is the method of choice. */
  get active(): boolean {
    return this.pausedUntil === 0;
  }

  /** Begins a step. */
  restart(): void {
    this.gmres.restart();
    this.jacobiansInStep = 0;
    if (this.problem.cost.flops >= this.pausedUntil) this.pausedUntil = 0;
    this.save(this.perJacobian / STEPS_SERVED);
  }

  /** A solve of the tracker's, which would otherwise factorize each new Jacobian that it solves with. */
  solveForTracker(jacobian: LinearOperator, b: Float64Array, out: Float64Array, tolerance: number): boolean {
    const { jacobians } = this.problem.cost;
    if (jacobians !== this.jacobiansSeen && !this.matrixFree) {
      this.jacobiansInStep++;
      this.save(this.perJacobian);
    }
    this.jacobiansSeen = jacobians;
    if (this.active) return this.solve(jacobian, b, out, tolerance);
    // To locate a point, the tracker solves once with each of many Jacobians. GMRES may win at that, though it lost a step.
    if (this.jacobiansInStep <= JACOBIANS_IN_STEP || this.lastSolve > this.perJacobian / 2) return false;
    if (this.solve(jacobian, b, out, tolerance)) return true;
    this.lastSolve = Infinity;
    return false;
  }

  /** Counts work that a reused factorization would have spared. */
  charge(flops: number): void {
    this.budget -= flops;
  }

  /** With no `tolerance`, as for a Newton step. If it fails on a stored Jacobian, it is no longer `active`. */
  solve(jacobian: LinearOperator, b: Float64Array, out: Float64Array, tolerance?: number): boolean {
    const { cost } = this.problem;
    const before = cost.flops;
    this.budget += this.perSolve;
    this.gmres.maxIterations = this.affordableProducts();
    const solved = this.gmres.solve(jacobian, b, out, tolerance);
    this.budget -= cost.flops - before;
    if (solved) {
      this.lastSolve = cost.flops - before;
      return true;
    }
    if (this.matrixFree) return this.perJacobian < Infinity && this.assemble(jacobian).solve(b, out);
    this.giveWay();
    return false;
  }

  /** Leaves the next steps to a factorization. */
  giveWay(): void {
    if (this.matrixFree) this.budget = -Infinity;
    else if (this.active) {
      this.pausedUntil = this.problem.cost.flops + this.pause * this.perJacobian;
      this.pause *= 2;
    }
  }

  private save(flops: number): void {
    this.budget = Math.min(Math.max(this.budget, 0) + flops, MOST_SAVED * this.perJacobian);
  }

  /** k products, each made orthogonal to those before it, cost k·(product + 2kn). */
  private affordableProducts(): number {
    const { product } = this.prices;
    const n = this.problem.variables;
    const most = (Math.sqrt(product ** 2 + 8 * n * Math.max(this.budget, 0)) - product) / (4 * n);
    return Math.min(Math.floor(most), MAX_PRODUCTS);
  }

  private assemble(jacobian: LinearOperator): StoredJacobian {
    const { variables: n, cost } = this.problem;
    const matrix = this.assembled ?? createJacobian(n, n, undefined, cost);
    forEachColumn(jacobian, (j, column): void => {
      for (let i = 0; i < n; i++) matrix.values[i * n + j] = column[i];
    });
    matrix.changed();
    cost.jacobians++;
    if (!this.assembled) {
      this.gmres = new GmresSolver(this.problem, undefined, (r, out): void => {
        if (!matrix.solve(r, out)) out.set(r);
      });
    }
    this.assembled = matrix;
    this.budget = this.perJacobian;
    return matrix;
  }
}

import { Gmres, longestRestart, type Preconditioner } from '../../linalg/krylov/gmres.js';
import { hasRealEntries, type LinearOperator } from '../../linalg/linearization.js';
import { norm } from '../../linalg/vector.js';
import type { CorrectorProblem } from '../corrector.js';
import { type Scales, WELL_SCALED } from '../scaling/equilibration.js';
import { ScaledSolver } from '../scaling/scaled-solver.js';
import { DiagonalPivots } from './diagonal-pivots.js';

/** The vectors that GMRES keeps at first. It keeps more once restarts are seen to slow it. */
const FIRST_RESTART: number = 30;
/** Products by finite differences are good to about eight digits, and a solve to a few less. */
export const TIGHTEST: number = 1e-6;

/** Choice 2 of Eisenstat and Walker (1996): η = γ·(‖F‖/‖F before‖)², with their γ, ceiling and safeguard threshold. */
const GAMMA: number = 0.9;
const LOOSEST: number = 0.9;
const SAFEGUARD_ABOVE: number = 0.1;
/** Lower than theirs, since most solves start from a prediction that is already close. */
const FIRST_FORCING: number = 0.01;

/** The linear solves of inexact Newton: GMRES, on a square Jacobian that is first scaled and ordered for it. */
export class GmresSolver extends ScaledSolver {
  /** The most products in one solve. */
  maxIterations: number = 0;
  private readonly gmres: Gmres;
  private readonly pivots: DiagonalPivots;
  private lastNorm: number = 0;
  private lastForcing: number = 0;

  /** A `preconditioner` is made for the Jacobian as it is given, so it takes the place of scaling and ordering. */
  constructor(
    problem: CorrectorProblem,
    restart?: number,
    private readonly preconditioner?: Preconditioner,
  ) {
    super(problem, preconditioner ? Infinity : WELL_SCALED);
    const { variables, cost } = problem;
    const longest = restart ?? Math.max(longestRestart(variables), FIRST_RESTART);
    this.gmres = new Gmres(variables, cost, restart ?? FIRST_RESTART, longest);
    this.pivots = new DiagonalPivots(variables, cost);
  }

  /** Begins a new sequence of Newton steps. */
  restart(): void {
    this.lastNorm = 0;
  }

  protected override prepare(jacobian: LinearOperator, scales: Scales): void {
    if (hasRealEntries(jacobian)) this.pivots.update(jacobian, scales);
  }

  /** With no `tolerance`, a Newton step is solved only as exactly as the fall of the residual has earned. */
  protected solveScaled(A: LinearOperator, b: Float64Array, out: Float64Array, tolerance?: number): boolean {
    const precondition = this.preconditioner ?? (this.pivots.active ? this.pivots.apply : undefined);
    return this.gmres.solve(A, b, out, tolerance ?? this.forcing(norm(b)), this.maxIterations, precondition);
  }

  private forcing(residual: number): number {
    const inherited = GAMMA * this.lastForcing ** 2;
    const floor = inherited > SAFEGUARD_ABOVE ? inherited : TIGHTEST;
    const earned = Math.min(Math.max(GAMMA * (residual / this.lastNorm) ** 2, floor), LOOSEST);
    this.lastForcing = this.lastNorm > 0 ? earned : FIRST_FORCING;
    this.lastNorm = residual;
    return this.lastForcing;
  }
}

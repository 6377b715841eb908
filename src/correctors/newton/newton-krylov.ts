import { checkOptions, optionalFunction, readFlag, wholeNumber, wrongArgument } from '../../core/arguments.js';
import { builtIn } from '../../core/built-in.js';
import { Lsqr } from '../../linalg/krylov/lsqr.js';
import type { Linearization } from '../../linalg/linearization.js';
import { allFinite, maxNorm } from '../../linalg/vector.js';
import type { Corrector, CorrectorProblem, CorrectorRun, Effort, Iterate, Proposal } from '../corrector.js';
import { GmresSolver, TIGHTEST } from './gmres-solver.js';
import { type NewtonStep, newtonStep } from './newton-step.js';
import { BoundPreconditioner, type Preconditioner } from './preconditioner.js';

/** Options of {@link newtonKrylov}. */
export interface NewtonKrylovOptions {
  /** How many vectors GMRES keeps before it restarts. Default: 30, doubled up to 200 where restarts slow it. */
  readonly restart?: number;
  /** The relative residual at which each linear solve stops: a number in (0, 1), or `'adaptive'` (the default). */
  readonly forcing?: number | 'adaptive';
  /** The most products in one linear solve. Default 1000. */
  readonly maxLinearIterations?: number;
  /** An approximate solver for J. Without one, the products that a solve takes grow with J's condition number. */
  readonly preconditioner?: Preconditioner;
  /** Shorten each step until ‖F‖ falls enough (Armijo's rule). Default false. */
  readonly lineSearch?: boolean;
}

type Settings = Required<Omit<NewtonKrylovOptions, 'preconditioner' | 'restart'>> & NewtonKrylovOptions;

const KRYLOV_EFFORT: Effort = { typical: 8, limit: 40 };

/**
 * Inexact Newton: each step is solved roughly by restarted GMRES. It needs only `f`, and stores no matrix.
 * @example
 * solve(system({ variables: 100_000, f }), x0, { corrector: newtonKrylov() });
 */
export function newtonKrylov(options: NewtonKrylovOptions = {}): Corrector {
  checkOptions('newtonKrylov', options, ['restart', 'forcing', 'maxLinearIterations', 'preconditioner', 'lineSearch']);
  const { forcing = 'adaptive', preconditioner } = options;
  if (forcing !== 'adaptive' && !(typeof forcing === 'number' && forcing > 0 && forcing < 1)) {
    throw wrongArgument('forcing', '"adaptive" or a number between 0 and 1', forcing);
  }
  optionalFunction('preconditioner', preconditioner);
  const settings: Settings = {
    restart: options.restart === undefined ? undefined : wholeNumber('restart', options.restart, 1),
    forcing,
    maxLinearIterations: wholeNumber('maxLinearIterations', options.maxLinearIterations ?? 1000, 1),
    preconditioner,
    lineSearch: readFlag('lineSearch', options.lineSearch),
  };
  return builtIn({
    name: 'newtonKrylov',
    factorizes: false,
    jacobianUse: 'forward-products',
    start: (problem: CorrectorProblem): CorrectorRun => new KrylovRun(settings, problem),
  });
}

class KrylovRun implements CorrectorRun {
  readonly effort: Effort = KRYLOV_EFFORT;
  private readonly gmres: GmresSolver;
  private readonly step: NewtonStep;
  private readonly preconditioner: BoundPreconditioner | undefined;
  private lsqr: Lsqr | undefined = undefined;

  constructor(
    private readonly settings: Settings,
    private readonly problem: CorrectorProblem,
  ) {
    this.step = newtonStep(settings.lineSearch, problem);
    this.preconditioner = settings.preconditioner && new BoundPreconditioner(settings.preconditioner, problem);
    this.gmres = new GmresSolver(problem, settings.restart, this.preconditioner?.apply);
    this.gmres.maxIterations = settings.maxLinearIterations;
  }

  restart(): void {
    this.gmres.restart();
  }

  propose(at: Iterate): Proposal {
    const jacobian = at.jacobian();
    const { forcing } = this.settings;
    this.preconditioner?.moveTo(at.x);
    // A solve that falls short of its target has still lowered the linear residual, if it has moved at all.
    if (jacobian.rows === jacobian.columns) {
      this.gmres.solve(jacobian, at.residual, at.next, forcing === 'adaptive' ? undefined : forcing);
      if (maxNorm(at.next) > 0) return this.step(at);
    }
    return this.byLeastSquares(jacobian, at.residual, at.next) ? this.step(at) : 'singular';
  }

  solve(jacobian: Linearization, b: Float64Array, out: Float64Array, tolerance: number = TIGHTEST): boolean {
    if (jacobian.rows !== jacobian.columns) return this.byLeastSquares(jacobian, b, out);
    return this.gmres.solve(jacobian, b, out, tolerance);
  }

  /** For a Jacobian that is not square, or on which GMRES cannot begin. */
  private byLeastSquares(jacobian: Linearization, b: Float64Array, out: Float64Array): boolean {
    if (jacobian.transposable === false) return jacobian.solveLeastSquares(b, out);
    this.lsqr ??= new Lsqr(jacobian.rows, jacobian.columns, this.problem.cost);
    this.lsqr.solve(jacobian, b, out, TIGHTEST ** 2, this.settings.maxLinearIterations);
    return allFinite(out);
  }
}

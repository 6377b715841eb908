import { Cancelled } from '../core/pacer.js';
import { brief, counted } from '../core/phrases.js';
import { type Corrector, jacobianUseOf } from '../correctors/corrector.js';
import { Iteration } from '../correctors/loop/iteration.js';
import { type SolveRequest, terminationFor } from '../correctors/loop/termination.js';
import type { IterationStatus, Status } from '../correctors/status.js';
import { type Cost, zeroCost } from '../linalg/cost.js';
import { releaseWorkspaces } from '../linalg/kernels/spares.js';
import { type EquationsAt, systemEquations } from '../systems/equations-at.js';
import type { Model } from '../systems/model.js';
import type { SolveOptions, Stage, StagedResult } from './options.js';

const DEFAULT_BUDGET: number = 1e9;
/** The fallbacks may always spend this multiple of what came before them. */
const BUDGET_MULTIPLE: number = 10;

/** A point that a stage reached. */
export interface StagePoint {
  readonly x: Float64Array;
  norm: number;
  stage: Stage;
}

/** How a solve ends. */
export interface Outcome extends StagePoint {
  readonly status: Status;
  readonly advice?: string;
}

/** What the stages of one solve share: the cost, the limits on it, and the best point so far. */
export class Search {
  readonly cost: Cost = zeroCost();
  readonly best: StagePoint;
  stage: Stage = 'corrector';
  /** Anything that the stages learned and the user should hear. */
  remark: string = '';
  private flopLimit: number = Infinity;

  /** A stage may replace `model` by one with better derivatives. */
  constructor(
    public model: Model,
    readonly origin: Float64Array,
    readonly options: SolveOptions,
  ) {
    this.best = { x: origin.slice(), norm: Number.NaN, stage: this.stage };
  }

  get iterationsLeft(): number {
    return (this.options.maxIterations ?? Infinity) - this.cost.iterations;
  }

  get exhausted(): boolean {
    return this.iterationsLeft <= 0 || this.flopsLeft <= 0;
  }

  get flopsLeft(): number {
    return this.flopLimit - this.cost.flops;
  }

  /** Runs `fallbacks` within the budget. */
  withinBudget<Result>(fallbacks: () => Result): Result {
    const { flops } = this.cost;
    this.flopLimit = flops + (this.options.budget ?? Math.max(DEFAULT_BUDGET, BUDGET_MULTIPLE * flops));
    const result = fallbacks();
    this.flopLimit = Infinity;
    return result;
  }

  equations(model: Model = this.model, corrector?: Corrector): EquationsAt {
    return systemEquations(model, this.cost, {
      use: corrector && jacobianUseOf(corrector),
      signal: this.options.signal,
    });
  }

  iteration(corrector: Corrector, model: Model = this.model): Iteration {
    return new Iteration(this.equations(model, corrector), corrector);
  }

  /** What the user asked for, in a run of at most `limit` iterations. */
  request(limit: number): SolveRequest {
    const maxIterations = Math.max(Math.min(limit, this.iterationsLeft), 0);
    return { termination: terminationFor(this.options.tolerance), maxIterations, impatient: false };
  }

  /** Runs one solve, and notes each iterate. `trueNorm` is for an iteration on other equations than the user's. */
  run(iteration: Iteration, start: Float64Array, request: SolveRequest, trueNorm?: () => number): IterationStatus {
    const review = (status: IterationStatus | undefined): IterationStatus | undefined => {
      const norm = trueNorm ? trueNorm() : iteration.norm;
      this.note(iteration.x, norm);
      if (trueNorm && norm <= (this.options.tolerance ?? -1)) return 'converged';
      return status ?? (this.exhausted ? 'max-iterations' : undefined);
    };
    return iteration.solve(start, start === this.origin ? request : { ...request, origin: this.origin }, { review });
  }

  note(x: Float64Array, norm: number): void {
    const { best } = this;
    this.options.onIteration?.({ stage: this.stage, index: this.cost.iterations, residual: norm });
    if (norm >= best.norm || Number.isNaN(norm)) return;
    best.x.set(x);
    // Later stages often find the same point again, to within rounding.
    if (!(norm > (1 - 1e-9) * best.norm)) best.stage = this.stage;
    best.norm = norm;
  }

  /** The outcome at an iteration's present point. */
  outcome({ x, norm }: Iteration, ending: Pick<Outcome, 'status' | 'advice'>, stage: Stage = this.stage): Outcome {
    return { x, norm, stage, ...ending };
  }

  /** Runs `stages` and words their outcome. `wanted` says whether a minimum counts as success. */
  report(wanted: 'root' | 'minimum', stages: (search: Search) => Outcome): StagedResult {
    const began = performance.now();
    let outcome: Outcome;
    try {
      outcome = stages(this);
    } catch (error) {
      if (!(error instanceof Cancelled)) throw error;
      outcome = { ...this.best, status: 'cancelled', advice: 'The solve was cancelled.' };
    }
    const { cost, remark } = this;
    const { x, norm, stage, status, advice } = outcome;
    releaseWorkspaces(cost);
    const ok = status === 'converged' || (status === 'minimum' && wanted === 'minimum');
    const where = `after ${counted(cost.iterations, 'iteration')}, with ‖F‖ = ${brief(norm)}.`;
    const success = status === 'converged' ? 'Converged' : 'Reached a minimum';
    const message = ok ? `${success} ${where}${remark}` : `No ${wanted} ${where} ${advice}${remark}`;
    cost.ms = performance.now() - began;
    return { ok, status, message, warnings: [], x, residual: norm, cost, stage };
  }
}

import { Cancelled } from '../core/pacer.js';
import { brief, counted } from '../core/phrases.js';
import type { Warning } from '../core/warning.js';
import { projected } from '../correctors/bounds/projected.js';
import { type Corrector, jacobianUseOf } from '../correctors/corrector.js';
import { Iteration } from '../correctors/loop/iteration.js';
import { type SolveRequest, terminationFor } from '../correctors/loop/termination.js';
import type { IterationStatus, Status } from '../correctors/status.js';
import { type Cost, zeroCost } from '../linalg/cost.js';
import { releaseWorkspaces } from '../linalg/kernels/spares.js';
import { readDomain } from '../systems/domain.js';
import { type EquationsAt, systemEquations } from '../systems/equations-at.js';
import type { Model } from '../systems/model.js';
import { type Point, readPoint, withValues } from '../systems/names.js';
import type { System } from '../systems/system.js';
import { within } from '../systems/within.js';
import { moveInside, namesOnBounds } from './bounds.js';
import type { SolveOptions, Stage, StagedResult } from './options.js';

const DEFAULT_BUDGET: number = 1e9;
/** The fallbacks may always spend this multiple of what came before them. */
const BUDGET_MULTIPLE: number = 10;

type Goal = 'root' | 'minimum';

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
  /** The iteration that ended here. */
  readonly iteration?: Iteration;
  /** At a minimum that is not isolated, how far each unknown can move. */
  readonly level?: Float64Array;
}

/** What the stages of one solve share: the cost, the limits on it, and the best point so far. */
export class Search {
  readonly cost: Cost = zeroCost();
  /** A stage may replace it by one with better derivatives. */
  model: Model;
  readonly origin: Float64Array;
  readonly best: StagePoint;
  stage: Stage = 'corrector';
  /** Anything that the stages learned and the user should hear. */
  remark: string = '';
  private readonly warnings: Warning[] = [];
  private flopLimit: number = Infinity;

  /** `wanted` says whether a minimum counts as success. */
  constructor(
    readonly system: System,
    start: Point,
    readonly options: SolveOptions,
    readonly wanted: Goal,
  ) {
    this.origin = readPoint('x0', start, system);
    const box = readDomain(system, options.domain);
    this.model = box ? within(system.model, box) : system.model;
    this.warn(box && moveInside(this.origin, box, system));
    this.best = { x: this.origin.slice(), norm: Number.NaN, stage: this.stage };
  }

  warn(warning: Warning | undefined): void {
    if (warning) this.warnings.push(warning);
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

  iteration(corrector: Corrector, model: Model = this.model, wanted: Goal = this.wanted): Iteration {
    const method = model.domain ? projected(corrector, model.domain, wanted) : corrector;
    return new Iteration(this.equations(model, corrector), method);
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
  outcome(iteration: Iteration, ending: Pick<Outcome, 'status' | 'advice' | 'level'>): Outcome {
    return { x: iteration.x, norm: iteration.norm, stage: this.stage, iteration, ...ending };
  }

  succeeded({ status }: Outcome): boolean {
    return status === 'converged' || (status === 'minimum' && this.wanted === 'minimum');
  }

  /** Runs `stages` and words their outcome. */
  report(stages: (search: Search) => Outcome): StagedResult {
    const began = performance.now();
    let outcome: Outcome;
    try {
      outcome = stages(this);
    } catch (error) {
      if (!(error instanceof Cancelled)) throw error;
      outcome = { ...this.best, status: 'cancelled', advice: 'The solve was cancelled.' };
    }
    const { cost, wanted, warnings } = this;
    const { x, norm, stage, status } = outcome;
    releaseWorkspaces(cost);
    const ok = this.succeeded(outcome);
    const where = `after ${counted(cost.iterations, 'iteration')}, with ‖F‖ = ${brief(norm)}.`;
    const success = status === 'converged' ? 'Converged' : 'Reached a minimum';
    const message = `${ok ? success : `No ${wanted}`} ${where}${this.comment(outcome, ok)}${this.remark}`;
    cost.ms = performance.now() - began;
    return withValues({ ok, status, message, warnings, x, residual: norm, cost, stage }, this.system);
  }

  /** What the message says after the outcome itself. */
  private comment({ x, status, advice }: Outcome, ok: boolean): string {
    const { domain } = this.model;
    const names =
      domain && status !== 'cancelled' && namesOnBounds(domain, this.system, x, ok ? undefined : this.origin);
    if (ok) return names && this.wanted === 'minimum' ? ` The fit rests on the edge of the domain, with ${names}.` : '';
    if (!names) return ` ${advice}`;
    const edge = ` The search ended at the edge of the domain, with ${names}.`;
    return status === 'stalled' ? `${edge} Check the bounds, or try another start.` : ` ${advice}${edge}`;
  }
}

import { checkRun, wrongReturn } from '../../core/arguments.js';
import type { Pacer } from '../../core/pacer.js';
import { finish, type Work } from '../../core/work.js';
import { runVector } from '../../linalg/kernels/arena.js';
import { copyRun } from '../../linalg/kernels/workspace.js';
import type { Linearization } from '../../linalg/linearization.js';
import { allFinite, largerMagnitudes, maxNorm, norm } from '../../linalg/vector.js';
import { type Block, EquationBlock } from '../../systems/block.js';
import { type Curvature, EquationCurvature } from '../../systems/curvature.js';
import type { Equations } from '../../systems/equations.js';
import type { Corrector, CorrectorRun } from '../corrector.js';
import type { IterationStatus } from '../status.js';
import { Progress } from './progress.js';
import { RootTest } from './root-test.js';
import type { SolveRequest, SolveState } from './termination.js';

/** Follows a solve as it goes. It is consulted at the start and after each proposal. */
export interface Monitor<Event = never> {
  /** Says when to pause. */
  readonly pacer?: Pacer;
  /** What to emit. `moved` is false after a proposal that came to nothing. */
  events?(moved: boolean): Iterable<Event | undefined>;
  /** Has the last word on the status, and so can end the solve early. */
  review?(status: IterationStatus | undefined): IterationStatus | undefined;
}

/** How often a step into NaN is halved: enough to come back from 10¹⁸ times too far. */
const MAX_HALVINGS: number = 60;
/** Growth of x or ‖F‖ by this factor turns any failure into divergence. */
const RUNAWAY: number = 1e20;

/**
 * The one loop under every corrector, in `solve` and in the tracker. It owns the retreat from NaN, the watch for
 * stalls and the count of iterations, and asks the request's `Termination` whether a root has been reached.
 */
export class Iteration implements SolveState {
  x: Float64Array;
  residual: Float64Array;
  norm: number = 0;
  next: Float64Array;
  nextResidual: Float64Array;
  run: CorrectorRun;
  request!: SolveRequest;
  /** Iterations made in the present solve. */
  count: number = 0;
  /** Whether ‖F‖ has fallen at every iteration of the present solve. */
  monotone: boolean = true;
  /** Whether the corrector gave the present solve up for its slow rate. */
  tooSlow: boolean = false;
  private readonly start: Float64Array;
  private nextNorm: number = 0;
  private linearization: Linearization | undefined = undefined;
  private second: EquationCurvature | undefined = undefined;
  private lazyRootTest: RootTest | undefined = undefined;
  private readonly typical: Float64Array;
  private startNorm: number = 0;
  private readonly progress: Progress;
  private converged: boolean = false;

  constructor(
    readonly equations: Equations,
    private readonly corrector: Corrector,
  ) {
    const { variables: n, equations: m, cost } = equations;
    this.x = runVector(n, cost);
    this.next = runVector(n, cost);
    this.start = runVector(n, cost);
    this.typical = runVector(n, cost);
    this.residual = runVector(m, cost);
    this.nextResidual = runVector(m, cost);
    this.run = this.startCorrector();
    this.progress = new Progress(this.typical, this.run.effort.typical / 2, this.run.sweep !== undefined);
  }

  /** Where the search began. */
  get origin(): Float64Array {
    return this.request.origin ?? this.start;
  }

  get rootTest(): RootTest {
    this.lazyRootTest ??= new RootTest(this.equations, this.typical);
    return this.lazyRootTest;
  }

  jacobian(): Linearization {
    this.linearization ??= this.equations.jacobian(this.x, this.residual);
    return this.linearization;
  }

  curvature(weights: Float64Array = this.residual): Curvature {
    this.second ??= new EquationCurvature(this.equations);
    this.second.moveTo(this.x, this.residual, this.typical, weights);
    return this.second;
  }

  evaluateNext(): number {
    this.equations.residual(this.next, this.nextResidual);
    this.nextNorm = norm(this.nextResidual);
    return this.nextNorm;
  }

  /** Makes the next solve independent of those before it. */
  forget(): void {
    this.converged = false;
  }

  /** The same for a corrector with a seed, or with a solver that learns: it starts again. */
  restartCorrector(): void {
    this.run = this.startCorrector();
  }

  private startCorrector(): CorrectorRun {
    const { equations } = this;
    const block = (of: 'rows' | 'columns'): Block => new EquationBlock(equations, of);
    const run = this.corrector.start({
      variables: equations.variables,
      equations: equations.equations,
      cost: equations.cost,
      block,
    });
    checkRun('corrector', run, 'propose', 'effort');
    return run;
  }

  /** Solves from the first entries of `start`, as work that can pause between iterations. */
  *drive<Event>(start: Float64Array, request: SolveRequest, monitor: Monitor<Event>): Work<IterationStatus, Event> {
    let before = -1;
    for (let status = this.begin(start, request); ; status = this.advance()) {
      if (monitor.events) yield* monitor.events(this.count > before);
      if (monitor.review) status = monitor.review(status);
      if (status) return status;
      if (monitor.pacer?.due()) yield;
      before = this.count;
    }
  }

  /** The same without pausing. */
  solve(start: Float64Array, request: SolveRequest, monitor: Monitor = {}): IterationStatus {
    return finish(this.drive(start, request, monitor));
  }

  /** Moves to the start of a solve, and evaluates F there. Returns the status if the solve is already over. */
  private begin(start: Float64Array, request: SolveRequest): IterationStatus | undefined {
    this.request = request;
    this.count = 0;
    this.monotone = true;
    this.tooSlow = false;
    this.linearization = undefined;
    copyRun(start, 0, this.x, 0, this.x.length);
    copyRun(start, 0, this.start, 0, this.x.length);
    largerMagnitudes(this.x, this.x, this.typical);
    this.run.restart?.(this.converged);
    this.converged = false;
    this.norm = Number.NaN;
    this.equations.residual(this.x, this.residual);
    this.norm = this.startNorm = norm(this.residual);
    this.progress.begin(this.norm);
    return Number.isFinite(this.norm) ? this.conclude(request.termination.atStart(this)) : 'non-finite';
  }

  /** Makes one proposal. Returns the status if that ends the solve. */
  private advance(): IterationStatus | undefined {
    const { run } = this;
    const { termination, maxIterations, impatient } = this.request;
    const iterations = Math.min(run.sweep ?? 1, maxIterations - this.count);
    const proposal = run.propose(this, iterations);
    this.tooSlow = proposal === 'too-slow';
    if (this.tooSlow) return this.rest('max-iterations');
    if (proposal === 'stationary' || proposal === 'singular') {
      const { stored } = this.equations;
      if (this.linearization && stored && !allFinite(stored.values)) return this.rest('non-finite');
      return this.rest(proposal === 'singular' ? 'singular' : 'stalled');
    }
    if (proposal === 'moved') this.evaluateNext();
    else if (proposal !== 'evaluated') {
      throw wrongReturn("The corrector's propose", "'moved', 'evaluated', 'stationary' or 'singular'", proposal);
    }
    if (!Number.isFinite(this.nextNorm) && !this.retreat())
      return impatient ? this.fail('non-finite') : this.rest('non-finite');
    // F can be finite at infinity. An impatient caller drops the point of a failure anyway.
    if (!impatient && !allFinite(this.next)) return 'diverged';
    const before = this.norm;
    this.accept(iterations);
    if (this.norm > before) this.monotone = false;
    const status = this.conclude(termination.afterMove(this));
    return status || termination.detectsStalls ? status : this.watchProgress(before);
  }

  /** After a solve that missed its tolerance: whether x passes the root test, so that no iteration could do better. */
  isRootToRounding(): boolean {
    const test = new RootTest(this.equations, this.typical);
    const copy = { x: this.x.slice(), residual: this.residual.slice(), norm: this.norm };
    test.begin(copy, undefined);
    const origin = this.origin;
    return test.passesAtRest(copy, origin) && !test.liesAtInfinity(copy, origin, undefined, true);
  }

  private accept(iterations: number): void {
    const { x, residual, equations } = this;
    this.x = this.next;
    this.next = x;
    this.residual = this.nextResidual;
    this.nextResidual = residual;
    this.norm = this.nextNorm;
    this.linearization = undefined;
    this.count += iterations;
    equations.cost.iterations += iterations;
    // The update of x and the norm of F, which every method pays for.
    equations.cost.flops += 2 * (x.length + residual.length);
  }

  /** Halves a step that left the domain until it is back inside. */
  private retreat(): boolean {
    const { x, next } = this;
    if (!allFinite(next)) return false;
    for (let left = this.request.impatient ? 2 : MAX_HALVINGS; left > 0; left--) {
      for (let j = 0; j < x.length; j++) next[j] = x[j] + 0.5 * (next[j] - x[j]);
      if (Number.isFinite(this.evaluateNext())) return true;
    }
    return false;
  }

  /** The stopping rule's verdict stands. Without one, the solve goes on while it has iterations left. */
  private conclude(verdict: IterationStatus | undefined): IterationStatus | undefined {
    this.converged = verdict === 'converged';
    return verdict ?? (this.count >= this.request.maxIterations ? this.fail('max-iterations') : undefined);
  }

  /** Wandering or jittering without progress is left to go on, unless the caller is impatient. */
  private watchProgress(before: number): IterationStatus | undefined {
    const { impatient } = this.request;
    if (this.norm > 1e200 && this.norm > RUNAWAY * this.startNorm) return 'diverged';
    const trend = this.progress.watch(this, before, this.run.onCourse === true);
    if (trend === 'progressing') return undefined;
    if (trend === 'wandering') return impatient ? this.fail('stalled') : undefined;
    const status = this.rest('stalled');
    return status !== 'stalled' || trend === 'stationary' || impatient ? status : undefined;
  }

  /** The iteration can get no further: that is success if only rounding is left, and `failure` if not. */
  private rest(failure: IterationStatus): IterationStatus {
    const verdict = this.request.termination.atRest?.(this);
    this.converged = verdict === 'converged';
    return verdict ?? this.fail(failure);
  }

  private fail(status: IterationStatus): IterationStatus {
    const ranAway = maxNorm(this.x) > RUNAWAY * Math.max(maxNorm(this.origin), 1);
    return ranAway ? 'diverged' : status;
  }
}

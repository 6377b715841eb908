import { checkRun } from '../../core/arguments.js';
import type { Linearization } from '../../linalg/linearization.js';
import { allFinite, maxNorm, norm } from '../../linalg/vector.js';
import { type Block, createBlock } from '../../systems/block.js';
import { type Curvature, EquationCurvature } from '../../systems/curvature.js';
import type { Equations } from '../../systems/equations.js';
import type { Corrector, CorrectorRun, Iterate } from '../corrector.js';
import type { IterationStatus } from '../status.js';
import { judgeNextStep } from './next-step-test.js';
import { Progress } from './progress.js';
import { UNSETTLED } from './root-at-infinity.js';
import { RootTest } from './root-test.js';

/** When an iteration is to stop. */
export interface Goal {
  /** Converged means ‖F‖ ≤ tolerance. If undefined, the scale-free root test decides. */
  tolerance: number | undefined;
  maxIterations: number;
  /** Give up at the first sign of trouble, because the caller has a shorter step to try. */
  impatient: boolean;
  /** Skip the extra evaluations that confirm a root, because this one is only on the way to the answer. */
  provisional: boolean;
  /** Sizes below which the root test does not measure an unknown. */
  floor?: Float64Array;
  /** Where the search began, if this solve is only a later part of it. */
  origin?: Float64Array;
  /**
   * Replaces the root test, for Newton's method on unknowns that were scaled beforehand: the next step must be this
   * short, in each unknown, beside 1 or that unknown. Unlike a residual, it bounds the error of an ill-conditioned root.
   */
  forwardError?: number;
}

/** How often a step into NaN is halved: enough to come back from 10¹⁸ times too far. */
const MAX_HALVINGS: number = 60;
/** Growth of x or ‖F‖ by this factor turns any failure into divergence. */
const RUNAWAY: number = 1e20;

/**
 * The one loop under every corrector, in `solve` and in the tracker. It owns the stopping tests, the retreat from
 * NaN and the count of iterations. The caller drives it, so that a stream can pause between iterations.
 */
export class Iteration implements Iterate {
  x: Float64Array;
  residual: Float64Array;
  norm: number = 0;
  next: Float64Array;
  nextResidual: Float64Array;
  readonly run: CorrectorRun;
  /** Iterations made in the present solve. */
  count: number = 0;
  /** Whether ‖F‖ has fallen at every iteration of the present solve. */
  monotone: boolean = true;
  private readonly start: Float64Array;
  private nextNorm: number = 0;
  private goal!: Goal;
  private linearization: Linearization | undefined = undefined;
  private second: EquationCurvature | undefined = undefined;
  private test: RootTest | undefined = undefined;
  private testing: boolean = false;
  private readonly typical: Float64Array;
  private startNorm: number = 0;
  private readonly progress: Progress;
  private converged: boolean = false;

  constructor(
    readonly equations: Equations,
    corrector: Corrector,
  ) {
    const { variables: n, equations: m, cost } = equations;
    this.x = new Float64Array(n);
    this.next = new Float64Array(n);
    this.start = new Float64Array(n);
    this.typical = new Float64Array(n);
    this.residual = new Float64Array(m);
    this.nextResidual = new Float64Array(m);
    const block = (of: 'rows' | 'columns'): Block => createBlock(equations, of);
    this.run = corrector.start({ variables: n, equations: m, cost, block });
    checkRun('corrector', this.run, 'propose', 'effort');
    this.progress = new Progress(this.typical, this.run.effort.typical / 2, this.run.sweep !== undefined);
  }

  /** Where the search began. */
  get origin(): Float64Array {
    return this.goal.origin ?? this.start;
  }

  jacobian(): Linearization {
    this.linearization ??= this.equations.jacobian(this.x, this.residual);
    return this.linearization;
  }

  curvature(): Curvature {
    this.second ??= new EquationCurvature(this.equations);
    this.second.moveTo(this.x, this.residual, this.typical);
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

  /** Starts a solve from the first entries of `start`. Returns its status if it is already over. */
  begin(start: Float64Array, goal: Goal): IterationStatus | undefined {
    const { x, typical } = this;
    this.goal = goal;
    this.count = 0;
    this.monotone = true;
    this.testing = false;
    this.linearization = undefined;
    this.moveTo(start);
    this.run.restart?.(this.converged);
    this.converged = false;
    this.norm = Number.NaN;
    this.equations.residual(x, this.residual);
    this.norm = this.startNorm = norm(this.residual);
    this.progress.begin(this.norm);
    if (!Number.isFinite(this.norm)) return 'non-finite';
    if (goal.forwardError !== undefined) return undefined;
    this.testing = goal.tolerance === undefined;
    if (this.testing) {
      this.test ??= new RootTest(this.equations, typical);
      this.test.begin(this, goal.floor);
    }
    // Without a Jacobian the root test would cost evaluations, and the first iteration is about to make one.
    const unlinearized = !this.equations.stored || this.equations.jacobianAge === Infinity;
    const premature = this.testing && this.norm > 0 && unlinearized && goal.maxIterations > 0;
    return premature ? undefined : this.judge();
  }

  /** Makes one proposal. Returns the status if that ends the solve. */
  advance(): IterationStatus | undefined {
    const { run, goal } = this;
    const iterations = Math.min(run.sweep ?? 1, goal.maxIterations - this.count);
    const proposal = run.propose(this, iterations);
    if (proposal === 'stationary' || proposal === 'singular') {
      const { stored } = this.equations;
      if (this.linearization && stored && !allFinite(stored.values)) return this.rest('non-finite');
      return this.rest(proposal === 'singular' ? 'singular' : 'stalled');
    }
    if (proposal !== 'evaluated') this.evaluateNext();
    if (!Number.isFinite(this.nextNorm) && !this.retreat())
      return goal.impatient ? this.fail('non-finite') : this.rest('non-finite');
    // F can be finite at infinity. An impatient caller drops the point of a failure anyway.
    if (!goal.impatient && !allFinite(this.next)) return 'diverged';
    const before = this.norm;
    this.accept(iterations);
    if (this.norm > before) this.monotone = false;
    if (goal.forwardError !== undefined) return this.judgeByStep(goal.forwardError);
    return this.judge() ?? this.watchProgress(before);
  }

  /** Runs a whole solve without pausing. */
  solve(start: Float64Array, goal: Goal): IterationStatus {
    let status = this.begin(start, goal);
    while (status === undefined) status = this.advance();
    return status;
  }

  /** After a solve that missed its tolerance: whether x passes the root test, so that no iteration could do better. */
  isRootToRounding(): boolean {
    const test = new RootTest(this.equations, this.typical);
    const copy = { x: this.x.slice(), residual: this.residual.slice(), norm: this.norm };
    test.begin(copy, undefined);
    const origin = this.origin;
    return test.passesAtRest(copy, origin) && !test.liesAtInfinity(copy, origin, undefined, true);
  }

  /** A long loop has a function to itself, or the code that follows it is compiled blind and thrown away. */
  private moveTo(start: Float64Array): void {
    const { x, typical } = this;
    for (let j = 0; j < x.length; j++) {
      x[j] = this.start[j] = start[j];
      typical[j] = Math.abs(start[j]);
    }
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
    for (let left = this.goal.impatient ? 2 : MAX_HALVINGS; left > 0; left--) {
      for (let j = 0; j < x.length; j++) next[j] = x[j] + 0.5 * (next[j] - x[j]);
      if (Number.isFinite(this.evaluateNext())) return true;
    }
    return false;
  }

  private judge(): IterationStatus | undefined {
    if (this.testing ? this.test?.passes(this) : this.norm <= (this.goal.tolerance as number)) {
      const previous = this.count > 0 ? this.next : undefined;
      if (!this.final() || this.confirm(previous)) return this.succeed(previous);
    }
    return this.count >= this.goal.maxIterations ? this.fail('max-iterations') : undefined;
  }

  private judgeByStep(forwardError: number): IterationStatus | undefined {
    const status = judgeNextStep(this, forwardError);
    this.converged = status === 'converged';
    return status ?? (this.count >= this.goal.maxIterations ? 'max-iterations' : undefined);
  }

  /** Whether the root test alone answers for this root. */
  private final(): boolean {
    return this.goal.tolerance === undefined && !this.goal.provisional;
  }

  /** The test may have leant on a Jacobian from elsewhere, which is then renewed. On a path it is always near. */
  private confirm(previous: Float64Array | undefined): boolean {
    const { x, equations } = this;
    if (equations.stored && !this.goal.floor) {
      let near = previous !== undefined && equations.jacobianAge <= 1;
      for (let j = 0; previous && near && j < x.length; j++) {
        near = Math.abs(x[j] - previous[j]) <= UNSETTLED * Math.abs(x[j]);
      }
      if (!near) this.jacobian();
    }
    return this.test?.confirms(this) === true;
  }

  private succeed(previous?: Float64Array): IterationStatus {
    const { origin, floor } = this.goal;
    if (!allFinite(this.x)) return 'diverged';
    // A point of a path, which has a floor, is checked for an asymptote only if the tracker says where it came from.
    if (this.final() && (!floor || origin) && this.test?.liesAtInfinity(this, this.origin, previous, !!origin)) {
      return 'diverged';
    }
    this.converged = true;
    return 'converged';
  }

  /** Wandering or trembling without progress is left to go on, unless the caller is impatient. */
  private watchProgress(before: number): IterationStatus | undefined {
    const { impatient } = this.goal;
    if (this.norm > 1e200 && this.norm > RUNAWAY * this.startNorm) return 'diverged';
    const pace = this.progress.watch(this, before);
    if (pace === 'going') return undefined;
    if (pace === 'wandering') return impatient ? this.fail('stalled') : undefined;
    const status = this.rest('stalled');
    return status !== 'stalled' || pace === 'still' || impatient ? status : undefined;
  }

  /** The iteration can get no further: that is success if only rounding is left, and `failure` if not. */
  private rest(failure: IterationStatus): IterationStatus {
    return this.testing && this.test?.passesAtRest(this, this.origin) ? this.succeed() : this.fail(failure);
  }

  private fail(status: IterationStatus): IterationStatus {
    const ranAway = maxNorm(this.x) > RUNAWAY * Math.max(maxNorm(this.origin), 1);
    return ranAway ? 'diverged' : status;
  }
}

import type { Pacer } from '../../core/pacer.js';
import type { Work } from '../../core/work.js';
import type { Monitor } from '../../correctors/loop/iteration.js';
import {
  CONFIRMED_ROOT,
  PROVISIONAL_ROOT,
  type SolveRequest,
  terminationFor,
} from '../../correctors/loop/termination.js';
import type { IterationStatus } from '../../correctors/status.js';
import type { Step } from '../acceptance/step-acceptance.js';
import type { IterationEvent } from '../events.js';
import type { Geometry } from '../geometry/geometry.js';
import type { History } from '../geometry/history.js';
import type { Parametrization } from '../geometry/parametrization.js';
import type { PathPoint } from '../geometry/path-point.js';
import type { PathParts, Role } from './parts.js';
import { PATIENCE, SLOW_ITERATIONS } from './tuning.js';

/** Runs the chosen corrector for the points of one path. */
export class Correction implements Monitor<IterationEvent> {
  private readonly request: SolveRequest = {
    termination: CONFIRMED_ROOT,
    maxIterations: 0,
    impatient: false,
    mayGiveUp: false,
    floor: undefined,
    origin: undefined,
  };

  readonly events: Monitor<IterationEvent>['events'];
  /** What the present solve is for. */
  private parametrization!: Parametrization;
  private point!: PathPoint;

  /** `reporting` asks for an event at each iterate. */
  constructor(
    private readonly geometry: Geometry,
    private readonly history: History,
    private readonly parts: PathParts,
    reporting: boolean,
  ) {
    this.events = reporting ? this.iterationEvents : undefined;
  }

  /**
   * Solves the equations that `parametrization` is constrained to, from `point`, which moves to the answer if there is
   * one. Only the end of a `troubled` path is checked for an asymptote: a path that met no trouble has not come to one.
   */
  solve(
    parametrization: Parametrization,
    point: PathPoint,
    role: Role,
    troubled: boolean,
  ): Work<IterationStatus, IterationEvent> {
    const { request, geometry } = this;
    const { tolerance, maxIterations } = geometry.settings;
    const { iteration } = parametrization;
    request.termination =
      this.parts.termination?.(role) ?? terminationFor(tolerance, role === 'step' ? PROVISIONAL_ROOT : CONFIRMED_ROOT);
    request.maxIterations = maxIterations ?? this.allowance(iteration.run.effort.limit, role);
    request.mayGiveUp = maxIterations === undefined;
    request.impatient = role !== 'start';
    request.floor = role === 'start' ? undefined : parametrization.forCorrector(this.history.here.y, 'floor');
    request.origin = role === 'end' && troubled ? geometry.given : undefined;
    this.parametrization = parametrization;
    this.point = point;
    // Handing the iteration's own work on, with this as its monitor, spares every step a generator.
    return iteration.drive(parametrization.forCorrector(point.y, 'guess'), request, this);
  }

  get pacer(): Pacer {
    return this.geometry.pacer;
  }

  review(status: IterationStatus | undefined): IterationStatus | undefined {
    if (status === 'converged') this.parametrization.take(this.parametrization.iteration, this.point);
    return status;
  }

  private iterationEvents(moved: boolean): IterationEvent[] {
    const { iteration } = this.parametrization;
    const t = this.parametrization.timeOf(iteration);
    return moved ? [{ type: 'iteration', t, index: iteration.count, residual: iteration.norm }] : [];
  }

  /** To give a slow method up throws away all its work so far, so a step may take as much again, up to a start's allowance. */
  private allowance(limit: number, role: Role): number {
    const invested = limit >= SLOW_ITERATIONS ? this.geometry.evaluator.cost.iterations : 0;
    return Math.min(Math.max(PATIENCE[role] * limit, invested), PATIENCE.start * limit);
  }

  /** Whether the trial point, though within a loose tolerance, is too rough to be judged. */
  needsRefining({ scrutiny, end }: Readonly<Step>): boolean {
    const { tolerance, exactPoints } = this.geometry.settings;
    const delicate = scrutiny === 'careful' || this.history.here.tangentKind === 'guessed';
    return tolerance !== undefined && (exactPoints || (delicate && end === undefined));
  }
}

import type { Observable } from 'rxjs';
import { adaptiveStep } from '../../control/adaptive-step.js';
import type { StepController } from '../../control/controller.js';
import { readStep } from '../../control/step-control.js';
import {
  checkOptions,
  checkSignal,
  finiteNumber,
  numberBetween,
  oneOf,
  positiveNumber,
  readFlag,
  readTolerance,
  wholeNumber,
} from '../../core/arguments.js';
import type { Pacer } from '../../core/pacer.js';
import { Cancelled, type Signal } from '../../core/pacer.js';
import { brief } from '../../core/phrases.js';
import { streamOf } from '../../core/stream.js';
import type { Work } from '../../core/work.js';
import { FLOW_HESSIANS, type FlowHessian } from '../../correctors/flow/theta-scheme.js';
import { Iteration } from '../../correctors/loop/iteration.js';
import { type SolveRequest, terminationFor } from '../../correctors/loop/termination.js';
import { diagnose } from '../../correctors/stationary/examine.js';
import type { IterationStatus } from '../../correctors/status.js';
import { zeroCost } from '../../linalg/cost.js';
import { systemEquations } from '../../systems/equations-at.js';
import { type Point, readPoint } from '../../systems/names.js';
import { checkSystem, type System } from '../../systems/system.js';
import type { Ending } from '../endings.js';
import type { PathEvent } from '../events.js';
import { type Position, Recorder } from '../recorder.js';
import { FlowIntegrator, type IntegratorSettings } from './integrator.js';

/** Options of {@link flow}. */
export interface FlowOptions {
  /** From 0 (explicit Euler) through ½ (the trapezoidal rule) to 1 (implicit Euler, the default). */
  readonly theta?: number;
  /** A fixed time step, or a controller. Default `adaptiveStep()`, which controls the error. */
  readonly step?: number | StepController;
  /** The error allowed in one adaptive step, relative to the size of each unknown. Default 10⁻⁵. */
  readonly accuracy?: number;
  /** Default `'exact'` for θ = ½, which needs it to be of second order, and `'none'` otherwise. */
  readonly hessian?: FlowHessian;
  /** The first time. Default 0. */
  readonly from?: number;
  /** The last time. By default the flow runs until it comes to rest. */
  readonly to?: number;
  /** A root has ‖F‖₂ ≤ tolerance. By default, it is judged against the problem's own scale. */
  readonly tolerance?: number;
  /** Default 100,000. */
  readonly maxSteps?: number;
  /** Keep every step in the result's `path`. */
  readonly keepPath?: boolean;
  /** Aborting ends the flow with status `cancelled`. */
  readonly signal?: Signal;
}

const FLOW_OPTIONS: readonly (keyof FlowOptions)[] = [
  'theta',
  'step',
  'accuracy',
  'hessian',
  'from',
  'to',
  'tolerance',
  'maxSteps',
  'keepPath',
  'signal',
];

/**
 * Integrates the gradient flow x′ = −JᵀF by the linearised θ-scheme, and streams the same events as `track`, with t
 * as the flow's time. It ends at a root, at another point of rest, or at `to`.
 * @example
 * flow(F, x0, { theta: 0.5, step: 0.01 }).pipe(steps()).subscribe(({ t, x }) => console.log(t, x));
 */
export function flow(F: System, x0: Point, options: FlowOptions = {}): Observable<PathEvent> {
  checkSystem('F', F);
  checkOptions('flow', options, FLOW_OPTIONS);
  checkSignal(options.signal);
  const theta = numberBetween('theta', options.theta ?? 1, 0, 1);
  const from = finiteNumber('from', options.from ?? 0);
  const settings: IntegratorSettings = {
    theta,
    from,
    to: numberBetween('to', options.to ?? Infinity, from, Infinity),
    hessian: oneOf('hessian', options.hessian ?? (theta === 0.5 ? 'exact' : 'none'), FLOW_HESSIANS),
    step: readStep(options.step ?? adaptiveStep()),
    accuracy: positiveNumber('accuracy', options.accuracy ?? 1e-5),
  };
  const request: SolveRequest = {
    termination: terminationFor(readTolerance(options.tolerance)),
    maxIterations: wholeNumber('maxSteps', options.maxSteps ?? 1e5, 0),
    impatient: false,
  };
  const start = readPoint('x0', x0, F);
  const keepPath = readFlag('keepPath', options.keepPath);
  return streamOf((pacer) => integrate(F, start, settings, request, keepPath, pacer), options.signal);
}

function* integrate(
  F: System,
  start: Float64Array,
  settings: IntegratorSettings,
  request: SolveRequest,
  keepPath: boolean,
  pacer: Pacer,
): Work<void, PathEvent> {
  const cost = zeroCost();
  const recorder = new Recorder(cost, pacer, true, { path: keepPath, samples: false }, F);
  const equations = systemEquations(F.model, cost, { use: settings.theta > 0 ? 'entries' : 'products', signal: pacer });
  const integrator = new FlowIntegrator(equations, settings);
  const iteration = new Iteration(equations, integrator.corrector);
  const position = (): Position => ({ t: integrator.t, x: iteration.x, norm: iteration.norm });
  let lastTime = integrator.t;
  function* events(moved: boolean): Iterable<PathEvent | undefined> {
    for (const { dt, reason } of integrator.rejections) yield recorder.reject(lastTime, dt, reason);
    if (moved) yield iteration.count === 0 ? recorder.start(position()) : recorder.step(position(), integrator.dt);
    lastTime = integrator.t;
  }
  let ending: Ending;
  try {
    const review = (status: IterationStatus | undefined): IterationStatus | undefined =>
      status ?? (integrator.t < settings.to ? undefined : 'max-iterations');
    const status = yield* iteration.drive(start, request, { events, review });
    const outOfTime = status === 'max-iterations' && iteration.count < request.maxIterations;
    ending = endingOf(outOfTime ? undefined : status, iteration, integrator, F);
  } catch (error) {
    if (!(error instanceof Cancelled)) throw error;
    ending = { status: 'cancelled', message: `Cancelled at time ${brief(integrator.t)}.` };
  }
  yield recorder.end(ending, position())[1];
}

function endingOf(
  status: IterationStatus | undefined,
  iteration: Iteration,
  { t, rejections }: FlowIntegrator,
  F: System,
): Ending {
  const where = `at time ${brief(t)}, with ‖F‖ = ${brief(iteration.norm)}.`;
  if (status === 'converged') return { status, message: `The flow reached a root ${where}` };
  if (status === undefined) return { status: 'out-of-bounds', message: `The flow's time ran out ${where} Raise to.` };
  const walled = status === 'stalled' && rejections.at(-1)?.reason === 'non-finite';
  const diagnosis = diagnose(iteration, walled ? 'non-finite' : status, F);
  if (diagnosis.status !== 'max-iterations')
    return { status: diagnosis.status, message: `The flow found no root ${where} ${diagnosis.advice}` };
  return {
    status: 'max-steps',
    message: `The flow used all its steps ${where} Raise maxSteps or step, or use theta: 1.`,
  };
}

import { Cancelled, type Pacer } from '../core/pacer.js';
import { brief, counted } from '../core/phrases.js';
import { silently, type Work } from '../core/work.js';
import { CONFIRMED_ROOT, PROVISIONAL_ROOT, terminationFor } from '../correctors/loop/termination.js';
import { ITERATION_ADVICE } from '../correctors/status.js';
import { releaseWorkspaces } from '../linalg/kernels/spares.js';
import { norm } from '../linalg/vector.js';
import type { Predictor, PredictorRun } from '../predictors/predictor.js';
import { startPredictor } from '../predictors/start-predictor.js';
import type { Model } from '../systems/model.js';
import type { Ending } from '../tracker/endings.js';
import type { PathEvent, PathResult } from '../tracker/events.js';
import type { Parametrization } from '../tracker/geometry/parametrization.js';
import type { PathParts } from '../tracker/loop/parts.js';
import { followOnce, PathTracker } from '../tracker/loop/path-tracker.js';
import { Run } from '../tracker/loop/run.js';
import type { PathRequest } from '../tracker/path-request.js';
import type { Settings } from '../tracker/settings.js';

/** All that fixes the equations of one step and where their solve begins. Each point is x followed by t. */
interface RecordedStep {
  readonly base: Float64Array;
  readonly prediction: Float64Array;
  readonly answer: Float64Array;
  readonly size: number;
  readonly end: number | undefined;
  /** By arclength: the tangent at `base`, and the norm in which the step's plane lies across it. */
  readonly plane?: { readonly tangent: Float64Array; readonly scale: Float64Array };
}

/** The accepted steps of a reference run. */
export interface Recording {
  /** The equations that it solved, which hold any conserved totals fixed. */
  readonly model: Model;
  readonly steps: readonly RecordedStep[];
  readonly result: PathResult;
}

/** Two answers to one step are the same root if they differ by less than this share of it, beyond the prediction's error. */
const SAME_ROOT: number = 0.01;

/** Tracks a path, and keeps each step that is accepted. */
export function* recordSteps(model: Model, settings: Settings, request: PathRequest, pacer: Pacer): Work<Recording> {
  const steps: RecordedStep[] = [];
  const prediction = new Float64Array(model.variables + 1);
  const predictor: Predictor = {
    ...settings.predictor,
    start(length: number): PredictorRun {
      const run = startPredictor(settings.predictor, length);
      return {
        predict(path, size, out): void {
          run.predict(path, size, out);
          prediction.set(out);
        },
      };
    },
  };
  let solved = model;
  const parts: PathParts = {
    taken({ parametrization, size, end }, { here, trial }, { metric, evaluator }): void {
      solved = evaluator.model;
      const plane = parametrization.fixesT ? undefined : { tangent: here.tangent.slice(), scale: metric.scale.slice() };
      steps.push({ base: here.y.slice(), prediction: prediction.slice(), answer: trial.y.slice(), size, end, plane });
    },
  };
  const result = yield* silently(followOnce(model, { ...settings, predictor }, request, pacer, false, parts));
  return { model: solved, steps, result };
}

/** Whether x is another root of the step's equations than the reference's. */
function hasStrayed(x: Float64Array, { base, prediction, answer }: RecordedStep): boolean {
  const from = (point: Float64Array): number => norm(x.map((_, j) => point[j] - answer[j]));
  const rounding = Math.sqrt(Number.EPSILON) * norm(answer.subarray(0, x.length));
  return from(x) > 2 * from(prediction) + SAME_ROOT * from(base) + rounding;
}

function parametrizationOf({ geometry }: Run, { plane }: RecordedStep): Parametrization {
  return plane ? geometry.arclength : geometry.natural;
}

/** Solves one step into the trial point. Returns the ending if that fails. */
function* solveStep(run: Run, step: RecordedStep, index: number): Work<Ending | undefined, PathEvent> {
  const { geometry, history, settings } = run;
  const { here, trial } = history;
  const { base, plane } = step;
  history.begin(base.subarray(0, here.x.length), base[here.x.length]);
  const parametrization = parametrizationOf(run, step);
  if (plane) {
    geometry.restore(plane.scale);
    geometry.rescaleT(plane.scale[here.x.length]);
    here.estimateTangent(plane.tangent);
    parametrization.alignWith(here);
  }
  trial.y.set(step.prediction);
  parametrization.beginStep(here, step.size, trial.y, step.end);
  // The step cannot be shortened, so the corrector has as long as at the end of a path.
  const status = yield* run.correction.solve(parametrization, trial, 'end', false);
  const place = `Step ${index}, from ${settings.parameter} = ${brief(here.t, 6)},`;
  if (status !== 'converged') return { status, message: `${place} was not solved. ${ITERATION_ADVICE[status]}` };
  if (!geometry.curve || !hasStrayed(trial.x, step)) return undefined;
  return { status: 'diverged', message: `${place} ended on another path than the reference's. Try shorter steps.` };
}

/**
 * Solves the recorded steps with the corrector of `settings`, each from the recorded prediction, up to the first that
 * fails. Nothing else is done, so the cost is the corrector's alone. The result's point is the last one solved.
 */
export function* replaySteps(
  settings: Settings,
  request: PathRequest,
  { model, steps, result: reference }: Recording,
  pacer: Pacer,
): Work<PathResult, PathEvent> {
  let atEnd = false;
  const parts: PathParts = {
    termination: () => terminationFor(settings.tolerance, atEnd ? CONFIRMED_ROOT : PROVISIONAL_ROOT),
  };
  const run = new Run(new PathTracker(model, { ...settings, at: undefined }, parts).workspace, request, pacer, true);
  const { recorder, history } = run;
  const reached = history.here.clone();
  if (steps.length > 0) reached.y.set(steps[0].base);
  let ending: Ending | undefined;
  try {
    if (steps.length > 0) yield recorder.start(reached);
    for (const [k, step] of steps.entries()) {
      atEnd = step.end !== undefined;
      ending = yield* solveStep(run, step, k + 1);
      if (ending) break;
      reached.copy(history.trial);
      const { chosenMethod } = parametrizationOf(run, step).iteration.run;
      yield recorder.step(reached, reached.t - history.here.t, undefined, chosenMethod);
    }
  } catch (error) {
    if (!(error instanceof Cancelled)) throw error;
    ending = { status: 'cancelled', message: `Cancelled after ${counted(recorder.steps, 'step')}.` };
  }
  const solved = `Solved the reference's ${counted(steps.length, 'step')}. The reference: ${reference.message}`;
  const [result, event] = recorder.end(ending ?? { status: reference.status, message: solved }, reached);
  result.warnings.push(...reference.warnings);
  releaseWorkspaces(run.geometry.evaluator.cost);
  yield event;
  return result;
}

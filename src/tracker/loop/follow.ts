import type { Work } from '../../core/work.js';
import type { Step } from '../acceptance/step-acceptance.js';
import { NOTHING } from '../detectors/detection.js';
import type { Ending } from '../endings.js';
import type { PathEvent } from '../events.js';
import type { Arrival } from './arrival.js';
import type { Run } from './run.js';
import { start } from './start.js';
import { type Attempt, Strategy } from './strategy.js';

/** The one tracking loop: try a step, and advance or recover, until the path ends. */
export function* follow(run: Run, arrival: Arrival): Work<Ending, PathEvent> {
  const { recorder, history, settings } = run;
  const first = yield* start(run, arrival);
  if ('status' in first) return first;
  const strategy = new Strategy(run, first, arrival);
  let ending = strategy.endingAtStart();
  while (!ending) {
    run.geometry.evaluator.charge(0);
    if (recorder.steps >= settings.maxSteps) return run.endings.outOfSteps(history.here.t, settings.maxSteps);
    const step = strategy.propose();
    const outcome = yield* attempt(run, strategy, step);
    if (outcome.rejection) {
      yield recorder.reject(history.here.t, outcome.dt, outcome.rejection);
      ending = yield* strategy.recover(outcome.rejection, outcome.error);
    } else ending = yield* advance(run, strategy, arrival, step, outcome);
  }
  return ending;
}

/** Predict, correct, judge, detect. */
function* attempt(run: Run, strategy: Strategy, step: Readonly<Step>): Work<Attempt, PathEvent> {
  const { history, correction, detection } = run;
  const { here, trial } = history;
  const { parametrization, size, end } = step;
  history.predict(run.predictor, parametrization, size);
  const dt = parametrization.beginStep(here, size, trial.y, end);
  const role = end === undefined ? 'step' : 'end';
  const status = yield* correction.solve(parametrization, trial, role, run.recorder.rejected > 0);
  if (status !== 'converged') return strategy.fail(dt, status, 0);
  if (correction.needsRefining(step)) yield* parametrization.refine(trial.y, here.y, trial);
  const { rejection, error, passage } = run.acceptance.judge(step);
  if (rejection) return strategy.fail(dt, rejection, error);
  // A step that the controller is likely to refuse is put to it before any work goes into the points within.
  const early = strategy.doubts(error) ? strategy.review(dt, error, NOTHING) : undefined;
  if (early?.rejection) return early;
  const found = detection.isNeeded(parametrization, passage)
    ? yield* detection.search(parametrization, here, trial, passage)
    : NOTHING;
  return typeof found === 'string' ? strategy.fail(dt, found, error) : strategy.review(dt, error, found, early);
}

/** Reports what was found, and then the step, which is cut short if the path ends within it. */
function* advance(
  run: Run,
  strategy: Strategy,
  arrival: Arrival,
  step: Readonly<Step>,
  outcome: Attempt,
): Work<Ending | undefined, PathEvent> {
  const { history, parts } = run;
  const { here, trial } = history;
  const { parametrization } = step;
  parts.taken?.(step, history, run.geometry);
  const end = arrival.isEventful(step, outcome.findings) ? yield* arrival.pass(step, outcome.findings) : undefined;
  if (end?.point === here) return end.ending;
  if (end && end.point !== trial) trial.copy(end.point);
  const grew = !end && strategy.measure();
  const details = run.describe(trial);
  history.advance();
  yield run.recorder.step(trial, trial.t - here.t, details, parametrization.iteration.run.chosenMethod);
  const ending = end?.ending ?? strategy.accepted(outcome.error, grew);
  return ending ?? (parts.accepted && (yield* parts.accepted({ history, parametrization, context: run })));
}

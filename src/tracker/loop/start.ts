import type { Work } from '../../core/work.js';
import { nonFiniteCause } from '../../correctors/loop/non-finite.js';
import { SLIGHT_MOVE } from '../acceptance/tuning.js';
import type { Ending } from '../endings.js';
import type { PathEvent } from '../events.js';
import type { Parametrization } from '../geometry/parametrization.js';
import { FIRST_STEP } from '../geometry/tuning.js';
import type { Arrival } from './arrival.js';
import type { Run } from './run.js';
import { startMovedWarning } from './warnings.js';

/** Corrects the start and finds its direction. Returns the first parametrization, or an ending if the run is over already. */
export function* start(run: Run, arrival: Arrival): Work<Parametrization | Ending, PathEvent> {
  const { geometry, request, settings, endings } = run;
  const { here } = run.history;
  const { scale } = request;
  const byArclength = request.by === 'arclength';
  const direction = byArclength ? request.direction : undefined;
  let parametrization: Parametrization = geometry.natural;
  if (direction && scale) {
    // The start may be a fold or lie beside a branch point, so it is corrected across its direction, not at its t.
    geometry.restore(scale);
    here.estimateTangent(direction);
    parametrization = geometry.arclength;
  }
  parametrization.alignWith(here);
  parametrization.constrain(here, 0);
  const status = yield* run.correction.solve(parametrization, here, 'start', false);
  if (status !== 'converged') {
    const cause = nonFiniteCause(parametrization.iteration, settings.source, 'there', geometry.evaluator.stored);
    here.evaluate(geometry.evaluator);
    return endings.badStart(here.t, here.norm, status, parametrization.iteration.tooSlow, cause);
  }
  // A loop is seen to close only if its start lies on it more exactly than a loose tolerance asks.
  if ((byArclength || settings.exactPoints) && settings.tolerance !== undefined)
    yield* parametrization.refine(here.y, here.y, here);
  if (direction) keepPlace(run, parametrization, direction);
  yield run.recorder.start(here, run.describe(here));
  for (const finding of run.detection.at('atStart', here)) {
    if (finding.ending) return finding.ending;
    if (!request.resumed) yield* arrival.report(finding);
  }
  const stays = request.from === request.to && request.heading === undefined;
  if (!stays && !geometry.measured && run.needsTangents) {
    const onFold = geometry.measure(here);
    if (byArclength || (!keepBranch(run, onFold) && onFold)) parametrization = geometry.arclength;
  }
  run.recorder.warn(startMovedWarning(run));
  if (stays) return endings.arrived(here.t, 0);
  if (geometry.measured) geometry.scaling.update(geometry, here);
  // The first step's tests need the Jacobian here, which its corrector is about to overwrite.
  if (parametrization.fixesT && geometry.curve && here.tangentKind === 'exact')
    run.acceptance.testsFor(parametrization).remember(here);
  if (byArclength) run.departure ??= { point: here.y.slice(), direction: here.tangent.slice() };
  return parametrization;
}

/** Restores what correcting a resumed start may have blurred: its exact t, which may be an end or a bound, and its tangent. */
function keepPlace(
  { geometry, history, request, range }: Run,
  parametrization: Parametrization,
  direction: Float64Array,
): void {
  const { here } = history;
  if (Math.abs(here.t - request.from) <= 1e-12 * range) here.y[here.x.length] = request.from;
  if (request.approximate) parametrization.reuseCorrectorJacobian(here, geometry.metric, SLIGHT_MOVE * FIRST_STEP);
  // At a branch point the tangent that is solved for is arbitrary, and the stored one is right.
  if (!(parametrization.findTangent(here) && (request.approximate || geometry.metric.length(here.tangent) < 1.1)))
    here.estimateTangent(direction);
}

/**
 * A run by parameter that goes on from a branch point must leave it the way that the run before came in. Returns
 * whether the stored direction was taken for that reason.
 */
function keepBranch({ geometry, history, request, heading }: Run, onFold: boolean): boolean {
  const { here } = history;
  const { direction, scale } = request;
  if (!direction || !scale) return false;
  const n = here.x.length;
  const tSlope = Math.abs(direction[n]) / scale[n];
  const apart = (j: number, a: number, b: number, share: number): boolean =>
    scale[j] > 0 && !(Math.abs(a - b) <= share * scale[j]);
  const slope = (tangent: Float64Array, j: number): number => (tangent[j] / tangent[n]) * scale[n];
  // If correction has moved the start, these are other equations; and a direction across t is a fold's.
  if (here.x.some((value, j) => apart(j, value, request.x[j], 1e-6) || apart(j, direction[j], 0, 1e3 * tSlope)))
    return false;
  const solved = here.tangentKind === 'exact' && !onFold;
  const allowed = (j: number): number => 0.01 * (1 + Math.abs(slope(direction, j)) / scale[j]);
  if (solved && !here.x.some((_, j) => apart(j, slope(here.tangent, j), slope(direction, j), allowed(j)))) return false;
  for (let j = 0; j < n; j++) geometry.metric.raise(j, scale[j]);
  here.estimateTangent(direction, heading * Math.sign(direction[n]));
  return true;
}

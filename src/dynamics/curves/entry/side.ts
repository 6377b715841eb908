import type { Pacer } from '../../../core/pacer.js';
import type { Work } from '../../../core/work.js';
import type { Cost } from '../../../linalg/cost.js';
import { Box } from '../../../systems/domain.js';
import type { Model } from '../../../systems/model.js';
import { Homotopy } from '../../../systems/system.js';
import type { Total } from '../../../tracker/conservation/held-model.js';
import { driftDetector } from '../../../tracker/conservation/totals.js';
import type { DetectorFactory } from '../../../tracker/detectors/detector.js';
import type { Checkpoint, PathEvent, PathResult } from '../../../tracker/events.js';
import type { PathParts } from '../../../tracker/loop/parts.js';
import { followOnce } from '../../../tracker/loop/path-tracker.js';
import { type PathRequest, readPathRequest } from '../../../tracker/path-request.js';
import type { Settings } from '../../../tracker/settings.js';
import { VectorField } from '../../normal-form/vector-field.js';
import { foldCurveDetector, hopfCurveDetector } from '../detectors/degeneracies.js';
import { otherPairDetector } from '../detectors/other-eigenvalues.js';
import { lyapunovTest } from '../detectors/test-functions.js';
import { CriticalPoint } from '../system/critical-point.js';
import { definingSystem } from '../system/defining-system.js';
import { FreedConstant } from '../system/freed-constant.js';
import { Sizes } from '../system/sizes.js';
import { SteadyField } from '../system/steady-field.js';
import type { CurveCondition } from '../types.js';
import type { CurvePlan, KnownCurve } from './plan.js';

/** The defining system's derivatives are differences, whose error must not pass for a step that leaves its curve. */
const CLEARANCE: number = 1e-6;

type End = KnownCurve['ends'][number];

/** A side's run, and the way back from its start if it took a step. */
export interface Side {
  readonly result: PathResult;
  readonly back?: End;
}

/** Follows a curve outwards from `ends[side]`, as one run of the tracker. The work done in H is added to `cost`. */
export function* followSide(
  plan: CurvePlan,
  totals: readonly Total[],
  ends: readonly End[],
  side: 0 | 1,
  cost: Cost,
  pacer: Pacer,
): Work<Side, PathEvent> {
  const { coordinates, bounds } = plan;
  const constant = new FreedConstant(plan.H, coordinates.names[1]);
  const [rates, sizes] = [constant.model(totals), new Sizes(ends[side].x)];
  const critical =
    coordinates.kind === 'fold'
      ? new CriticalPoint(new SteadyField(rates, cost, pacer, sizes), constant, 1, sizes)
      : new CriticalPoint(new VectorField(rates, cost, pacer), constant, 2, sizes);
  const [first, second] = bounds.map(([low, high], k) =>
    high - low < Infinity ? high - low : Math.abs(ends[side].parameters[coordinates.names[k]]) || 1,
  );
  const model = definingSystem(critical, [first, second]);
  const settings = settingsOf(plan, constant, model);
  const request = requestOf(plan, settings.source as Homotopy, ends, side);
  let back: End | undefined;
  const taken: PathParts['taken'] = (_, { here }, { metric }) => {
    if (back) return;
    const way = { direction: here.tangent.map((value) => -value), scale: metric.scale.slice() };
    const checkpoint: Checkpoint = { version: 1, by: 'arclength', to: null, heading: -1, ...way };
    back = coordinates.sample(here, { checkpoint });
  };
  const parts = { ...partsOf(plan, critical, totals), taken };
  const result = yield* followOnce(model, settings, request, pacer, true, parts);
  return { result, back };
}

function settingsOf(
  { H, coordinates, bounds, settingsFor }: CurvePlan,
  constant: FreedConstant,
  model: Model,
): Settings {
  const settings = settingsFor(constant);
  const n = H.variableCount;
  const box = new Box(model.variables);
  const domain = settings.domain?.();
  box.lower.set(domain?.lower ?? []);
  box.upper.set(domain?.upper ?? []);
  [box.lower[n], box.upper[n]] = bounds[0];
  const events = settings.events.map((event: CurveCondition) => ({
    ...event,
    g(z: Float64Array, freed: number): number {
      constant.set(freed);
      return event.g(z.subarray(0, n), z[n], constant.parameters.named);
    },
  }));
  // The source names the unknowns in messages. Its equations are no rates, so it has no totals to hold.
  const size = { variableCount: model.variables, equationCount: model.equations };
  const source = new Homotopy({ ...size, names: coordinates.variables, orderAccidental: true, bind: () => model });
  const exact = { exactTangents: true, exactPoints: true };
  return {
    ...settings,
    ...exact,
    parameter: coordinates.names[1],
    source,
    bounds: bounds[1],
    domain: () => box,
    events,
  };
}

/** A side that comes round to the other's end has closed the curve. */
function requestOf(
  { coordinates, bounds }: CurvePlan,
  source: Homotopy,
  ends: readonly End[],
  side: 0 | 1,
): PathRequest {
  const [own, other] = [ends[side], ends[1 - side]];
  const { x, t } = coordinates.tracked(own);
  const [low, high] = bounds[1];
  const start = { x, t: Math.min(Math.max(t, low), high), checkpoint: own.checkpoint };
  const request = readPathRequest(start, { by: 'arclength', to: side ? Infinity : -Infinity }, source, bounds[1]);
  if (!other.checkpoint?.direction) return { ...request, resumed: request.resumed || side === 0, departure: undefined };
  const meeting = coordinates.tracked(other);
  const { direction } = readPathRequest({ ...meeting, checkpoint: other.checkpoint }, {}, source, [
    -Infinity,
    Infinity,
  ]);
  const departure = direction && {
    point: Float64Array.from([...meeting.x, meeting.t]),
    direction: direction.map((value) => -value),
  };
  return { ...request, resumed: true, departure };
}

function partsOf({ wanted }: CurvePlan, critical: CriticalPoint, totals: readonly Total[]): PathParts {
  const isFold = critical.parts === 1;
  const lyapunov = !isFold && wanted.includes('generalized-hopf') ? lyapunovTest(critical) : undefined;
  const detectors: DetectorFactory[] = [
    (context) =>
      isFold ? foldCurveDetector(context, critical, wanted) : hopfCurveDetector(context, critical, wanted, lyapunov),
    (context) =>
      wanted.includes(isFold ? 'zero-hopf' : 'double-hopf') ? otherPairDetector(context, critical) : undefined,
  ];
  return {
    clearance: CLEARANCE,
    detectors: totals.length > 0 ? [driftDetector(totals), ...detectors] : detectors,
    describe(point): object {
      const { value, sign } = lyapunov?.(point) ?? { value: Number.NaN, sign: 0 };
      return Number.isFinite(value) ? { lyapunov: sign && value } : {};
    },
    // biome-ignore lint/correctness/useYield: it solves for nothing.
    *accepted({ history: { here }, context }): Work<undefined> {
      if (critical.moveTo(here.x, here.t)) critical.moveBorders(context.geometry.metric.scale);
    },
  };
}

import type { Work } from '../../core/work.js';
import type { Step } from '../acceptance/step-acceptance.js';
import type { Finding } from '../detectors/detector.js';
import type { Ending } from '../endings.js';
import type { PathEvent } from '../events.js';
import type { Parametrization } from '../geometry/parametrization.js';
import type { PathPoint } from '../geometry/path-point.js';
import type { Run } from './run.js';
import { ALREADY_SEEN, TOUCHING, TURNED_BACK } from './tuning.js';

/** How and where a path ends. */
export interface PathEnd {
  readonly ending: Ending;
  readonly point: PathPoint;
}

/** Takes a path through an accepted step: reports what lies in it, and says whether it ends there. */
export class Arrival {
  private latest: { readonly point: PathPoint; readonly steps: number } | undefined = undefined;

  constructor(private readonly run: Run) {}

  /** Where a cancelled run goes on from: the latest point reported from a step that is not complete, or else its start. */
  get reached(): PathPoint {
    const { latest, run } = this;
    return latest?.steps === run.recorder.steps ? latest.point : run.history.here;
  }

  /** Whether `pass` has anything to do. For most steps it has not. */
  isEventful({ parametrization, end }: Readonly<Step>, findings: readonly Finding[]): boolean {
    return findings.length > 0 || end !== undefined || !parametrization.fixesT;
  }

  *pass({ parametrization, end }: Readonly<Step>, findings: readonly Finding[]): Work<PathEnd | undefined, PathEvent> {
    const { run } = this;
    const { request, endings, geometry } = run;
    const { here, trial } = run.history;
    const resuming = run.recorder.steps === 0 && request.resumed === true;
    for (const rough of findings) {
      if (
        resuming &&
        !rough.complete &&
        !rough.recurs &&
        geometry.metric.distance(rough.point.y, here.y) < ALREADY_SEEN
      )
        continue;
      const finding = rough.complete ? yield* rough.complete() : rough;
      const { point, ending, turns } = finding;
      yield* this.report(finding);
      const stop = ending ? { ending, point } : turns && (yield* this.endAtTurn(parametrization, point, true));
      if (stop) return stop;
    }
    if (end !== undefined)
      return { ending: end === request.to ? run.arrived(end) : endings.leftBounds(end), point: trial };
    if (parametrization.fixesT) return undefined;
    // A start on a fold may have two halves that both lead away from `to`.
    const backwards = request.by === 'parameter' && (trial.t - here.t) * run.heading < -TURNED_BACK * run.range;
    const touched = yield* this.endAtTurn(parametrization, trial, false);
    return touched ?? (backwards ? { ending: endings.turnedBack(here.t), point: here } : undefined);
  }

  *report({ point, special, sample, warning }: Finding): Work<void, PathEvent> {
    const { run } = this;
    const { recorder } = run;
    // A point that was only interpolated has no residual yet.
    if (Number.isNaN(point.norm)) point.evaluate(run.geometry.evaluator);
    if (warning) recorder.warn(warning);
    const details = sample ? run.describe(point) : undefined;
    if (special || sample) this.latest = { point, steps: recorder.steps };
    if (special) yield recorder.point(Object.assign({ kind: special.kind, t: point.t, x: point.x.slice() }, special));
    if (sample) yield recorder.sample(point, details);
  }

  /** A path that all but touches `to` ends there, if there is a solution. One by parameter ends wherever it `turns`. */
  private *endAtTurn(
    parametrization: Parametrization,
    near: PathPoint,
    turns: boolean,
  ): Work<PathEnd | undefined, PathEvent> {
    const { run } = this;
    const { to, by } = run.request;
    const point =
      Math.abs(near.t - to) <= TOUCHING * run.range ? yield* run.solveAt(to, near, parametrization) : 'failed';
    if (typeof point !== 'string') return { ending: run.arrived(point.t), point };
    return turns && by === 'parameter' ? { ending: run.endings.turnedBack(near.t), point: near } : undefined;
  }
}

import { type Cost, zeroCost } from '../linalg/cost.js';
import { seededRandom } from '../linalg/random.js';
import { Endgame } from './endgame/endgame.js';
import { ENDGAME_T } from './endgame/tuning.js';
import { PolynomialEvaluator } from './evaluation/evaluator.js';
import type { RootPlan } from './plan.js';
import { PolyhedralStart } from './start/polyhedral.js';
import type { StartSystem } from './start/start-system.js';
import { totalDegreeStart } from './start/total-degree.js';
import type { PathOutcome } from './tracking/outcome.js';
import { PathModel } from './tracking/path-model.js';
import { PathScaling, type Series } from './tracking/path-scaling.js';
import { type SegmentOptions, SegmentTracker, WIDE_SLACK } from './tracking/segment-tracker.js';

/** A jump here shows as two paths with one waypoint, so the first try does not look out for neighbours. */
const TO_ENDGAME: SegmentOptions = {
  firstStep: 0.1,
  longestStep: 0.25,
  shortestStep: 1e-8,
  maxSteps: 500,
  accuracy: 1e-7,
  loose: WIDE_SLACK,
  clearance: Infinity,
};
/** A Cauchy loop closes within as many turns as there are paths, but is given up after this many. */
const MAX_TURNS: number = 256;

/** Tracks any path of one homotopy from its start to its end. No path's outcome depends on those tracked before it. */
export class RootTracker {
  readonly cost: Cost = zeroCost();
  private readonly tracker: SegmentTracker;
  private readonly scaling: PathScaling;
  private readonly endgame: Endgame;
  private readonly y: Float64Array;
  private readonly ignored: Uint8Array;

  constructor(
    private readonly start: StartSystem,
    paths: number,
    isAsWritten: boolean = false,
  ) {
    const evaluator = new PolynomialEvaluator(start.supports, start.series.length - 1);
    this.tracker = new SegmentTracker(new PathModel(evaluator), this.cost);
    this.scaling = new PathScaling(evaluator);
    this.scaling.load(start.series);
    this.endgame = new Endgame(this.tracker, this.scaling, Math.min(paths, MAX_TURNS), isAsWritten);
    this.y = new Float64Array(2 * evaluator.size);
    this.ignored = new Uint8Array(evaluator.size);
  }

  static forPlan({ equations, start, seed, paths, isAsWritten }: RootPlan): RootTracker {
    const random = seededRandom(`${seed} start`);
    return new RootTracker(
      start.kind === 'polyhedral'
        ? new PolyhedralStart(equations, start.lifts, start.cells, random)
        : totalDegreeStart(equations, random),
      paths,
      isAsWritten,
    );
  }

  /** Changes the homotopy to another with the same monomials and the same start. */
  retarget(series: Series): void {
    this.scaling.load(series);
  }

  /** Each `retry` takes shorter steps. */
  track(path: number, retry: number = 0): PathOutcome {
    const { tracker, scaling, y, ignored } = this;
    tracker.begin(retry);
    if (!this.start.findStart(path, tracker, y)) {
      return { path, end: { kind: 'failed', t: 1, x: Array.from(y) }, waypoint: [], steps: tracker.steps };
    }
    // Only a parameter homotopy starts with zeros, and what is zero for random parameters is zero for all.
    for (let j = 0; j < ignored.length; j++) ignored[j] = Number(y[2 * j] === 0 && y[2 * j + 1] === 0);
    scaling.units.fill(0);
    scaling.apply(1);
    tracker.model.setContour(scaling.line(1));
    // Should this stop short, the endgame takes over: its changes of units and its precision get through more.
    const { ok, t } = tracker.track(y, 1, ENDGAME_T, TO_ENDGAME);
    const waypoint = ok ? Array.from(y) : [];
    const end = this.endgame.run(y, t, ignored);
    return { path, end, waypoint, steps: tracker.steps };
  }
}

import { allFinite, scaleInto } from '../linalg/vector.js';
import type { PathHistory } from '../predictors/predictor.js';
import type { Frame } from './frames/frame.js';
import { PathPoint } from './path-point.js';

/** out ← d(x, t)/ds at a point that has a tangent. */
function slopeOf(frame: Frame, point: PathPoint, out: Float64Array): Float64Array {
  scaleInto(1 / frame.along(point.tangent), point.tangent, out);
  return out;
}

/** Rescales a point's own tangent to d(x, t)/ds, which needs no memory. */
export function levelTangent(frame: Frame, point: PathPoint): Float64Array {
  return slopeOf(frame, point, point.tangent);
}

/** The last two points and the one being tried, and the view of them that a predictor gets. */
export class History implements PathHistory {
  frame!: Frame;
  /** The latest accepted point. */
  here: PathPoint;
  /** The point before it, if `hasLast`. */
  last: PathPoint;
  hasLast: boolean = false;
  /** Where an attempt is made. */
  trial: PathPoint;
  private slopes: Float64Array[] | undefined = undefined;
  private lazyStage: PathPoint | undefined = undefined;

  constructor(variables: number, equations: number) {
    this.here = new PathPoint(variables, equations);
    this.last = new PathPoint(variables, equations);
    this.trial = new PathPoint(variables, equations);
  }

  /** Makes the trial point the latest. */
  advance(): void {
    const spare = this.last;
    this.last = this.here;
    this.here = this.trial;
    this.trial = spare;
    this.hasLast = true;
  }

  /** Scratch space for a point off the path. */
  get stage(): PathPoint {
    this.lazyStage ??= new PathPoint(this.here.x.length, this.here.residual.length);
    return this.lazyStage;
  }

  get current(): Float64Array {
    return this.here.y;
  }

  get previous(): Float64Array | undefined {
    return this.behind > 0 ? this.last.y : undefined;
  }

  get behind(): number {
    return this.hasLast ? this.frame.between(this.last.y, this.here.y) : 0;
  }

  slope(): Float64Array {
    const { frame, here } = this;
    if (here.tangentKind === 'none' && !frame.findTangent(here)) frame.guessTangent(here, frame.handedness);
    return slopeOf(frame, here, this.slopeMemory()[0]);
  }

  previousSlope(): Float64Array | undefined {
    const { frame, last } = this;
    if (!this.hasLast || last.tangentKind !== 'exact' || !(frame.along(last.tangent) > 0)) return undefined;
    return slopeOf(frame, last, this.slopeMemory()[1]);
  }

  slopeAt(point: Float64Array, out: Float64Array): boolean {
    const { frame } = this;
    const { evaluator } = frame;
    const { stage } = this;
    stage.y.set(point);
    stage.moved();
    // Only finite differences read the residual.
    if (!evaluator.model.jacobian || !evaluator.model.dt) {
      evaluator.residual(stage.x, stage.t, stage.residual);
      if (!allFinite(stage.residual)) return false;
    }
    if (!frame.findTangent(stage)) return false;
    slopeOf(frame, stage, out);
    return true;
  }

  private slopeMemory(): Float64Array[] {
    this.slopes ??= [new Float64Array(this.here.y.length), new Float64Array(this.here.y.length)];
    return this.slopes;
  }
}

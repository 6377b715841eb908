import { adaptiveStep } from '../../control/adaptive-step.js';
import type { StepAttempt, StepController, StepDefaults, StepPolicy } from '../../control/controller.js';
import { SegmentTests, type Shape } from '../../tracker/acceptance/segment-tests.js';
import type { PathPoint } from '../../tracker/geometry/path-point.js';

/** Steps may bend this much more than on a lone path, since paths that have run together are found and tracked again. */
export const LENIENCY: number = 3;
/** No leniency lifts the limit on nonlinearity, so steps aim at this much: well short of what counts as a jump. */
const AIMED_NONLINEARITY: number = 0.2;

/** A step is lengthened by up to this factor if it then ends the segment. */
const STRETCH: number = 1.1;

const ADAPTIVE: StepController = /* @__PURE__ */ adaptiveStep();

/** The usual tests, with an error that keeps lenient steps from growing until they are refused as jumps. */
export class ComplexSegmentTests extends SegmentTests {
  private latest: number = 0;

  override judge(a: PathPoint, b: PathPoint, size: number, clearance?: number): Readonly<Shape> {
    this.latest = 0;
    const shape: Shape = super.judge(a, b, size, clearance);
    if (this.latest > 0)
      shape.error = Math.max(shape.error, 0.5 * LENIENCY * Math.cbrt(this.latest / AIMED_NONLINEARITY));
    return shape;
  }

  override nonlinearity(point: PathPoint, offset: Float64Array, factor: number): number {
    this.latest = super.nonlinearity(point, offset, factor);
    return this.latest;
  }
}

/** The adaptive policy, which hears every error divided by `leniency`, and ends a segment with two equal steps. */
export class SegmentPolicy implements StepPolicy {
  readonly min: number;
  /** The latest size that the errors allowed. */
  wanted: number = 0;
  private readonly policy: StepPolicy;
  private readonly heard: StepAttempt = { size: 0, failed: false, error: 0, order: 1, effort: 0 };

  /** `room` is the length of the segment. */
  constructor(
    sizes: StepDefaults,
    private readonly leniency: number,
    private room: number,
  ) {
    this.min = sizes.min;
    this.policy = ADAPTIVE.start(sizes);
  }

  propose(residual: number): number {
    const { room } = this;
    this.wanted = this.policy.propose(residual);
    // A sliver at the end would be a poor base for the next segment's first prediction.
    if (room >= 2 * this.wanted) return this.wanted;
    return room > STRETCH * this.wanted ? Math.max(room / 2, this.min) : STRETCH * room;
  }

  review(attempt: Readonly<StepAttempt>): boolean {
    const { heard } = this;
    heard.size = attempt.size;
    heard.failed = attempt.failed;
    heard.error = attempt.error / this.leniency;
    heard.order = attempt.order;
    heard.effort = attempt.effort;
    const accepted = this.policy.review(heard);
    if (accepted) this.room -= attempt.size;
    return accepted;
  }
}

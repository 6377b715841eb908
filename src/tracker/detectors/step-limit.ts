/** A step may go this far past the place where a test function is heading for zero. */
const OVERSHOOT: number = 1.5;
/** No detector's forecast makes a step shorter than this. */
export const MIN_LIMIT: number = 1e-4;

/** Follows a test function from step to step, and says how long the next may be without passing two of its zeros. */
export class StepLimit {
  /** The function's slope over the last step, as a multiple of its value at the end; and that step's length. */
  private slope: number = Number.NaN;
  private size: number = 0;

  /** Whether it has been told of any step. */
  get begun(): boolean {
    return this.size > 0;
  }

  /** `ratio` is the value at the start of the step just taken over that at its end; NaN if either is unknown. */
  after(ratio: number, size: number): number {
    const slope = (1 - ratio) / size;
    const curvature = (2 * (slope - this.slope * ratio)) / (size + this.size);
    this.slope = slope;
    this.size = size;
    const untilZero = slope < 0 ? -OVERSHOOT / slope : Infinity;
    // Where it waves, bending may change it by half its recent size, and no more.
    const untilBent = Math.sqrt(Math.max(1, Math.abs(ratio)) / Math.abs(curvature)) || Infinity;
    return Math.min(untilZero, untilBent);
  }
}

/** The steps that are tried: from 10⁻²⁴ up to 10⁸. */
const FINEST: number = 1e-24;
const RUNG: number = 100;
const RUNGS: number = 17;
/** A change of slope in this range is above the rounding of a good difference, and still of first order. */
const LEAST_BEND: number = 1e-7;
const MOST_BEND: number = 0.1;

/**
 * Finds the size of an unknown that has only ever been 0, as on a trivial branch, from its column's slopes over ever
 * wider steps. Slopes can agree falsely at both ends: where rounding swallows a term, and where a term saturates. Only
 * true curvature makes their difference grow steadily with the step, and it reaches 1 at about the unknown's size.
 */
export class SizeAtZero {
  /** 0 until curvature has shown. */
  size: number = 0;
  private slopes: readonly number[] = [];
  private bends: number[] = [];

  static steps(): number[] {
    return Array.from({ length: RUNGS }, (_, k) => FINEST * RUNG ** k);
  }

  /** Takes the forward slopes over the next of `steps`. */
  add(step: number, slopes: readonly number[]): void {
    const change = (slope: number, k: number): number => Math.abs((slope - this.slopes[k]) / slope) || 0;
    this.bends.push(slopes.reduce((most, slope, k) => Math.max(most, change(slope, k)), 0));
    this.slopes = slopes;
    const [before, bend, after] = this.bends.slice(-3);
    const steady = bend > 0.3 * RUNG * before && after > 5 * bend;
    if (this.size === 0 && steady && bend > LEAST_BEND && bend < MOST_BEND) this.size = step / RUNG / bend;
  }
}

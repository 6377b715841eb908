import { addScaled, maxNorm, scaleInto } from '../linalg/vector.js';
import { CENTRAL_STEP, COLLAPSED, FORWARD_STEP, sizeForParameter } from './difference-steps.js';
import type { CountedModel } from './model.js';

/** A forward difference serves while the tracker's steps in t are this many times longer than its own. */
const ROOM: number = 1e3;
/** Slopes over two steps that differ by less than this share are right. */
const AGREEMENT: number = 1e-4;
/** The steps' ratio is far from any simple one, so that roundings do not agree by chance. */
const SECOND_STEP: number = 0.618;
/** How far each retry shortens the step, and how many there are: down to 10⁻¹⁷ of the range of t. */
const SHORTENING: number = 100;
const RETRIES: number = 6;

/** What sets the step of a difference in t. */
export interface TimeResolution {
  /** The size of a notable change in t. */
  readonly scale: number;
  /** How far in t the tracker's present step goes. */
  readonly stride: number;
}

/**
 * ∂H/∂t for a model that does not give it. One forward difference is enough, except where H bends on a scale far below
 * the range of t, as log t does near 0, or where ∂H/∂t all but vanishes, as at a branch point.
 */
export class TimeDifferences {
  /** The largest entry so far. */
  private steepest: number = 0;
  private scratch: Float64Array[] | undefined = undefined;

  constructor(private readonly evaluator: CountedModel) {}

  /** out ← ∂H/∂t at x, where H is `residual`. */
  fill(x: Float64Array, t: number, residual: Float64Array, { scale, stride }: TimeResolution, out: Float64Array): void {
    const size = sizeForParameter(t, scale);
    const step = FORWARD_STEP * size;
    let largest = maxNorm(this.oneSided(x, t, residual, step, out));
    if (!(largest < Infinity)) largest = maxNorm(this.oneSided(x, t, residual, -step, out));
    if (largest > this.steepest && largest < Infinity) this.steepest = largest;
    const collapsed = largest < COLLAPSED * this.steepest;
    if (largest > 0 && (collapsed || stride < ROOM * step)) this.refine(x, t, residual, CENTRAL_STEP * size, out);
  }

  /** Replaces each entry by the first central difference, over ever shorter steps, that a second one bears out. */
  private refine(x: Float64Array, t: number, residual: Float64Array, widest: number, out: Float64Array): void {
    this.scratch ??= [0, 1, 2, 3].map(() => new Float64Array(out.length));
    const [first, second, behind, open] = this.scratch;
    for (let i = 0; i < out.length; i++) open[i] = out[i] === 0 ? 0 : 1;
    for (let retry = 0, step = widest; retry <= RETRIES && open.includes(1); retry++, step /= SHORTENING) {
      this.central(x, t, residual, step, first, behind);
      this.central(x, t, residual, SECOND_STEP * step, second, behind);
      for (let i = 0; i < out.length; i++) {
        const agree = Math.abs(first[i] - second[i]) < AGREEMENT * Math.abs(second[i]);
        if (open[i] && agree) out[i] = second[i];
        // A step that changes nothing is lost in rounding, and so is any shorter one.
        if (agree || second[i] === 0) open[i] = 0;
      }
    }
  }

  private central(
    x: Float64Array,
    t: number,
    residual: Float64Array,
    step: number,
    out: Float64Array,
    behind: Float64Array,
  ): void {
    this.oneSided(x, t, residual, step, out);
    this.oneSided(x, t, residual, -step, behind);
    for (let i = 0; i < out.length; i++) out[i] = (out[i] + behind[i]) / 2;
  }

  private oneSided(x: Float64Array, t: number, residual: Float64Array, step: number, out: Float64Array): Float64Array {
    const taken = t + step - t;
    this.evaluator.residual(x, t + taken, out);
    addScaled(out, -1, residual, out);
    scaleInto(1 / taken, out, out);
    return out;
  }
}

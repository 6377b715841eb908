import { describe, isArrayLike } from '../../core/arguments.js';
import type { VectorResult } from '../../systems/definitions.js';
import type { CorrectorProblem } from '../corrector.js';

/**
 * Returns M⁻¹·r, or writes it into `out`, for a matrix M that resembles the Jacobian at x. It must be linear in r.
 * The vectors are reused: keep none, and change only `out`. By arclength each has one more entry at its end, for t,
 * which the preconditioner may ignore.
 */
export type Preconditioner = (r: Float64Array, out: Float64Array, x: Float64Array) => VectorResult;

/** A user's preconditioner in one run. */
export class BoundPreconditioner {
  private readonly x: Float64Array;
  /** A tangent can be wanted before there is any iterate. A callback that reads x has to sit that one out. */
  private ready: boolean;

  constructor(
    private readonly callback: Preconditioner,
    { variables }: CorrectorProblem,
  ) {
    this.x = new Float64Array(variables);
    this.ready = callback.length < 3;
  }

  moveTo(x: Float64Array): void {
    this.x.set(x);
    this.ready = true;
  }

  readonly apply = (r: Float64Array, out: Float64Array): void => {
    const last = r.length - 1;
    out.set(r);
    if (!this.ready) return;
    const returned = this.callback(r, out, this.x);
    if (isArrayLike(returned) && returned.length >= last && returned.length <= r.length) {
      out.set(returned as ArrayLike<number>);
    } else if (typeof returned === 'object') {
      throw new TypeError(
        `preconditioner must fill out or return a value for each unknown, but returned ${describe(returned)}.`,
      );
    }
    // A loop over all of r reads past the end of its own tables when it comes to the entry for t.
    if (Number.isNaN(out[last])) out[last] = r[last];
  };
}

/** A method for damped and plain least squares. Each solve returns false if the method cannot vouch for its answer. */
export interface LeastSquaresMethod {
  /** Drops whatever was computed from the old values. */
  changed(): void;
  /** Minimises ‖A·out − b‖² plus the penalty. With no damping, gives the shortest minimiser. */
  solve(b: Float64Array, penalty: Penalty, out: Float64Array): boolean;
}

/** The damping term μ·‖D·x‖², with version numbers that tell a method which of its factors are still good. */
export class Penalty {
  /** μ; 0 for plain least squares. */
  damping: number = Number.NaN;
  /** The diagonal of D, all positive. */
  readonly scale: Float64Array;
  /** Changes when μ or D does. */
  version: number = 0;
  /** Changes when D does. */
  scaleVersion: number = 0;

  constructor(columns: number) {
    this.scale = new Float64Array(columns);
  }

  set(damping: number, scale: Float64Array | undefined): void {
    let rescaled = false;
    for (let j = 0; j < this.scale.length; j++) {
      // A scale of 0 comes from an empty column, whose unknown stays 0 under any scale.
      const entry = scale === undefined || scale[j] === 0 ? 1 : Math.abs(scale[j]);
      if (entry !== this.scale[j]) rescaled = true;
      this.scale[j] = entry;
    }
    if (rescaled) this.scaleVersion++;
    if (rescaled || damping !== this.damping) this.version++;
    this.damping = damping;
  }
}

/** No version of a penalty has this number. */
export const STALE: number = -1;

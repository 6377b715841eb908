/** Eigenvalues of ∂H/∂x, by falling real part. */
export interface Spectrum {
  readonly re: readonly number[];
  readonly im: readonly number[];
}

let lastStamp: number = 0;

/** A point on a path, and what has been found out about it. Its memory is reused for later points. */
export class PathPoint {
  /** x followed by t. */
  readonly y: Float64Array;
  readonly x: Float64Array;
  readonly residual: Float64Array;
  norm: number = Number.NaN;
  /** Changes whenever the point does, so that work done for it can be recognised. */
  stamp: number = 0;
  /** At a singular Jacobian the tangent is `estimated` from the step that led here, or else only `guessed`. */
  tangentKind: 'none' | 'exact' | 'estimated' | 'guessed' = 'none';
  /** The sign of det [J ∂H/∂t; tangent], which changes only at a branch point; 0 if unknown. */
  orientation: number = 0;
  spectrum: Spectrum | undefined = undefined;
  unstable: number | undefined = undefined;
  private lazyTangent: Float64Array | undefined = undefined;

  constructor(variables: number, equations: number) {
    this.y = new Float64Array(variables + 1);
    this.x = this.y.subarray(0, variables);
    this.residual = new Float64Array(equations);
  }

  get t(): number {
    return this.y[this.x.length];
  }

  /** The direction of travel, as x followed by t, of any length. */
  get tangent(): Float64Array {
    this.lazyTangent ??= new Float64Array(this.y.length);
    return this.lazyTangent;
  }

  /** The tangent's t component. */
  get drift(): number {
    return this.tangent[this.x.length];
  }

  /** Call after changing `y`. */
  moved(): void {
    this.stamp = ++lastStamp;
    this.tangentKind = 'none';
    this.orientation = 0;
    this.spectrum = this.unstable = undefined;
  }

  copy(other: PathPoint): void {
    this.y.set(other.y);
    this.residual.set(other.residual);
    if (other.tangentKind !== 'none') this.tangent.set(other.tangent);
    this.norm = other.norm;
    this.stamp = other.stamp;
    this.tangentKind = other.tangentKind;
    this.orientation = other.orientation;
    this.spectrum = other.spectrum;
    this.unstable = other.unstable;
  }

  clone(): PathPoint {
    const twin = new PathPoint(this.x.length, this.residual.length);
    twin.copy(this);
    return twin;
  }
}

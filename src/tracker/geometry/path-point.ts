import type { Cost } from '../../linalg/cost.js';
import { runVector } from '../../linalg/kernels/arena.js';
import { norm, scaleInto } from '../../linalg/vector.js';
import type { Evaluator } from '../../systems/evaluator.js';

/** At a singular Jacobian the tangent is `estimated` from the step that led there, or else only `guessed`. */
export type TangentKind = 'none' | 'exact' | 'estimated' | 'guessed';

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
  /** The sign of det [J ∂H/∂t; tangent], which changes only at a branch point; 0 if unknown. */
  orientation: number = 0;
  private kind: TangentKind = 'none';
  private lazyIdentity: object | undefined = undefined;
  private lazyTangent: Float64Array | undefined = undefined;

  /** A point that serves a whole `run` lies in its arena. */
  constructor(
    variables: number,
    equations: number,
    private readonly run?: Cost,
  ) {
    this.y = runVector(variables + 1, this.run);
    this.x = this.y.subarray(0, variables);
    this.residual = runVector(equations, this.run);
  }

  get t(): number {
    return this.y[this.x.length];
  }

  /** The direction of travel, as x followed by t, of any length. */
  get tangent(): Float64Array {
    this.lazyTangent ??= runVector(this.y.length, this.run);
    return this.lazyTangent;
  }

  /** The tangent's t component. */
  get tSlope(): number {
    return this.tangent[this.x.length];
  }

  get tangentKind(): TangentKind {
    return this.kind;
  }

  /** A key that the point shares with its copies until it moves, under which a `WeakMap` can keep what is known of it. */
  get identity(): object {
    this.lazyIdentity ??= {};
    return this.lazyIdentity;
  }

  /** Call after solving for the tangent. */
  solvedTangent(kind: 'exact' | 'guessed'): void {
    this.kind = kind;
  }

  /** Takes a tangent that was not solved for here, and so tells no orientation. */
  estimateTangent(direction: Float64Array = this.tangent, factor: number = 1): void {
    scaleInto(factor, direction, this.tangent);
    this.kind = 'estimated';
    this.orientation = 0;
  }

  /** Evaluates H at a point that no corrector has been to. */
  evaluate(evaluator: Evaluator): void {
    evaluator.residual(this.x, this.t, this.residual);
    this.norm = norm(this.residual);
  }

  /** Call after changing `y`. */
  moved(): void {
    this.stamp = ++lastStamp;
    this.kind = 'none';
    this.orientation = 0;
    this.lazyIdentity = undefined;
  }

  copy(other: PathPoint): void {
    this.y.set(other.y);
    this.residual.set(other.residual);
    if (other.tangentKind !== 'none') this.tangent.set(other.tangent);
    this.norm = other.norm;
    this.stamp = other.stamp;
    this.kind = other.tangentKind;
    this.orientation = other.orientation;
    this.lazyIdentity = other.identity;
  }

  clone(): PathPoint {
    const twin = new PathPoint(this.x.length, this.residual.length);
    twin.copy(this);
    return twin;
  }
}

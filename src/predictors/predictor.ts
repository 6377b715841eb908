import { builtIn } from '../core/built-in.js';

/**
 * The path so far, as a graph over a distance s that grows along it: t by parameter, or the distance along the
 * tangent by arclength. A point is x followed by t. The vectors are reused: read them, do not keep them.
 */
export interface PathHistory {
  /** The latest point, at s = 0. */
  readonly current: Float64Array;
  /** The point before it, or undefined at the start. */
  readonly previous: Float64Array | undefined;
  /** How far back `previous` lies: it is at s = −behind. */
  readonly behind: number;
  /** d(x, t)/ds at `current`. */
  slope(): Float64Array;
  /** d(x, t)/ds at `previous`, if it is known. */
  previousSlope(): Float64Array | undefined;
  /** Writes d(x, t)/ds at any point, at the cost of a Jacobian and a solve. Returns false if there is none. */
  slopeAt(point: Float64Array, out: Float64Array): boolean;
}

/** A predictor's working memory in one run. */
export interface PredictorRun {
  /** Writes a guess at the point at s = size. */
  predict(path: PathHistory, size: number, out: Float64Array): void;
}

/** A way to guess the next point of a path. Immutable and reusable. */
export interface Predictor {
  readonly name: string;
  /** Whether it asks for slopes. */
  readonly usesSlopes: boolean;
  /** `length` is that of a point: the number of unknowns plus one. */
  start(length: number): PredictorRun;
}

/** A predictor that needs no working memory. */
export function stateless(name: string, usesSlopes: boolean, predict: PredictorRun['predict']): Predictor {
  const run: PredictorRun = { predict };
  return builtIn({ name, usesSlopes, start: (): PredictorRun => run });
}

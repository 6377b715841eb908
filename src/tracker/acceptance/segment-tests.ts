import { arenaOf, LONG_VECTOR, sharedVector } from '../../linalg/kernels/arena.js';
import { addScaled, allFinite } from '../../linalg/vector.js';
import type { Parametrization } from '../geometry/parametrization.js';
import type { PathPoint } from '../geometry/path-point.js';
import type { WeightedNorm } from '../geometry/weighted-norm.js';
import { type Passage, REGULAR } from './pencil.js';
import * as tuning from './tuning.js';

/** What the shape of a step shows, in the weighted maximum norm. The record is reused: read it, do not keep it. */
export interface Shape {
  /** The error as a share of what is tolerable. It grows in proportion to the step. */
  error: number;
  /** Whether the step is unsafe whatever its size was meant to be. */
  jumped: boolean;
  /** The change of the tangent over the step, the defect of the trapezoidal rule, and the move of x. */
  turn: number;
  defect: number;
  move: number;
}

/**
 * Tests of whether a converged step has stayed on its path. They read only the path, so they serve any corrector.
 * This class suits a path that meets no singular point, as almost all do in complex space; `RealSegmentTests` adds the rest.
 */
export class SegmentTests {
  private readonly shape: Shape = { error: 0, jumped: false, turn: 0, defect: 0, move: 0 };
  private readonly defect: Float64Array;
  protected readonly shifted: Float64Array;
  protected readonly value: Float64Array;
  /** The part of `value` that is H, without the equation of a plane. */
  protected readonly inner: Float64Array;
  protected readonly change: Float64Array;

  constructor(
    readonly parametrization: Parametrization,
    readonly metric: WeightedNorm,
  ) {
    const { variables, equations, cost } = parametrization.equations;
    this.defect = sharedVector('size', metric.scale.length, cost);
    this.shifted = sharedVector('point', variables, cost);
    this.change = sharedVector('change', variables, cost);
    this.value = sharedVector('value', equations, cost);
    const { evaluator } = parametrization;
    this.inner = equations === evaluator.equations ? this.value : this.value.subarray(0, evaluator.equations);
  }

  /** Judges the step from a to b, which lie `size` apart and have tangents. No other path is within `clearance`. */
  judge(a: PathPoint, b: PathPoint, size: number, clearance: number = tuning.NEGLIGIBLE): Readonly<Shape> {
    const shape = this.measure(a, b, size);
    if (shape.jumped || shape.defect <= clearance || b.tangentKind !== 'exact') return shape;
    // The tangents say that the path ends at b − defect. If H is linear from b to there, no other path is between.
    const nonlinearity = this.nonlinearity(b, this.defect, -1);
    shape.error = Math.max(shape.error, Math.cbrt(nonlinearity / tuning.MAX_NONLINEARITY));
    shape.jumped = nonlinearity > tuning.CERTAIN_JUMP;
    if (!(shape.error > 1)) shape.error = Math.max(shape.error, this.interiorError(a, b, size, shape));
    return shape;
  }

  /** How far H strays from its linear model at a point, over `factor` times `offset`, as a share of that move. */
  nonlinearity(point: PathPoint, offset: Float64Array, factor: number): number {
    const { parametrization, shifted, value, change } = this;
    const { weight } = this.metric;
    const { residual } = point;
    parametrization.linearize(point);
    addScaled(parametrization.unknowns(point), factor, offset, shifted);
    parametrization.constrain(point, 0);
    parametrization.equations.residual(shifted, value);
    addScaled(this.inner, -1, residual, this.inner);
    // At the edge of the domain there is nothing to learn, and no other path beyond.
    if (!allFinite(value) || !parametrization.solve(value, change)) return 0;
    // Each unknown is held against its own move, so that a small one's jump is not hidden by the others.
    const floor = tuning.LEAST_MOVE * this.metric.maxNorm(offset, change.length);
    const inverse = 1 / factor;
    const arena = change.length >= LONG_VECTOR && arenaOf(change, offset, weight);
    if (arena) return arena.relativeMiss(change, inverse, offset, weight, floor) || 0;
    let worst = 0;
    for (let j = 0; j < change.length; j++) {
      const move = Math.abs(offset[j]) * weight[j] + floor;
      worst = Math.max(worst, (Math.abs(inverse * change[j] - offset[j]) * weight[j]) / move);
    }
    return worst || 0;
  }

  /** Whether the latest Jacobian is singular but for rounding. */
  nearlySingular(): boolean {
    return false;
  }

  /** How the Jacobian changes from a to b. `withRatio` asks for the ratio even where it is plainly regular all the way. */
  passage(_a: PathPoint, _b: PathPoint, _withRatio?: boolean): Passage {
    return REGULAR;
  }

  /** Whether H is infinite somewhere between a and b. */
  crossesPole(_a: PathPoint, _b: PathPoint, _size: number): boolean {
    return false;
  }

  /** Hears that a point has been accepted, while its Jacobian is at hand. */
  remember(_point: PathPoint): void {}

  /** The error that shows only inside a step. */
  protected interiorError(_a: PathPoint, _b: PathPoint, _size: number, _shape: Readonly<Shape>): number {
    return 0;
  }

  /** Compares the chord with the tangents at its ends. */
  private measure(a: PathPoint, b: PathPoint, size: number): Shape {
    const { parametrization, defect, shape } = this;
    const { weight } = this.metric;
    const { y: from, tangent: tangentA } = a;
    const { y: to, tangent: tangentB } = b;
    const reachA = size / parametrization.along(tangentA);
    const reachB = size / parametrization.along(tangentB);
    let length = parametrization.fixesT ? tuning.LEAST_LENGTH : 0;
    let moveOfX = 0;
    let turn = 0;
    let miss = 0;
    let largest = 0;
    const arena = to.length > LONG_VECTOR && arenaOf(defect, from, to, tangentA, tangentB, weight);
    if (arena) {
      [moveOfX, turn, miss, largest] = arena.measureStep(
        from,
        to,
        reachA,
        tangentA,
        reachB,
        tangentB,
        weight,
        defect,
        a.x.length,
      );
      length = Math.max(length, moveOfX);
    }
    // The kernel leaves only t.
    for (let j = arena ? a.x.length : 0; j < to.length; j++) {
      const chord = to[j] - from[j];
      const first = reachA * tangentA[j];
      const second = reachB * tangentB[j];
      defect[j] = chord - 0.5 * (first + second);
      // Comparisons, because Math.max is several times slower. A NaN still reaches `largest`.
      const moved = Math.abs(chord) * weight[j];
      const turned = Math.abs(second - first) * weight[j];
      const missed = Math.abs(chord - first) * weight[j];
      if (moved > length) length = moved;
      if (moved > moveOfX && j < a.x.length) moveOfX = moved;
      if (turned > turn) turn = turned;
      if (missed > miss) miss = missed;
      largest = Math.max(largest, Math.abs(defect[j]) * weight[j]);
    }
    shape.error = Math.max(
      turn / length / tuning.MAX_TURN,
      miss / length / tuning.MAX_MISS,
      Math.sqrt(largest / length / tuning.MAX_DEFECT),
    );
    // A chord that runs against both tangents has leapt a pole or doubled back.
    shape.jumped = !(largest <= length);
    shape.turn = turn;
    shape.defect = largest;
    shape.move = moveOfX;
    return shape;
  }
}

import { probeWeight } from '../correctors/probe.js';
import { dot, norm, scaleInto } from '../linalg/vector.js';
import type { Evaluator } from '../systems/evaluator.js';
import { BorderedEquations, type Plane } from './bordered.js';
import { Frame } from './frame.js';
import type { Settings } from './options.js';
import type { PathPoint } from './path-point.js';
import type { Ruler } from './ruler.js';

/** Pseudo-arclength: steps along the tangent, with x and t as the unknowns, on the plane across it. */
export class ArclengthFrame extends Frame {
  readonly handedness: number = 1;
  readonly plane: Plane;
  /** The plane's row is this multiple of ds. */
  private weight: number = 1;
  /** The usual norm of a row of [J ∂H/∂t]. Given that norm too, the plane does not spoil a descent method. */
  private rowSize: number = 1;
  private readonly probe: Float64Array;

  constructor(
    evaluator: Evaluator,
    settings: Settings,
    private readonly ruler: Ruler,
  ) {
    const length = evaluator.variables + 1;
    const plane = { row: new Float64Array(length), base: new Float64Array(length), offset: 0 };
    super(evaluator, new BorderedEquations(evaluator, plane), settings);
    this.plane = plane;
    this.probe = Float64Array.from(plane.row, (_, j) => probeWeight(j, 0));
  }

  override reset(): void {
    super.reset();
    this.rowSize = 1;
  }

  aim(base: PathPoint): void {
    this.ruler.dual(base.tangent, this.plane.row);
    this.adoptRow();
  }

  /** Aims in no particular direction: for a point whose tangent is not known at all. */
  aimAnywhere(variant: number): void {
    const { row } = this.plane;
    for (let j = 0; j < row.length; j++) row[j] = probeWeight(j, variant) / this.ruler.sizeOf(j);
    this.adoptRow();
  }

  along(v: Float64Array): number {
    return dot(this.plane.row, v) / this.weight;
  }

  between(a: Float64Array, b: Float64Array): number {
    const { row } = this.plane;
    let sum = 0;
    for (let j = 0; j < row.length; j++) sum += row[j] * (b[j] - a[j]);
    return sum / this.weight;
  }

  pin(base: PathPoint, distance: number): void {
    this.plane.base.set(base.y);
    this.plane.offset = distance * this.weight;
  }

  unknowns(point: PathPoint): Float64Array {
    return point.y;
  }

  protected solveTangent({ tangent }: PathPoint, plain: boolean): boolean {
    const { side, probe } = this;
    const last = side.length - 1;
    this.jacobian.apply(probe, side);
    side[last] = 0;
    const size = norm(side) / Math.sqrt(last);
    if (size > 0 && size < Infinity) this.rowSize = size;
    side.fill(0)[last] = this.weight;
    return plain ? this.solve(side, tangent) : this.solveLeastSquares(side, tangent);
  }

  private adoptRow(): void {
    const { row } = this.plane;
    this.weight = this.rowSize / norm(row);
    scaleInto(this.weight, row, row);
    this.forgetJacobian();
  }
}

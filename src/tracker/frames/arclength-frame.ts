import type { Iteration } from '../../correctors/loop/iteration.js';
import { probeWeight } from '../../correctors/loop/probe.js';
import { addScaled, dot, norm } from '../../linalg/vector.js';
import type { Equations } from '../../systems/equations.js';
import type { Evaluator } from '../../systems/evaluator.js';
import type { TimeResolution } from '../../systems/time-differences.js';
import type { PathPoint } from '../path-point.js';
import type { Ruler } from '../scale/ruler.js';
import type { Settings } from '../settings.js';
import { BorderedEquations, type Plane } from './bordered.js';
import { Frame } from './frame.js';

/** Pseudo-arclength: steps along the tangent, with x and t as the unknowns, on the plane across it. */
export class ArclengthFrame extends Frame {
  readonly handedness: number = 1;
  private readonly plane: Plane;
  private readonly bordered: BorderedEquations;
  /** Most correctors feel units, so theirs are equations in which t is stretched to the size of x. */
  private readonly stretched: BorderedEquations;
  private readonly scratch: Float64Array;
  private readonly floor: Float64Array;

  constructor(
    evaluator: Evaluator,
    settings: Settings,
    private readonly ruler: Ruler,
    resolution: TimeResolution,
  ) {
    const length = evaluator.variables + 1;
    const plane = { row: new Float64Array(length), base: new Float64Array(length), offset: 0 };
    const bordered = new BorderedEquations(evaluator, plane, resolution);
    // A fold shows in the smallest entry of the tangent, so Krylov solves must be sharp here.
    super(evaluator, bordered, settings, 1e-11);
    this.plane = plane;
    this.bordered = bordered;
    this.stretched = new BorderedEquations(evaluator, plane, resolution);
    this.scratch = new Float64Array(length);
    this.floor = new Float64Array(length);
  }

  protected override get correctorEquations(): Equations {
    return this.stretched;
  }

  override forCorrector(y: Float64Array, role: 'guess' | 'floor'): Float64Array {
    const copy = role === 'guess' ? this.scratch : this.floor;
    copy.set(y);
    copy[y.length - 1] *= this.stretched.units.stretch;
    return copy;
  }

  timeOf({ x, equations }: Iteration): number {
    return x[x.length - 1] / (equations as BorderedEquations).units.stretch;
  }

  aim(base: PathPoint): void {
    this.ruler.dual(base.tangent, this.plane.row);
    this.turned();
  }

  /** Aims in no particular direction: for a point whose tangent is not known at all. */
  aimAnywhere(): void {
    const { row } = this.plane;
    for (let j = 0; j < row.length; j++) row[j] = probeWeight(j, 4) / this.ruler.sizeOf(j);
    this.turned();
  }

  along(v: Float64Array): number {
    return dot(this.plane.row, v);
  }

  between(a: Float64Array, b: Float64Array): number {
    const { row } = this.plane;
    let sum = 0;
    for (let j = 0; j < row.length; j++) sum += row[j] * (b[j] - a[j]);
    return sum;
  }

  pin(base: PathPoint, distance: number): void {
    this.plane.base.set(base.y);
    this.plane.offset = distance;
    this.stretched.unbalanced = this.bordered.unbalanced = true;
  }

  override putOnPlane(base: PathPoint, guess: Float64Array): void {
    const shortfall = this.plane.offset - this.between(base.y, guess);
    addScaled(guess, shortfall / this.along(base.tangent), base.tangent, guess);
  }

  unknowns(point: PathPoint): Float64Array {
    return point.y;
  }

  protected solveTangent({ tangent }: PathPoint, plain: boolean): boolean {
    const { side } = this;
    side.fill(0)[side.length - 1] = this.bordered.units.gain;
    return plain ? this.solve(side, tangent) : this.solveLeastSquares(side, tangent);
  }

  private turned(): void {
    const { ruler, evaluator } = this;
    const sizeOfX = norm(ruler.scale.subarray(0, evaluator.variables));
    // A power of two changes no digit of t.
    this.stretched.units.stretch = 2 ** Math.round(Math.log2(sizeOfX / ruler.range || 1));
    this.bordered.unbalanced = true;
    this.forgetJacobian();
  }
}

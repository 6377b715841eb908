import type { Iteration } from '../../correctors/loop/iteration.js';
import { probeWeight } from '../../correctors/loop/probe.js';
import { runVector } from '../../linalg/kernels/arena.js';
import { addScaled, dot, maxNorm, norm } from '../../linalg/vector.js';
import type { Equations } from '../../systems/equations.js';
import { BorderedEquations, type Plane } from './bordered.js';
import { Parametrization, type ParametrizationContext } from './parametrization.js';
import type { PathPoint } from './path-point.js';
import { LOCATING_TOLERANCE, STEERING_TOLERANCE } from './tuning.js';
import type { WeightedNorm } from './weighted-norm.js';

/** Pseudo-arclength: steps along the tangent, with x and t as the unknowns, on the plane across it. */
export class PseudoArclength extends Parametrization {
  readonly fixesT: boolean = false;
  readonly handedness: number = 1;
  private readonly plane: Plane;
  private readonly bordered: BorderedEquations;
  /** Most correctors feel units, so theirs are equations in which t is stretched to the size of x. */
  private readonly stretched: BorderedEquations;
  private readonly scratch: Float64Array;
  private readonly floor: Float64Array;
  private correction: Float64Array | undefined = undefined;

  constructor(
    context: ParametrizationContext,
    private readonly metric: WeightedNorm,
  ) {
    const { evaluator, resolution, settings } = context;
    const length = evaluator.variables + 1;
    const plane = { row: runVector(length, evaluator.cost), base: runVector(length, evaluator.cost), offset: 0 };
    const bordered = new BorderedEquations(evaluator, plane, resolution);
    super(context, bordered);
    this.plane = plane;
    this.bordered = bordered;
    this.stretched = settings.corrector.scaleInvariant ? bordered : new BorderedEquations(evaluator, plane, resolution);
    this.scratch = runVector(length, evaluator.cost);
    this.floor = runVector(length, evaluator.cost);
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

  override alignWith(base: PathPoint): void {
    this.metric.dual(base.tangent, this.plane.row);
    this.turned();
  }

  /** Takes no particular direction: for a point whose tangent is not known at all. */
  alignArbitrarily(): void {
    const { row } = this.plane;
    for (let j = 0; j < row.length; j++) row[j] = probeWeight(j, 4) / this.metric.sizeOf(j);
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

  constrain(base: PathPoint, distance: number): void {
    this.plane.base.set(base.y);
    this.plane.offset = distance;
    this.stretched.unbalanced = this.bordered.unbalanced = true;
  }

  /** A tangent that has turned most of a right angle is far longer than its part along s. */
  override isGraphAt(point: PathPoint): boolean {
    return !(this.metric.length(point.tangent) > 2);
  }

  protected constrainGuess(base: PathPoint, distance: number, guess: Float64Array): number {
    this.constrain(base, distance);
    const shortfall = this.plane.offset - this.between(base.y, guess);
    addScaled(guess, shortfall / this.along(base.tangent), base.tangent, guess);
    return guess[guess.length - 1];
  }

  unknowns(point: PathPoint): Float64Array {
    return point.y;
  }

  protected solveTangent({ tangent }: PathPoint, plain: boolean): boolean {
    const { side } = this;
    side.fill(0)[side.length - 1] = this.bordered.units.gain;
    if (!plain) return this.solveLeastSquares(side, tangent);
    if (!this.solve(side, tangent, LOCATING_TOLERANCE)) return false;
    const faint = Math.abs(tangent[tangent.length - 1]) < STEERING_TOLERANCE * maxNorm(tangent);
    if (faint && !this.solvesExactly) this.refineTangent(tangent);
    return true;
  }

  /**
   * A Krylov solve is right only beside the largest entry, so on the way to a pole it loses the slope of t, and with it
   * the sign that tells of a fold. One round of iterative refinement brings it back.
   */
  private refineTangent(tangent: Float64Array): void {
    const { side } = this;
    this.correction ??= new Float64Array(tangent.length);
    this.jacobian.apply(tangent, side);
    side[side.length - 1] -= this.bordered.units.gain;
    if (this.solve(side, this.correction)) addScaled(tangent, -1, this.correction, tangent);
  }

  private turned(): void {
    const { metric, evaluator } = this;
    if (this.stretched !== this.bordered) {
      const sizeOfX = norm(metric.scale.subarray(0, evaluator.variables));
      // A power of two changes no digit of t.
      this.stretched.units.stretch = 2 ** Math.round(Math.log2(sizeOfX / metric.range || 1));
    }
    this.bordered.unbalanced = true;
    this.forgetJacobian();
  }
}

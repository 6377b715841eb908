import { addScaled, dot, norm, scaleInto } from '../../linalg/vector.js';
import type { CorrectorProblem, Proposal } from '../corrector.js';
import { LineSearch } from '../line-search.js';
import type { DescentIterate } from './scaled-iterate.js';

/** The ray of steepest descent of Φ = ‖F‖², of unit speed, and Booth's two distances along it. */
export class GradientLine extends LineSearch {
  /** ‖JᵀF‖: half the rate at which Φ falls. */
  private slope: number = 0;

  constructor(private readonly problem: CorrectorProblem) {
    super(problem.variables, problem.cost);
  }

  /** Finds the direction at x. Returns false if there is none. */
  moveTo(at: DescentIterate): boolean {
    const { direction } = this;
    at.jacobian().applyTranspose(at.residual, direction);
    this.slope = norm(direction);
    scaleInto(1 / this.slope, direction, direction);
    this.problem.cost.flops += 3 * direction.length;
    return this.slope > 0 && Number.isFinite(this.slope) && Number.isFinite(this.tangentDistance(at));
  }

  /** Where the tangent to Φ reaches zero (Booth 1949, eq. 24). */
  tangentDistance(at: DescentIterate): number {
    return (at.norm / this.slope) * (at.norm / 2);
  }

  /** Goes to where the second-order model of Φ is stationary (eq. 22). That is uphill if Φ curves downwards. */
  toMinimum(at: DescentIterate): Proposal {
    const { direction } = this;
    const { next: bent, nextResidual: image } = at;
    at.jacobian().apply(direction, image);
    at.curvature().apply(direction, bent);
    this.problem.cost.flops += 2 * (image.length + bent.length);
    return this.go(at, this.slope / (dot(image, image) + dot(direction, bent)));
  }

  go(at: DescentIterate, distance: number): Proposal {
    if (!Number.isFinite(distance)) return 'singular';
    addScaled(at.x, -distance, this.direction, at.next);
    return 'moved';
  }
}

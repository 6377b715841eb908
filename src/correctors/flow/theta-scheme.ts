import type { Cost } from '../../linalg/cost.js';
import { createJacobian } from '../../linalg/jacobian/stored-jacobian.js';
import { iterativeLinearization } from '../../linalg/krylov/iterative.js';
import type { Linearization, StoredJacobian } from '../../linalg/linearization.js';
import { dot, scaleInto } from '../../linalg/vector.js';
import type { Iterate } from '../corrector.js';
import { SquaresHessian } from './squares-hessian.js';

/**
 * What stands for Σᵢ Fᵢ·∇²Fᵢ in the θ-scheme: nothing, the matrix itself, or one of Andrei's scalar estimates δ·I.
 * His variant `'Z'` is `'none'`.
 */
export type FlowHessian = 'none' | 'exact' | 'FG' | 'P' | 'F' | 'Z';

export const FLOW_HESSIANS: readonly FlowHessian[] = ['none', 'exact', 'FG', 'P', 'F', 'Z'];

/** Up to this many unknowns the exact Hessian is formed and factorized; beyond, it is only multiplied by. */
const MAX_FORMED: number = 200;

/** A point as the scheme reads it. */
export type FlowPoint = Pick<Iterate, 'residual' | 'jacobian' | 'curvature'>;

/** One step d of the linearised θ-scheme for x′ = −JᵀF: [I + hθ(JᵀJ + S)]·d = −h·JᵀF (Andrei, eqs. 23 and 29). */
export class ThetaScheme {
  /** F and J·d for the latest step that was remembered. Their sum would round away the curvature along a short step. */
  private readonly before: Float64Array;
  private readonly linearChange: Float64Array;
  private stepSquared: number = 0;
  private exact: { hessian: SquaresHessian; solver: Linearization; work: Float64Array[] } | undefined;

  constructor(
    private readonly theta: number,
    private readonly hessian: FlowHessian,
    private readonly variables: number,
    private readonly equations: number,
    private readonly cost: Cost,
  ) {
    this.before = new Float64Array(hessian === 'FG' || hessian === 'P' ? equations : 0);
    this.linearChange = new Float64Array(this.before.length);
  }

  /** Writes the step for time h into `out`. With `scale`, the flow is that of the unknowns scale·x. */
  step(at: FlowPoint, h: number, out: Float64Array, scale?: Float64Array): boolean {
    const { theta } = this;
    if (theta === 0) {
      at.jacobian().applyTranspose(at.residual, out);
      scaleInto(-h, out, out);
      return true;
    }
    const damping = 1 / (h * theta);
    const solved =
      this.hessian === 'exact'
        ? this.solveExact(at, damping, out)
        : at.jacobian().solveDamped(at.residual, damping + this.estimate(at.residual), out, scale);
    scaleInto(-1 / theta, out, out);
    return solved;
  }

  /** Notes that `step` was taken from `at`. */
  remember(at: FlowPoint, step: Float64Array): void {
    if (this.before.length === 0) return;
    this.before.set(at.residual);
    at.jacobian().apply(step, this.linearChange);
    this.stepSquared = dot(step, step);
  }

  forget(): void {
    this.stepSquared = 0;
  }

  /** Andrei's δ, from each equation's curvature γ along the last step (eq. 24). His tables start from γ = F. */
  private estimate(residual: Float64Array): number {
    const { hessian, before, linearChange, stepSquared } = this;
    if (hessian === 'F') return dot(residual, residual);
    let delta = 0;
    for (let i = 0; i < before.length; i++) {
      const gamma = stepSquared > 0 ? (2 * (residual[i] - before[i] - linearChange[i])) / stepSquared : residual[i];
      delta += hessian === 'FG' ? (residual[i] * gamma) ** 2 : madePositive(residual[i]) * madePositive(gamma);
    }
    return delta;
  }

  private solveExact(at: FlowPoint, damping: number, out: Float64Array): boolean {
    const { variables: n, cost } = this;
    if (!this.exact) {
      const hessian = new SquaresHessian(n, this.equations);
      const solver = n <= MAX_FORMED ? createJacobian(n, n, undefined, cost) : iterativeLinearization(hessian, cost);
      this.exact = { hessian, solver, work: [new Float64Array(n), new Float64Array(n)] };
    }
    const { hessian, solver, work } = this.exact;
    const [gradient, unit] = work;
    hessian.moveTo(at).shift = damping;
    if (n <= MAX_FORMED) {
      const formed = solver as StoredJacobian;
      for (let j = 0; j < n; j++) {
        unit.fill(0)[j] = 1;
        hessian.apply(unit, out);
        formed.values.set(out, j * n);
      }
      formed.changed();
    }
    at.jacobian().applyTranspose(at.residual, gradient);
    return solver.solve(gradient, out);
  }
}

function madePositive(u: number): number {
  return u >= 0 ? u : u * u;
}

import { createJacobian } from '../../linalg/jacobian/stored-jacobian.js';
import { hasRealEntries, type Linearization, type StoredJacobian } from '../../linalg/linearization.js';
import { addScaled, dot, scaleInto } from '../../linalg/vector.js';
import type { CorrectorProblem } from '../corrector.js';
import { pseudoSolve } from '../newton/newton-step.js';
import { isSafePivot, type SecantModel } from './secant-model.js';

/**
 * B⁻¹ as a product (I + uₖsₖᵀ)…(I + u₁s₁ᵀ)·B₀⁻¹, with u = (s − B⁻¹y)/(s·B⁻¹y). It keeps two vectors an update, and
 * B₀ stays as sparse as it came.
 */
export class LimitedMemoryModel implements SecantModel {
  lasting: boolean = true;
  private first: Linearization | undefined = undefined;
  private copy: StoredJacobian | undefined = undefined;
  private count: number = 0;
  private readonly factors: { readonly u: Float64Array; readonly s: Float64Array }[] = [];

  constructor(
    private readonly problem: CorrectorProblem,
    private readonly memory: number,
  ) {}

  /** Drops the updates, and takes B₀ as it is, with any factorization that it has. */
  beginWith(jacobian: Linearization | undefined): void {
    this.count = 0;
    this.first = jacobian;
    this.lasting = jacobian === undefined;
  }

  reset(jacobian: Linearization | undefined): boolean {
    this.beginWith(jacobian);
    // The tracker overwrites its Jacobian between solves, so only a copy can be carried along a path.
    if (jacobian && hasRealEntries(jacobian)) {
      this.copy ??= createJacobian(jacobian.rows, jacobian.columns, jacobian.pattern, this.problem.cost);
      this.copy.values.set(jacobian.values);
      this.copy.changed();
      this.first = this.copy;
      this.lasting = true;
    }
    return true;
  }

  solve(b: Float64Array, out: Float64Array): boolean {
    if (!this.first) out.set(b);
    else if (!pseudoSolve(this.first, b, out)) return false;
    for (let k = 0; k < this.count; k++) addScaled(out, dot(this.factors[k].s, out), this.factors[k].u, out);
    this.problem.cost.flops += 4 * this.count * out.length;
    return true;
  }

  update(s: Float64Array, y: Float64Array): boolean {
    if (this.count === this.memory) return false;
    this.factors[this.count] ??= { u: new Float64Array(s.length), s: new Float64Array(s.length) };
    const factor = this.factors[this.count];
    if (!this.solve(y, factor.u)) return false;
    const pivot = dot(s, factor.u);
    if (!isSafePivot(pivot, s, factor.u)) return false;
    addScaled(s, -1, factor.u, factor.u);
    scaleInto(1 / pivot, s, factor.s);
    this.problem.cost.flops += 8 * s.length;
    this.count++;
    return true;
  }
}

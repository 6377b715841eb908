import type { Linearization, LinearOperator } from '../../linalg/linearization.js';
import type { Curvature } from '../../systems/curvature.js';
import type { Iterate } from '../corrector.js';

/** JᵀJ + Σᵢ Fᵢ·∇²Fᵢ + shift·I: the Hessian of ½‖F‖², shifted, known by its products. */
export class SquaresHessian implements LinearOperator {
  readonly rows: number;
  readonly columns: number;
  shift: number = 0;
  private jacobian!: Linearization;
  private curvature!: Curvature;
  private readonly image: Float64Array;
  private readonly bent: Float64Array;

  constructor(variables: number, equations: number) {
    this.rows = this.columns = variables;
    this.image = new Float64Array(equations);
    this.bent = new Float64Array(variables);
  }

  moveTo(at: Pick<Iterate, 'jacobian' | 'curvature'>): this {
    this.jacobian = at.jacobian();
    this.curvature = at.curvature();
    return this;
  }

  apply(v: Float64Array, out: Float64Array): void {
    this.jacobian.apply(v, this.image);
    this.jacobian.applyTranspose(this.image, out);
    this.curvature.apply(v, this.bent);
    for (let j = 0; j < out.length; j++) out[j] += this.bent[j] + this.shift * v[j];
  }

  applyTranspose(w: Float64Array, out: Float64Array): void {
    this.apply(w, out);
  }
}

import { norm } from '../../linalg/vector.js';
import type { Block } from '../../systems/block.js';
import type { CorrectorProblem } from '../corrector.js';
import { Equilibration, type SquaredEntries } from '../scaling/equilibration.js';

/** A residual below this share of its equation's terms is rounding. The root test allows some fifty times more. */
const ROUNDING: number = 8 * Number.EPSILON;

/** The units that descent works in: those in which the Jacobian is equilibrated. */
export class Units extends Equilibration {
  /**
   * The rounding in each equation, in its own units. A residual within it counts as 0, or that noise would stir the
   * unknowns for ever, and keep a small one from the accuracy that another equation asks of it.
   */
  readonly noise: Float64Array;

  constructor(private readonly problem: CorrectorProblem) {
    super(problem.equations, problem.variables, problem.cost);
    this.noise = new Float64Array(problem.equations);
  }

  /** Finds the noise at x. Returns the norm of the terms Jᵢⱼ·xⱼ of all the scaled equations. */
  measureTerms(jacobian: SquaredEntries, x: Float64Array): number {
    const { rows, noise } = this;
    const terms = this.measure(jacobian, { rows, columns: x }).rows;
    for (let i = 0; i < terms.length; i++) {
      terms[i] = terms[i] < Infinity ? Math.sqrt(terms[i]) : 0;
      noise[i] = (ROUNDING * terms[i]) / rows[i];
    }
    return norm(terms);
  }

  /** Puts a block that has just been loaded into these units. */
  scaleBlock(block: Block): void {
    const { rows, noise } = this;
    const { residual, equations } = block;
    block.scale(rows, this.columns);
    for (let r = 0; r < block.rows; r++) {
      residual[r] = Math.abs(residual[r]) < noise[equations[r]] ? 0 : rows[equations[r]] * residual[r];
    }
    this.problem.cost.flops += block.rows;
  }

  /** out ← R·residual, without its noise. Returns the norm of that. */
  scaleResidual(residual: Float64Array, out: Float64Array): number {
    const { rows, noise } = this;
    for (let i = 0; i < out.length; i++) out[i] = Math.abs(residual[i]) < noise[i] ? 0 : rows[i] * residual[i];
    this.problem.cost.flops += 3 * out.length;
    return norm(out);
  }
}

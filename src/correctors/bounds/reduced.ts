import type { Cost } from '../../linalg/cost.js';
import { createJacobian } from '../../linalg/jacobian/stored-jacobian.js';
import { iterativeLinearization } from '../../linalg/krylov/iterative.js';
import type { Linearization, StoredJacobian } from '../../linalg/linearization.js';
import type { Curvature } from '../../systems/curvature.js';
import type { Corrector, CorrectorProblem, CorrectorRun, Iterate, Proposal } from '../corrector.js';

/** An iterate as a corrector should see it when some unknowns are fixed: their derivatives are 0. */
export class ReducedIterate implements Iterate {
  protected at!: Iterate;
  private reduced: Linearization | undefined = undefined;
  private storage: StoredJacobian | undefined = undefined;
  private readonly work: Float64Array;

  /** `fixed` is 1 for each unknown that may not move. */
  constructor(
    readonly fixed: Uint8Array,
    private readonly cost: Cost,
  ) {
    this.work = new Float64Array(fixed.length);
  }

  moveTo(at: Iterate): this {
    this.at = at;
    this.reduced = undefined;
    return this;
  }

  get x(): Float64Array {
    return this.at.x;
  }

  get residual(): Float64Array {
    return this.at.residual;
  }

  get norm(): number {
    return this.at.norm;
  }

  get next(): Float64Array {
    return this.at.next;
  }

  get nextResidual(): Float64Array {
    return this.at.nextResidual;
  }

  jacobian(): Linearization {
    const full = this.at.jacobian();
    if (!this.fixed.includes(1)) return full;
    this.reduced ??= 'values' in full ? this.copyFreeColumns(full as StoredJacobian) : this.skipFixedColumns(full);
    return this.reduced;
  }

  curvature(): Curvature {
    const full = this.at.curvature();
    return {
      apply: (v: Float64Array, out: Float64Array): void => {
        full.apply(this.freePart(v, this.work), out);
        this.freePart(out, out);
      },
      diagonal: (j: number): number => (this.fixed[j] ? 0 : full.diagonal(j)),
      diagonals: (out: Float64Array): void => {
        full.diagonals(out);
        this.freePart(out, out);
      },
    };
  }

  evaluateNext(): number {
    const { x, next, fixed } = this;
    for (let j = 0; j < x.length; j++) if (fixed[j]) next[j] = x[j];
    return this.at.evaluateNext();
  }

  private freePart(v: Float64Array, out: Float64Array): Float64Array {
    for (let j = 0; j < v.length; j++) out[j] = this.fixed[j] ? 0 : v[j];
    return out;
  }

  private copyFreeColumns({ rows, columns, pattern, values }: StoredJacobian): StoredJacobian {
    this.storage ??= createJacobian(rows, columns, pattern, this.cost);
    const copy = this.storage.values;
    for (let k = 0; k < copy.length; k++)
      copy[k] = this.fixed[pattern ? pattern.columnIndex[k] : k % columns] ? 0 : values[k];
    this.storage.changed();
    return this.storage;
  }

  private skipFixedColumns(full: Linearization): Linearization {
    const { rows, columns, transposable } = full;
    const apply = (v: Float64Array, out: Float64Array): void => full.apply(this.freePart(v, this.work), out);
    const applyTranspose = (w: Float64Array, out: Float64Array): void => {
      full.applyTranspose(w, out);
      this.freePart(out, out);
    };
    return iterativeLinearization({ rows, columns, transposable, apply, applyTranspose }, this.cost);
  }
}

/** `corrector`, moving only the unknowns that are not `fixed` when it is asked for a step. */
export function withFixed(corrector: Corrector, fixed: Uint8Array): Corrector {
  return {
    ...corrector,
    start(problem: CorrectorProblem): CorrectorRun {
      const run = corrector.start(problem);
      const reduced = new ReducedIterate(fixed, problem.cost);
      return {
        effort: run.effort,
        restart: (continuing) => run.restart?.(continuing),
        propose: (at, iterations): Proposal => run.propose(reduced.moveTo(at), iterations),
      };
    },
  };
}

import type { Cost } from '../../linalg/cost.js';
import type { LinearOperator } from '../../linalg/linearization.js';
import type { Scales } from './equilibration.js';

/** out ← scale·v, entry by entry. `out` may be `v`. */
export function multiplyEach(scale: Float64Array, v: Float64Array, out: Float64Array): void {
  for (let k = 0; k < out.length; k++) out[k] = scale[k] * v[k];
}

/** R·J·C, for whichever J is put in `inner`. */
export class ScaledOperator implements LinearOperator {
  readonly rows: number;
  readonly columns: number;
  inner!: LinearOperator;
  private readonly rowWork: Float64Array;
  private readonly columnWork: Float64Array;

  constructor(
    private readonly scales: Scales,
    private readonly cost: Cost,
  ) {
    this.rows = scales.rows.length;
    this.columns = scales.columns.length;
    this.rowWork = new Float64Array(this.rows);
    this.columnWork = new Float64Array(this.columns);
  }

  get transposable(): boolean {
    return this.inner.transposable !== false;
  }

  apply(v: Float64Array, out: Float64Array): void {
    multiplyEach(this.scales.columns, v, this.columnWork);
    this.inner.apply(this.columnWork, out);
    multiplyEach(this.scales.rows, out, out);
    this.cost.flops += this.rows + this.columns;
  }

  applyTranspose(w: Float64Array, out: Float64Array): void {
    multiplyEach(this.scales.rows, w, this.rowWork);
    this.inner.applyTranspose(this.rowWork, out);
    multiplyEach(this.scales.columns, out, out);
    this.cost.flops += this.rows + this.columns;
  }
}

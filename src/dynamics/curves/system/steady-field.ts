import type { Signal } from '../../../core/pacer.js';
import type { Cost } from '../../../linalg/cost.js';
import { transposeOf } from '../../../linalg/pattern.js';
import { columnGroups } from '../../../systems/colouring.js';
import { CENTRAL_STEP } from '../../../systems/difference-steps.js';
import type { Model } from '../../../systems/model.js';
import { VectorField } from '../../normal-form/vector-field.js';
import type { Sizes } from './sizes.js';

/** An unknown is stepped as if it were at least this share of the largest that it has been. */
const SIZE_KEPT: number = 0.01;

/**
 * A vector field whose Jacobian, if the model has none, comes from central differences with steps that follow the
 * unknowns alone. The usual ones retry a column that all but vanishes, as one may all along a fold curve, and its
 * entries are then too erratic to be differenced again.
 */
export class SteadyField extends VectorField {
  private scratch: Float64Array[] | undefined = undefined;
  private groups: Int32Array[] | undefined = undefined;

  constructor(
    model: Model,
    cost: Cost,
    signal: Signal,
    private readonly sizes: Sizes,
  ) {
    super(model, cost, signal);
  }

  override jacobian(x: Float64Array, t: number, rate: Float64Array, values: Float64Array): void {
    if (!this.differenced || this.model.jvp) {
      super.jacobian(x, t, rate, values);
      return;
    }
    this.scratch ??= [0, 1, 2, 3].map(() => new Float64Array(x.length));
    this.groups ??= columnGroups(this.pattern);
    const [moved, steps, ahead, behind] = this.scratch;
    const { rowStart, columnIndex: rowIndex, source } = transposeOf(this.pattern);
    for (let j = 0; j < x.length; j++) {
      steps[j] = x[j] + CENTRAL_STEP * Math.max(Math.abs(x[j]), SIZE_KEPT * this.sizes.values[j]) - x[j];
    }
    moved.set(x);
    this.cost.jacobians++;
    for (const group of this.groups) {
      for (const j of group) moved[j] = x[j] + steps[j];
      this.rate(moved, t, ahead);
      for (const j of group) moved[j] = x[j] - steps[j];
      this.rate(moved, t, behind);
      for (const j of group) {
        moved[j] = x[j];
        for (let k = rowStart[j]; k < rowStart[j + 1]; k++) {
          const i = rowIndex[k];
          // At the edge of the equations' domain, the side that is finite serves.
          const [rise, fall] = [ahead[i] - rate[i], rate[i] - behind[i]];
          values[source[k]] = (Number.isNaN(rise) ? fall : Number.isNaN(fall) ? rise : (rise + fall) / 2) / steps[j];
        }
      }
    }
  }
}

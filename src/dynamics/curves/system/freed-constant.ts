import type { Model } from '../../../systems/model.js';
import { ParameterSet } from '../../../systems/parameters.js';
import type { Homotopy } from '../../../systems/system.js';
import { type Total, withTotalsHeld } from '../../../tracker/conservation/held-model.js';

/** The constants of a homotopy, of which one moves. */
export class FreedConstant {
  readonly parameters: ParameterSet;
  /** 1 for the constant that moves, and 0 for the others. */
  readonly direction: Float64Array;
  private readonly values: Float64Array;
  private readonly place: number;

  constructor(
    private readonly H: Homotopy,
    name: string,
  ) {
    this.parameters = new ParameterSet(H.parameters);
    this.place = this.parameters.names.indexOf(name);
    this.values = this.parameters.values.slice();
    this.direction = this.values.map((_, k) => Number(k === this.place));
  }

  set(value: number): void {
    this.values[this.place] = value;
    this.parameters.assign(this.values);
  }

  /** The homotopy's rates at the present value of the constant, with these totals held. */
  model(totals: readonly Total[] = []): Model {
    const model = this.H.family.bind(this.parameters);
    return totals.length > 0 ? withTotalsHeld(model, totals) : model;
  }
}

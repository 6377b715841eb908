import type { VectorField } from '../../normal-form/vector-field.js';
import { RADAU, RADAU_STAGES, RADAU_WEIGHTS } from '../collocation/nodes.js';
import type { OrbitPolynomial } from '../collocation/orbit-polynomial.js';
import { Panels } from '../collocation/panels.js';

/** The variational equation V′ = J(x(τ))·V along an orbit, in each unknown's units. */
export class VariationalEquation {
  /** The integral of J's trace over the latest step. */
  divergence: number = 0;
  private readonly x: Float64Array;
  private readonly rate: Float64Array;
  private readonly entries: Float64Array;
  private readonly dense: Float64Array;
  /** The stages' equations. The columns of the last stage come last, and then those of the start. */
  private readonly stages: Panels;

  constructor(private readonly field: VectorField) {
    const n = field.size;
    const order = RADAU_STAGES * n;
    this.x = new Float64Array(n);
    this.rate = new Float64Array(n);
    this.entries = new Float64Array(field.pattern.columnIndex.length);
    this.dense = new Float64Array(n * n);
    this.stages = new Panels(1, order, order + n, order, order);
  }

  /** J at a place in interval i, row by row. The next call overwrites it. */
  jacobianAt(orbit: OrbitPolynomial, units: Float64Array, i: number, place: number): Float64Array {
    const { field, x, rate, entries, dense } = this;
    const { rows: n, rowStart, columnIndex } = field.pattern;
    orbit.at(i, place, x);
    if (field.differenced) field.rate(x, orbit.orbit.t, rate);
    field.jacobian(x, orbit.orbit.t, rate, entries);
    for (let a = 0; a < n; a++) {
      for (let e = rowStart[a]; e < rowStart[a + 1]; e++) {
        dense[a * n + columnIndex[e]] = (entries[e] * units[columnIndex[e]]) / units[a];
      }
    }
    return dense;
  }

  /**
   * out ← the transition matrix between two places in interval i, by one step of Radau IIA; false if there is none. The
   * orbit's own collocation would not do: it leaves a very fast decay undamped, and so gives false multipliers near 1.
   */
  step(orbit: OrbitPolynomial, units: Float64Array, i: number, from: number, to: number, out: Float64Array): boolean {
    const { stages, field } = this;
    const { entries } = stages;
    const n = field.size;
    const order = RADAU_STAGES * n;
    const duration = (to - from) * orbit.orbit.durations[i];
    stages.clear();
    this.divergence = 0;
    for (let k = 1; k <= RADAU_STAGES; k++) {
      const jacobian = this.jacobianAt(orbit, units, i, from + (to - from) * RADAU.places[k]);
      const slopes = k * (RADAU_STAGES + 1);
      for (let a = 0; a < n; a++) {
        const row = stages.row(0, (k - 1) * n + a);
        for (let b = 0; b < n; b++) entries[row + (k - 1) * n + b] = -duration * jacobian[a * n + b];
        for (let j = 1; j <= RADAU_STAGES; j++) entries[row + (j - 1) * n + a] += RADAU.slopes[slopes + j];
        entries[row + order + a] = RADAU.slopes[slopes];
        this.divergence += duration * RADAU_WEIGHTS[k] * jacobian[a * n + a];
      }
    }
    field.cost.flops += stages.eliminationFlops;
    if (!stages.eliminate(0)) return false;
    this.lastStage(out);
    return true;
  }

  /** Back substitution in the last n rows alone. */
  private lastStage(transition: Float64Array): void {
    const { stages } = this;
    const n = this.field.size;
    const first = (RADAU_STAGES - 1) * n;
    for (let a = n - 1; a >= 0; a--) {
      const row = stages.row(0, first + a) + first;
      for (let b = 0; b < n; b++) {
        let sum = -stages.entries[row + n + b];
        for (let c = a + 1; c < n; c++) sum -= stages.entries[row + c] * transition[c * n + b];
        transition[a * n + b] = sum / stages.entries[row + a];
      }
    }
  }
}

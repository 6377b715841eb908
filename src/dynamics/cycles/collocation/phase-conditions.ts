import type { Layout } from './layout.js';
import type { OrbitPolynomial } from './orbit-polynomial.js';

/** What it costs to stretch an interval by its own length, beside moving a mesh point by the orbit's whole width. */
const STIFFNESS: number = 0.1;

/**
 * Says where on the orbit each mesh point lies: so that Σ‖xᵢ − x̄ᵢ‖² + STIFFNESS·Σ(dᵢ/d̄ᵢ − 1)² is least, where d are the
 * durations and bars mark the reference orbit. There is one linear equation for each mesh point. Their sum is the
 * integral phase condition Σ⟨xᵢ − x̄ᵢ, x̄′ᵢ⟩ = 0; the rest lets the mesh travel with a sharp front, so that a step need
 * not be as short as the front is narrow.
 */
export class PhaseConditions {
  /** For each interval, the factors on its duration, its last node and the next duration. */
  private readonly factors: Float64Array;
  private readonly width: number;

  /** `unknowns` are those of the reference. */
  constructor(
    private readonly layout: Layout,
    reference: OrbitPolynomial,
    units: Float64Array,
    private readonly unknowns: Float64Array,
  ) {
    const { durations } = reference.orbit;
    const n = units.length;
    const velocity = new Float64Array(n);
    this.width = n + 2;
    this.factors = new Float64Array(durations.length * this.width);
    for (let i = 0, at = 0; i < durations.length; i++) {
      const next = (i + 1) % durations.length;
      const shorter = Math.min(durations[i], durations[next]);
      reference.velocity(next, 0, velocity);
      this.factors[at++] = (STIFFNESS * shorter) / durations[i];
      for (let a = 0; a < n; a++) this.factors[at++] = (shorter * velocity[a]) / units[a];
      this.factors[at++] = (-STIFFNESS * shorter) / durations[next];
    }
  }

  /** The condition at the end of interval i. */
  residual(i: number, z: Float64Array): number {
    const { factors, width, layout, unknowns } = this;
    let sum = factors[i * width] * (z[layout.durationAt(i)] - 1);
    for (let c = 1, j = (i + 1) * layout.stride; c < width; c++, j++)
      sum += factors[i * width + c] * (z[j] - unknowns[j]);
    return sum;
  }

  /** Writes its derivatives from `at` on, and returns where they end. */
  writeRow(i: number, values: Float64Array, at: number): number {
    for (let c = 0; c < this.width; c++) values[at + c] = this.factors[i * this.width + c];
    return at + this.width;
  }
}

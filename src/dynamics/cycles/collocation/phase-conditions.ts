import type { Cost } from '../../../linalg/cost.js';
import { createJacobian } from '../../../linalg/jacobian/stored-jacobian.js';
import type { StoredJacobian } from '../../../linalg/linearization.js';
import { patternFromRows, positionOf, type SparsePattern } from '../../../linalg/pattern.js';
import { addScaled, maxNorm } from '../../../linalg/vector.js';
import type { Layout } from './layout.js';
import { LOBATTO, STAGES } from './nodes.js';
import type { OrbitPolynomial } from './orbit-polynomial.js';

/** What it costs to stretch an interval by its own length, beside moving a mesh point by the orbit's whole width. */
const STIFFNESS: number = 0.3;

/** The move of an unknown that keeps its sign counts against this multiple of its value, where that is below its unit. */
const RELATIVE: number = 8;
/** An unknown rises and falls at unlike speeds if its velocities sum to this share of their sizes. */
const LOPSIDED: number = 0.5;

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
  private readonly grips: Float64Array;
  private usualGive: number | undefined = undefined;
  /** How the conditions change as the mesh points slide. */
  private readonly sliding: StoredJacobian;

  /** `unknowns` are those of the reference. */
  constructor(
    private readonly layout: Layout,
    private readonly reference: OrbitPolynomial,
    private readonly units: Float64Array,
    private readonly unknowns: Float64Array,
    cost: Cost,
  ) {
    const { durations } = reference.orbit;
    const n = units.length;
    // For each mesh point, a row of factors on the unknowns.
    const gradients = new Float64Array(durations.length * n);
    const velocity = new Float64Array(n);
    for (let i = 0; i < durations.length; i++) {
      reference.velocity(i, 0, velocity);
      for (let a = 0; a < n; a++) {
        const value = Math.abs(unknowns[i * layout.stride + a]);
        const size = reference.keepsSign(a, units[a]) ? Math.min(RELATIVE * value, 1) : 1;
        gradients[i * n + a] = velocity[a] / units[a] / size / size;
      }
    }
    for (let a = 0; a < n; a++) balance(gradients, a, n);
    this.width = n + 2;
    this.factors = new Float64Array(durations.length * this.width);
    for (let i = 0, at = 0; i < durations.length; i++) {
      const next = (i + 1) % durations.length;
      const shorter = Math.min(durations[i], durations[next]);
      this.factors[at++] = (STIFFNESS * shorter) / durations[i];
      for (let a = 0; a < n; a++) this.factors[at++] = shorter * gradients[next * n + a];
      this.factors[at++] = (-STIFFNESS * shorter) / durations[next];
    }
    const count = durations.length;
    const neighbours = Array.from(durations, (_, i) => [(i + count - 1) % count, i, (i + 1) % count]);
    this.sliding = createJacobian(count, count, patternFromRows(neighbours, count), cost);
    this.grips = this.gripsOn(reference);
  }

  /** The condition at the end of interval i. */
  residual(i: number, z: Float64Array): number {
    const { factors, width, layout, unknowns } = this;
    let sum = factors[i * width] * (z[layout.durationAt(i)] - 1);
    for (let c = 1, j = (i + 1) * layout.stride; c < width; c++, j++)
      sum += factors[i * width + c] * (z[j] - unknowns[j]);
    return sum;
  }

  /**
   * Slides the mesh points of a direction along the orbit until it meets the conditions. A tangent from under other
   * conditions may be mostly such sliding, and so even point backwards under these.
   */
  conform(direction: Float64Array): void {
    const { layout, reference, units, unknowns } = this;
    const { blocks } = layout;
    const { durations } = reference.orbit;
    const ahead = new Float64Array(unknowns.length);
    addScaled(unknowns, 1, direction, ahead);
    const shifts = this.shiftsFor(
      this.grips,
      durations.map((_, i) => this.residual(i, ahead)),
    );
    if (!shifts) return;
    const velocity = units.slice();
    for (let node = 0; node <= blocks * STAGES; node++) {
      const i = Math.floor(node / STAGES) % blocks;
      const place = LOBATTO.places[node % STAGES];
      const own = shifts[(i + blocks - 1) % blocks];
      const next = shifts[i];
      reference.velocity(i, place, velocity);
      for (let a = 0, j = layout.nodeAt(node); a < units.length; a++, j++) {
        direction[j] -= ((own + place * (next - own)) * velocity[a]) / units[a];
      }
      if (place === 0) direction[layout.durationAt(node / STAGES)] -= (next - own) / durations[i];
    }
  }

  /**
   * How much less firmly the conditions hold the mesh points of an orbit than those of the reference. Where this is
   * infinite the tracker's curve folds, though the branch does not, and would go back over the same orbits.
   */
  slackAt(orbit: OrbitPolynomial): number {
    this.usualGive ??= this.giveOf(this.grips);
    return this.giveOf(this.gripsOn(orbit)) / this.usualGive;
  }

  /** How far an even pull moves the mesh points. They all move with it only if the matrix is positive definite. */
  private giveOf(grips: Float64Array): number {
    const { factors, width } = this;
    const { durations } = this.reference.orbit;
    const pull = this.grips.map((grip, i) => Math.min(grip, factors[i * width] / durations[i]));
    const shifts = this.shiftsFor(grips, pull);
    return shifts?.every((shift) => shift > 0) ? maxNorm(shifts) : Infinity;
  }

  /** How much each condition changes as its mesh point slides along an orbit. */
  private gripsOn(orbit: OrbitPolynomial): Float64Array {
    const { factors, width, units } = this;
    const velocity = units.slice();
    const grips = new Float64Array(orbit.intervals);
    for (let i = 0; i < grips.length; i++) {
      orbit.velocity((i + 1) % grips.length, 0, velocity);
      for (let a = 0; a < units.length; a++) grips[i] += (factors[i * width + 1 + a] * velocity[a]) / units[a];
    }
    return grips;
  }

  /** The moves in time of the intervals' ends that change the conditions by so much. */
  private shiftsFor(grips: Float64Array, changes: Float64Array): Float64Array | undefined {
    const { factors, width, sliding } = this;
    const { durations } = this.reference.orbit;
    const count = durations.length;
    const pattern = sliding.pattern as SparsePattern;
    sliding.values.fill(0);
    for (let i = 0; i < count; i++) {
      const before = (i + count - 1) % count;
      const after = (i + 1) % count;
      const left = factors[i * width] / durations[i];
      const right = factors[(i + 1) * width - 1] / durations[after];
      sliding.values[positionOf(pattern, i, before)] -= left;
      sliding.values[positionOf(pattern, i, i)] += grips[i] + left - right;
      sliding.values[positionOf(pattern, i, after)] += right;
    }
    sliding.changed();
    const shifts = new Float64Array(count);
    return sliding.solve(changes, shifts) ? shifts : undefined;
  }

  /** Writes its derivatives from `at` on, and returns where they end. */
  writeRow(i: number, values: Float64Array, at: number): number {
    for (let c = 0; c < this.width; c++) values[at + c] = this.factors[i * this.width + c];
    return at + this.width;
  }
}

/**
 * Makes the factors on unknown a sum to 0, as an exact integral of its velocity would. A small orbit that drifts by more
 * than its width could otherwise meet the conditions at no phase. Those of a lopsided orbit would lose their grip.
 */
function balance(gradients: Float64Array, a: number, n: number): void {
  let [excess, total] = [0, 0];
  for (let k = a; k < gradients.length; k += n) {
    excess += gradients[k];
    total += Math.abs(gradients[k]);
  }
  if (!(Math.abs(excess) < LOPSIDED * total)) return;
  for (let k = a; k < gradients.length; k += n) gradients[k] -= (excess / total) * Math.abs(gradients[k]);
}

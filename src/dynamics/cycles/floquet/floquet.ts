import type { VectorField } from '../../normal-form/vector-field.js';
import type { OrbitPolynomial } from '../collocation/orbit-polynomial.js';
import { type Separated, separateAfter, separateBefore } from './deflation.js';
import type { Polar } from './product-eigenvalues.js';
import { Spectrum } from './spectrum.js';
import { subdivide } from './subdivision.js';
import { VariationalEquation } from './variational.js';

/** Below e to this power, a multiplier's decay has not been followed in full. */
const UNDERFOLLOWED: number = -15;
/** With the trivial multiplier this near to 1, there is no need to try another way. */
const EXACT_ENOUGH: number = 1e-6;

/** Computes the Floquet multipliers of orbits of one field. */
export class Floquet {
  private readonly equation: VariationalEquation;
  /** Memory for the steps' matrices, which serves one orbit after another. */
  private readonly transitions: Float64Array[] = [];

  constructor(field: VectorField) {
    this.equation = new VariationalEquation(field);
  }

  /** The monodromy matrix is kept as a product of short steps. Of two ways to its eigenvalues, the check picks one. */
  of(orbit: OrbitPolynomial, units: Float64Array): Spectrum {
    const { equation, transitions } = this;
    const n = units.length;
    const steps = subdivide(equation, orbit, units);
    if (!steps) return Spectrum.unknown(n);
    const factors: Float64Array[] = [];
    let divergence = 0;
    for (let i = 0; i < steps.length; i++) {
      for (let k = 0; k < steps[i]; k++) {
        transitions[factors.length] ??= new Float64Array(n * n);
        const transition = transitions[factors.length];
        if (!equation.step(orbit, units, i, k / steps[i], (k + 1) / steps[i], transition)) return Spectrum.unknown(n);
        factors.push(transition);
        divergence += equation.divergence;
      }
    }
    const errorOf = (found: Separated | undefined): number => (found ? Math.abs(found.trivial - 1) : Infinity);
    const whole = separateAfter(factors, n);
    const deflated =
      errorOf(whole) <= EXACT_ENOUGH ? undefined : separateBefore(factors, velocities(orbit, units, steps));
    const best = errorOf(whole) <= errorOf(deflated) ? whole : deflated;
    return best ? new Spectrum(best.trivial, withLiouville(best.others, divergence)) : Spectrum.unknown(n);
  }
}

/** The orbit's velocity before each step, in units. */
function velocities(orbit: OrbitPolynomial, units: Float64Array, steps: Int32Array): Float64Array[] {
  return [...steps].flatMap((count, i) =>
    Array.from({ length: count }, (_, k) => {
      const velocity = new Float64Array(units.length);
      orbit.velocity(i, k / count, velocity);
      for (let a = 0; a < units.length; a++) velocity[a] /= units[a];
      return velocity;
    }),
  );
}

/** All multipliers together make exp ∫ trace J, by Liouville's formula. If only one is tiny, that gives it in full. */
function withLiouville(others: Polar[], divergence: number): Polar[] {
  const larger = others.slice(0, -1);
  if (!(others[larger.length].log < UNDERFOLLOWED && larger.every(({ log }) => log >= UNDERFOLLOWED))) return others;
  const negatives = larger.filter(({ angle }) => angle === Math.PI).length;
  const log = larger.reduce((rest, other) => rest - other.log, divergence);
  return [...larger, { log: Math.min(log, larger.at(-1)?.log ?? log), angle: negatives % 2 ? Math.PI : 0 }];
}

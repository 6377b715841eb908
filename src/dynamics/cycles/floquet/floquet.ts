import { norm, scaleInto } from '../../../linalg/vector.js';
import type { VectorField } from '../../normal-form/vector-field.js';
import type { OrbitPolynomial } from '../collocation/orbit-polynomial.js';
import { reflect } from './matrices.js';
import { type Polar, productEigenvalues } from './product-eigenvalues.js';
import { Spectrum } from './spectrum.js';
import { subdivide } from './subdivision.js';
import { VariationalEquation } from './variational.js';

/** Below e to this power, a multiplier's decay has not been followed in full. */
const UNDERFOLLOWED: number = -15;

/** Computes the Floquet multipliers of orbits of one field. */
export class Floquet {
  private readonly equation: VariationalEquation;

  constructor(field: VectorField) {
    this.equation = new VariationalEquation(field);
  }

  /**
   * The orbit's velocity is an eigenvector of the monodromy matrix, so each factor of that matrix is split into its
   * parts along and across the velocity. The former multiply to the trivial multiplier, which is 1 if all is well.
   * The others are thus never mixed up with it, even at a fold.
   */
  of(orbit: OrbitPolynomial, units: Float64Array): Spectrum {
    const { equation } = this;
    const n = units.length;
    const steps = subdivide(equation, orbit, units);
    if (!steps) return Spectrum.unknown(n);
    const across: Float64Array[] = [];
    const [before, after] = [new Float64Array(n), new Float64Array(n)];
    let [trivial, divergence] = [1, 0];
    let speed = reflector(orbit, units, 0, 0, after);
    for (let i = 0; i < steps.length; i++) {
      for (let k = 1; k <= steps[i]; k++) {
        const transition = equation.step(orbit, units, i, (k - 1) / steps[i], k / steps[i]);
        if (!transition) return Spectrum.unknown(n);
        before.set(after);
        const earlier = speed;
        speed = reflector(orbit, units, k < steps[i] ? i : (i + 1) % steps.length, (k / steps[i]) % 1, after);
        reflect(transition, before, n, 1);
        reflect(transition, after, 1, n);
        trivial *= (transition[0] * earlier) / speed;
        divergence += equation.divergence;
        for (let a = 1; a < n; a++) transition.copyWithin((a - 1) * (n - 1), a * n + 1, (a + 1) * n);
        across.push(transition);
      }
    }
    const others = productEigenvalues(across, n - 1);
    return others ? new Spectrum(trivial, withLiouville(others, divergence)) : Spectrum.unknown(n);
  }
}

/** w ← the vector for which I − w·wᵀ takes the velocity to the first axis. Returns where on that axis it ends. */
function reflector(orbit: OrbitPolynomial, units: Float64Array, i: number, place: number, w: Float64Array): number {
  orbit.velocity(i, place, w);
  for (let a = 0; a < w.length; a++) w[a] /= units[a];
  const image = w[0] > 0 ? -norm(w) : norm(w);
  w[0] -= image;
  scaleInto(Math.SQRT2 / norm(w), w, w);
  return image;
}

/** All multipliers together make exp ∫ trace J, by Liouville's formula. If only one is tiny, that gives it in full. */
function withLiouville(others: Polar[], divergence: number): Polar[] {
  const larger = others.slice(0, -1);
  if (!(others[larger.length].log < UNDERFOLLOWED && larger.every(({ log }) => log >= UNDERFOLLOWED))) return others;
  const negatives = larger.filter(({ angle }) => angle === Math.PI).length;
  const log = larger.reduce((rest, other) => rest - other.log, divergence);
  return [...larger, { log: Math.min(log, larger.at(-1)?.log ?? log), angle: negatives % 2 ? Math.PI : 0 }];
}

import { findHessenbergEigenvalues } from '../../../linalg/eigen/francis.js';
import type { OrbitPolynomial } from '../collocation/orbit-polynomial.js';
import { reduceToHessenberg } from './matrices.js';
import type { VariationalEquation } from './variational.js';

/** A Radau step follows exp(z) to ERROR_CONSTANT·z^(ORDER + 1), up to the longest z that is taken. */
const ORDER: number = 11;
const ERROR_CONSTANT: number = 4.5e-12;
const LONGEST_REACH: number = 3;
/** The error aimed for in a multiplier on the unit circle. */
const TOLERANCE: number = 1e-9;
/** A mode that decays by e to this power more than anything grows is lost in rounding, or nearly. */
const NEGLIGIBLE_DECAY: number = 20;
/** More steps than this round one orbit are not taken. */
const MAX_STEPS: number = 20_000;

/**
 * How many steps the variational equation needs in each interval, from J's eigenvalues at its ends and middle. The
 * mesh cannot tell, since a smooth orbit may have fast modes about it. Growth and lasting oscillation are followed in
 * full, and a fast decay only until no growth could make up for it. Undefined if that takes too many steps.
 */
export function subdivide(
  equation: VariationalEquation,
  orbit: OrbitPolynomial,
  units: Float64Array,
): Int32Array | undefined {
  const { intervals } = orbit;
  const { durations } = orbit.orbit;
  const n = units.length;
  const jacobian = new Float64Array(n * n);
  const values = { re: new Float64Array(n), im: new Float64Array(n) };
  // For each place, the eigenvalues' real parts and moduli, in order of real part.
  const [real, modulus] = [new Float64Array(2 * intervals * n), new Float64Array(2 * intervals * n)];
  for (let place = 0; place < 2 * intervals; place++) {
    // In units J needs no balancing, and rough values will do.
    jacobian.set(equation.jacobianAt(orbit, units, place >> 1, (place & 1) / 2));
    reduceToHessenberg(jacobian, n);
    if (!findHessenbergEigenvalues(jacobian, n, values)) return undefined;
    for (let k = 0, first = place * n; k < n; k++) {
      let at = first + k;
      for (; at > first && real[at - 1] < values.re[k]; at--) {
        real[at] = real[at - 1];
        modulus[at] = modulus[at - 1];
      }
      real[at] = values.re[k];
      modulus[at] = Math.sqrt(values.re[k] ** 2 + values.im[k] ** 2);
    }
  }
  const at = (i: number, third: number, mode: number): number => ((2 * i + third) % (2 * intervals)) * n + mode;
  /** Simpson's rule for the positive part of `sign` times a mode's values. */
  const total = (series: Float64Array, mode: number, sign: number): number => {
    let sum = 0;
    for (let i = 0; i < intervals; i++) {
      for (let third = 0; third < 3; third++) {
        sum += (third === 1 ? 4 : 1) * durations[i] * Math.max(sign * series[at(i, third, mode)], 0);
      }
    }
    return sum / 6;
  };
  const enough = total(real, 0, 1) + NEGLIGIBLE_DECAY;
  const steps = new Int32Array(intervals).fill(1);
  for (let mode = 0; mode < n; mode++) {
    const decay = total(real, mode, -1);
    const share = enough / decay;
    // The errors of all steps add up, and matter most for a multiplier near the unit circle.
    const allowed = TOLERANCE * Math.exp(Math.abs(total(real, mode, 1) - decay));
    const reach = Math.min((allowed / (ERROR_CONSTANT * total(modulus, mode, 1))) ** (1 / ORDER), LONGEST_REACH);
    for (let i = 0; i < intervals; i++) {
      for (let third = 0; third < 3; third++) {
        const k = at(i, third, mode);
        const speed = share < 1 && real[k] < 0 ? -share * real[k] : modulus[k];
        steps[i] = Math.max(steps[i], Math.min(Math.ceil((speed * durations[i]) / reach), MAX_STEPS));
      }
    }
  }
  return steps.reduce((sum, count) => sum + count, 0) <= MAX_STEPS ? steps : undefined;
}

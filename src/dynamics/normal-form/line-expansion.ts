import { addScaled, maxNorm } from '../../linalg/vector.js';
import type { VectorField } from './vector-field.js';

/** H is sampled at 2·PAIRS + 1 Chebyshev points, which fix a polynomial of degree 2·PAIRS. */
const PAIRS: number = 5;
const DEGREE: number = 2 * PAIRS;
/** The fit is exact enough once its last two coefficients are below this share of the first three. */
const TAIL: number = 1e-11;
/** The fit's slope must be the Jacobian's to this share of its terms, or else the points have missed a narrow feature. */
const SLOPE_AGREEMENT: number = 1e-5;
/** Rounding in a value of H, as a share of its terms. */
const ROUNDING: number = 1e-15;
/** How much larger that rounding may be in the coefficient of a power. */
const MAGNIFICATION: number = 100;
/** A radius over which H bends by less than this share of its linear part loses digits to rounding. */
const ENOUGH_BENDING: number = 1e-2;
/** A polynomial fits over any radius, but one at which its cubic term is this many times the lower ones drowns them. */
const DROWNING: number = 1e4;
const RADIUS_FACTOR: number = 4;
/** The radius may shrink by 10²⁴, or grow by 10¹², from its first value. */
const MAX_SHRINKINGS: number = 40;
const MAX_GROWTHS: number = 20;

/** H(x + s·v) = H(x) + s·J·v + s²·quadratic + s³·cubic + … */
export interface LineCoefficients {
  readonly quadratic: Float64Array;
  readonly cubic: Float64Array;
  /** How far along v the fit reached. */
  readonly radius: number;
}

interface Fit extends LineCoefficients {
  /** The worst equation's misfit, as a share of what is allowed. NaN outside the domain. */
  readonly misfit: number;
  /** The largest share that the terms of order 2 and 3 have in an equation. */
  readonly bending: number;
}

/** A line through a point, and what the Jacobian there says of it. */
export interface Line {
  readonly x: Float64Array;
  readonly t: number;
  readonly direction: Float64Array;
  /** J·v, |J|·|v| and |J|·|x| */
  readonly slope: Float64Array;
  readonly slopeTerms: Float64Array;
  readonly terms: Float64Array;
}

/**
 * Second and third derivatives of H along a line, from its values alone, so that text and callbacks are treated alike.
 * A Chebyshev fit over the widest stretch on which it is exact gives about ten digits, whatever the units.
 */
export function expandAlong(field: VectorField, line: Line, firstRadius: number): LineCoefficients {
  let best = fitOver(field, line, firstRadius);
  if (best.misfit <= 1) {
    for (let k = 0; k < MAX_GROWTHS && best.bending < ENOUGH_BENDING; k++) {
      const wider = fitOver(field, line, best.radius * RADIUS_FACTOR);
      if (!(wider.misfit <= 1)) break;
      best = wider;
    }
    return best;
  }
  for (let k = 0, radius = firstRadius; k < MAX_SHRINKINGS && !(best.misfit <= 1); k++) {
    radius /= RADIUS_FACTOR;
    const narrower = fitOver(field, line, radius);
    if (narrower.misfit < best.misfit || Number.isNaN(best.misfit)) best = narrower;
  }
  return best;
}

function fitOver(field: VectorField, line: Line, radius: number): Fit {
  const { x, t, direction, slope, slopeTerms, terms } = line;
  const point = new Float64Array(x.length);
  const samples = Array.from({ length: DEGREE + 1 }, (_, k) => {
    const value = new Float64Array(x.length);
    addScaled(x, radius * Math.cos((k * Math.PI) / DEGREE), direction, point);
    field.rate(point, t, value);
    return value;
  });
  const [quadratic, cubic] = [new Float64Array(x.length), new Float64Array(x.length)];
  const c = new Float64Array(DEGREE + 1);
  let [misfit, bending] = [0, 0];
  for (let i = 0; i < x.length; i++) {
    chebyshevCoefficients(samples, i, c);
    // The coefficients of s, s² and s³ in T₁, …, T₁₀.
    const first = c[1] - 3 * c[3] + 5 * c[5] - 7 * c[7] + 9 * c[9];
    const second = 2 * c[2] - 8 * c[4] + 18 * c[6] - 32 * c[8] + 50 * c[10];
    const third = 4 * c[3] - 20 * c[5] + 56 * c[7] - 120 * c[9];
    quadratic[i] = second / radius ** 2;
    cubic[i] = third / radius ** 3;
    const [linear, bent] = [radius * slopeTerms[i], Math.abs(second) + Math.abs(third)];
    const noise = MAGNIFICATION * ROUNDING * (terms[i] + maxNorm(c));
    const tail = Math.abs(c[DEGREE - 1]) + Math.abs(c[DEGREE]);
    const slopeError = Math.abs(first - radius * slope[i]);
    if (tail !== 0) misfit = Math.max(misfit, tail / (TAIL * (linear + bent) + noise / MAGNIFICATION));
    if (slopeError !== 0) misfit = Math.max(misfit, slopeError / (SLOPE_AGREEMENT * (linear || bent) + noise));
    if (Math.abs(second) > noise) {
      misfit = Math.max(misfit, Math.abs(third) / (DROWNING * (linear + Math.abs(second))));
    }
    if (bent > noise) bending = Math.max(bending, bent / linear);
  }
  return { quadratic, cubic, radius, misfit, bending };
}

const COSINES: Float64Array = /* @__PURE__ */ Float64Array.from({ length: 2 * DEGREE }, (_, k) =>
  Math.cos((k * Math.PI) / DEGREE),
);

/** The discrete cosine transform of entry i of the samples. */
function chebyshevCoefficients(samples: readonly Float64Array[], i: number, out: Float64Array): void {
  for (let j = 0; j <= DEGREE; j++) {
    let sum = 0;
    for (let k = 0; k <= DEGREE; k++) sum += (k % DEGREE ? 1 : 0.5) * samples[k][i] * COSINES[(j * k) % (2 * DEGREE)];
    out[j] = ((j % DEGREE ? 2 : 1) * sum) / DEGREE;
  }
}

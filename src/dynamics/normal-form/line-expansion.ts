import { addScaled, maxNorm } from '../../linalg/vector.js';
import type { VectorField } from './vector-field.js';

/** H is sampled at the Chebyshev points that fix a polynomial of this degree. */
const DEGREE: number = 10;
/** A fit is exact enough once its last two coefficients are below this share of the others. */
const TAIL: number = 1e-11;
/** Its slope must be the Jacobian's to this share of its terms, or else the points have missed a narrow feature. */
const SLOPE_AGREEMENT: number = 1e-3;
/** Rounding in a value of H, as a share of its terms. */
const ROUNDING: number = 1e-15;
/** How much larger an error of the samples may be in the coefficient of a power. */
const MAGNIFICATION: number = 100;
/** Where the higher terms are outside these multiples of the lower, one kind loses digits to the other's rounding. */
const LEAST_BENDING: number = 0.1;
const MOST_BENDING: number = 100;
const RADIUS_FACTOR: number = 4;
/** The radius may shrink by 10²⁴, or grow by 10¹², from its first value. */
const MAX_SHRINKINGS: number = 40;
const MAX_GROWTHS: number = 20;

/** H(x + s·v) = H(x) + s·J·v + s²·quadratic + s³·cubic + … */
export interface LineCoefficients {
  readonly quadratic: Float64Array;
  readonly cubic: Float64Array;
  /** An estimate of the error in `cubic`. */
  readonly cubicError: Float64Array;
  /** How far along v a fit was exact, and H not far from linear. */
  readonly radius: number;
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

/** What a fit says of its radius. */
interface Verdict {
  readonly exact: boolean;
  /** The largest multiple that an equation's higher terms are of its lower ones. */
  readonly bending: number;
}

/**
 * Second and third derivatives of H along a line, from its values alone, so that text and callbacks are treated alike.
 * Of Chebyshev fits over several radii, each coefficient comes from the one with the least error. That gives about ten
 * digits, whatever the units.
 */
export function expandAlong(field: VectorField, line: Line, firstRadius: number): LineCoefficients {
  const fits = new Fits(field, line);
  const first = fits.add(firstRadius);
  let widest = first.exact ? firstRadius : 0;
  for (let k = 0, last = first; k < MAX_GROWTHS && last.exact && last.bending < LEAST_BENDING; k++) {
    last = fits.add(widest * RADIUS_FACTOR);
    if (last.exact) widest *= RADIUS_FACTOR;
  }
  for (let k = 0, last = first, radius = firstRadius; k < MAX_SHRINKINGS; k++) {
    if (last.exact && last.bending <= MOST_BENDING) break;
    radius /= RADIUS_FACTOR;
    last = fits.add(radius);
    if (last.exact && (widest === 0 || (last.bending <= MOST_BENDING && k < MAX_GROWTHS))) widest = radius;
  }
  const { quadratic, cubic } = fits;
  return { quadratic: quadratic.values, cubic: cubic.values, cubicError: cubic.errors, radius: widest || firstRadius };
}

/** The best coefficients so far. */
class Fits {
  readonly quadratic: Estimates;
  readonly cubic: Estimates;
  private readonly samples: Float64Array[];
  private readonly point: Float64Array;
  private readonly coefficients: Float64Array = new Float64Array(DEGREE + 1);

  constructor(
    private readonly field: VectorField,
    private readonly line: Line,
  ) {
    const n = line.x.length;
    [this.quadratic, this.cubic] = [new Estimates(n), new Estimates(n)];
    this.point = new Float64Array(n);
    this.samples = Array.from({ length: DEGREE + 1 }, () => new Float64Array(n));
  }

  add(radius: number): Verdict {
    const { samples, point, coefficients: c } = this;
    const { x, t, direction, slope, slopeTerms, terms } = this.line;
    for (let k = 0; k <= DEGREE; k++) {
      addScaled(x, radius * COSINES[k], direction, point);
      this.field.rate(point, t, samples[k]);
    }
    let [exact, bending] = [true, 0];
    for (let i = 0; i < x.length; i++) {
      chebyshevCoefficients(samples, i, c);
      // The coefficients of s, s² and s³ in T₁, …, T₁₀.
      const first = c[1] - 3 * c[3] + 5 * c[5] - 7 * c[7] + 9 * c[9];
      const second = 2 * c[2] - 8 * c[4] + 18 * c[6] - 32 * c[8] + 50 * c[10];
      const third = 4 * c[3] - 20 * c[5] + 56 * c[7] - 120 * c[9];
      const [linear, largest] = [radius * slopeTerms[i], maxNorm(c)];
      const noise = ROUNDING * (terms[i] + linear + largest);
      const tail = Math.abs(c[DEGREE - 1]) + Math.abs(c[DEGREE]);
      const error = MAGNIFICATION * (tail + noise);
      const agrees =
        Math.abs(first - radius * slope[i]) <=
        SLOPE_AGREEMENT * (linear + Math.abs(second) + Math.abs(third) || largest) + MAGNIFICATION * noise;
      const resolved = agrees && tail <= TAIL * largest + noise;
      exact &&= resolved;
      this.quadratic.offer(i, second / radius ** 2, error / radius ** 2, resolved ? radius : Infinity);
      this.cubic.offer(i, third / radius ** 3, error / radius ** 3, resolved ? radius : Infinity);
      let higher = 0;
      for (let k = 2; k <= DEGREE; k++) higher += Math.abs(c[k]);
      // Along a null vector the slope is 0 but for rounding, and at a cusp the quadratic term too.
      const low = terms[i] + linear + Math.abs(second);
      const lower = low > error ? low : Math.abs(third);
      if (higher > error) bending = Math.max(bending, higher / lower);
    }
    return { exact, bending };
  }
}

/** One coefficient of each equation, with its error and the radius that it came from. */
class Estimates {
  readonly values: Float64Array;
  readonly errors: Float64Array;
  private readonly radii: Float64Array;

  constructor(count: number) {
    [this.values, this.errors, this.radii] = [Number.NaN, Infinity, 0].map((value) =>
      new Float64Array(count).fill(value),
    );
  }

  /**
   * Of two that cannot both be right, the narrower is believed: the wider may have stepped over a feature. A fit that
   * is not exact counts as infinitely wide. Where H is all rounding there is no other kind.
   */
  offer(i: number, value: number, error: number, radius: number): void {
    const { values, errors, radii } = this;
    const better = Math.abs(value - values[i]) > error + errors[i] ? radius < radii[i] : error < errors[i];
    if (better) [values[i], errors[i], radii[i]] = [value, error, radius];
  }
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

import { horner } from './horner.js';

/** Below this erf comes from its series, and above it erfc from the fit. Each is under ½ where the other needs 1 − it. */
const SERIES_END: number = 0.47;
/** erfc underflows before this. */
const FIT_END: number = 28;
/** Terms of the series that reach full precision at its end. */
const SERIES_TERMS: number = 12;
/**
 * (1 + 2x)·exp(x²)·erfc(x) in powers of (x − 4)/(x + 4), where it is nearly constant. This is its Chebyshev interpolant
 * for 0.4 ≤ x ≤ 28, with an error of 5e-18.
 */
const SCALED_TAIL: readonly number[] = [
  -1.0904301800413554e-8, -1.2370571182593201e-8, 1.0697386199403688e-7, 6.743208791334303e-8, -8.242398559401036e-7,
  2.9907694305727285e-7, 5.7098666445164875e-6, -1.1224418638241956e-5, -2.43995314294228e-5, 0.00015062237183710215,
  -0.00019925655839143273, -0.0007577734187612166, 0.005031969948031421, -0.016197734042670983, 0.03716751554114556,
  -0.06633036581323595, 0.09373283499811283, -0.10103906603626955, 0.06809705425469954, 0.015379652102619285,
  -0.13962111684056258, 1.2329951186255526,
];
/** A number below 64 that is a multiple of 1/SPLIT has an exact square. */
const SPLIT: number = 65536;

export const TWO_OVER_ROOT_PI: number = 1.1283791670955126;

/** Maclaurin's series, Σ (−x²)ᵏ/(k!·(2k + 1)), from its last term. */
function series(x: number): number {
  let sum = 0;
  for (let k = SERIES_TERMS; k > 0; k--) sum = ((-x * x) / k) * (1 / (2 * k + 1) + sum);
  return TWO_OVER_ROOT_PI * (x + x * sum);
}

/** erfc(x), where x² = scale·u² and scale is a power of two. Rounding u² would cost as many units in the last place. */
function tail(x: number, u: number, scale: number): number {
  if (x > FIT_END) return 0;
  const high = Math.round(u * SPLIT) / SPLIT;
  const scaled = horner(SCALED_TAIL, (x - 4) / (x + 4)) / (1 + 2 * x);
  return scaled * Math.exp(-scale * (u - high) * (u + high)) * Math.exp(-scale * high * high);
}

function complement(x: number, u: number, scale: number): number {
  if (Math.abs(x) < SERIES_END) return 1 - series(x);
  return x > 0 ? tail(x, u, scale) : 2 - tail(-x, u, scale);
}

export function erf(x: number): number {
  return Math.abs(x) < SERIES_END ? series(x) : Math.sign(x) * (1 - tail(Math.abs(x), x, 1));
}

export function erfc(x: number): number {
  return complement(x, x, 1);
}

/** The standard normal distribution function. */
export function normcdf(x: number): number {
  return complement(-x * Math.SQRT1_2, x, 0.5) / 2;
}

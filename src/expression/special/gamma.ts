import { horner } from './horner.js';

/** ln Γ(2 + z)/z for |z| ≤ ½, by Taylor's series: 1 − γ, and then (−1)ᵏ·(ζ(k) − 1)/k for zᵏ⁻¹. */
const LOG_GAMMA_SERIES: readonly number[] = [
  -2.7595228851242334e-10, 5.731367241678862e-10, -1.1921401405860912e-9, 2.4836745438024785e-9, -5.183475041970047e-9,
  1.0838659214896955e-8, -2.2711094608943164e-8, 4.7698101693639804e-8, -1.0043224823968099e-7, 2.1207184805554665e-7,
  -4.492469198764566e-7, 9.55141213040742e-7, -2.039215753801366e-6, 4.374866789907488e-6, -9.439488275268397e-6,
  2.050721277567069e-5, -4.492623673813314e-5, 9.945751278180853e-5, -0.00022315475845357939, 0.0005096695247430425,
  -0.001192753911703261, 0.0028905103307415234, -0.007385551028673986, 0.020580808427784546, -0.0673523010531981,
  0.3224670334241132, 0.42278433509846713,
];
/** Γ overflows soon after this. */
const LARGEST_FACTORIAL: number = 170;
/** Γ is 0 or infinite in floating point from here outwards. */
const FARTHEST: number = 200;
/** From here the asymptotic series below reach full precision. */
const ASYMPTOTIC: number = 12;
/** The Bernoulli numbers B₁₆, B₁₄, …, B₂. */
const BERNOULLI: readonly number[] = [-3617 / 510, 7 / 6, -691 / 2730, 5 / 66, -1 / 30, 1 / 42, -1 / 30, 1 / 6];

/** Σ B₂ₖ/(divisor(2k)·x²ᵏ) */
function bernoulliSum(x: number, divisor: (order: number) => number): number {
  let sum = 0;
  for (let k = 0; k < BERNOULLI.length; k++) sum = (sum + BERNOULLI[k] / divisor(2 * (BERNOULLI.length - k))) / (x * x);
  return sum;
}

const forLogGamma = (order: number): number => order * (order - 1);
const forDigamma = (order: number): number => order;
const forTrigamma = (): number => 1;

/** πx, less a multiple of π. The subtraction is exact. */
function reducedAngle(x: number): number {
  return Math.PI * (x - Math.round(x));
}

/** By Γ(x + 1) = x·Γ(x) from near 2. Every factor is exact, and so is the result for a small whole number. */
export function gamma(x: number): number {
  if (x < 0 && Number.isInteger(x)) return Number.NaN;
  if (!(Math.abs(x) < FARTHEST)) return x > 0 ? Infinity : 0 * x;
  const whole = Math.round(x);
  const z = x - whole;
  let value = Math.exp(z * horner(LOG_GAMMA_SERIES, z));
  for (let k = 2; k < whole; k++) value *= k + z;
  for (let k = 1; k >= whole; k--) value /= k + z;
  return value;
}

/** ln |Γ(x)| */
export function lgamma(x: number): number {
  if (x === Infinity || (x <= 0 && Number.isInteger(x))) return Infinity;
  if (x > LARGEST_FACTORIAL) {
    return (x - 0.5) * (Math.log(x) - 1) + (Math.log(2 * Math.PI) - 1) / 2 + x * bernoulliSum(x, forLogGamma);
  }
  if (x < -ASYMPTOTIC) return Math.log(Math.PI / Math.abs(x * Math.sin(reducedAngle(x)))) - lgamma(-x);
  const whole = Math.round(x);
  if (!(whole >= 0 && whole <= 3)) return Math.log(Math.abs(gamma(x)));
  // The series keeps its relative precision at the zeros, 1 and 2.
  const z = x - whole;
  const nearTwo = z * horner(LOG_GAMMA_SERIES, z);
  if (whole >= 2) return whole === 2 ? nearTwo : nearTwo + Math.log(2 + z);
  return nearTwo - Math.log1p(z) - (whole === 0 ? Math.log(Math.abs(z)) : 0);
}

/** The derivative of ln Γ. */
export function digamma(x: number): number {
  if (x < 0) return digamma(1 - x) - Math.PI / Math.tan(reducedAngle(x));
  if (!(x < ASYMPTOTIC)) return Math.log(x) - 0.5 / x - bernoulliSum(x, forDigamma);
  const whole = Math.round(x);
  const z = x - whole;
  const terms = LOG_GAMMA_SERIES.length;
  let value = 0;
  for (let k = 0; k < terms; k++) value = value * z + (terms - k) * LOG_GAMMA_SERIES[k];
  for (let k = 2; k < whole; k++) value += 1 / (k + z);
  for (let k = 1; k >= whole; k--) value -= 1 / (k + z);
  return value;
}

/** The second derivative of ln Γ. */
export function trigamma(x: number): number {
  if (x < 0) return (Math.PI / Math.sin(reducedAngle(x))) ** 2 - trigamma(1 - x);
  const steps = Math.max(0, Math.ceil(ASYMPTOTIC - x));
  const far = x + steps;
  let value = (1 + 0.5 / far + bernoulliSum(far, forTrigamma)) / far;
  for (let k = steps - 1; k >= 0; k--) value += 1 / ((x + k) * (x + k));
  return value;
}

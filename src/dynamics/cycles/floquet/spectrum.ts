import type { Multiplier } from '../types.js';
import type { Polar } from './product-eigenvalues.js';

/** With the trivial multiplier further from 1 than this, the others are not trusted. */
const TRUSTED_ERROR: number = 1e-2;
/** A multiplier cannot be told from the unit circle within this multiple of that error, or within the least blur. */
const BLUR_FACTOR: number = 30;
const LEAST_BLUR: number = 1e-8;
/** A newborn orbit's second multiplier is within this distance of 1. */
const NEWBORN: number = 0.2;
/** The logarithm of the largest modulus that is reported as it is. JSON has no Infinity. */
const LARGEST_LOG: number = 709;

/** An orbit's Floquet multipliers, and where they lie against the unit circle. */
export class Spectrum {
  readonly trusted: boolean;
  /** How many of `others` lie outside the circle, and how many on it, as far as can be told. */
  readonly unstable: number;
  readonly neutral: number;

  /** `others` are the multipliers besides the trivial one, largest first. */
  constructor(
    readonly trivial: number,
    readonly others: readonly Polar[],
  ) {
    const error = Math.abs(trivial - 1);
    const blur = BLUR_FACTOR * Math.min(error, TRUSTED_ERROR) + LEAST_BLUR;
    this.trusted = error <= TRUSTED_ERROR;
    this.unstable = others.filter(({ log }) => log > blur).length;
    this.neutral = others.filter(({ log }) => Math.abs(log) <= blur).length;
  }

  static unknown(unknowns: number): Spectrum {
    return new Spectrum(Number.NaN, Array(unknowns - 1).fill({ log: Number.NaN, angle: 0 }));
  }

  /** How far the nearest multiplier is from the circle, by the logarithm of its modulus. */
  get clearance(): number {
    return Math.min(...this.others.map(({ log }) => Math.abs(log)));
  }

  /** How many real multipliers lie outside the circle, beyond 1 (angle 0) or beyond −1 (angle π). */
  beyond(angle: number): number {
    return this.others.filter((other, k) => k < this.unstable && other.angle === angle).length;
  }

  /** How far the nearest multiplier is from 1 (angle 0) or from −1 (angle π). */
  distanceFrom(angle: number): number {
    return Math.min(...this.others.map((other) => Math.exp(logDistance(other, angle))));
  }

  /** Whether this may be the spectrum of an orbit just born from one with a second multiplier 1, with no crossing since. */
  continues(birth: Spectrum): boolean {
    const [now, then] = [this, birth].map((spectrum) => {
      const distances = spectrum.others.map((other) => logDistance(other, 0));
      return spectrum.unstable - (distances.indexOf(Math.min(...distances)) < spectrum.unstable ? 1 : 0);
    });
    return this.distanceFrom(0) < NEWBORN && (now === then || birth.neutral > 1);
  }

  /** det(M ∓ I) over the other multipliers, as its sign and the logarithm of its size. It is smooth along a branch. */
  determinant(angle: number): { readonly sign: number; readonly log: number } {
    const outside = this.others.filter((other) => other.angle === angle && other.log > 0).length;
    return { sign: outside % 2 ? -1 : 1, log: this.others.reduce((sum, other) => sum + logDistance(other, angle), 0) };
  }

  /** The trivial one, and then the others. */
  get multipliers(): Multiplier[] {
    const others = this.others.map(({ log, angle }) => {
      const modulus = Math.exp(Math.min(log, LARGEST_LOG));
      return { re: modulus * Math.cos(angle), im: angle === Math.PI ? 0 : modulus * Math.sin(angle) };
    });
    return [{ re: this.trivial, im: 0 }, ...others];
  }
}

/** log |μ − exp(i·to)| */
function logDistance({ log, angle }: Polar, to: number): number {
  const inside = -Math.abs(log);
  const across = 2 * Math.exp(inside / 2) * Math.sin((angle - to) / 2);
  return Math.max(log, 0) + Math.log(Math.hypot(Math.expm1(inside), across));
}

import { type BoundedUnknowns, type Domain, readDomain } from '../systems/domain.js';

/** A bound on one unknown, in the user's units. Plain data, which a `Box` with its infinities is not. */
export interface Bound {
  readonly unknown: number;
  /** 1 for a lower bound, and −1 for an upper one. */
  readonly side: number;
  readonly value: number;
  readonly strict: boolean;
}

/** A coordinate within this many times its error of a bound lies on it. */
const ON_BOUND: number = 4;

/** The bounds of the option and of the text together. Undefined if neither states a domain. */
export function readBounds(F: BoundedUnknowns, domain: Domain | undefined): Bound[] | undefined {
  const box = readDomain(F, domain);
  if (!box) return domain && [];
  return Array.from(box.lower, (lower, unknown): Bound[] => [
    { unknown, side: 1, value: lower, strict: box.lowerStrict[unknown] === 1 },
    { unknown, side: -1, value: box.upper[unknown], strict: box.upperStrict[unknown] === 1 },
  ])
    .flat()
    .filter(({ value }): boolean => Number.isFinite(value));
}

export function isWithin(bounds: readonly Bound[], x: Float64Array, errors: readonly number[]): boolean {
  return bounds.every(({ unknown, side, value, strict }): boolean => {
    const room = side * (x[unknown] - value);
    return Math.abs(room) <= ON_BOUND * errors[unknown] ? !strict : room > 0;
  });
}

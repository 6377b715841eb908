import alea from 'seedrandom/lib/alea.js';

/** Uniform numbers in [0, 1). */
export type Random = () => number;

/** The project's one source of randomness: the same seed always gives the same numbers. */
export function seededRandom(seed: number | string): Random {
  return alea(String(seed));
}

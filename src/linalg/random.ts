import alea from 'seedrandom/lib/alea.js';

/** Uniform numbers in [0, 1). */
export type Random = () => number;

/** The project's one source of randomness: the same seed always gives the same numbers. */
export function seededRandom(seed: number | string): Random {
  return alea(String(seed));
}

/** For a test that needs only numbers with no pattern, and does not care which. They are the same in every run. */
export function arbitraryNumbers(purpose: number | string): Random {
  return seededRandom(purpose);
}

/** Multiples of this angle never line up. */
const GOLDEN_ANGLE: number = 2.399963229728653;

/** Complex numbers of modulus 1, interleaved, whose arguments are arbitrary but need no seed. */
export function arbitraryPhases(count: number): Float64Array {
  return Float64Array.from({ length: 2 * count }, (_, k): number =>
    (k % 2 === 0 ? Math.cos : Math.sin)(GOLDEN_ANGLE * (k >> 1) ** 2),
  );
}

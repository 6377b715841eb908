/** Multiples of this angle never line up. */
const GOLDEN_ANGLE: number = 2.399963229728653;

let known: Float64Array = new Float64Array(0);

/** Complex numbers of modulus 1, interleaved, whose arguments are arbitrary but need no seed. Not to be modified. */
export function arbitraryPhases(count: number): Float64Array {
  if (known.length < 2 * count) {
    known = new Float64Array(2 * count).map((_, k): number =>
      (k % 2 === 0 ? Math.cos : Math.sin)(GOLDEN_ANGLE * (k >> 1) ** 2),
    );
  }
  return known.subarray(0, 2 * count);
}

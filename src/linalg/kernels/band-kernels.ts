/** What a product with a band sums: the terms (0), their magnitudes (1), or the squares of the entries alone (2). */
export type BandProduct = 0 | 1 | 2;

/** SIMD loops over tridiagonal matrices. Vectors and entries are named by their addresses; lengths and steps count bytes. */
export interface BandKernels {
  /** Whether two tridiagonal matrices are dominant alike in inner rows, from the diagonal entries `a` and `b` on. */
  dominant(end: number, a: number, b: number, leastMargin: number, leastKept: number): number;
  /** Inner rows of a tridiagonal product. The factors of v's neighbours lie `apart` before and after the `diagonal`. */
  multiply(end: number, diagonal: number, apart: number, kind: BandProduct, v: number, out: number): void;
  /**
   * Eliminates from the diagonal entries `top` and `bottom` inwards, up to the middle row or two, and substitutes b as
   * it goes. `last` is the place of a vector's last entry. Returns −1 if that was unsafe; else twice the number of pairs
   * of rows that have `ratios`, plus 1 if the determinant so far is negative.
   */
  eliminate(
    top: number,
    bottom: number,
    firstStep: number,
    step: number,
    last: number,
    b: number,
    out: number,
    inverses: number,
    ratios: number,
    topCorner: number,
    bottomCorner: number,
    decayed: number,
    inverseGrowth: number,
  ): number;
  /** That substitution alone. `top` and `bottom` are the first entries that were eliminated. */
  inward(
    top: number,
    bottom: number,
    step: number,
    last: number,
    b: number,
    out: number,
    inverses: number,
    ratios: number,
    reach: number,
  ): void;
  /** Substitutes back from the middle rows, whose diagonal entries are `top` and `bottom`. */
  outward(
    top: number,
    bottom: number,
    firstStep: number,
    step: number,
    last: number,
    middle: number,
    out: number,
    inverses: number,
    ratios: number,
    reach: number,
  ): void;
}

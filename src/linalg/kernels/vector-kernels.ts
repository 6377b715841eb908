import { embeddedModule, type Instantiate } from './embedded.js';
import { VECTOR_MODULE } from './vector-kernels.generated.js';

/** What a product with a band sums: the terms (0), their magnitudes (1), or the squares of the entries alone (2). */
export type BandProduct = 0 | 1 | 2;

/**
 * SIMD loops over vectors that lie in one memory. Vectors and entries are named by their addresses, and lengths (`end`)
 * and steps count bytes. A function with a namesake in JavaScript does what that does.
 */
export interface VectorKernels {
  dot(end: number, a: number, b: number): number;
  maxNorm(end: number, v: number): number;
  addScaled(end: number, a: number, factor: number, b: number, out: number): void;
  scaleInto(end: number, factor: number, v: number, out: number): void;
  largerMagnitudes(end: number, a: number, b: number, out: number): void;
  allWithin(end: number, v: number, factor: number, bounds: number): number;
  anyOpposite(end: number, a: number, b: number): number;

  // The loops of a step along a path. Their callers hold the same loops in JavaScript, and say what they mean.
  weightedDot(end: number, a: number, b: number, weight: number): number;
  /** The largest |a + factor·b|·weight, or NaN if any is. */
  weightedMax(end: number, a: number, factor: number, b: number, weight: number): number;
  relativeMiss(end: number, change: number, inverse: number, offset: number, weight: number, floor: number): number;
  cubic(
    end: number,
    a: number,
    ofChord: number,
    b: number,
    ofSlopeA: number,
    slopeA: number,
    ofSlopeB: number,
    slopeB: number,
    out: number,
  ): void;
  /** Leaves the largest move, turn, miss and defect in the memory's first four numbers. */
  measureStep(
    end: number,
    from: number,
    to: number,
    reachA: number,
    tangentA: number,
    reachB: number,
    tangentB: number,
    weight: number,
    defect: number,
  ): void;
  chordExcess(end: number, a: number, b: number, c: number, ratio: number, share: number): number;
  /** Returns the largest size that rose, or 0. */
  raiseSizes(end: number, x: number, first: number, excursion: number, scale: number, weight: number): number;

  /** Whether two tridiagonal matrices are dominant alike in inner rows, from the diagonal entries `a` and `b` on. */
  bandDominant(end: number, a: number, b: number, leastMargin: number, leastKept: number): number;
  /** Inner rows of a tridiagonal product. The factors of v's neighbours lie `apart` before and after the `diagonal`. */
  multiplyBand(end: number, diagonal: number, apart: number, kind: BandProduct, v: number, out: number): void;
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
    growth: number,
  ): number;
  /** That substitution alone. `top` and `bottom` are the first entries that were eliminated. */
  substituteInward(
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
  substituteOutward(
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

export const instantiateVectorKernels: Instantiate<VectorKernels> = /* @__PURE__ */ embeddedModule(VECTOR_MODULE);

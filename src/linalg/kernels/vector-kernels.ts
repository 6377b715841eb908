import type { BandKernels } from './band-kernels.js';

export const NUMBER_BYTES: number = 8;

/** The functions of `kernels/vectors.ts`. Each takes a length in bytes, and then its method's arguments, with addresses for vectors. */
export type Loops = Record<Exclude<keyof VectorKernels, 'band'>, (...values: number[]) => number> & BandKernels;

/**
 * SIMD loops over vectors that lie in one memory. The caller of each has the same loop in JavaScript, which says what it
 * means and serves all other vectors. The two differ at most in the order of a sum.
 */
export class VectorKernels {
  readonly band: BandKernels;
  private readonly results: Float64Array;

  constructor(
    private readonly loops: Loops,
    buffer: ArrayBuffer,
  ) {
    this.band = loops;
    this.results = new Float64Array(buffer, 0, 4);
  }

  dot(a: Float64Array, b: Float64Array): number {
    return this.loops.dot(a.byteLength, a.byteOffset, b.byteOffset);
  }

  maxNorm(v: Float64Array): number {
    return this.loops.maxNorm(v.byteLength, v.byteOffset);
  }

  addScaled(a: Float64Array, factor: number, b: Float64Array, out: Float64Array): void {
    this.loops.addScaled(out.byteLength, a.byteOffset, factor, b.byteOffset, out.byteOffset);
  }

  scaleInto(factor: number, v: Float64Array, out: Float64Array, count: number): void {
    this.loops.scaleInto(count * NUMBER_BYTES, factor, v.byteOffset, out.byteOffset);
  }

  largerMagnitudes(a: Float64Array, b: Float64Array, out: Float64Array): void {
    this.loops.largerMagnitudes(out.byteLength, a.byteOffset, b.byteOffset, out.byteOffset);
  }

  allWithin(v: Float64Array, factor: number, bounds: Float64Array): boolean {
    return this.loops.allWithin(v.byteLength, v.byteOffset, factor, bounds.byteOffset) === 1;
  }

  anyOpposite(a: Float64Array, b: Float64Array): boolean {
    return this.loops.anyOpposite(a.byteLength, a.byteOffset, b.byteOffset) === 1;
  }

  weightedDot(a: Float64Array, b: Float64Array, weight: Float64Array, count: number): number {
    return this.loops.weightedDot(count * NUMBER_BYTES, a.byteOffset, b.byteOffset, weight.byteOffset);
  }

  /** The largest |a + factor·b|·weight, or NaN if any is. */
  weightedMax(a: Float64Array, factor: number, b: Float64Array, weight: Float64Array, count: number): number {
    return this.loops.weightedMax(count * NUMBER_BYTES, a.byteOffset, factor, b.byteOffset, weight.byteOffset);
  }

  relativeMiss(
    change: Float64Array,
    inverse: number,
    offset: Float64Array,
    weight: Float64Array,
    floor: number,
  ): number {
    return this.loops.relativeMiss(
      change.byteLength,
      change.byteOffset,
      inverse,
      offset.byteOffset,
      weight.byteOffset,
      floor,
    );
  }

  cubic(
    a: Float64Array,
    ofChord: number,
    b: Float64Array,
    ofSlopeA: number,
    slopeA: Float64Array,
    ofSlopeB: number,
    slopeB: Float64Array,
    out: Float64Array,
  ): void {
    this.loops.cubic(
      out.byteLength,
      a.byteOffset,
      ofChord,
      b.byteOffset,
      ofSlopeA,
      slopeA.byteOffset,
      ofSlopeB,
      slopeB.byteOffset,
      out.byteOffset,
    );
  }

  /** Gives the largest move, turn, miss and defect, in a vector that is reused. */
  measureStep(
    from: Float64Array,
    to: Float64Array,
    reachA: number,
    tangentA: Float64Array,
    reachB: number,
    tangentB: Float64Array,
    weight: Float64Array,
    defect: Float64Array,
    count: number,
  ): Float64Array {
    this.loops.measureStep(
      count * NUMBER_BYTES,
      from.byteOffset,
      to.byteOffset,
      reachA,
      tangentA.byteOffset,
      reachB,
      tangentB.byteOffset,
      weight.byteOffset,
      defect.byteOffset,
    );
    return this.results;
  }

  chordExcess(a: Float64Array, b: Float64Array, c: Float64Array, ratio: number, share: number): number {
    return this.loops.chordExcess(c.byteLength, a.byteOffset, b.byteOffset, c.byteOffset, ratio, share);
  }

  /** For a finite x. Returns the largest size that rose, or 0. */
  raiseSizes(
    x: Float64Array,
    first: Float64Array,
    excursion: Float64Array,
    scale: Float64Array,
    weight: Float64Array,
  ): number {
    return this.loops.raiseSizes(
      x.byteLength,
      x.byteOffset,
      first.byteOffset,
      excursion.byteOffset,
      scale.byteOffset,
      weight.byteOffset,
    );
  }
}

import { ascendingOrder } from '../algebra/order.js';

/** An interleaved point, with an error in each unknown or none. */
export interface Located {
  readonly x: readonly number[];
  readonly error?: readonly number[];
}

/** Each unknown of a point is known to within this share of its size, and this many times its error. */
export interface Tolerance {
  readonly share: number;
  readonly margin: number;
}

/** Numbered points. Two need be compared only if their projections on one slanted line overlap. */
export class PointSet {
  private readonly points: (Located | undefined)[];
  private readonly tolerances: Tolerance[];
  private readonly low: Float64Array;
  private readonly high: Float64Array;
  private readonly slant: number[] = [];

  /** If `conjugate`, each point is compared with the conjugates of the others. */
  constructor(
    count: number,
    private readonly conjugate: boolean = false,
  ) {
    this.points = new Array(count);
    this.tolerances = new Array(count);
    this.low = new Float64Array(count).fill(Infinity);
    this.high = new Float64Array(count).fill(-Infinity);
  }

  set(index: number, point: Located, tolerance: Tolerance): void {
    const { slant, conjugate } = this;
    const { x, error } = point;
    while (slant.length < x.length) slant.push(Math.cos(1 + slant.length ** 2));
    let centre = 0;
    let size = 0;
    let errors = 0;
    for (let k = 0; k < x.length; k += 2) {
      const re = x[k];
      const im = x[k + 1];
      const height = im < 0 ? -im : im;
      centre += re * slant[k] + (conjugate ? height : im) * slant[k + 1];
      size += (re < 0 ? -re : re) + height;
      if (error) errors += error[k >> 1];
    }
    const reach = 2 * (tolerance.share * size + tolerance.margin * errors);
    this.points[index] = point;
    this.tolerances[index] = tolerance;
    this.low[index] = centre - reach;
    this.high[index] = centre + reach;
    if (Number.isNaN(centre - reach)) this.remove(index);
  }

  remove(index: number): void {
    this.points[index] = undefined;
    this.low[index] = Infinity;
    this.high[index] = -Infinity;
  }

  /** Calls `visit` with each two points that are within their tolerances of each other, unless `isKnown` of them. */
  forOverlaps(visit: (a: number, b: number) => void, isKnown?: (a: number, b: number) => boolean): void {
    const { low, high } = this;
    const order = ascendingOrder(low);
    for (let position = 0; position < order.length; position++) {
      const a = order[position];
      for (let next = position + 1; next < order.length && low[order[next]] <= high[a]; next++) {
        const b = order[next];
        if (!isKnown?.(a, b) && this.overlap(a, b)) visit(a, b);
      }
    }
  }

  private overlap(first: number, second: number): boolean {
    const a = this.points[first];
    const b = this.points[second];
    if (!a || !b) return false;
    const sign = this.conjugate ? -1 : 1;
    for (let j = 0; 2 * j < a.x.length; j++) {
      const re = Math.abs(a.x[2 * j] - b.x[2 * j]);
      const im = Math.abs(a.x[2 * j + 1] - sign * b.x[2 * j + 1]);
      const reach = radiusAt(a, this.tolerances[first], j) + radiusAt(b, this.tolerances[second], j);
      // The modulus is slow to take, and is seldom needed.
      if (!(re + im <= reach || (re <= reach && im <= reach && Math.hypot(re, im) <= reach))) return false;
    }
    return true;
  }
}

function radiusAt({ x, error }: Located, { share, margin }: Tolerance, j: number): number {
  return share * Math.max(Math.abs(x[2 * j]), Math.abs(x[2 * j + 1])) + (error ? margin * error[j] : 0);
}

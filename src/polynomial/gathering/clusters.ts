import { distanceAt } from '../../linalg/complex-vector.js';
import { identityOrder } from '../../linalg/entries.js';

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

/**
 * Groups the points that are within their tolerances of each other, directly or through others. Gives the indices in
 * each group. Groups and their members keep the given order.
 */
export function clusters<Point extends Located>(
  points: readonly Point[],
  toleranceOf: (point: Point) => Tolerance,
): number[][] {
  const tolerances = points.map(toleranceOf);
  const { low, high } = projectionsOf(points, tolerances);
  const order = identityOrder(points.length).sort((a, b): number => low[a] - low[b]);
  const parent = identityOrder(points.length);
  const rootOf = (index: number): number => {
    let at = index;
    while (parent[at] !== at) at = parent[at];
    return at;
  };
  order.forEach((index, position): void => {
    for (let next = position + 1; next < order.length && low[order[next]] <= high[index]; next++) {
      const other = order[next];
      const a = rootOf(index);
      const b = rootOf(other);
      if (a !== b && overlap(points[index], tolerances[index], points[other], tolerances[other]))
        parent[Math.max(a, b)] = Math.min(a, b);
    }
  });
  const groups: number[][] = [];
  // The root of each tree is its group's first member.
  const groupOf = new Int32Array(points.length);
  for (let index = 0; index < points.length; index++) {
    if (parent[index] === index) groupOf[index] = groups.push([index]) - 1;
    else groups[groupOf[rootOf(index)]].push(index);
  }
  return groups;
}

/** The indices of the points that are not alone in their group. */
export function coinciding(points: readonly Located[], tolerance: Tolerance): number[] {
  return clusters(points, (): Tolerance => tolerance)
    .filter((group): boolean => group.length > 1)
    .flat();
}

function radiusAt({ x, error }: Located, { share, margin }: Tolerance, j: number): number {
  return share * Math.max(Math.abs(x[2 * j]), Math.abs(x[2 * j + 1])) + (error ? margin * error[j] : 0);
}

/** Points need be compared only if their projections on one slanted line overlap. */
function projectionsOf(
  points: readonly Located[],
  tolerances: readonly Tolerance[],
): { low: Float64Array; high: Float64Array } {
  const slant = Float64Array.from(points[0]?.x ?? [], (_, k): number => Math.cos(1 + k * k));
  const low = new Float64Array(points.length);
  const high = new Float64Array(points.length);
  points.forEach((point, index): void => {
    const { x } = point;
    let centre = 0;
    let reach = 0;
    for (let k = 0; k < x.length; k += 2) {
      centre += x[k] * slant[k] + x[k + 1] * slant[k + 1];
      reach += 2 * radiusAt(point, tolerances[index], k >> 1);
    }
    low[index] = centre - reach;
    high[index] = centre + reach;
  });
  return { low, high };
}

function overlap(a: Located, ofA: Tolerance, b: Located, ofB: Tolerance): boolean {
  for (let j = 0; 2 * j < a.x.length; j++)
    if (!(distanceAt(a.x, b.x, j) <= radiusAt(a, ofA, j) + radiusAt(b, ofB, j))) return false;
  return true;
}

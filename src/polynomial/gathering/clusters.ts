import { identityOrder } from '../../linalg/entries.js';
import { type Located, PointSet, type Tolerance } from './point-set.js';

/**
 * Groups the points that are within their tolerances of each other, directly or through others. Gives the indices in
 * each group. Groups and their members keep the given order.
 */
export function clusters<Point extends Located>(
  points: readonly Point[],
  toleranceOf: (point: Point) => Tolerance,
): number[][] {
  const set = new PointSet(points.length);
  for (let index = 0; index < points.length; index++) set.set(index, points[index], toleranceOf(points[index]));
  // The root of each tree is its group's first member.
  const parent = identityOrder(points.length);
  const rootOf = (index: number): number => {
    let at = index;
    while (parent[at] !== at) at = parent[at];
    return at;
  };
  const join = (a: number, b: number): void => {
    parent[Math.max(rootOf(a), rootOf(b))] = Math.min(rootOf(a), rootOf(b));
  };
  set.forOverlaps(join, (a, b): boolean => rootOf(a) === rootOf(b));
  const groups: number[][] = [];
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

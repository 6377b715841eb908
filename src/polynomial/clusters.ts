import { distanceAt } from '../linalg/complex-vector.js';

/** An interleaved point, known to within a radius in each unknown. */
export interface Blur {
  readonly x: readonly number[];
  readonly radius: readonly number[];
}

/** Groups the points whose blurs overlap, directly or through others. Groups and their members keep the given order. */
export function clusters<Item>(items: readonly Item[], blurOf: (item: Item) => Blur): Item[][] {
  const blurs = items.map(blurOf);
  // Points are compared only if their shadows on one slanted line overlap.
  const shadows = blurs.map(({ x, radius }, index): { index: number; low: number; high: number } => {
    const centre = x.reduce((sum, part, k): number => sum + part * Math.cos(1 + k * k), 0);
    const reach = 2 * radius.reduce((sum, r): number => sum + r, 0);
    return { index, low: centre - reach, high: centre + reach };
  });
  shadows.sort((a, b): number => a.low - b.low);
  const leader = Int32Array.from(items.keys());
  const leaderOf = (index: number): number => {
    let at = index;
    while (leader[at] !== at) at = leader[at];
    return at;
  };
  shadows.forEach(({ index, high }, position): void => {
    for (let next = position + 1; next < shadows.length && shadows[next].low <= high; next++) {
      const other = shadows[next].index;
      const [a, b] = [leaderOf(index), leaderOf(other)];
      if (a !== b && overlap(blurs[index], blurs[other])) leader[Math.max(a, b)] = Math.min(a, b);
    }
  });
  const groups = new Map<number, Item[]>();
  items.forEach((item, index): void => {
    const group = groups.get(leaderOf(index));
    if (group) group.push(item);
    else groups.set(index, [item]);
  });
  return [...groups.values()];
}

function overlap(a: Blur, b: Blur): boolean {
  return a.radius.every((radius, j): boolean => distanceAt(a.x, b.x, j) <= radius + b.radius[j]);
}

import { distanceAt } from '../linalg/complex-vector.js';
import { identityOrder } from '../linalg/entries.js';

/** An interleaved point, known to within a radius in each unknown. */
export interface Blur {
  readonly x: readonly number[];
  readonly radius: readonly number[];
}

/** Groups the points whose blurs overlap, directly or through others. Groups and their members keep the given order. */
export function clusters<Item>(items: readonly Item[], blurOf: (item: Item) => Blur): Item[][] {
  const blurs = items.map(blurOf);
  const { low, high } = shadowsOf(blurs);
  const order = identityOrder(items.length).sort((a, b): number => low[a] - low[b]);
  const leader = identityOrder(items.length);
  const leaderOf = (index: number): number => {
    let at = index;
    while (leader[at] !== at) at = leader[at];
    return at;
  };
  order.forEach((index, position): void => {
    for (let next = position + 1; next < order.length && low[order[next]] <= high[index]; next++) {
      const a = leaderOf(index);
      const b = leaderOf(order[next]);
      if (a !== b && overlap(blurs[index], blurs[order[next]])) leader[Math.max(a, b)] = Math.min(a, b);
    }
  });
  const groups: Item[][] = [];
  // A leader is its group's first member.
  const groupOf = new Int32Array(items.length);
  items.forEach((item, index): void => {
    if (leader[index] === index) groupOf[index] = groups.push([item]) - 1;
    else groups[groupOf[leaderOf(index)]].push(item);
  });
  return groups;
}

/** Points need be compared only if their shadows on one slanted line overlap. */
function shadowsOf(blurs: readonly Blur[]): { low: Float64Array; high: Float64Array } {
  const slant = Float64Array.from(blurs[0]?.x ?? [], (_, k): number => Math.cos(1 + k * k));
  const low = new Float64Array(blurs.length);
  const high = new Float64Array(blurs.length);
  blurs.forEach(({ x, radius }, index): void => {
    let centre = 0;
    let reach = 0;
    for (let j = 0; j < radius.length; j++) {
      centre += x[2 * j] * slant[2 * j] + x[2 * j + 1] * slant[2 * j + 1];
      reach += 2 * radius[j];
    }
    low[index] = centre - reach;
    high[index] = centre + reach;
  });
  return { low, high };
}

function overlap(a: Blur, b: Blur): boolean {
  return a.radius.every((radius, j): boolean => distanceAt(a.x, b.x, j) <= radius + b.radius[j]);
}

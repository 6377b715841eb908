import { distanceAt } from '../../linalg/complex-vector.js';
import { identityOrder } from '../../linalg/entries.js';

/** An interleaved point, known to within a radius in each unknown. */
export interface ErrorBox {
  readonly x: readonly number[];
  readonly radius: readonly number[];
}

/** Groups the points whose boxes overlap, directly or through others. Groups and their members keep the given order. */
export function clusters<Item>(items: readonly Item[], boxOf: (item: Item) => ErrorBox): Item[][] {
  const boxes = items.map(boxOf);
  const { low, high } = projectionsOf(boxes);
  const order = identityOrder(items.length).sort((a, b): number => low[a] - low[b]);
  const representative = identityOrder(items.length);
  const representativeOf = (index: number): number => {
    let at = index;
    while (representative[at] !== at) at = representative[at];
    return at;
  };
  order.forEach((index, position): void => {
    for (let next = position + 1; next < order.length && low[order[next]] <= high[index]; next++) {
      const a = representativeOf(index);
      const b = representativeOf(order[next]);
      if (a !== b && overlap(boxes[index], boxes[order[next]])) representative[Math.max(a, b)] = Math.min(a, b);
    }
  });
  const groups: Item[][] = [];
  // A representative is its group's first member.
  const groupOf = new Int32Array(items.length);
  items.forEach((item, index): void => {
    if (representative[index] === index) groupOf[index] = groups.push([item]) - 1;
    else groups[groupOf[representativeOf(index)]].push(item);
  });
  return groups;
}

/** Points need be compared only if their projections on one slanted line overlap. */
function projectionsOf(boxes: readonly ErrorBox[]): { low: Float64Array; high: Float64Array } {
  const slant = Float64Array.from(boxes[0]?.x ?? [], (_, k): number => Math.cos(1 + k * k));
  const low = new Float64Array(boxes.length);
  const high = new Float64Array(boxes.length);
  boxes.forEach(({ x, radius }, index): void => {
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

function overlap(a: ErrorBox, b: ErrorBox): boolean {
  return a.radius.every((radius, j): boolean => distanceAt(a.x, b.x, j) <= radius + b.radius[j]);
}

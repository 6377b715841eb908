/**
 * The indices of the keys in ascending order of key, and of index among equals. No key may be NaN. The engine sorts plain
 * numbers several times as fast as it calls a comparison, and from the first call.
 */
export function ascendingOrder(keys: Float64Array): Int32Array {
  const sorted = keys.slice().sort();
  const order = new Int32Array(keys.length);
  const equals = new Int32Array(keys.length);
  for (let index = 0; index < keys.length; index++) {
    const place = countBelow(sorted, keys[index]);
    order[place + equals[place]++] = index;
  }
  return order;
}

function countBelow(sorted: Float64Array, key: number): number {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < key) low = middle + 1;
    else high = middle;
  }
  return low;
}

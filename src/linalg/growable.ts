/** The array itself, or a longer copy if it has fewer than `length` places. */
export function withRoom<List extends Float64Array | Int32Array>(list: List, length: number): List {
  if (list.length >= length) return list;
  const longer = new (list.constructor as new (length: number) => List)(Math.ceil(1.5 * length));
  longer.set(list);
  return longer;
}

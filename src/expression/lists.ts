// Passes over the members of a family. Each is a function that ends with its loop: the engine compiles a long loop while
// it runs, and throws that work away on reaching code after it that has never run.

/** A number for each member of a family. */
export type List = Int32Array | Float64Array;

/** out[m] ← table[picks[m]] */
export function pickInto<Out extends List>(out: Out, table: ArrayLike<number>, picks: List): Out {
  for (let m = 0; m < out.length; m++) out[m] = table[picks[m]];
  return out;
}

/** target[picks[m]] ← value */
export function fillAt(target: Int32Array, picks: List, value: number): void {
  for (let m = 0; m < picks.length; m++) target[picks[m]] = value;
}

export function shiftInto<Out extends List>(out: Out, list: List, shift: number): Out {
  for (let m = 0; m < out.length; m++) out[m] = list[m] + shift;
  return out;
}

/** Fills out with first, first + 1, … */
export function countInto<Out extends List>(out: Out, first: number): Out {
  for (let m = 0; m < out.length; m++) out[m] = first + m;
  return out;
}

export function isWhole(list: List): boolean {
  for (let m = 0; m < list.length; m++) if (list[m] !== Math.floor(list[m])) return false;
  return true;
}

/** The place after the run of equal entries that begins at `start`. */
export function endOfRun(list: List, start: number): number {
  const first = list[start];
  let end = start + 1;
  while (end < list.length && Object.is(list[end], first)) end++;
  return end;
}

/** Whether list[m] = base[m] + shift throughout. */
export function isShifted(base: Int32Array, list: Int32Array, shift: number): boolean {
  for (let m = 0; m < list.length; m++) if (list[m] - base[m] !== shift) return false;
  return true;
}

/** The greatest entry, or with `sign` −1 minus the least. */
export function greatest(list: List, sign: number): number {
  let most = -Infinity;
  for (let m = 0; m < list.length; m++) most = Math.max(most, sign * list[m]);
  return most;
}

export function countAtLeast(list: Int32Array, least: number): number {
  let count = 0;
  for (let m = 0; m < list.length; m++) count += list[m] >= least ? 1 : 0;
  return count;
}

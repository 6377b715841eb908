// AssemblyScript. Loops over a vector take a pair of numbers a turn. `at` and `end` count bytes from its start.

/** The pair at `at`. Past a vector's last number lies padding or another vector, which is harmless to read. */
export function pair(vector: usize, at: usize): v128 {
  return v128.load(vector + at);
}

/** Stores the pair, or only its first number if that is the vector's last. */
export function put(vector: usize, at: usize, end: usize, value: v128): void {
  if (at + 8 === end) v128.store64_lane(vector + at, value, 0);
  else v128.store(vector + at, value);
}

/** Where a search goes on. It takes the last number of an odd length with the one before, which it thus sees twice. */
export function onward(at: usize, end: usize): usize {
  return at + 24 === end ? at + 8 : at + 16;
}

/** A pair from two places. */
export function gather(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

export function scatter(first: usize, second: usize, value: v128): void {
  v128.store64_lane(first, value, 0);
  v128.store64_lane(second, value, 1);
}

export function sumOf(value: v128): f64 {
  return f64x2.extract_lane(value, 0) + f64x2.extract_lane(value, 1);
}

export function sizes(vector: usize, at: usize): v128 {
  return f64x2.abs(pair(vector, at));
}

export function scaled(factor: f64, vector: usize, at: usize): v128 {
  return f64x2.mul(f64x2.splat(factor), pair(vector, at));
}

/** The pair, with 0 for a second number that lies past the end. */
export function whole(at: usize, end: usize, value: v128): v128 {
  return at + 8 === end ? f64x2.replace_lane(value, 1, 0) : value;
}

export function largerLane(value: v128): f64 {
  return max(f64x2.extract_lane(value, 0), f64x2.extract_lane(value, 1));
}

/** The larger lane of `largest`, or NaN if `total` has one. `pmax` is fast because it passes over NaN; a sum keeps it. */
export function largestOf(largest: v128, total: v128): f64 {
  return largerLane(v128.or(largest, f64x2.ne(total, total)));
}

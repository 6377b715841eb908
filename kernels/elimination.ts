// AssemblyScript. The function of src/linalg/lu/panel-elimination.ts, with the same rounding and the same memory.

/** Takes `factor` times the `length` bytes before `sourceEnd` from those before `targetEnd`. */
function subtractRow(targetEnd: usize, sourceEnd: usize, length: usize, factor: f64): void {
  const factors = f64x2.splat(factor);
  // Pairs count from the row's end, so that each load meets one whole store of the pivot before.
  if (length & 8) {
    store<f64>(targetEnd - length, load<f64>(targetEnd - length) - factor * load<f64>(sourceEnd - length));
  }
  for (let j = length & ~15; j > 0; j -= 16) {
    v128.store(targetEnd - j, f64x2.sub(v128.load(targetEnd - j), f64x2.mul(factors, v128.load(sourceEnd - j))));
  }
}

function largestIn(start: usize, length: usize): f64 {
  let pair = f64x2.abs(v128.load64_splat(start));
  for (let j = length & 8; j < length; j += 16) pair = f64x2.pmax(pair, f64x2.abs(v128.load(start + j)));
  return max(f64x2.extract_lane(pair, 0), f64x2.extract_lane(pair, 1));
}

function swapRows(first: usize, second: usize, length: usize): void {
  for (let j: usize = 0; j < length; j += 8) {
    const kept = load<f64>(first + j);
    store<f64>(first + j, load<f64>(second + j));
    store<f64>(second + j, kept);
  }
}

export function eliminate(height: usize, width: usize, pivots: usize, candidates: usize, leastPivot: f64): i32 {
  const row = 8 * width;
  const choices = height * row;
  const weights = choices + 8 * pivots;
  for (let r: usize = 0; r < candidates; r++) store<f64>(weights + 8 * r, 1 / largestIn(r * row, row));
  let sign = 1;
  for (let p: usize = 0; p < pivots; p++) {
    const corner = p * (row + 8);
    let best = p;
    let largest: f64 = 0;
    for (let r = p, at = corner; r < candidates; r++, at += row) {
      const size = abs(load<f64>(at)) * load<f64>(weights + 8 * r);
      if (size > largest) {
        best = r;
        largest = size;
      }
    }
    if (!(largest > leastPivot)) return 0;
    store<f64>(choices + 8 * p, best as f64);
    if (best !== p) {
      swapRows(p * row, best * row, row);
      store<f64>(weights + 8 * best, load<f64>(weights + 8 * p));
      sign = -sign;
    }
    const inverse = 1 / load<f64>(corner);
    if (inverse < 0) sign = -sign;
    const rest = row - 8 * p;
    for (let at = corner + row; at < choices; at += row) {
      if (load<f64>(at) === 0) continue;
      const multiplier = load<f64>(at) * inverse;
      store<f64>(at, multiplier);
      subtractRow(at + rest, corner + rest, rest - 8, multiplier);
    }
  }
  return sign;
}

// AssemblyScript. The functions of src/linalg/lu/complex-lu.ts, with the same rounding. From `start`, memory holds the
// `side`, the `solution`, the `tags`, the `factors` and the `values` of one matrix, in that order.
import { COMPLEX, IMAGINARY_PART, swapLanes, times, timesI } from './complex';
import { sumOf } from './pairs';

function sizeAt(at: usize): f64 {
  return abs(load<f64>(at)) + abs(load<f64>(at, IMAGINARY_PART));
}

function swap(first: usize, second: usize): void {
  const held = v128.load(first);
  v128.store(first, v128.load(second));
  v128.store(second, held);
}

/** Returns false if any pivot is not above `leastPivot` times the size of its row. */
export function factorize(start: usize, size: usize, leastPivot: f64): bool {
  const row = size * COMPLEX;
  const tags = start + 2 * row;
  const factors = tags + row;
  const toValues = size * row;
  const end = factors + toValues;
  for (let i: usize = 0, at = factors; i < size; i++) {
    let sum = f64x2.splat(0);
    for (const rowEnd = at + row; at < rowEnd; at += COMPLEX) {
      const value = v128.load(at + toValues);
      v128.store(at, value);
      sum = f64x2.add(sum, f64x2.abs(value));
    }
    store<f64>(tags + i * COMPLEX, 1 / sumOf(sum));
    store<f64>(tags + i * COMPLEX, i as f64, IMAGINARY_PART);
  }
  for (let column: usize = 0, top = factors; column < row; column += COMPLEX, top += row) {
    const diagonal = top + column;
    let best = diagonal;
    let bestTag = tags + column;
    let largest: f64 = 0;
    for (let at = diagonal, tag = bestTag; at < end; at += row, tag += COMPLEX) {
      const weight = sizeAt(at) * load<f64>(tag);
      const isLarger = weight > largest;
      best = select(at, best, isLarger);
      bestTag = select(tag, bestTag, isLarger);
      // A NaN survives every maximum, and fails the comparison below.
      largest = max(largest, weight);
    }
    if (!(largest > leastPivot)) return false;
    if (best !== diagonal) {
      for (let j: usize = 0; j < row; j += COMPLEX) swap(top + j, best - column + j);
      swap(tags + column, bestTag);
    }
    const magnitude = f64x2.splat(sizeAt(diagonal));
    const unit = f64x2.div(v128.load(diagonal), magnitude);
    const squares = f64x2.mul(unit, unit);
    const inverse = f64x2.div(
      f64x2.mul(unit, f64x2(1, -1)),
      f64x2.mul(f64x2.add(squares, swapLanes(squares)), magnitude),
    );
    v128.store(diagonal, inverse);
    eliminate(diagonal, top + row, row, end, inverse);
  }
  return true;
}

function eliminate(diagonal: usize, rowEnd: usize, row: usize, end: usize, inverse: v128): void {
  const iInverse = timesI(inverse);
  for (let below = diagonal + row; below < end; below += row) {
    const multiplier = times(below, inverse, iInverse);
    v128.store(below, multiplier);
    if (!v128.any_true(f64x2.abs(multiplier))) continue;
    const re = v128.shuffle<f64>(multiplier, multiplier, 0, 0);
    const im = f64x2.mul(v128.shuffle<f64>(multiplier, multiplier, 1, 1), f64x2(-1, 1));
    for (let from = diagonal + COMPLEX, to = below + COMPLEX; from < rowEnd; from += COMPLEX, to += COMPLEX) {
      const above = v128.load(from);
      v128.store(to, f64x2.sub(v128.load(to), f64x2.add(f64x2.mul(re, above), f64x2.mul(im, swapLanes(above)))));
    }
  }
}

/** Column by column, since the updates within one do not wait for each other. Returns whether the solution is finite. */
export function substitute(start: usize, size: usize): bool {
  const row = size * COMPLEX;
  const solution = start + row;
  const tags = solution + row;
  const factors = tags + row;
  for (let i = solution; i < tags; i += COMPLEX)
    v128.store(i, v128.load(start + COMPLEX * (load<f64>(i + row, IMAGINARY_PART) as i32)));
  let diagonal = factors;
  for (let j = solution; j < tags; j += COMPLEX, diagonal += row + COMPLEX) {
    const z = v128.load(j);
    const iz = timesI(z);
    for (let i = j + COMPLEX, at = diagonal + row; i < tags; i += COMPLEX, at += row)
      v128.store(i, f64x2.sub(v128.load(i), times(at, z, iz)));
  }
  let poison = f64x2.splat(0);
  for (let j = tags; j > solution; ) {
    j -= COMPLEX;
    diagonal -= row + COMPLEX;
    const z = times(diagonal, v128.load(j), timesI(v128.load(j)));
    const iz = timesI(z);
    v128.store(j, z);
    poison = f64x2.add(poison, f64x2.sub(z, z));
    for (let i = solution, at = factors + j - solution; i < j; i += COMPLEX, at += row)
      v128.store(i, f64x2.sub(v128.load(i), times(at, z, iz)));
  }
  return sumOf(poison) === 0;
}

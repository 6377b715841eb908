// AssemblyScript. `BandKernels` in src/linalg/kernels/band-kernels.ts documents these functions, and
// src/linalg/lu/twisted.ts the elimination. There the first lane works down from the top row, and the second up from the bottom.
import { swapLanes } from './complex';
import { gather, pair, put, scatter } from './pairs';

/** The bytes from one diagonal entry to the next, in a matrix with no border. */
const ROW: usize = 24;

export function eliminate(
  top: usize,
  bottom: usize,
  firstStep: usize,
  step: usize,
  last: usize,
  b: usize,
  out: usize,
  inverses: usize,
  ratios: usize,
  topCorner: f64,
  bottomCorner: f64,
  decayed: f64,
  inverseGrowth: f64,
): i32 {
  const zero = f64x2.splat(0);
  const share = f64x2.splat(inverseGrowth);
  // Beside pivots above this, a product that underflows loses nothing.
  const tiny = f64x2.splat(decayed);
  let fill = f64x2.replace_lane(f64x2.splat(topCorner), 1, bottomCorner);
  const floor = f64x2.mul(f64x2.splat(decayed), f64x2.abs(fill));
  let update = zero;
  let carried = zero;
  let signs = zero;
  let safe = v128.not(zero);
  let joined = topCorner !== 0 || bottomCorner !== 0;
  let reach = 0;
  for (let at: usize = 0, advance = firstStep; at * 2 + 8 < last; at += 8, advance = step) {
    const diagonal = gather(top, bottom);
    const ahead = gather(top + 8, bottom - 8);
    top += advance;
    bottom -= advance;
    const behind = gather(top - 8, bottom + 8);
    let pivot = f64x2.sub(diagonal, update);
    let side = f64x2.sub(gather(b + at, b + last - at), carried);
    let least = f64x2.pmin(f64x2.abs(pivot), f64x2.abs(diagonal));
    let change = f64x2.abs(update);
    if (joined) {
      const ratio = f64x2.div(fill, swapLanes(pivot));
      const across = f64x2.mul(ratio, swapLanes(fill));
      // The block's determinant is either row's first pivot times the other's second.
      signs = v128.xor(signs, i64x2.shuffle(zero, v128.xor(pivot, f64x2.sub(pivot, across)), 0, 2));
      pivot = f64x2.sub(pivot, across);
      side = f64x2.sub(side, f64x2.mul(ratio, swapLanes(side)));
      least = f64x2.pmin(least, f64x2.abs(pivot));
      change = f64x2.add(change, f64x2.abs(across));
      v128.store(ratios + at * 2, ratio);
      reach++;
      fill = f64x2.div(f64x2.mul(behind, f64x2.mul(ratio, swapLanes(ahead))), pivot);
      fill = v128.andnot(fill, f64x2.lt(f64x2.abs(fill), floor));
      joined = v128.any_true(f64x2.ne(fill, zero));
    }
    // Only a division and a subtraction lie between one pivot and the next.
    update = f64x2.div(f64x2.mul(behind, ahead), pivot);
    const inverse = f64x2.div(f64x2.splat(1), pivot);
    const z = f64x2.mul(inverse, side);
    safe = v128.and(
      safe,
      v128.and(f64x2.lt(f64x2.pmax(f64x2.mul(change, share), tiny), least), f64x2.ne(inverse, zero)),
    );
    signs = v128.xor(signs, inverse);
    carried = f64x2.mul(behind, z);
    v128.store(inverses + at * 2, inverse);
    scatter(out + at, out + last - at, z);
  }
  return i64x2.all_true(safe) ? 2 * reach + (popcnt(i64x2.bitmask(signs)) & 1) : -1;
}

export function inward(
  top: usize,
  bottom: usize,
  step: usize,
  last: usize,
  b: usize,
  out: usize,
  inverses: usize,
  ratios: usize,
  reach: usize,
): void {
  let z = f64x2.splat(0);
  let behind = z;
  for (let at: usize = 0; at * 2 + 8 < last; at += 8, top += step, bottom -= step) {
    const inverse = pair(inverses, at * 2);
    const side = gather(b + at, b + last - at);
    if (at < reach) {
      const rest = f64x2.sub(side, f64x2.mul(behind, z));
      z = f64x2.mul(inverse, f64x2.sub(rest, f64x2.mul(pair(ratios, at * 2), swapLanes(rest))));
    } else z = f64x2.sub(f64x2.mul(inverse, side), f64x2.mul(f64x2.mul(inverse, behind), z));
    scatter(out + at, out + last - at, z);
    behind = gather(top, bottom);
  }
}

export function outward(
  top: usize,
  bottom: usize,
  firstStep: usize,
  step: usize,
  last: usize,
  middle: usize,
  out: usize,
  inverses: usize,
  ratios: usize,
  reach: usize,
): void {
  let x = gather(out + middle, out + last - middle);
  for (let at = middle; at > 0; ) {
    at -= 8;
    top -= at > 0 ? step : firstStep;
    bottom += at > 0 ? step : firstStep;
    const inverse = pair(inverses, at * 2);
    const ahead = gather(top + 8, bottom - 8);
    const z = gather(out + at, out + last - at);
    if (at < reach) {
      const pull = f64x2.mul(ahead, x);
      x = f64x2.sub(z, f64x2.mul(inverse, f64x2.sub(pull, f64x2.mul(pair(ratios, at * 2), swapLanes(pull)))));
    } else x = f64x2.sub(z, f64x2.mul(f64x2.mul(inverse, ahead), x));
    scatter(out + at, out + last - at, x);
  }
}

/** `kind` is 0 for the plain product, 1 for that of magnitudes, and 2 for the entries' squares. */
export function multiply(end: usize, diagonal: usize, apart: usize, kind: i32, v: usize, out: usize): void {
  let before = diagonal - apart;
  let after = diagonal + apart;
  v -= 8;
  for (let at: usize = 0; at < end; at += 16, v += 16, before += ROW * 2, diagonal += ROW * 2, after += ROW * 2) {
    let left = ofTwoRows(before);
    let centre = ofTwoRows(diagonal);
    let right = ofTwoRows(after);
    if (kind === 2) {
      left = f64x2.mul(left, left);
      centre = f64x2.mul(centre, centre);
      right = f64x2.mul(right, right);
    } else {
      left = f64x2.mul(left, v128.load(v));
      centre = f64x2.mul(centre, v128.load(v, 8));
      right = f64x2.mul(right, v128.load(v, 16));
    }
    if (kind === 1) {
      left = f64x2.abs(left);
      centre = f64x2.abs(centre);
      right = f64x2.abs(right);
    }
    put(out, at, end, f64x2.add(f64x2.add(left, centre), right));
  }
}

function ofTwoRows(first: usize): v128 {
  return v128.load64_lane(first, v128.load64_zero(first), 1, ROW);
}

export function dominant(end: usize, a: usize, b: usize, leastMargin: f64, leastKept: f64): bool {
  for (let at: usize = 0; at < end; at += ROW) {
    const diagonal = gather(a + at, b + at);
    const size = f64x2.abs(diagonal);
    const sum = f64x2.add(
      f64x2.add(f64x2.abs(gather(a + at - 8, b + at - 8)), size),
      f64x2.abs(gather(a + at + 8, b + at + 8)),
    );
    const margin = f64x2.sub(f64x2.add(size, size), sum);
    const kept = f64x2.mul(f64x2.replace_lane(f64x2.splat(0), 1, leastKept), swapLanes(margin));
    const least = f64x2.pmax(f64x2.mul(f64x2.splat(leastMargin), sum), kept);
    const alike = f64x2.gt(f64x2.mul(diagonal, swapLanes(diagonal)), f64x2.splat(0));
    if (!i64x2.all_true(v128.and(f64x2.gt(margin, least), alike))) return false;
  }
  return true;
}

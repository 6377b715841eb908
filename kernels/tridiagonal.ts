// AssemblyScript. `VectorKernels` in src/linalg/kernels/vector-kernels.ts documents these functions, and
// src/linalg/lu/twisted.ts the elimination. There the first lane works down from the top row, and the second up from the bottom.
import { gather, pair, put, scatter, swapped } from './pairs';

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
  growth: f64,
): i32 {
  const zero = f64x2.splat(0);
  const share = f64x2.splat(1 / growth);
  let fill = f64x2.replace_lane(f64x2.splat(topCorner), 1, bottomCorner);
  const floor = f64x2.mul(f64x2.splat(decayed), f64x2.abs(fill));
  let update = zero;
  let carried = zero;
  let signs = zero;
  let safe = v128.not(zero);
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
    if (v128.any_true(f64x2.ne(fill, zero))) {
      const ratio = f64x2.div(fill, swapped(pivot));
      const across = f64x2.mul(ratio, swapped(fill));
      // The block's determinant is either row's first pivot times the other's second.
      signs = v128.xor(signs, i64x2.shuffle(zero, v128.xor(pivot, f64x2.sub(pivot, across)), 0, 2));
      pivot = f64x2.sub(pivot, across);
      side = f64x2.sub(side, f64x2.mul(ratio, swapped(side)));
      least = f64x2.pmin(least, f64x2.abs(pivot));
      change = f64x2.add(change, f64x2.abs(across));
      v128.store(ratios + at * 2, ratio);
      reach++;
      fill = f64x2.div(f64x2.mul(behind, f64x2.mul(ratio, swapped(ahead))), pivot);
      fill = v128.andnot(fill, f64x2.lt(f64x2.abs(fill), floor));
    }
    update = f64x2.mul(behind, f64x2.div(ahead, pivot));
    const inverse = f64x2.div(f64x2.splat(1), pivot);
    const z = f64x2.mul(inverse, side);
    safe = v128.and(safe, v128.and(f64x2.lt(f64x2.mul(change, share), least), f64x2.gt(f64x2.abs(inverse), zero)));
    signs = v128.xor(signs, inverse);
    carried = f64x2.mul(behind, z);
    v128.store(inverses + at * 2, inverse);
    scatter(out + at, out + last - at, z);
  }
  return i64x2.all_true(safe) ? 2 * reach + (popcnt(i64x2.bitmask(signs)) & 1) : -1;
}

export function substituteInward(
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
      z = f64x2.mul(inverse, f64x2.sub(rest, f64x2.mul(pair(ratios, at * 2), swapped(rest))));
    } else z = f64x2.sub(f64x2.mul(inverse, side), f64x2.mul(f64x2.mul(inverse, behind), z));
    scatter(out + at, out + last - at, z);
    behind = gather(top, bottom);
  }
}

export function substituteOutward(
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
      x = f64x2.sub(z, f64x2.mul(inverse, f64x2.sub(pull, f64x2.mul(pair(ratios, at * 2), swapped(pull)))));
    } else x = f64x2.sub(z, f64x2.mul(f64x2.mul(inverse, ahead), x));
    scatter(out + at, out + last - at, x);
  }
}

/** An entry's term in a product of the given kind: plain (0), of magnitudes (1), or with the entry in place of v (2). */
function term(kind: i32, first: usize, v: usize): v128 {
  const entries = gather(first, first + ROW);
  const product = f64x2.mul(entries, kind === 2 ? entries : v128.load(v));
  return kind === 1 ? f64x2.abs(product) : product;
}

export function multiplyBand(end: usize, diagonal: usize, apart: usize, kind: i32, v: usize, out: usize): void {
  for (let at: usize = 0; at < end; at += 16, diagonal += ROW * 2, v += 16) {
    const sum = f64x2.add(term(kind, diagonal - apart, v - 8), term(kind, diagonal, v));
    put(out, at, end, f64x2.add(sum, term(kind, diagonal + apart, v + 8)));
  }
}

export function bandDominant(end: usize, a: usize, b: usize, leastMargin: f64, leastKept: f64): bool {
  for (let at: usize = 0; at < end; at += ROW) {
    const diagonal = gather(a + at, b + at);
    const size = f64x2.abs(diagonal);
    const sum = f64x2.add(
      f64x2.add(f64x2.abs(gather(a + at - 8, b + at - 8)), size),
      f64x2.abs(gather(a + at + 8, b + at + 8)),
    );
    const margin = f64x2.sub(f64x2.add(size, size), sum);
    const kept = f64x2.mul(f64x2.replace_lane(f64x2.splat(0), 1, leastKept), swapped(margin));
    const least = f64x2.pmax(f64x2.mul(f64x2.splat(leastMargin), sum), kept);
    const alike = f64x2.gt(f64x2.mul(diagonal, swapped(diagonal)), f64x2.splat(0));
    if (!i64x2.all_true(v128.and(f64x2.gt(margin, least), alike))) return false;
  }
  return true;
}

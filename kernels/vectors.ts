// AssemblyScript. `VectorKernels` in src/linalg/kernels/vector-kernels.ts documents these functions.
import { addProduct } from './memory';
import { largestOf, onward, pair, put, scaled, sizes, sumOf } from './pairs';

export * from './path';
export { dominant, eliminate, inward, multiply, outward } from './tridiagonal';

export function dot(end: usize, a: usize, b: usize): f64 {
  let low = f64x2.splat(0);
  let high = low;
  let at: usize = 0;
  for (; at + 24 < end; at += 32) {
    low = addProduct(low, pair(a, at), pair(b, at));
    high = addProduct(high, pair(a, at + 16), pair(b, at + 16));
  }
  for (; at < end; at += 8) low = addProduct(low, v128.load64_zero(a + at), v128.load64_zero(b + at));
  return sumOf(low) + sumOf(high);
}

export function maxNorm(end: usize, v: usize): f64 {
  let largest = f64x2.splat(0);
  let total = largest;
  for (let at: usize = 0; at < end; at = onward(at, end)) {
    const size = sizes(v, at);
    largest = f64x2.pmax(largest, size);
    total = f64x2.add(total, size);
  }
  return largestOf(largest, total);
}

export function addScaled(end: usize, a: usize, factor: f64, b: usize, out: usize): void {
  for (let at: usize = 0; at < end; at += 16) put(out, at, end, f64x2.add(pair(a, at), scaled(factor, b, at)));
}

export function scaleInto(end: usize, factor: f64, v: usize, out: usize): void {
  for (let at: usize = 0; at < end; at += 16) put(out, at, end, scaled(factor, v, at));
}

export function largerMagnitudes(end: usize, a: usize, b: usize, out: usize): void {
  for (let at: usize = 0; at < end; at += 16) put(out, at, end, f64x2.pmax(sizes(a, at), sizes(b, at)));
}

export function allWithin(end: usize, v: usize, factor: f64, bounds: usize): bool {
  for (let at: usize = 0; at < end; at = onward(at, end)) {
    const size = sizes(v, at);
    const bound = scaled(factor, bounds, at);
    const within = v128.and(f64x2.le(size, bound), f64x2.lt(bound, f64x2.splat(Infinity)));
    if (!i64x2.all_true(v128.or(within, f64x2.eq(size, f64x2.splat(0))))) return false;
  }
  return true;
}

export function anyOpposite(end: usize, a: usize, b: usize): bool {
  let found = f64x2.splat(0);
  for (let at: usize = 0; at < end; at = onward(at, end))
    found = v128.or(found, f64x2.lt(f64x2.mul(pair(a, at), pair(b, at)), f64x2.splat(0)));
  return v128.any_true(found);
}

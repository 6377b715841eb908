// Long vectors that lie in one arena go to its SIMD kernels, which give the same values to the last bit.
import { arenaOf, LONG_VECTOR } from './kernels/arena.js';

export function dot(a: Float64Array, b: Float64Array): number {
  const arena = a.length >= LONG_VECTOR && arenaOf(a, b);
  if (arena) return arena.dot(a, b);
  // Four running sums: one would make each addition wait for the last.
  const length = a.length;
  let s0 = 0;
  let s1 = 0;
  let s2 = 0;
  let s3 = 0;
  let i = 0;
  for (; i + 3 < length; i += 4) {
    s0 += a[i] * b[i];
    s1 += a[i + 1] * b[i + 1];
    s2 += a[i + 2] * b[i + 2];
    s3 += a[i + 3] * b[i + 3];
  }
  for (; i < length; i++) s0 += a[i] * b[i];
  return s0 + s1 + (s2 + s3);
}

/** The largest magnitude, or NaN if any entry is NaN. */
export function maxNorm(v: Float64Array): number {
  const arena = v.length >= LONG_VECTOR && arenaOf(v);
  if (arena) return arena.maxNorm(v);
  let largest = 0;
  for (let i = 0; i < v.length; i++) largest = Math.max(largest, Math.abs(v[i]));
  return largest;
}

/** The 2-norm, right even where the squares overflow or underflow. */
export function norm(v: Float64Array): number {
  const squares = dot(v, v);
  return squares > 1e-280 && squares < 1e280 ? Math.sqrt(squares) : rescaledNorm(v);
}

function rescaledNorm(v: Float64Array): number {
  const largest = maxNorm(v);
  if (largest === 0 || !Number.isFinite(largest)) return largest;
  let squares = 0;
  for (let i = 0; i < v.length; i++) squares += (v[i] / largest) ** 2;
  return largest * Math.sqrt(squares);
}

// The loops below take four entries a turn, because the engine's checks on each turn cost more than the arithmetic.
// The odd entries go first: code that follows a long loop has not yet run when the engine compiles that loop.

/** out ← a + factor·b. `out` may be `a` or `b`. */
export function addScaled(a: Float64Array, factor: number, b: Float64Array, out: Float64Array): void {
  const length = out.length;
  const arena = length >= LONG_VECTOR && arenaOf(out, a, b);
  if (arena) {
    arena.addScaled(a, factor, b, out);
    return;
  }
  let i = 0;
  for (; i < length % 4; i++) out[i] = a[i] + factor * b[i];
  for (; i < length; i += 4) {
    out[i] = a[i] + factor * b[i];
    out[i + 1] = a[i + 1] + factor * b[i + 1];
    out[i + 2] = a[i + 2] + factor * b[i + 2];
    out[i + 3] = a[i + 3] + factor * b[i + 3];
  }
}

/** out ← factor·v, in the first `length` entries. `out` may be `v`. */
export function scaleInto(factor: number, v: Float64Array, out: Float64Array, length: number = out.length): void {
  const arena = length >= LONG_VECTOR && arenaOf(out, v);
  if (arena) {
    arena.scaleInto(factor, v, out, length);
    return;
  }
  let i = 0;
  for (; i < length % 4; i++) out[i] = factor * v[i];
  for (; i < length; i += 4) {
    out[i] = factor * v[i];
    out[i + 1] = factor * v[i + 1];
    out[i + 2] = factor * v[i + 2];
    out[i + 3] = factor * v[i + 3];
  }
}

export function allFinite(v: Float64Array): boolean {
  const length = v.length;
  const arena = length >= LONG_VECTOR && arenaOf(v);
  if (arena) return arena.maxNorm(v) < Infinity;
  // 0·x is 0 for a finite x, and NaN for any other.
  let i = 0;
  for (; i < length % 4; i++) if (0 * v[i] !== 0) return false;
  for (; i < length; i += 4) if (0 * v[i] + 0 * v[i + 1] + (0 * v[i + 2] + 0 * v[i + 3]) !== 0) return false;
  return true;
}

/** out ← the larger of |a| and |b|, entry by entry; NaN where a is. `out` may be `a` or `b`. */
export function largerMagnitudes(a: Float64Array, b: Float64Array, out: Float64Array): void {
  const arena = out.length >= LONG_VECTOR && arenaOf(out, a, b);
  if (arena) arena.largerMagnitudes(a, b, out);
  else for (let i = 0; i < out.length; i++) out[i] = Math.abs(Math.abs(a[i]) < Math.abs(b[i]) ? b[i] : a[i]);
}

/** Whether each entry of v is 0, or else no larger than a finite factor·bound. */
export function allWithin(v: Float64Array, factor: number, bounds: Float64Array): boolean {
  const arena = v.length >= LONG_VECTOR && arenaOf(v, bounds);
  if (arena) return arena.allWithin(v, factor, bounds);
  for (let i = 0; i < v.length; i++) {
    const bound = factor * bounds[i];
    if (!(v[i] === 0 || (Math.abs(v[i]) <= bound && bound < Infinity))) return false;
  }
  return true;
}

/** Whether a and b have opposite signs anywhere. */
export function anyOpposite(a: Float64Array, b: Float64Array): boolean {
  const arena = a.length >= LONG_VECTOR && arenaOf(a, b);
  if (arena) return arena.anyOpposite(a, b);
  for (let i = 0; i < a.length; i++) if (a[i] * b[i] < 0) return true;
  return false;
}

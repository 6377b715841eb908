/**
 * The larger of two sizes, to within a rounding; NaN may stand for Infinity. It has no branch, where the processor would
 * guess wrongly about as often as a short vector has entries.
 */
export function larger(a: number, b: number): number {
  return 0.5 * (a + b + Math.abs(a - b));
}

/** The modulus of entry `index` of an interleaved vector whose squares neither overflow nor underflow. */
export function modulusAt(v: ArrayLike<number>, index: number): number {
  const re = v[2 * index];
  const im = v[2 * index + 1];
  return Math.sqrt(re * re + im * im);
}

/** The modulus of the difference between entry `index` of `a` and of `b`. */
export function distanceAt(a: ArrayLike<number>, b: ArrayLike<number>, index: number): number {
  return Math.hypot(a[2 * index] - b[2 * index], a[2 * index + 1] - b[2 * index + 1]);
}

/** target ← target + (re + i·im)·v, over the length of `v`. */
export function addComplexMultiple(target: Float64Array, re: number, im: number, v: Float64Array): void {
  for (let k = 0; k < v.length; k += 2) {
    target[k] += re * v[k] - im * v[k + 1];
    target[k + 1] += re * v[k + 1] + im * v[k];
  }
}

/** Takes from `v` its component along the unit vector `unit`. */
export function removeComponent(v: Float64Array, unit: Float64Array): void {
  let re = 0;
  let im = 0;
  for (let k = 0; k < v.length; k += 2) {
    re += unit[k] * v[k] + unit[k + 1] * v[k + 1];
    im += unit[k] * v[k + 1] - unit[k + 1] * v[k];
  }
  if (re !== 0 || im !== 0) addComplexMultiple(v, -re, -im, unit);
}

import { addScaled, dot, norm, scaleInto } from '../../linalg/vector.js';

export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** A complex vector as two real ones, since a real H and its derivatives are applied to each part. */
export interface ComplexVector {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

export function realVector(re: Float64Array): ComplexVector {
  return { re, im: new Float64Array(re.length) };
}

export function conjugate({ re, im }: ComplexVector): ComplexVector {
  return { re, im: im.map((value) => -value) };
}

/** Σ conj(pⱼ)·qⱼ */
export function inner(p: ComplexVector, q: ComplexVector): Complex {
  return { re: dot(p.re, q.re) + dot(p.im, q.im), im: dot(p.re, q.im) - dot(p.im, q.re) };
}

export function lengthOf({ re, im }: ComplexVector): number {
  return Math.hypot(norm(re), norm(im));
}

/** a + factor·b, as a new vector. */
export function combine(a: Float64Array, factor: number, b: Float64Array): Float64Array {
  const out = new Float64Array(a.length);
  addScaled(a, factor, b, out);
  return out;
}

/** factor·v, as a new vector. */
export function times(factor: number, v: Float64Array): Float64Array {
  const out = new Float64Array(v.length);
  scaleInto(factor, v, out);
  return out;
}

/** (re + i·im)·v, as a new vector. */
export function complexTimes(re: number, im: number, v: ComplexVector): ComplexVector {
  return { re: combine(times(re, v.re), -im, v.im), im: combine(times(re, v.im), im, v.re) };
}

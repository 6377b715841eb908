// AssemblyScript. src/polynomial/evaluation/interpreter.ts documents these functions, and says the same in JavaScript.
import { COMPLEX, IMAGINARY_PART, times, timesI } from './complex';
import { addProduct } from './memory';

const ENTRY: usize = 8;
const SECOND: usize = 4;

/** Σ a·b = Σ Re(a)·b + i·Σ Im(a)·b, so the lanes are swapped once a sum and not once a product. */
export function run(at: usize, end: usize): void {
  do {
    const target = load<usize>(at);
    const last = at + load<usize>(at, SECOND) * ENTRY;
    let re = f64x2.splat(0);
    let im = re;
    do {
      at += ENTRY;
      const left = load<usize>(at);
      const right = v128.load(load<usize>(at, SECOND));
      re = addProduct(re, v128.load64_splat(left), right);
      im = addProduct(im, v128.load64_splat(left, IMAGINARY_PART), right);
    } while (at < last);
    v128.store(target, f64x2.add(re, timesI(im)));
    at += ENTRY;
  } while (at < end);
}

export function runFourfold(at: usize, end: usize, targetStep: usize, leftStep: usize): void {
  while (at < end) {
    const target = load<usize>(at);
    const last = at + load<usize>(at, SECOND) * ENTRY;
    let re0 = f64x2.splat(0);
    let re1 = re0;
    let re2 = re0;
    let re3 = re0;
    let im0 = re0;
    let im1 = re0;
    let im2 = re0;
    let im3 = re0;
    do {
      at += ENTRY;
      const left = load<usize>(at);
      const right = load<usize>(at, SECOND);
      // Spreading the right factor, not the four left ones, leaves room in the registers for all eight sums.
      const re = v128.load64_splat(right);
      const im = v128.load64_splat(right, IMAGINARY_PART);
      let z = v128.load(left);
      re0 = addProduct(re0, z, re);
      im0 = addProduct(im0, z, im);
      z = v128.load(left + leftStep);
      re1 = addProduct(re1, z, re);
      im1 = addProduct(im1, z, im);
      z = v128.load(left + 2 * leftStep);
      re2 = addProduct(re2, z, re);
      im2 = addProduct(im2, z, im);
      z = v128.load(left + 3 * leftStep);
      re3 = addProduct(re3, z, re);
      im3 = addProduct(im3, z, im);
    } while (at < last);
    v128.store(target, f64x2.add(re0, timesI(im0)));
    v128.store(target + targetStep, f64x2.add(re1, timesI(im1)));
    v128.store(target + 2 * targetStep, f64x2.add(re2, timesI(im2)));
    v128.store(target + 3 * targetStep, f64x2.add(re3, timesI(im3)));
    at += ENTRY;
  }
}

/** Dekker's split (1971), by 2²⁷ + 1. */
function highHalf(value: v128): v128 {
  const spread = f64x2.mul(f64x2.splat(134217729), value);
  return f64x2.sub(spread, f64x2.sub(spread, value));
}

function lostInSum(a: v128, b: v128, total: v128): v128 {
  const added = f64x2.sub(total, a);
  return f64x2.add(f64x2.sub(a, f64x2.sub(total, added)), f64x2.sub(b, added));
}

function lostInProduct(a: v128, aError: v128, b: v128, bHigh: v128, bError: v128, product: v128): v128 {
  const aHigh = highHalf(a);
  const aLow = f64x2.sub(a, aHigh);
  const bLow = f64x2.sub(b, bHigh);
  const ofHigh = addProduct(f64x2.sub(f64x2.mul(aHigh, bHigh), product), aHigh, bLow);
  const lost = addProduct(addProduct(ofHigh, aLow, bHigh), aLow, bLow);
  return f64x2.add(lost, addProduct(f64x2.mul(a, bError), aError, b));
}

export function runPrecisely(at: usize, end: usize, errors: usize): void {
  do {
    const target = load<usize>(at);
    const last = at + load<usize>(at, SECOND) * ENTRY;
    let re = f64x2.splat(0);
    let im = re;
    let reError = re;
    let imError = re;
    do {
      at += ENTRY;
      const left = load<usize>(at);
      const right = load<usize>(at, SECOND);
      const b = v128.load(right);
      const bHigh = highHalf(b);
      const bError = v128.load(right + errors);
      let a = v128.load64_splat(left);
      let product = f64x2.mul(a, b);
      let total = f64x2.add(re, product);
      let lost = lostInProduct(a, v128.load64_splat(left + errors), b, bHigh, bError, product);
      reError = f64x2.add(reError, f64x2.add(lostInSum(re, product, total), lost));
      re = total;
      // Most equations are real.
      if (load<f64>(left, IMAGINARY_PART) === 0) continue;
      a = v128.load64_splat(left, IMAGINARY_PART);
      product = f64x2.mul(a, b);
      total = f64x2.add(im, product);
      lost = lostInProduct(a, v128.load64_splat(left + errors, IMAGINARY_PART), b, bHigh, bError, product);
      imError = f64x2.add(imError, f64x2.add(lostInSum(im, product, total), lost));
      im = total;
    } while (at < last);
    im = timesI(im);
    const sum = f64x2.add(re, im);
    const error = f64x2.add(lostInSum(re, im, sum), f64x2.add(reError, timesI(imError)));
    const whole = f64x2.add(sum, error);
    v128.store(target, whole);
    v128.store(target + errors, f64x2.sub(error, f64x2.sub(whole, sum)));
    at += ENTRY;
  } while (at < end);
}

export function addTerm(
  bytes: usize,
  target: usize,
  rates: usize,
  base: usize,
  baseRates: usize,
  source: usize,
  weight: usize,
  weightRate: usize,
): void {
  const z = v128.load(weight);
  const iz = timesI(z);
  const w = v128.load(weightRate);
  const iw = timesI(w);
  let k: usize = 0;
  do {
    const value = times(source + k, z, iz);
    const rate = times(source + k, w, iw);
    v128.store(target + k, f64x2.add(v128.load(base + k), value));
    v128.store(rates + k, f64x2.add(v128.load(baseRates + k), rate));
    k += COMPLEX;
  } while (k < bytes);
}

export function scaleColumns(bytes: usize, rowBytes: usize, target: usize, source: usize, factors: usize): bool {
  let changes = f64x2.splat(0);
  for (let row: usize = 0; row < bytes; row += rowBytes) {
    for (let k: usize = 0; k < rowBytes; k += COMPLEX) {
      const product = f64x2.mul(v128.load(source + row + k), v128.load(factors + k));
      changes = v128.or(changes, f64x2.ne(product, v128.load(target + row + k)));
      v128.store(target + row + k, product);
    }
  }
  return v128.any_true(changes);
}

export function damp(
  bytes: usize,
  target: usize,
  rates: usize,
  source: usize,
  heights: usize,
  s: f64,
  rate: f64,
): void {
  let k: usize = 0;
  do {
    const height = v128.load(heights + k / 2);
    const y = f64x2.mul(height, f64x2.splat(-s / 256));
    let power = addProduct(f64x2.splat(1.0 / 24), y, f64x2.splat(1.0 / 120));
    power = addProduct(f64x2.splat(0.5), y, addProduct(f64x2.splat(1.0 / 6), y, power));
    power = addProduct(f64x2.splat(1), y, addProduct(f64x2.splat(1), y, power));
    power = v128.and(power, f64x2.gt(y, f64x2.splat(-40.0 / 256)));
    power = square(square(square(square(square(square(square(square(power))))))));
    const slope = f64x2.mul(f64x2.mul(height, f64x2.splat(-rate)), power);
    const first = v128.load(source + k);
    const second = v128.load(source + k, COMPLEX);
    v128.store(target + k, f64x2.mul(v128.shuffle<f64>(power, power, 0, 0), first));
    v128.store(target + k, f64x2.mul(v128.shuffle<f64>(power, power, 1, 1), second), COMPLEX);
    v128.store(rates + k, f64x2.mul(v128.shuffle<f64>(slope, slope, 0, 0), first));
    v128.store(rates + k, f64x2.mul(v128.shuffle<f64>(slope, slope, 1, 1), second), COMPLEX);
    k += 2 * COMPLEX;
  } while (k < bytes);
}

function square(value: v128): v128 {
  return f64x2.mul(value, value);
}

export function sumModuli(at: usize, end: usize): void {
  while (at < end) {
    const target = load<usize>(at);
    const last = at + load<usize>(at, SECOND) * ENTRY;
    let sum: f64 = 0;
    do {
      at += ENTRY;
      const right = v128.load(load<usize>(at, SECOND));
      const squares = square(times(load<usize>(at), right, timesI(right)));
      sum += sqrt(f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1));
    } while (at < last);
    store<f64>(target, sum);
    at += ENTRY;
  }
}

// AssemblyScript. `VectorKernels` in src/linalg/kernels/vector-kernels.ts documents these functions.
import { addProduct } from './memory';
import { largerLane, largestOf, onward, pair, put, scaled, sizes, sumOf, whole } from './pairs';

export function weightedDot(end: usize, a: usize, b: usize, weight: usize): f64 {
  let sum = f64x2.splat(0);
  for (let at: usize = 0; at < end; at += 16) {
    const weights = pair(weight, at);
    sum = f64x2.add(sum, whole(at, end, f64x2.mul(f64x2.mul(pair(a, at), weights), f64x2.mul(pair(b, at), weights))));
  }
  return sumOf(sum);
}

export function weightedMax(end: usize, a: usize, factor: f64, b: usize, weight: usize): f64 {
  let largest = f64x2.splat(0);
  let total = largest;
  for (let at: usize = 0; at < end; at = onward(at, end)) {
    const size = weighed(f64x2.add(pair(a, at), scaled(factor, b, at)), pair(weight, at));
    largest = f64x2.pmax(largest, size);
    total = f64x2.add(total, size);
  }
  return largestOf(largest, total);
}

export function relativeMiss(end: usize, change: usize, inverse: f64, offset: usize, weight: usize, floor: f64): f64 {
  let largest = f64x2.splat(0);
  let total = largest;
  for (let at: usize = 0; at < end; at = onward(at, end)) {
    const move = pair(offset, at);
    const weights = pair(weight, at);
    const miss = weighed(f64x2.sub(scaled(inverse, change, at), move), weights);
    const share = f64x2.div(miss, f64x2.add(weighed(move, weights), f64x2.splat(floor)));
    largest = f64x2.pmax(largest, share);
    total = f64x2.add(total, share);
  }
  return largestOf(largest, total);
}

export function cubic(
  end: usize,
  a: usize,
  ofChord: f64,
  b: usize,
  ofSlopeA: f64,
  slopeA: usize,
  ofSlopeB: f64,
  slopeB: usize,
  out: usize,
): void {
  for (let at: usize = 0; at < end; at += 16) {
    const first = addProduct(scaled(ofSlopeA, slopeA, at), f64x2.splat(ofChord), f64x2.sub(pair(b, at), pair(a, at)));
    put(out, at, end, f64x2.add(pair(a, at), f64x2.add(first, scaled(ofSlopeB, slopeB, at))));
  }
}

export function measureStep(
  end: usize,
  from: usize,
  to: usize,
  reachA: f64,
  tangentA: usize,
  reachB: f64,
  tangentB: usize,
  weight: usize,
  defect: usize,
): void {
  let move = f64x2.splat(0);
  let turn = move;
  let miss = move;
  let largest = move;
  let total = move;
  for (let at: usize = 0; at < end; at = onward(at, end)) {
    const weights = pair(weight, at);
    const chord = f64x2.sub(pair(to, at), pair(from, at));
    const first = scaled(reachA, tangentA, at);
    const second = scaled(reachB, tangentB, at);
    const left = addProduct(chord, f64x2.splat(-0.5), f64x2.add(first, second));
    v128.store(defect + at, left);
    move = f64x2.pmax(move, weighed(chord, weights));
    turn = f64x2.pmax(turn, weighed(f64x2.sub(second, first), weights));
    miss = f64x2.pmax(miss, weighed(f64x2.sub(chord, first), weights));
    largest = f64x2.pmax(largest, weighed(left, weights));
    total = f64x2.add(total, weighed(left, weights));
  }
  store<f64>(0, largerLane(move));
  store<f64>(8, largerLane(turn));
  store<f64>(16, largerLane(miss));
  store<f64>(24, largestOf(largest, total));
}

export function chordExcess(end: usize, a: usize, b: usize, c: usize, ratio: f64, share: f64): f64 {
  let sum = f64x2.splat(0);
  for (let at: usize = 0; at < end; at += 16) {
    const move = f64x2.sub(pair(c, at), pair(b, at));
    const off = addProduct(move, f64x2.splat(-ratio), f64x2.sub(pair(b, at), pair(a, at)));
    const excess = addProduct(f64x2.mul(off, off), f64x2.mul(f64x2.splat(-share), move), move);
    sum = f64x2.add(sum, whole(at, end, excess));
  }
  return sumOf(sum);
}

export function raiseSizes(end: usize, x: usize, first: usize, excursion: usize, scale: usize, weight: usize): f64 {
  const zero = f64x2.splat(0);
  let largest = zero;
  for (let at: usize = 0; at < end; at = onward(at, end)) {
    const away = f64x2.abs(f64x2.sub(pair(x, at), pair(first, at)));
    v128.store(excursion + at, f64x2.pmax(pair(excursion, at), away));
    const size = sizes(x, at);
    const old = pair(scale, at);
    const rises = v128.and(f64x2.gt(old, zero), f64x2.gt(size, old));
    if (!v128.any_true(rises)) continue;
    v128.store(scale + at, v128.bitselect(size, old, rises));
    v128.store(weight + at, v128.bitselect(f64x2.div(f64x2.splat(1), size), pair(weight, at), rises));
    largest = f64x2.pmax(largest, v128.and(size, rises));
  }
  return largerLane(largest);
}

function weighed(value: v128, weights: v128): v128 {
  return f64x2.mul(f64x2.abs(value), weights);
}

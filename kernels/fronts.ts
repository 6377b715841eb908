// AssemblyScript. The steps of multifrontal elimination other than its products.
import { dot } from './matrix-vector';
import { address, bytes, PACKED_B } from './memory';

export function clear(count: i32, x: i32): void {
  const end = address(x + (count & ~1));
  for (let at = address(x); at < end; at += 16) v128.store(at, f64x2.splat(0));
  if (count & 1) store<f64>(end, 0);
}

export function scale(count: i32, factor: f64, x: i32): void {
  const factors = f64x2.splat(factor);
  const end = address(x + (count & ~1));
  for (let at = address(x); at < end; at += 16) v128.store(at, f64x2.mul(factors, v128.load(at)));
  if (count & 1) store<f64>(end, factor * load<f64>(end));
}

export function copyBlock(rows: i32, columns: i32, a: i32, aRow: i32, c: i32, cRow: i32): void {
  const paired = bytes(columns & ~1);
  for (let i = 0; i < rows; i++) {
    const source = address(a + i * aRow);
    const target = address(c + i * cRow);
    for (let j: usize = 0; j < paired; j += 16) v128.store(target + j, v128.load(source + j));
    if (columns & 1) store<f64>(target + paired, load<f64>(source + paired));
  }
}

export function addScattered(size: i32, a: i32, places: i32, c: i32, cRow: i32): void {
  // The places become byte offsets once, in the packing buffer. It has room for more than any front in 4 GB.
  const end = PACKED_B + 4 * size;
  for (let k = 0; k < size; k++) store<usize>(PACKED_B + 4 * k, bytes(load<f64>(address(places + k)) as i32));
  let source = address(a);
  for (let i = PACKED_B; i < end; i += 4) {
    const row = address(c) + load<usize>(i) * cRow;
    for (let j = PACKED_B; j < end; j += 4) {
      const target = row + load<usize>(j);
      store<f64>(target, load<f64>(target) + load<f64>(source));
      source += 8;
    }
  }
}

export function divideByUnitUpper(rows: i32, order: i32, u: i32, c: i32, step: i32): void {
  // Two rows at a time, one in each lane. An odd last row is its own partner.
  for (let i = 0; i < rows; i += 2) {
    const first = address(c + i * step);
    const second = i + 1 < rows ? first + bytes(step) : first;
    for (let j: usize = 0; j < bytes(order); j += 8) {
      let pair = v128.load64_lane(second + j, v128.load64_zero(first + j), 1);
      let above = address(u) + j;
      for (let k: usize = 0; k < 2 * j; k += 16) {
        pair = f64x2.sub(pair, f64x2.mul(v128.load(PACKED_B + k), v128.load64_splat(above)));
        above += bytes(step);
      }
      v128.store(PACKED_B + 2 * j, pair);
      v128.store64_lane(first + j, pair, 0);
      v128.store64_lane(second + j, pair, 1);
    }
  }
}

export function substituteForward(size: i32, pivots: i32, a: i32, aRow: i32, x: i32): void {
  const vector = address(x);
  let row = address(a);
  for (let i = 0; i < size; i++) {
    const rest = load<f64>(vector + bytes(i)) - dot(row, vector, min(i, pivots));
    store<f64>(vector + bytes(i), i < pivots ? rest / load<f64>(row + bytes(i)) : rest);
    row += bytes(i < pivots ? aRow : pivots);
  }
}

export function substituteBackward(size: i32, pivots: i32, a: i32, aRow: i32, x: i32): void {
  for (let i = pivots - 1; i >= 0; i--) {
    const at = address(x + i);
    store<f64>(at, load<f64>(at) - dot(address(a + i * aRow + i + 1), at + 8, size - i - 1));
  }
}

// AssemblyScript. Products of a matrix, stored row by row, with a vector.
import { addProduct, address, bytes } from './memory';

/** The inner product of the runs at two addresses. */
export function dot(a: usize, b: usize, count: i32): f64 {
  // Two running pairs: one would make each addition wait for the last.
  let even = f64x2.splat(0);
  let odd = even;
  let j: usize = 0;
  for (const unrolled = bytes(count & ~3); j < unrolled; j += 32) {
    even = addProduct(even, v128.load(a + j), v128.load(b + j));
    odd = addProduct(odd, v128.load(a + j, 16), v128.load(b + j, 16));
  }
  const pair = f64x2.add(even, odd);
  let sum = f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
  for (; j < bytes(count); j += 8) sum += load<f64>(a + j) * load<f64>(b + j);
  return sum;
}

export function multiply(rows: i32, columns: i32, a: i32, aRow: i32, x: i32, y: i32): void {
  for (let i = 0; i < rows; i++) store<f64>(address(y + i), dot(address(a + i * aRow), address(x), columns));
}

export function subtractTransposed(rows: i32, columns: i32, a: i32, aRow: i32, x: i32, y: i32): void {
  const target = address(y);
  const step = bytes(aRow);
  const paired = columns & ~1;
  let i = 0;
  // Four rows at a time, so that y is read and written a quarter as often.
  for (; i + 4 <= rows; i += 4) {
    const factor0 = v128.load64_splat(address(x + i));
    const factor1 = v128.load64_splat(address(x + i), 8);
    const factor2 = v128.load64_splat(address(x + i), 16);
    const factor3 = v128.load64_splat(address(x + i), 24);
    let source = address(a + i * aRow);
    for (let at = target; at < target + bytes(paired); at += 16) {
      let sum = f64x2.mul(factor0, v128.load(source));
      sum = addProduct(sum, factor1, v128.load(source + step));
      sum = addProduct(sum, factor2, v128.load(source + 2 * step));
      sum = addProduct(sum, factor3, v128.load(source + 3 * step));
      v128.store(at, f64x2.sub(v128.load(at), sum));
      source += 16;
    }
  }
  if (paired < columns) subtractRowByRow(i, 1, a + paired, aRow, x, y + paired);
  subtractRowByRow(rows - i, columns, a + i * aRow, aRow, x + i, y);
}

function subtractRowByRow(rows: i32, columns: i32, a: i32, aRow: i32, x: i32, y: i32): void {
  for (let i = 0; i < rows; i++) subtractOuter(1, columns, x + i, 0, a + i * aRow, y, 0);
}

export function subtractOuter(rows: i32, columns: i32, x: i32, xStep: i32, y: i32, c: i32, cRow: i32): void {
  const source = address(y);
  const paired = bytes(columns & ~1);
  for (let i = 0; i < rows; i++) {
    const factor = load<f64>(address(x + i * xStep));
    const factors = f64x2.splat(factor);
    const row = address(c + i * cRow);
    for (let j: usize = 0; j < paired; j += 16) {
      v128.store(row + j, f64x2.sub(v128.load(row + j), f64x2.mul(factors, v128.load(source + j))));
    }
    if (columns & 1) store<f64>(row + paired, load<f64>(row + paired) - factor * load<f64>(source + paired));
  }
}

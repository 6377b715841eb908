// AssemblyScript. Products of a matrix, stored row by row, with a vector.
import { addProduct, address, bytes } from './memory';

export function multiply(rows: i32, columns: i32, a: i32, aRow: i32, x: i32, y: i32): void {
  const vector = address(x);
  const unrolled = bytes(columns & ~7);
  for (let i = 0; i < rows; i++) {
    const row = address(a + i * aRow);
    // Four running sums: one would make each addition wait for the last.
    let sum0 = f64x2.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    let j: usize = 0;
    for (; j < unrolled; j += 64) {
      sum0 = addProduct(sum0, v128.load(row + j), v128.load(vector + j));
      sum1 = addProduct(sum1, v128.load(row + j, 16), v128.load(vector + j, 16));
      sum2 = addProduct(sum2, v128.load(row + j, 32), v128.load(vector + j, 32));
      sum3 = addProduct(sum3, v128.load(row + j, 48), v128.load(vector + j, 48));
    }
    const pair = f64x2.add(f64x2.add(sum0, sum1), f64x2.add(sum2, sum3));
    let sum = f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
    for (; j < bytes(columns); j += 8) sum += load<f64>(row + j) * load<f64>(vector + j);
    store<f64>(address(y + i), sum);
  }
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

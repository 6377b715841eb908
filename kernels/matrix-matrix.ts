// AssemblyScript. The packed, blocked product of Goto and van de Geijn (2008), with a 4 × 4 tile in registers.
import { addProduct, address, bytes, DEPTH, EDGE_TILE, PACKED_A, PACKED_B, WIDTH } from './memory';

export function subtractProduct(
  rows: i32,
  columns: i32,
  terms: i32,
  a: i32,
  aRow: i32,
  aColumn: i32,
  b: i32,
  bRow: i32,
  bColumn: i32,
  c: i32,
  cRow: i32,
): void {
  for (let k = 0; k < terms; k += DEPTH) {
    const depth = min(DEPTH, terms - k);
    for (let first = 0; first < columns; first += WIDTH) {
      const width = min(WIDTH, columns - first);
      for (let j = 0; j < width; j += 4) {
        const source = address(b + k * bRow + (first + j) * bColumn);
        pack(source, bytes(bColumn), bytes(bRow), width - j, depth, PACKED_B + bytes(j * depth));
      }
      for (let i = 0; i < rows; i += 4) {
        pack(address(a + i * aRow + k * aColumn), bytes(aRow), bytes(aColumn), rows - i, depth, PACKED_A);
        for (let j = 0; j < width; j += 4) {
          const strip = PACKED_B + bytes(j * depth);
          const target = address(c + i * cRow + first + j);
          if (i + 4 <= rows && j + 4 <= width) subtractTile(strip, depth, target, bytes(cRow));
          else subtractEdge(strip, depth, target, bytes(cRow), min(4, rows - i), min(4, width - j));
        }
      }
    }
  }
}

/** Interleaves four lines. Where fewer are left the last is repeated, and its results are dropped. */
function pack(source: usize, lineStep: usize, termStep: usize, lines: i32, depth: i32, target: usize): void {
  const second = lineStep * min(1, lines - 1);
  const third = lineStep * min(2, lines - 1);
  const fourth = lineStep * min(3, lines - 1);
  for (const end = target + bytes(4 * depth); target < end; target += 32) {
    store<f64>(target, load<f64>(source));
    store<f64>(target, load<f64>(source + second), 8);
    store<f64>(target, load<f64>(source + third), 16);
    store<f64>(target, load<f64>(source + fourth), 24);
    source += termStep;
  }
}

function subtractTile(strip: usize, depth: i32, target: usize, rowStep: usize): void {
  let left0 = f64x2.splat(0);
  let left1 = left0;
  let left2 = left0;
  let left3 = left0;
  let right0 = left0;
  let right1 = left0;
  let right2 = left0;
  let right3 = left0;
  let a = PACKED_A;
  const end = a + bytes(4 * depth);
  do {
    const left = v128.load(strip);
    const right = v128.load(strip, 16);
    let factor = v128.load64_splat(a);
    left0 = addProduct(left0, factor, left);
    right0 = addProduct(right0, factor, right);
    factor = v128.load64_splat(a, 8);
    left1 = addProduct(left1, factor, left);
    right1 = addProduct(right1, factor, right);
    factor = v128.load64_splat(a, 16);
    left2 = addProduct(left2, factor, left);
    right2 = addProduct(right2, factor, right);
    factor = v128.load64_splat(a, 24);
    left3 = addProduct(left3, factor, left);
    right3 = addProduct(right3, factor, right);
    a += 32;
    strip += 32;
  } while (a < end);
  subtractRow(target, left0, right0);
  subtractRow(target + rowStep, left1, right1);
  subtractRow(target + 2 * rowStep, left2, right2);
  subtractRow(target + 3 * rowStep, left3, right3);
}

function subtractRow(target: usize, left: v128, right: v128): void {
  v128.store(target, f64x2.sub(v128.load(target), left));
  v128.store(target, f64x2.sub(v128.load(target, 16), right), 16);
}

/** A tile that overhangs C is formed apart, and the part inside is added. */
function subtractEdge(strip: usize, depth: i32, target: usize, rowStep: usize, rows: i32, columns: i32): void {
  for (let at = EDGE_TILE; at < PACKED_A; at += 16) v128.store(at, f64x2.splat(0));
  subtractTile(strip, depth, EDGE_TILE, 32);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      const at = target + i * rowStep + bytes(j);
      store<f64>(at, load<f64>(at) + load<f64>(EDGE_TILE + bytes(4 * i + j)));
    }
  }
}

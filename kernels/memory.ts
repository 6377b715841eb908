// AssemblyScript. Callers name a number by its index in the heap, which begins after the packing buffers.

/** Terms of the inner product in one pass: a strip of A and a strip of B (6 KB each) stay in the first cache. */
export const DEPTH: i32 = 192;
/** Columns of B in one pass: the packed block (240 KB) stays in the second cache. */
export const WIDTH: i32 = 160;

export const EDGE_TILE: usize = 0;
export const PACKED_A: usize = 4 * 4 * 8;
export const PACKED_B: usize = PACKED_A + 4 * DEPTH * 8;
export const HEAP_START: usize = PACKED_B + WIDTH * DEPTH * 8;

export function bytes(count: i32): usize {
  return (count as usize) << 3;
}

export function address(index: i32): usize {
  return HEAP_START + bytes(index);
}

/** total + a·b in both lanes. */
export function addProduct(total: v128, a: v128, b: v128): v128 {
  return f64x2.add(total, f64x2.mul(a, b));
}

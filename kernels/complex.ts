// AssemblyScript. A complex number is one SIMD register, and 16 bytes of memory.

export const COMPLEX: usize = 16;
export const IMAGINARY_PART: usize = 8;

export function swapLanes(z: v128): v128 {
  return v128.shuffle<f64>(z, z, 1, 0);
}

export function timesI(z: v128): v128 {
  return f64x2.mul(swapLanes(z), f64x2(-1, 1));
}

/** The number at `left` times z, given z and i·z. */
export function times(left: usize, z: v128, iz: v128): v128 {
  return f64x2.add(f64x2.mul(v128.load64_splat(left), z), f64x2.mul(v128.load64_splat(left, IMAGINARY_PART), iz));
}

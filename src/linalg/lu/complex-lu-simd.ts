import { embeddedModule } from '../kernels/embedded.js';
import { type Piece, slabsOf } from '../kernels/slab.js';
import { COMPLEX_LU_MODULE } from './complex-lu.generated.js';
import type { ComplexLuMemory } from './complex-lu.js';

/** The functions of `complex-lu.ts` in WebAssembly, with the same rounding. */
export interface ComplexLuKernels {
  /** Returns 0 if any pivot is not above `leastPivot` times its row, and leaves the verdict to the scalar code. */
  factorize(start: number, size: number, leastPivot: number): number;
  substitute(start: number, size: number): number;
}

export interface SimdComplexLu extends ComplexLuMemory {
  readonly kernels: ComplexLuKernels;
  /** Where its memory begins, in bytes. */
  readonly start: number;
}

const COMPLEX_BYTES: number = 16;
const allocate: (bytes: number) => Piece<ComplexLuKernels> | undefined = /* @__PURE__ */ slabsOf(
  /* @__PURE__ */ embeddedModule(COMPLEX_LU_MODULE),
);

/** Undefined where the runtime lacks or forbids WebAssembly. */
export function simdComplexLu(size: number): SimdComplexLu | undefined {
  const piece = allocate(size * (2 * size + 3) * COMPLEX_BYTES);
  if (!piece) return undefined;
  const { kernels, buffer, start } = piece;
  const view = (first: number, count: number): Float64Array =>
    new Float64Array(buffer, start + first * COMPLEX_BYTES, 2 * count);
  return {
    kernels,
    start,
    side: view(0, size),
    solution: view(size, size),
    tags: view(2 * size, size),
    factors: view(3 * size, size * size),
    values: view(3 * size + size * size, size * size),
  };
}

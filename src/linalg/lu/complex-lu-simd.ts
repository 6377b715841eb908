import { embeddedModule, type Instantiate } from '../kernels/embedded.js';
import { COMPLEX_LU_MODULE } from './complex-lu.generated.js';
import type { ComplexLuMemory } from './complex-lu.js';

/** The functions of `complex-lu.ts` in WebAssembly, with the same rounding. */
export interface ComplexLuKernels {
  /** Returns 0 if any pivot is not above `leastPivot` times its row, and leaves the verdict to the scalar code. */
  factorize(size: number, leastPivot: number): number;
  substitute(size: number): void;
}

export interface SimdComplexLu extends ComplexLuMemory {
  readonly kernels: ComplexLuKernels;
}

const COMPLEX_BYTES: number = 16;
const instantiate: Instantiate<ComplexLuKernels> = /* @__PURE__ */ embeddedModule(COMPLEX_LU_MODULE);

/** Undefined where the runtime lacks or forbids WebAssembly. */
export function simdComplexLu(size: number): SimdComplexLu | undefined {
  const made = instantiate(2 * size * (size + 1) * COMPLEX_BYTES);
  if (!made) return undefined;
  const view = (first: number, count: number): Float64Array =>
    new Float64Array(made.buffer, first * COMPLEX_BYTES, 2 * count);
  return {
    kernels: made.kernels,
    side: view(0, size),
    tags: view(size, size),
    factors: view(2 * size, size * size),
    values: view(2 * size + size * size, size * size),
  };
}

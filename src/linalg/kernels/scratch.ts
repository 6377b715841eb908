import type { Reflections } from './reflections.js';
import type { RunKey } from './run-key.js';
import { ScalarWorkspace } from './scalar.js';
import { simdWorkspace } from './simd.js';
import { leaseWorkspace } from './spares.js';
import type { Workspace } from './workspace.js';

/** Up to this many numbers (a 12 × 12 matrix) SIMD gains nothing, so tiny problems never load it. */
const TINY: number = 144;
/** A workspace of up to this many numbers (512 KB) is kept for good. */
const SMALL: number = 65536;
/** From this many numbers (48 × 48), a few factorizations repay setting up a WebAssembly memory. */
const WORTH_A_MEMORY: number = 2304;

let tiny: Workspace | undefined;
let small: Workspace | undefined;
/** Held weakly: runs reuse it, and the collector frees it once they stop. */
let large: WeakRef<Workspace> | undefined;

/**
 * The workspace for passing work that all matrices share, with room for `size` numbers and arbitrary contents.
 * The next borrower overwrites it, so results must be copied out first.
 */
export function borrowWorkspace(size: number): Workspace {
  if (size <= TINY) {
    tiny ??= new ScalarWorkspace(TINY);
    return tiny;
  }
  if (size <= SMALL) {
    small ??= createWorkspace(SMALL);
    return small;
  }
  const last = large?.deref();
  if (last && last.heap.length >= size) return last;
  // Doubling bounds the number of replacements; pages that are never touched cost nothing.
  const workspace = createWorkspace(Math.max(size, 2 * (last?.heap.length ?? 0)));
  large = new WeakRef(workspace);
  return workspace;
}

/** The same, for a borrower that needs only these kernels. */
export const borrowReflections: (size: number) => Reflections = borrowWorkspace;

/** A workspace of zeros for the caller alone: for good, or until `run` releases it. */
export function createWorkspace(size: number, run?: RunKey): Workspace {
  if (size < WORTH_A_MEMORY) return new ScalarWorkspace(size);
  return (run ? leaseWorkspace(size, run) : simdWorkspace(size)) ?? new ScalarWorkspace(size);
}

import { embeddedModule, type Instantiate } from './embedded.js';
import { HEAP_START, SIMD_MODULE } from './simd.generated.js';
import type { Workspace } from './workspace.js';

const instantiate: Instantiate<Workspace> = /* @__PURE__ */ embeddedModule(SIMD_MODULE);

/** A workspace of zeros with the SIMD kernels, or undefined if the runtime cannot give one. */
export function simdWorkspace(size: number): Workspace | undefined {
  const made = instantiate(HEAP_START + size * Float64Array.BYTES_PER_ELEMENT);
  return made && { ...made.kernels, heap: new Float64Array(made.buffer, HEAP_START) };
}

import { HEAP_START, SIMD_MODULE } from './simd.generated.js';
import type { Workspace } from './workspace.js';

const PAGE_BYTES: number = 65536;

/** Undefined until first needed; null where WebAssembly or its SIMD is missing or forbidden. */
let compiled: WebAssembly.Module | null | undefined;

function compile(): WebAssembly.Module | null {
  try {
    return new WebAssembly.Module(Uint8Array.from(atob(SIMD_MODULE), (letter): number => letter.charCodeAt(0)));
  } catch {
    return null;
  }
}

/**
 * A workspace of zeros with the SIMD kernels, or undefined if the runtime cannot give one.
 * Its memory never grows, so views of it stay valid, and is collected with the last of them.
 */
export function simdWorkspace(size: number): Workspace | undefined {
  if (compiled === undefined) compiled = compile();
  if (compiled === null) return undefined;
  try {
    const pages = Math.ceil((HEAP_START + size * Float64Array.BYTES_PER_ELEMENT) / PAGE_BYTES);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    const kernels = new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Workspace;
    return { ...kernels, heap: new Float64Array(memory.buffer, HEAP_START) };
  } catch {
    // Out of address space, or past the 4 GB that one memory may have.
    return undefined;
  }
}

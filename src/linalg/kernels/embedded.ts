const PAGE_BYTES: number = 65536;

/**
 * Gives a module's functions on a new memory of zeros, or undefined if the runtime cannot. The memory never grows, so
 * views of it stay valid, and is collected with the last of them.
 */
export type Instantiate<Kernels> = (
  bytes: number,
) => { kernels: Kernels; memory: WebAssembly.Memory; buffer: ArrayBuffer } | undefined;

/** A WebAssembly module in base64, which is compiled when it is first needed. */
export function embeddedModule<Kernels>(base64: string): Instantiate<Kernels> {
  /** Null where WebAssembly or its SIMD is missing or forbidden. */
  let compiled: WebAssembly.Module | null | undefined;
  return (bytes) => {
    if (compiled === undefined) compiled = compile(base64);
    if (compiled === null) return undefined;
    try {
      const pages = Math.ceil(bytes / PAGE_BYTES);
      const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
      const { exports } = new WebAssembly.Instance(compiled, { env: { memory } });
      return { kernels: exports as Kernels, memory, buffer: memory.buffer };
    } catch {
      // Out of address space, or past the 4 GB that one memory may have.
      return undefined;
    }
  };
}

function compile(base64: string): WebAssembly.Module | null {
  try {
    const text = atob(base64);
    const bytes = new Uint8Array(text.length);
    for (let k = 0; k < bytes.length; k++) bytes[k] = text.charCodeAt(k);
    return new WebAssembly.Module(bytes);
  } catch {
    return null;
  }
}

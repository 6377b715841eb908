import type { Instantiate } from './embedded.js';

/** The first slab is small, since a few megabytes would set off a full collection in a process that has just begun. */
const FIRST_SLAB_BYTES: number = 2 ** 18;
/** One piece that is still in use keeps its whole slab alive. */
const SLAB_BYTES: number = 2 ** 22;
const CACHE_LINE: number = 64;

/** Zeros from the byte `start` of a memory, and the kernels that work on it. */
export interface Piece<Kernels> {
  readonly kernels: Kernels;
  readonly buffer: ArrayBuffer;
  readonly start: number;
}

/**
 * Hands out pieces of one instance's memory until it is used up. A new instance costs more than a small solve: the
 * system maps its memory, and V8 makes its first thousand calls of each function by a slow route.
 */
export function slabsOf<Kernels>(instantiate: Instantiate<Kernels>): (bytes: number) => Piece<Kernels> | undefined {
  let rest: Piece<Kernels> | undefined;
  function open(bytes: number): Piece<Kernels> | undefined {
    const made = instantiate(bytes);
    // Each instance's exports have a hidden class of their own, but copies of them share one.
    return made && { kernels: { ...made.kernels }, buffer: made.buffer, start: 0 };
  }
  return (bytes) => {
    const slabBytes = rest ? SLAB_BYTES : FIRST_SLAB_BYTES;
    if (bytes > SLAB_BYTES / 4) return open(bytes);
    const piece = rest && rest.start + bytes <= rest.buffer.byteLength ? rest : open(Math.max(slabBytes, bytes));
    rest = piece && { ...piece, start: piece.start + CACHE_LINE * Math.ceil(bytes / CACHE_LINE) };
    return piece;
  };
}

// WebAssembly reaches only its own memory. So a large run keeps its vectors and sparse matrices in one, its arena, where
// SIMD kernels work on them in place.

import { embeddedModule, type Instantiate } from './embedded.js';
import type { RunKey } from './run-key.js';
import { VECTOR_MODULE } from './vector-kernels.generated.js';
import { type Loops, NUMBER_BYTES, VectorKernels } from './vector-kernels.js';

/** From this length, SIMD repays finding the arena and calling into it. */
export const LONG_VECTOR: number = 256;
/** Numbers at the start of an arena that any kernel may use while it runs. */
export const KERNEL_SCRATCH: number = 65536;
/** Vectors start on a cache line, and the padding lets a kernel read a pair at a vector's last number. */
const LINE: number = 8;
/** Within the 4 GB that one memory may have. */
const MOST_NUMBERS: number = 5e8;
/** Each memory reserves some gigabytes of address space, of which the user's own WebAssembly must have its share. */
const MOST_ARENAS: number = 1000;
/** An arena that has used more numbers than this (512 MB) would be a burden as a spare. */
const LARGEST_KEPT: number = 2 ** 26;

/**
 * What a shared vector is for. The stages of a step (the root test, a tangent, the tests of a segment) never overlap, so
 * all use the first four. Equilibration, which may run within any of them, has the last two.
 */
export type SharedUse = 'point' | 'value' | 'change' | 'size' | 'rowSums' | 'columnSums';

export class Arena extends VectorKernels {
  /** The numbers that the present run has been given, and the most that any run has. Beyond those, all are 0. */
  used: number = 0;
  touched: number = 0;
  /** Where the present run's room ends, so that its results do not depend on which runs came before. */
  limit: number = 0;
  /** The length of the present run's shared vectors, and those that it has asked for. */
  longest: number = 0;
  shared: Partial<Record<SharedUse, Float64Array>> = {};

  constructor(
    loops: Loops,
    readonly memory: WebAssembly.Memory,
  ) {
    super(loops, memory.buffer);
  }
}

const instantiate: Instantiate<Loops> = /* @__PURE__ */ embeddedModule(VECTOR_MODULE);
const byBuffer: WeakMap<ArrayBufferLike, Arena> = /* @__PURE__ */ new WeakMap();
const byRun: WeakMap<RunKey, Arena> = /* @__PURE__ */ new WeakMap();
/** That of the run that ended last, whose pages need not be faulted in again. The collector frees it once runs stop. */
let spare: WeakRef<Arena[]> | undefined;

/** How many more arenas may be made, until the collector has freed some. */
let allowance: number = MOST_ARENAS;
const collected: FinalizationRegistry<void> = /* @__PURE__ */ new FinalizationRegistry(() => allowance++);

function createArena(room: number): Arena | undefined {
  if (allowance === 0) return undefined;
  // With room to spare, it will also serve the next runs of a series that grows.
  const made = instantiate(Math.min(2 ** Math.ceil(Math.log2(room)), MOST_NUMBERS) * NUMBER_BYTES);
  // An attempt that fails has first collected all garbage, several times over, and is not worth repeating.
  allowance = made ? allowance - 1 : 0;
  if (!made) return undefined;
  const arena = new Arena(made.kernels, made.memory);
  byBuffer.set(made.buffer, arena);
  collected.register(made.memory);
  return arena;
}

/** Gives a run an arena for `room` numbers, if the runtime can. Pages that are never touched cost nothing. */
export function openArena(run: RunKey, room: number, longest: number): void {
  const limit = Math.min(KERNEL_SCRATCH + room, MOST_NUMBERS);
  const last = spare?.deref()?.pop();
  const arena = last && last.memory.buffer.byteLength >= limit * NUMBER_BYTES ? last : createArena(limit);
  if (arena) byRun.set(run, Object.assign(arena, { used: KERNEL_SCRATCH, limit, longest, shared: {} }));
}

/** Lets a later run have this run's arena. None of its vectors may be used again. */
export function closeArena(run: RunKey): void {
  const arena = byRun.get(run);
  if (!arena || !byRun.delete(run) || arena.touched > LARGEST_KEPT) return;
  // One list, refilled: the engine keeps every new WeakRef's target alive until the event loop turns.
  const list = spare?.deref();
  if (list) list[0] = arena;
  else spare = new WeakRef([arena]);
}

/** Zeros that last as long as the run: in its arena, if it has one with room. An arena takes nothing back. */
export function runVector(length: number, run: RunKey | undefined): Float64Array {
  const arena = length >= LONG_VECTOR && run && byRun.get(run);
  const size = LINE * (Math.floor(length / LINE) + 1);
  if (!arena || arena.used + size > arena.limit) return new Float64Array(length);
  const vector = new Float64Array(arena.memory.buffer, arena.used * NUMBER_BYTES, length);
  if (arena.used < arena.touched) vector.fill(0);
  arena.used += size;
  arena.touched = Math.max(arena.touched, arena.used);
  return vector;
}

/** Scratch space, which in an arena is one vector for all who name the same `use`. It keeps nothing from call to call. */
export function sharedVector(use: SharedUse, length: number, run: RunKey | undefined): Float64Array {
  const arena = length >= LONG_VECTOR && run && byRun.get(run);
  if (!arena || length > arena.longest) return new Float64Array(length);
  arena.shared[use] ??= runVector(arena.longest, run);
  return arena.shared[use].subarray(0, length);
}

/** The arena in which all these vectors lie, if there is one. Asking slows a short vector, which may have no buffer yet. */
export function arenaOf(
  a: Float64Array,
  b?: Float64Array,
  c?: Float64Array,
  d?: Float64Array,
  e?: Float64Array,
  f?: Float64Array,
): Arena | undefined {
  const { buffer } = a;
  const arena = byBuffer.get(buffer);
  return arena && isIn(buffer, b) && isIn(buffer, c) && isIn(buffer, d) && isIn(buffer, e) && isIn(buffer, f)
    ? arena
    : undefined;
}

function isIn(buffer: ArrayBufferLike, vector: Float64Array | undefined): boolean {
  return vector === undefined || vector.buffer === buffer;
}

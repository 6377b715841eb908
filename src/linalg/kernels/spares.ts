// Touching fresh pages can cost more than factorizing the matrix in them, so a finished run passes its memories on.
import type { RunKey } from './run-key.js';
import { simdWorkspace } from './simd.js';
import type { Workspace } from './workspace.js';

/** A run passes on only its latest few: a Jacobian and its factors, twice over. */
const MOST_KEPT: number = 4;
/** Past this many numbers (64 MB), arithmetic outweighs fresh pages, and a spare would only be a burden. */
const LARGEST_KEPT: number = 2 ** 23;
/** A memory comes in pages of this many numbers. */
const PAGE: number = 8192;

const leases: WeakMap<RunKey, Workspace[]> = /* @__PURE__ */ new WeakMap();
/** Held weakly, so that the collector frees them once runs stop coming. */
let spares: WeakRef<Workspace[]> | undefined;

/** As `simdWorkspace`, for a run that may later call `releaseWorkspaces`. */
export function leaseWorkspace(size: number, run: RunKey): Workspace | undefined {
  const workspace = takeSpare(size) ?? simdWorkspace(size);
  if (workspace && size <= LARGEST_KEPT) leases.set(run, [...(leases.get(run) ?? []), workspace].slice(-MOST_KEPT));
  return workspace;
}

/** Lets later runs have this run's memories. None of its matrices may be used again. */
export function releaseWorkspaces(run: RunKey): void {
  const leased = leases.get(run);
  if (!leased) return;
  leases.delete(run);
  // One list, refilled: the engine keeps every new WeakRef's target alive until the event loop turns.
  const list = spares?.deref();
  if (list) list.splice(0, list.length, ...leased);
  else spares = new WeakRef(leased);
}

function takeSpare(size: number): Workspace | undefined {
  const list = spares?.deref() ?? [];
  const place = list.findIndex(({ heap }) => heap.length >= size && heap.length < size + PAGE);
  if (place < 0) return undefined;
  const [workspace] = list.splice(place, 1);
  workspace.heap.fill(0);
  return workspace;
}

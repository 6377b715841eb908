import type { Pacer } from '../core/pacer.js';
import type { Work } from '../core/work.js';
import type { RootPlan } from '../polynomial/plan.js';
import { trackRootPaths } from '../polynomial/steps.js';
import type { TrackedPaths } from '../polynomial/tracking/outcome.js';
import type { Chunk } from './chunks.js';
import type { JobPath, PathsJob } from './job.js';
import { RealPaths } from './real-paths.js';

/** All that a worker needs to track any path of a job. Plain data. */
export type Task = PathsJob | { readonly kind: 'roots'; readonly plan: RootPlan };

/** What one path gave. Costs stay apart until the end, so that even their rounding ignores how the work was split. */
export type Tracked = JobPath | (TrackedPaths & { readonly index: number });

/** A task that is ready to run. */
export interface PathSource {
  track(index: number, pacer: Pacer): Tracked | Work<Tracked>;
}

export function openTask(task: Task): PathSource {
  if (task.kind === 'paths') return new RealPaths(task);
  return { track: (index) => ({ ...trackRootPaths(task.plan, index, index + 1), index }) };
}

/** Tracks a chunk, or as much of it as comes before a cancellation. */
export function* trackChunk(source: PathSource, { first, end }: Chunk, pacer: Pacer): Work<Tracked[]> {
  const tracked: Tracked[] = [];
  for (let index = first; index < end && !pacer.aborted; index++) {
    const path = source.track(index, pacer);
    tracked.push('index' in path ? path : yield* path);
    yield;
  }
  return tracked;
}

import type { Pacer } from '../core/pacer.js';
import type { Work } from '../core/work.js';
import { type Finding, type FollowUp, findingFor } from '../polynomial/follow-ups.js';
import type { RootPlan } from '../polynomial/plan.js';
import { trackRootPaths } from '../polynomial/steps.js';
import type { TrackedPaths } from '../polynomial/tracking/outcome.js';
import type { Chunk } from './chunks.js';
import type { JobPath, PathsJob } from './job.js';
import { RealPaths } from './real-paths.js';

/** The paths of a job. */
export type JobTask = PathsJob | { readonly kind: 'roots'; readonly plan: RootPlan };

/** All that a worker needs to track any path of a job, or to do any item of a follow-up. Plain data. */
export type Task = JobTask | FollowUp;

/** One path of a job of roots. */
export type RootPath = TrackedPaths & { readonly index: number };

/** What one path or item gave. Costs stay apart until the end, so that even their rounding ignores how the work was split. */
export type Tracked = JobPath | RootPath | Finding;

/** A task that is ready to run. */
export interface PathSource {
  track(index: number, pacer: Pacer): Tracked | Work<Tracked>;
}

export function isFollowUp(task: Task): task is FollowUp {
  return task.kind !== 'paths' && task.kind !== 'roots';
}

export function openTask(task: Task): PathSource {
  if (task.kind === 'paths') return new RealPaths(task);
  if (task.kind === 'roots') return { track: (index) => ({ ...trackRootPaths(task.plan, index, index + 1), index }) };
  return {
    *track(index, pacer): Work<Finding> {
      pacer.lap();
      const finding = yield* findingFor(task, index);
      finding.cost.ms = pacer.lap();
      return finding;
    },
  };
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

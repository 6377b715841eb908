import { checkOptions, checkSignal, optionalFunction, wholeNumber } from '../core/arguments.js';
import type { Signal } from '../core/pacer.js';
import { inSlices } from '../core/slices.js';
import type { Work } from '../core/work.js';
import { readPlanSettings, readProblem } from '../polynomial/arguments.js';
import { makePlan } from '../polynomial/plan.js';
import { solveAll } from '../polynomial/solve-all.js';
import { gatherRoots } from '../polynomial/steps.js';
import type { TrackedPaths } from '../polynomial/tracking/outcome.js';
import { parseSystem } from '../systems/parse.js';
import { type Chunk, Chunks } from './chunks.js';
import { checkJob, type Job, type JobPath, type JobResult, type PathsJob, type RootsJob } from './job.js';
import { RealPaths } from './real-paths.js';
import { openTask, type Task, type Tracked, trackChunk } from './task.js';

/** How far a job has come. */
export interface JobProgress {
  /** The paths that have ended. */
  readonly done: number;
  readonly paths: number;
}

/** The options of every way to run a job. None of them changes its result. */
export interface JobOptions {
  /** How many paths are handed out at a time. Default: a 256th of them, and at most 1000. */
  readonly chunk?: number;
  /** Aborting ends the job with status `cancelled` and the paths that have ended. */
  readonly signal?: Signal;
  /** Called when the paths have been counted, and after each chunk. */
  readonly onProgress?: (progress: JobProgress) => void;
}

/** Work to hand out. */
export interface Assignment<Source = Chunks> {
  readonly task: Task;
  readonly chunks: Source;
  readonly signal: Signal;
  /** Takes finished paths, in any order. A path that comes twice counts once. */
  deliver(tracked: readonly Tracked[]): void;
}

/** A place to run paths. It ends when it has delivered every chunk, or soon after the signal is aborted. */
export type Executor = (assignment: Assignment) => Promise<void>;

/** Hears of a job's paths before they are gathered. */
export interface Listener {
  planned(task: Task, paths: number): void;
  tracked(path: Tracked): void;
}

/** A checked job, split into paths. */
interface Prepared {
  /** Absent if the job was cancelled before its paths were counted. */
  readonly task?: Task;
  readonly paths: number;
  gather(tracked: Tracked[]): JobResult;
}

function preparePaths(job: PathsJob): Prepared {
  const real = new RealPaths(job);
  return { task: job, paths: real.starts.count, gather: (tracked) => real.gather(tracked as JobPath[]) };
}

function* prepareRoots(job: RootsJob, signal: Signal): Work<Prepared> {
  const { equations, variables, parameters, seed, options = {} } = job;
  const owner = 'A job of roots';
  const label = { version: 1, kind: 'roots' } as const;
  checkOptions(owner, options, ['start', 'maxPaths', 'domain']);
  const settings = readPlanSettings(owner, { ...options, seed });
  const F = parseSystem(equations, { variables, parameters });
  const planning = makePlan(readProblem('Finding all roots', F, options.domain), settings);
  let step = planning.next();
  for (; !step.done; step = planning.next()) {
    if (signal.aborted) return { paths: 0, gather: () => ({ ...label, ...solveAll(F, { ...settings, signal }) }) };
    yield;
  }
  const plan = step.value;
  return {
    task: { kind: 'roots', plan },
    paths: plan.paths,
    gather: (tracked) => ({ ...label, ...gatherRoots(plan, tracked as TrackedPaths[], signal) }),
  };
}

/** Checks the options that all runners share. `own` names the others that `owner` takes. */
export function checkJobOptions(owner: string, options: JobOptions, own: readonly string[] = []): void {
  checkOptions(owner, options, [...own, 'chunk', 'signal', 'onProgress']);
  if (options.chunk !== undefined) wholeNumber('chunk', options.chunk, 1);
  checkSignal(options.signal);
  optionalFunction('onProgress', options.onProgress);
}

/** Checks a job, has `execute` run its paths, and gathers them. Every runner is this with its own executor. */
export async function dispatch<Given extends Job>(
  job: Given,
  options: JobOptions,
  execute: Executor,
  listener?: Listener,
): Promise<JobResult<Given>> {
  checkJob(job);
  const { chunk, signal = { aborted: false }, onProgress } = options;
  const { task, paths, gather } =
    job.kind === 'paths' ? preparePaths(job) : await inSlices(() => prepareRoots(job, signal), signal);
  const finished = new Map<number, Tracked>();
  const deliver = (tracked: readonly Tracked[]): void => {
    for (const path of tracked) {
      if (!finished.has(path.index)) listener?.tracked(path);
      finished.set(path.index, path);
    }
    onProgress?.({ done: finished.size, paths });
  };
  if (task) {
    listener?.planned(task, paths);
    deliver([]);
    if (paths > 0 && !signal.aborted) await execute({ task, chunks: new Chunks(paths, chunk), signal, deliver });
  }
  return gather([...finished.values()].sort((a, b) => a.index - b.index)) as JobResult<Given>;
}

/** Runs the paths on the calling thread. */
export async function inProcess({ task, chunks, signal, deliver }: Assignment<Iterable<Chunk>>): Promise<void> {
  const source = openTask(task);
  await inSlices(function* (pacer): Work<void> {
    for (const chunk of chunks) {
      if (pacer.aborted) break;
      deliver(yield* trackChunk(source, chunk, pacer));
    }
  }, signal);
}

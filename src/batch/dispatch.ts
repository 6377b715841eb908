import { checkOptions, checkSignal, optionalFunction, wholeNumber } from '../core/arguments.js';
import type { Signal } from '../core/pacer.js';
import { inSlices } from '../core/slices.js';
import type { Work } from '../core/work.js';
import { readPlanSettings, readProblem } from '../polynomial/arguments.js';
import type { Finding, Offer } from '../polynomial/follow-ups.js';
import { makePlan } from '../polynomial/plan.js';
import { solveAll } from '../polynomial/solve-all.js';
import { concludeRanges } from '../polynomial/steps.js';
import type { TrackedPaths } from '../polynomial/tracking/outcome.js';
import { parseSystem } from '../systems/parse.js';
import { type Chunk, Chunks } from './chunks.js';
import { Conclusion } from './conclusion.js';
import { checkJob, type Job, type JobPath, type JobResult, type PathsJob, type RootsJob } from './job.js';
import { RealPaths } from './real-paths.js';
import { type JobTask, openTask, type Task, type Tracked, trackChunk } from './task.js';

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
  /**
   * Gathers what has been delivered, until there is more to hand out: paths to track again, or singular points to test.
   * An executor need not ask for such a follow-up, nor finish it. What it leaves is done on the calling thread.
   */
  followUp(): Promise<Assignment | undefined>;
}

/** A place to run paths. It ends when it has delivered every chunk of the job, or soon after the signal is aborted. */
export type Executor = (assignment: Assignment) => Promise<void>;

/** Hears of a job's paths before they are gathered. */
export interface Listener {
  planned(task: JobTask, paths: number): void;
  tracked(path: Tracked): void;
}

/** A checked job, split into paths. */
interface Prepared {
  /** Absent if the job was cancelled before its paths were counted. */
  readonly task?: JobTask;
  readonly paths: number;
  gather(tracked: Tracked[]): JobResult | Work<JobResult, Offer>;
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
    *gather(tracked): Work<JobResult, Offer> {
      return { ...label, ...(yield* concludeRanges(plan, tracked as TrackedPaths[], signal)) };
    },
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
  const finished: Tracked[] = [];
  let done = 0;
  const deliver = (tracked: readonly Tracked[]): void => {
    for (const path of tracked) {
      if (finished[path.index]) continue;
      listener?.tracked(path);
      finished[path.index] = path;
      done++;
    }
    onProgress?.({ done, paths });
  };
  const conclusion = new Conclusion(() => gather(Object.values(finished)));
  const followUp = async (): Promise<Assignment | undefined> => {
    const offer = await conclusion.nextOffer();
    if (!offer) return undefined;
    const enter = (tracked: readonly Tracked[]): void => {
      for (const finding of tracked) offer.findings[finding.index] = finding as Finding;
    };
    return { task: offer.followUp, chunks: new Chunks(offer.followUp.items.length), signal, deliver: enter, followUp };
  };
  if (task) {
    listener?.planned(task, paths);
    deliver([]);
    const chunks = new Chunks(paths, chunk);
    if (paths > 0 && !signal.aborted) await execute({ task, chunks, signal, deliver, followUp });
  }
  return (await conclusion.finish()) as JobResult<Given>;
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

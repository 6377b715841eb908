import { availableParallelism } from 'node:os';
import type { Chunk } from '../../batch/chunks.js';
import { checkJobOptions, dispatch, type Executor, inProcess, type Listener } from '../../batch/dispatch.js';
import type { Job, JobResult } from '../../batch/job.js';
import type { QueueAddress } from '../../batch/queue/options.js';
import type { Task } from '../../batch/task.js';
import { counted, grouped } from '../../core/phrases.js';
import type { RootPlan } from '../../polynomial/plan.js';
import { pathEvent } from '../../polynomial/solve-all.js';
import type { TrackedPaths } from '../../polynomial/tracking/outcome.js';
import { optionalNumber } from '../input/values.js';
import type { Printer } from '../output/printer.js';
import type { Flags } from '../shared/request.js';

/** About what a thread loses, in milliseconds, while V8 has yet to optimize its code; and that with its start. */
const WARM_UP: number = 700;
const THREAD_COST: number = 1000;
/** With more terms than this, one path can take seconds, and Ctrl-C is not heard on the thread that tracks it. */
const MANY_TERMS: number = 2000;

export function readAddress({ redis = process.env.REDIS_URL, queue }: Flags): QueueAddress {
  if (redis) return { redis, queue };
  throw new Error('Say where the queue is, with --redis redis://HOST:PORT or in REDIS_URL.');
}

function onThreads(threads?: number): Executor {
  return async (assignment) => {
    const pool = await import('../../batch/threads/pool.js');
    await pool.onThreads(pool.readThreads(threads))(assignment);
  };
}

function mayHaveSlowPaths(task: Task): boolean {
  return task.kind === 'roots' && task.plan.paths > 1 && task.plan.equations.flat().length > MANY_TERMS;
}

/** Begins on this thread, and hands the rest to all cores once it is clear that they will repay their start. */
const asNeeded: Executor = async (assignment) => {
  const { task, chunks, signal } = assignment;
  const saving = 1 - 1 / availableParallelism();
  const began = performance.now();
  function* whileShort(): Generator<Chunk> {
    let done = 0;
    for (const chunk of chunks) {
      yield chunk;
      done++;
      const spent = performance.now() - began;
      // The first chunks are slow, and too few to stand for the rest: an early estimate is discounted for each reason.
      const trust = (spent / (spent + WARM_UP)) ** 2;
      if (spent > WARM_UP / 3 && trust * saving * ((spent * chunks.remaining) / done) > THREAD_COST) return;
    }
  }
  if (!mayHaveSlowPaths(task)) await inProcess({ ...assignment, chunks: whileShort() });
  if (chunks.remaining > 0 && !signal.aborted) await onThreads()(assignment);
};

async function chooseExecutor(job: Job, flags: Flags, printer: Printer): Promise<Executor> {
  if (flags.redis !== undefined || flags.queue !== undefined) {
    const { onQueue } = await import('../../batch/queue/client.js');
    const onWaiting = (): void => printer.remark('Waiting for a worker. Start one with: homotrack worker --redis URL');
    return onQueue({ ...readAddress(flags), onWaiting });
  }
  const threads = optionalNumber('--threads', flags.threads);
  // One real path may take any time at all, so there is no telling from the first few.
  if (threads === undefined && job?.kind === 'roots') return asNeeded;
  if ((threads ?? availableParallelism()) === 1) return inProcess;
  if (threads !== undefined) return onThreads((await import('../../batch/threads/pool.js')).readThreads(threads));
  return onThreads();
}

/** Reports paths as `streamRoots` does, or for real paths with their results. */
function eventWriter(printer: Printer): Listener {
  let plan: RootPlan | undefined;
  return {
    planned(task, paths): void {
      plan = task.kind === 'roots' ? task.plan : undefined;
      printer.event({ type: 'plan', paths, start: plan?.start.kind, variables: plan?.variables });
    },
    tracked(path): void {
      if (plan) printer.event(pathEvent(plan, (path as TrackedPaths).outcomes[0]));
      else printer.event({ type: 'path', path: path.index, result: path });
    },
  };
}

/** Runs a job where the options say, with progress and events. */
export async function runWhereAsked<Given extends Job>(
  job: Given,
  flags: Flags,
  printer: Printer,
): Promise<JobResult<Given>> {
  const { terminal } = printer;
  const options = {
    chunk: optionalNumber('--chunk', flags.chunk),
    signal: terminal.signal,
    onProgress: ({ done, paths }: { done: number; paths: number }): void =>
      terminal.progress(() => ({
        share: done / paths,
        text: `${grouped(done)} of ${counted(paths, 'path')}`,
      })),
  };
  checkJobOptions('The job', options);
  const execute = await chooseExecutor(job, flags, printer);
  return dispatch(job, options, execute, flags.ndjson ? eventWriter(printer) : undefined);
}

import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import { numberBetween, wholeNumber } from '../../core/arguments.js';
import type { Chunk } from '../chunks.js';
import type { Assignment, Executor } from '../dispatch.js';
import type { Tracked } from '../task.js';
import { encode } from '../wire.js';
import { type Order, type SharedTask, shareTask } from './order.js';
import { type Parcel, unpack } from './parcel.js';
import { SharedSignal } from './shared-signal.js';

/** Each thread takes tens of megabytes, so more than this is a slip. */
const MAX_THREADS: number = 1024;
/** How often the user's signal is copied to the threads, in milliseconds. */
const SIGNAL_POLL: number = 20;
/** A message costs the calling thread a few tenths of a millisecond, so a thread is given about this many milliseconds of work. */
const ORDER_TIME: number = 100;
/** But it takes no more than this part of its share of what is left, so that the threads finish together. */
const ORDER_SHARE: number = 0.5;

export function readThreads(threads: number = availableParallelism()): number {
  return numberBetween('threads', wholeNumber('threads', threads, 1), 1, MAX_THREADS);
}

/** Threads that track chunks. */
export class ThreadPool {
  /** Aborting makes every thread return what it has. */
  readonly stop: SharedSignal = new SharedSignal();
  private readonly piscina: Piscina<Order, Parcel>;

  constructor(readonly threads: number) {
    this.piscina = new Piscina({
      // The built file, also when the examples run this one from its source.
      filename: createRequire(import.meta.url).resolve('#pool-thread'),
      minThreads: threads,
      maxThreads: threads,
      // The caller's flags are not for these threads: `--input-type`, for one, would stop them from starting.
      execArgv: [],
      recordTiming: false,
    });
    // A thread's failure also rejects its chunk, which is where it is reported.
    this.piscina.on('error', (): void => {});
  }

  track(task: SharedTask, chunk: Chunk): Promise<Tracked[]> {
    return this.piscina.run({ task, chunk, stop: this.stop.memory }).then(unpack);
  }

  close(): Promise<void> {
    this.stop.abort();
    return this.piscina.destroy();
  }
}

/** Keeps one thread busy until no chunk is left. An order is at most twice as long as the one before. */
async function lane(pool: ThreadPool, task: SharedTask, { chunks, signal, deliver }: Assignment): Promise<void> {
  for (let count = 1; chunks.remaining > 0 && !signal.aborted && !pool.stop.aborted; ) {
    const began = performance.now();
    deliver(await pool.track(task, chunks.take(count)));
    if (!chunks.isFlexible) continue;
    const inTime = (count * ORDER_TIME) / (performance.now() - began);
    count = Math.max(1, Math.floor(Math.min(2 * count, inTime, (ORDER_SHARE * chunks.remaining) / pool.threads)));
  }
}

/** Runs the paths and their follow-ups on up to `threads` threads, each taking the next chunk when it is free. */
export function onThreads(threads: number): Executor {
  return async (first) => {
    const pool = new ThreadPool(Math.min(threads, first.chunks.remaining));
    const watch = setInterval(() => first.signal.aborted && pool.stop.abort(), SIGNAL_POLL);
    const run = (assignment: Assignment, id: string): Promise<unknown> => {
      const task = shareTask(id, encode(assignment.task));
      return Promise.all(Array.from({ length: pool.threads }, () => lane(pool, task, assignment)));
    };
    try {
      let assignment: Assignment | undefined = first;
      for (let round = 0; assignment; assignment = await assignment.followUp()) await run(assignment, `${round++}`);
    } finally {
      clearInterval(watch);
      await pool.close();
    }
  };
}

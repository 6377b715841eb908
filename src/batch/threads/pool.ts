import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import { numberBetween, wholeNumber } from '../../core/arguments.js';
import type { Chunk } from '../chunks.js';
import type { Executor } from '../dispatch.js';
import type { Tracked } from '../task.js';
import { encode } from '../wire.js';
import { type Order, type SharedTask, shareTask } from './order.js';
import { SharedSignal } from './shared-signal.js';

/** Each thread takes tens of megabytes, so more than this is a slip. */
const MAX_THREADS: number = 1024;
/** How often the user's signal is copied to the threads, in milliseconds. */
const SIGNAL_POLL: number = 20;

export function readThreads(threads: number = availableParallelism()): number {
  return numberBetween('threads', wholeNumber('threads', threads, 1), 1, MAX_THREADS);
}

/** Threads that track chunks. */
export class ThreadPool {
  /** Aborting makes every thread return what it has. */
  readonly stop: SharedSignal = new SharedSignal();
  private readonly piscina: Piscina<Order, Tracked[]>;

  constructor(threads: number) {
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
    return this.piscina.run({ task, chunk, stop: this.stop.memory });
  }

  close(): Promise<void> {
    this.stop.abort();
    return this.piscina.destroy();
  }
}

/** Runs the paths on up to `threads` threads, each taking the next chunk when it is free. */
export function onThreads(threads: number): Executor {
  return async ({ task, chunks, signal, deliver }) => {
    const lanes = Math.min(threads, chunks.remaining);
    const shared = shareTask('only', encode(task));
    const pool = new ThreadPool(lanes);
    const watch = setInterval(() => signal.aborted && pool.stop.abort(), SIGNAL_POLL);
    const lane = async (): Promise<void> => {
      for (const chunk of chunks) {
        if (signal.aborted || pool.stop.aborted) break;
        deliver(await pool.track(shared, chunk));
      }
    };
    try {
      await Promise.all(Array.from({ length: lanes }, lane));
    } finally {
      clearInterval(watch);
      await pool.close();
    }
  };
}

import type { JobOptions } from '../dispatch.js';

/** Where a queue is. */
export interface QueueAddress {
  /** A URL such as `redis://127.0.0.1:6379` or `rediss://user:password@host:6380/2`. */
  readonly redis: string;
  /** The name of the queue. Default `'homotrack'`. */
  readonly queue?: string;
  /** How long to wait for an answer from Redis, in seconds. Default 10. */
  readonly timeout?: number;
}

/** Options of {@link runOnQueue}. */
export interface QueueOptions extends QueueAddress, JobOptions {
  /** How long Redis keeps a job and its finished paths after their last use, in seconds. Default: a day. */
  readonly keep?: number;
  /** Called once, if no worker takes anything from the queue for three seconds. The job goes on waiting. */
  readonly onWaiting?: () => void;
}

/** Options of {@link startWorker}. */
export interface QueueWorkerOptions extends QueueAddress {
  /** How many chunks to track at once, each on a thread. Default: one for each core. */
  readonly threads?: number;
  /** How many seconds a silent worker keeps its chunks before others may take them. Default 15. */
  readonly lease?: number;
  /** Called when the paths from `first` up to `end` of the job with this id are safe in Redis. */
  readonly onChunk?: (chunk: { readonly job: string; readonly first: number; readonly end: number }) => void;
  /** Hears of failed chunks and lost connections. The worker carries on, and reconnects. */
  readonly onError?: (error: Error) => void;
}

/** A running worker. */
export interface QueueWorker {
  /** Finishes the chunks in hand, then disconnects and ends its threads. It gives up on Redis after `timeout`. */
  close(): Promise<void>;
}

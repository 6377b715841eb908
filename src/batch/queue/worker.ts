import { setTimeout as sleep } from 'node:timers/promises';
import { checkOptions, describe, numberBetween, optionalFunction } from '../../core/arguments.js';
import { release } from '../release.js';
import { type SharedTask, shareTask } from '../threads/order.js';
import { readThreads, ThreadPool } from '../threads/pool.js';
import { ADDRESS_OPTIONS, type Connection, connect } from './connection.js';
import type { QueueWorker, QueueWorkerOptions } from './options.js';
import { JobStore, type Ticket } from './store.js';

/** A chunk that has outlived this many workers is probably what kills them, and fails its job. */
const MAX_DEATHS: number = 10;
/** The range of a lease, in seconds. */
const SHORTEST_LEASE: number = 0.1;
const LONGEST_LEASE: number = 86_400;
/**
 * The longest time between looks for the chunks of dead workers, in milliseconds. The worker that looks bars all others
 * from looking for its own interval, even after it has gone, so that interval must not grow with its lease.
 */
const STALL_CHECK: number = 1000;
/** Milliseconds between a closing worker's checks that Redis is still there. */
const PING: number = 50;

/** Cuts short a longer bar on looking for dead workers, such as a worker of homotrack 0.1.0 sets. */
async function shortenBar({ redis }: Connection, key: string): Promise<void> {
  if (redis.status === 'ready' && (await redis.pttl(key)) > STALL_CHECK) await redis.pexpire(key, STALL_CHECK);
}

/**
 * Waits until the chunks in hand are saved, or rejects when Redis has stopped answering. BullMQ's own graceful close
 * would wait for ever then, and cannot be forced once it has begun.
 */
async function drain({ redis, inTime }: Connection, inHand: () => number): Promise<void> {
  // Commands are answered in order, so a ping also waits for a ticket that is being fetched or handed in.
  for (let busy = redis.status === 'ready'; busy; busy ||= inHand() > 0) {
    busy = inHand() > 0;
    await sleep(PING);
    await inTime(redis.ping());
  }
}

/**
 * Starts a worker, which tracks chunks of any job on the queue until it is closed. `homotrack worker` does the same.
 * @example
 * const worker = await startWorker({ redis: 'redis://127.0.0.1:6379' });
 * process.once('SIGTERM', () => worker.close());
 */
export async function startWorker(options: QueueWorkerOptions): Promise<QueueWorker> {
  checkOptions('startWorker', options, [...ADDRESS_OPTIONS, 'threads', 'lease', 'onChunk', 'onError']);
  const { onChunk, onError } = options;
  optionalFunction('onChunk', onChunk);
  optionalFunction('onError', onError);
  const threads = readThreads(options.threads);
  const lease = Math.round(1000 * numberBetween('lease', options.lease ?? 15, SHORTEST_LEASE, LONGEST_LEASE));
  const connection = await connect(options);
  // The paths run on threads, so that this one is always free to renew its leases.
  const pool = new ThreadPool(threads);
  const ours = release();
  let latest: SharedTask | undefined;

  async function serve(ticket: Ticket): Promise<void> {
    const { version, job, first, end, keep } = ticket;
    if ((version !== 1 && version !== 2) || ticket.release !== ours) {
      throw new Error(`The job is from homotrack ${describe(ticket.release)}, but a worker runs "${ours}".`);
    }
    const store = new JobStore(connection, job, keep);
    const chunk = { first, end };
    if (await store.hasChunk(chunk)) return;
    if (latest?.id !== job) {
      const encoded = await store.loadTask();
      if (encoded === null) return;
      latest = shareTask(job, encoded);
    }
    const tracked = await pool.track(latest, chunk);
    if (pool.stop.aborted) throw new Error('The worker was closed.');
    await store.saveChunk(chunk, tracked);
    if (version === 1) onChunk?.({ job, first, end });
  }

  let inHand = 0;
  async function take({ data }: { readonly data: Ticket }): Promise<void> {
    inHand++;
    try {
      await serve(data);
    } catch (error) {
      throw connection.explain(error as Error);
    } finally {
      inHand--;
    }
  }

  let closed = false;
  function report(error: Error): void {
    if (!closed) onError?.(connection.explain(error));
  }

  const worker = new connection.bullmq.Worker<Ticket>(connection.queue, take, {
    connection: connection.redis,
    concurrency: threads,
    lockDuration: lease,
    stalledInterval: Math.min(Math.ceil(lease / 2), STALL_CHECK),
    maxStalledCount: MAX_DEATHS,
  });
  worker.on('error', report).on('failed', (_, error) => report(error));
  const watch = setInterval(() => shortenBar(connection, worker.toKey('stalled-check')).catch(report), STALL_CHECK);
  const shutDown = async (): Promise<void> => {
    clearInterval(watch);
    await worker.pause(true);
    await drain(connection, () => inHand).catch(report);
    await connection.inTime(worker.close(true)).catch(report);
    // Commands that are cut off from here on are no news.
    closed = true;
    connection.redis.disconnect();
    await pool.close();
  };
  let closing: Promise<void> | undefined;
  return { close: () => (closing ??= shutDown()) };
}

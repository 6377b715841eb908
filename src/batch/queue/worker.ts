import { checkOptions, describe, numberBetween, optionalFunction } from '../../core/arguments.js';
import { release } from '../release.js';
import { type SharedTask, shareTask } from '../threads/order.js';
import { readThreads, ThreadPool } from '../threads/pool.js';
import { ADDRESS_OPTIONS, connect } from './connection.js';
import type { QueueWorker, QueueWorkerOptions } from './options.js';
import { JobStore, type Ticket } from './store.js';

/** A chunk that has outlived this many workers is probably what kills them, and fails its job. */
const MAX_DEATHS: number = 10;
/** The range of a lease, in seconds. */
const SHORTEST_LEASE: number = 0.1;
const LONGEST_LEASE: number = 86_400;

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
    if (version !== 1 || ticket.release !== ours) {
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
    onChunk?.({ job, first, end });
  }

  const worker = new connection.bullmq.Worker<Ticket>(connection.queue, ({ data }) => serve(data), {
    connection: connection.redis,
    concurrency: threads,
    lockDuration: lease,
    stalledInterval: Math.ceil(lease / 2),
    maxStalledCount: MAX_DEATHS,
  });
  worker.on('error', (error) => onError?.(error)).on('failed', (_, error) => onError?.(error));
  const shutDown = async (): Promise<void> => {
    // Without Redis nothing can be saved, so there is nothing to wait for.
    const lost = connection.redis.status !== 'ready';
    await (lost ? connection.inTime(worker.close(true)).catch(onError ?? ((): void => {})) : worker.close());
    connection.redis.disconnect();
    await pool.close();
  };
  let closing: Promise<void> | undefined;
  return { close: () => (closing ??= shutDown()) };
}

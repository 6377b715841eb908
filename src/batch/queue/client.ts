import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import { optionalFunction, wholeNumber } from '../../core/arguments.js';
import type { Assignment, Executor } from '../dispatch.js';
import { release } from '../release.js';
import type { Chunk } from '../task.js';
import { encode } from '../wire.js';
import { type Connection, connect } from './connection.js';
import type { QueueOptions } from './options.js';
import { chunkName, JobStore, type Ticket } from './store.js';

const DAY: number = 24 * 60 * 60;
/** Milliseconds between looks at Redis, and before saying that no worker has come. */
const POLL: number = 100;
const LONELY: number = 3000;
/** How often a chunk that throws is tried: the fault may be one worker's. */
const ATTEMPTS: number = 3;
/** How many commands are sent before their answers are awaited. */
const PIPELINE: number = 64;

function* inGroups<Item>(items: readonly Item[]): Generator<Item[]> {
  for (let first = 0; first < items.length; first += PIPELINE) yield items.slice(first, first + PIPELINE);
}

/** One job's time on a queue. Its id is a hash of its content, which is how a restarted client finds it again. */
class QueuedJob {
  private readonly encoded: string;
  private readonly id: string;
  private readonly store: JobStore;
  private readonly missing: Map<string, Chunk>;

  constructor(
    private readonly connection: Connection,
    private readonly queue: Queue<Ticket>,
    private readonly assignment: Assignment,
    private readonly keep: number,
  ) {
    const { task, chunks } = assignment;
    this.encoded = encode(task);
    const hash = createHash('sha256').update(`${release()} ${chunks[0].end} `).update(this.encoded);
    this.id = hash.digest('hex').slice(0, 32);
    this.store = new JobStore(connection, this.id, keep);
    this.missing = new Map(chunks.map((chunk) => [chunkName(chunk), chunk]));
  }

  async run(onWaiting?: () => void): Promise<void> {
    const { missing, queue, connection } = this;
    await this.collect();
    // Failures from an earlier run would block their chunks from being queued again.
    await this.takeFailure();
    await this.submit();
    let lonelyAt = performance.now() + LONELY;
    while (missing.size > 0) {
      if (this.assignment.signal.aborted) return this.withdraw();
      await sleep(POLL);
      const counts = await connection.inTime(queue.getJobCounts('waiting', 'active', 'failed'));
      if ((await this.collect()) || counts.active > 0) lonelyAt = Infinity;
      const failure = counts.failed > 0 ? await this.takeFailure() : undefined;
      if (failure) {
        await this.withdraw();
        throw new Error(failure);
      }
      // Redis was restarted empty, or another client of the same job withdrew it.
      if (counts.waiting + counts.active === 0) await this.submit();
      if (performance.now() < lonelyAt) continue;
      lonelyAt = Infinity;
      onWaiting?.();
    }
  }

  private ticketId(chunk: Chunk): string {
    return `${this.id}-${chunkName(chunk)}`;
  }

  /** BullMQ ignores a ticket whose id it already has, so this is safe to repeat. */
  private async submit(): Promise<void> {
    if (this.missing.size === 0) return;
    const { inTime } = this.connection;
    await inTime(this.store.saveTask(this.encoded));
    const common = { version: 1, release: release(), job: this.id, keep: this.keep } as const;
    for (const group of inGroups([...this.missing.values()])) {
      const tickets = group.map((chunk) => ({
        name: 'chunk',
        data: { ...common, ...chunk },
        opts: { jobId: this.ticketId(chunk), attempts: ATTEMPTS, removeOnComplete: true },
      }));
      await inTime(this.queue.addBulk(tickets));
    }
  }

  /** Delivers the chunks that have been finished since the last call, and says whether there were any. */
  private async collect(): Promise<boolean> {
    const { store, missing } = this;
    const { inTime } = this.connection;
    const [finished] = await inTime(Promise.all([store.finished(), store.renew()]));
    const fresh = finished.filter((name) => missing.has(name));
    for (const name of fresh) {
      const tracked = await inTime(store.loadChunk(name));
      if (!tracked) continue;
      missing.delete(name);
      this.assignment.deliver(tracked);
    }
    return fresh.length > 0;
  }

  /** Removes this job's failed tickets, and describes the first whose chunk is still missing. */
  private async takeFailure(): Promise<string | undefined> {
    const { inTime } = this.connection;
    const failed = (await inTime(this.queue.getFailed())).filter((ticket) => ticket?.data.job === this.id);
    for (const ticket of failed) await inTime(this.queue.remove(this.ticketId(ticket.data)));
    const lost = failed.find(({ data }) => this.missing.has(chunkName(data)));
    return lost && `The workers failed on paths ${lost.data.first} to ${lost.data.end - 1}: ${lost.failedReason}`;
  }

  /** Takes back the chunks that no worker has begun. Finished ones stay, for the next run. */
  private async withdraw(): Promise<void> {
    for (const group of inGroups([...this.missing.values()])) {
      await this.connection.inTime(Promise.all(group.map((chunk) => this.queue.remove(this.ticketId(chunk)))));
    }
    await this.collect();
  }
}

/** Runs the paths on the workers of a queue. */
export function onQueue(options: QueueOptions): Executor {
  const keep = wholeNumber('keep', options.keep ?? DAY, 1);
  optionalFunction('onWaiting', options.onWaiting);
  return async (assignment) => {
    const connection = await connect(options);
    const queue = new connection.bullmq.Queue<Ticket>(connection.queue, { connection: connection.redis });
    // A lost connection is made again, and one that stays lost is reported by `inTime`.
    queue.on('error', (): void => {});
    try {
      await new QueuedJob(connection, queue, assignment, keep).run(options.onWaiting);
    } catch (error) {
      // An abort gives the paths that were collected, even if Redis is gone and the rest cannot be taken back.
      if (!assignment.signal.aborted) throw error;
    } finally {
      // The queue only borrows this connection, and holds nothing else open.
      connection.redis.disconnect();
    }
  };
}

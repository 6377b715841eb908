import { setTimeout as sleep } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import type { Chunk } from '../chunks.js';
import type { Assignment } from '../dispatch.js';
import { release } from '../release.js';
import { isFollowUp } from '../task.js';
import { encode } from '../wire.js';
import type { Connection } from './connection.js';
import { FailureLog } from './failures.js';
import { chunkName, JobStore, type Ticket } from './store.js';

/** Milliseconds between looks at Redis: at first, since a follow-up may be short, and at the most. */
const FIRST_POLL: number = 10;
const POLL: number = 100;
/** Milliseconds without a sign of work after which no worker seems to be there. */
const LONELY: number = 3000;
/** How often a chunk that throws is tried: the fault may be one worker's. */
const ATTEMPTS: number = 3;
/** How many commands are sent before their answers are awaited. */
const PIPELINE: number = 64;
/** The most chunks that a job has on the queue at once: plenty for any number of workers, in a few megabytes. */
const WINDOW: number = 10_000;

function* inGroups<Item>(items: readonly Item[]): Generator<Item[]> {
  for (let first = 0; first < items.length; first += PIPELINE) yield items.slice(first, first + PIPELINE);
}

/** One job's time on a queue. */
export class QueuedJob {
  private readonly encoded: string;
  private readonly store: JobStore;
  private readonly failures: FailureLog;
  /** The chunks that have been taken from the assignment and not yet delivered, by name. */
  private readonly missing: Map<string, Chunk> = new Map();
  private pause: number = FIRST_POLL;

  constructor(
    private readonly connection: Connection,
    private readonly queue: Queue<Ticket>,
    private readonly assignment: Assignment,
    private readonly id: string,
    private readonly keep: number,
  ) {
    this.encoded = encode(assignment.task);
    this.store = new JobStore(connection, id, keep);
    this.failures = new FailureLog(connection, queue);
  }

  /** Waits for as long as it takes. `inherited` says that homotrack 0.1.0 began the job. */
  async run(inherited: boolean, onWaiting?: () => void): Promise<void> {
    await this.begin(inherited);
    let lonelyAt = performance.now() + LONELY;
    while (this.missing.size > 0) {
      if (this.assignment.signal.aborted) return this.withdraw();
      if (await this.look(inherited)) lonelyAt = Infinity;
      if (performance.now() < lonelyAt) continue;
      lonelyAt = Infinity;
      onWaiting?.();
    }
  }

  /** Waits only while there are workers, and says whether they did it all. */
  async offer(): Promise<boolean> {
    await this.begin(false);
    let lonelyAt = performance.now() + LONELY;
    while (this.missing.size > 0 && !this.assignment.signal.aborted && performance.now() < lonelyAt) {
      if (await this.look(false)) lonelyAt = performance.now() + LONELY;
    }
    if (this.missing.size === 0) return true;
    await this.withdraw();
    return false;
  }

  private async begin(inherited: boolean): Promise<void> {
    await this.failures.skipPast();
    await this.topUp(inherited);
  }

  /** Pauses, collects and refills. Says whether any worker is at work. */
  private async look(inherited: boolean): Promise<boolean> {
    await sleep(this.pause);
    this.pause = Math.min(2 * this.pause, POLL);
    const counts = await this.connection.inTime(this.queue.getJobCounts('waiting', 'active'));
    const isBusy = (await this.collect()) || counts.active > 0;
    await this.checkFailures();
    // Redis was restarted empty, or another client of the same job withdrew it.
    if (counts.waiting + counts.active === 0) await this.submit([...this.missing.values()]);
    await this.topUp(inherited);
    return isBusy;
  }

  private ticketId(chunk: Chunk): string {
    return `${this.id}-${chunkName(chunk)}`;
  }

  /** Fills the window once it is half empty, and queues those of the new chunks that no earlier run has finished. */
  private async topUp(inherited: boolean): Promise<void> {
    const { missing } = this;
    const { chunks, signal } = this.assignment;
    while (chunks.remaining > 0 && missing.size <= WINDOW / 2 && !signal.aborted) {
      const taken: Chunk[] = [];
      for (const chunk of chunks) {
        taken.push(chunk);
        if (missing.set(chunkName(chunk), chunk).size === WINDOW) break;
      }
      await this.collect();
      const unfinished = taken.filter((chunk) => missing.has(chunkName(chunk)));
      // Inherited tickets may have failed and stayed, which would block their ids.
      if (inherited) await this.remove(unfinished);
      await this.submit(unfinished);
    }
  }

  /** BullMQ ignores a ticket whose id it already has, so this is safe to repeat. */
  private async submit(chunks: readonly Chunk[]): Promise<void> {
    if (chunks.length === 0) return;
    const { inTime } = this.connection;
    await inTime(this.store.saveTask(this.encoded));
    // A follow-up goes to the front, since its job has waited its turn already.
    const lifo = isFollowUp(this.assignment.task);
    const common = { version: lifo ? 2 : 1, release: release(), job: this.id, keep: this.keep } as const;
    for (const group of inGroups(chunks)) {
      const tickets = group.map((chunk) => ({
        name: 'chunk',
        data: { ...common, ...chunk },
        opts: { jobId: this.ticketId(chunk), attempts: ATTEMPTS, removeOnComplete: true, removeOnFail: true, lifo },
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

  /** Throws if a missing chunk has failed, or if the workers have no room to store one. */
  private async checkFailures(): Promise<void> {
    if (this.missing.size > 0) await this.connection.inTime(this.store.checkRoom());
    const prefix = `${this.id}-`;
    for (const { ticketId, reason } of await this.failures.read()) {
      const lost = ticketId.startsWith(prefix) && this.missing.get(ticketId.slice(prefix.length));
      if (!lost) continue;
      await this.withdraw();
      throw new Error(`The workers failed on paths ${lost.first} to ${lost.end - 1}: ${reason}`);
    }
  }

  /** Removes tickets, except those that a worker has begun. */
  private async remove(chunks: readonly Chunk[]): Promise<void> {
    for (const group of inGroups(chunks)) {
      await this.connection.inTime(Promise.all(group.map((chunk) => this.queue.remove(this.ticketId(chunk)))));
    }
  }

  /** Takes back the waiting chunks. Finished ones stay, for the next run. */
  private async withdraw(): Promise<void> {
    await this.remove([...this.missing.values()]);
    await this.collect();
  }
}

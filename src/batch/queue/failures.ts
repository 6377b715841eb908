import type { Queue } from 'bullmq';
import type { Connection } from './connection.js';
import type { Ticket } from './store.js';

/** How many of the oldest failed tickets a client looks at when it starts. */
const SWEEP: number = 100;

/** A ticket that has failed for good. */
export interface Failure {
  readonly ticketId: string;
  readonly reason: string;
}

/**
 * Hears of failures from the queue's log of events, which workers of every version write. So a failed ticket need not
 * be kept, and each event is read once.
 */
export class FailureLog {
  private readonly key: string;
  private lastRead: string = '0';

  constructor(
    private readonly connection: Connection,
    queue: Queue<Ticket>,
  ) {
    this.key = queue.toKey('events');
  }

  /** Passes over all that has happened so far. */
  async skipPast(): Promise<void> {
    const { redis, inTime } = this.connection;
    const [latest] = await inTime(redis.xrevrange(this.key, '+', '-', 'COUNT', 1));
    this.lastRead = latest?.[0] ?? '0';
  }

  /** The failures since the last call. */
  async read(): Promise<Failure[]> {
    const { redis, inTime } = this.connection;
    const streams = await inTime(redis.xread('STREAMS', this.key, this.lastRead));
    const failures: Failure[] = [];
    for (const [id, fields] of streams?.[0][1] ?? []) {
      this.lastRead = id;
      const field = (name: string): string => fields[fields.findIndex((key, k) => k % 2 === 0 && key === name) + 1];
      if (field('event') === 'failed') failures.push({ ticketId: field('jobId'), reason: field('failedReason') });
    }
    return failures;
  }
}

/** Clients of homotrack 0.1.0 leave failed tickets behind. This removes those that have outlived their `keep`. */
export async function sweepFailed({ inTime }: Connection, queue: Queue<Ticket>): Promise<void> {
  const oldest = await inTime(queue.getJobs('failed', 0, SWEEP - 1, true));
  const expired = oldest.filter(
    (ticket) => ticket?.finishedOn && ticket.finishedOn + 1000 * ticket.data.keep < Date.now(),
  );
  await inTime(Promise.all(expired.map(({ id }) => queue.remove(id as string))));
}

import type { Queue } from 'bullmq';
import { optionalFunction, wholeNumber } from '../../core/arguments.js';
import type { Assignment, Executor } from '../dispatch.js';
import { type Connection, connect } from './connection.js';
import { sweepFailed } from './failures.js';
import { formerJobId, jobId } from './job-id.js';
import type { QueueOptions } from './options.js';
import { QueuedJob } from './queued-job.js';
import { JobStore, type Ticket } from './store.js';

const DAY: number = 24 * 60 * 60;
/** A follow-up with fewer items is done sooner by the client than by way of Redis. */
const FEWEST_ITEMS: number = 16;

/** The id under which homotrack 0.1.0 left this job in Redis, if it did. */
async function findFormer(
  connection: Connection,
  { task, chunks }: Assignment,
  keep: number,
): Promise<string | undefined> {
  const id = formerJobId(task, chunks.size);
  return id !== undefined && (await connection.inTime(new JobStore(connection, id, keep).exists())) ? id : undefined;
}

/** Queues the follow-ups until one is not taken up. The client can do them alone, so no failure here fails the job. */
async function queueFollowUps(
  connection: Connection,
  queue: Queue<Ticket>,
  paths: Assignment,
  keep: number,
): Promise<void> {
  for (let next = await paths.followUp(); next; next = await next.followUp()) {
    if (next.chunks.remaining < FEWEST_ITEMS) continue;
    const job = new QueuedJob(connection, queue, next, jobId(next.task, next.chunks.size), keep);
    if (!(await job.offer().catch((): boolean => false))) return;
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
      await sweepFailed(connection, queue);
      const former = await findFormer(connection, assignment, keep);
      const id = former ?? jobId(assignment.task, assignment.chunks.size);
      await new QueuedJob(connection, queue, assignment, id, keep).run(former !== undefined, options.onWaiting);
      if (!assignment.signal.aborted) await queueFollowUps(connection, queue, assignment, keep);
    } catch (error) {
      // An abort gives the paths that were collected, even if Redis is gone and the rest cannot be taken back.
      if (!assignment.signal.aborted) throw error;
    } finally {
      // The queue only borrows this connection, and holds nothing else open.
      connection.redis.disconnect();
    }
  };
}

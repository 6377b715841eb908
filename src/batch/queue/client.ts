import { optionalFunction, wholeNumber } from '../../core/arguments.js';
import type { Assignment, Executor } from '../dispatch.js';
import { type Connection, connect } from './connection.js';
import { sweepFailed } from './failures.js';
import { formerJobId, jobId } from './job-id.js';
import type { QueueOptions } from './options.js';
import { QueuedJob } from './queued-job.js';
import { JobStore, type Ticket } from './store.js';

const DAY: number = 24 * 60 * 60;

/** The id under which homotrack 0.1.0 left this job in Redis, if it did. */
async function findFormer(
  connection: Connection,
  { task, chunks }: Assignment,
  keep: number,
): Promise<string | undefined> {
  const id = formerJobId(task, chunks.size);
  return id !== undefined && (await connection.inTime(new JobStore(connection, id, keep).exists())) ? id : undefined;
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
    } catch (error) {
      // An abort gives the paths that were collected, even if Redis is gone and the rest cannot be taken back.
      if (!assignment.signal.aborted) throw error;
    } finally {
      // The queue only borrows this connection, and holds nothing else open.
      connection.redis.disconnect();
    }
  };
}

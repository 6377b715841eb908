import { checkJobOptions, dispatch } from '../dispatch.js';
import type { Job, JobResult } from '../job.js';
import { onQueue } from './client.js';
import { ADDRESS_OPTIONS } from './connection.js';
import type { QueueOptions } from './options.js';

/**
 * Runs a job on the workers of a BullMQ queue, on any number of machines. The work outlives this call: running the
 * same job again collects the finished paths and waits only for the rest.
 * @example
 * const job = { version: 1, kind: 'roots', equations: 'x^2 + y^2 = 5; x*y = 2' } as const;
 * const { solutions } = await runOnQueue(job, { redis: 'redis://127.0.0.1:6379' });
 */
export async function runOnQueue<Given extends Job>(job: Given, options: QueueOptions): Promise<JobResult<Given>> {
  checkJobOptions('runOnQueue', options, [...ADDRESS_OPTIONS, 'keep', 'onWaiting']);
  return dispatch(job, options, onQueue(options));
}

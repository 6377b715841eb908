import { checkJobOptions, dispatch, type JobOptions } from '../dispatch.js';
import type { Job, JobResult } from '../job.js';
import { onThreads, readThreads } from './pool.js';

/** Options of {@link runOnThreads}. */
export interface ThreadOptions extends JobOptions {
  /** Default: one for each core. */
  readonly threads?: number;
}

/**
 * Runs a job on worker threads, which end with it. The result does not depend on their number.
 * @example
 * const { solutions } = await runOnThreads({ version: 1, kind: 'roots', equations: 'x^2 + y^2 = 5; x*y = 2' });
 */
export async function runOnThreads<Given extends Job>(
  job: Given,
  options: ThreadOptions = {},
): Promise<JobResult<Given>> {
  checkJobOptions('runOnThreads', options, ['threads']);
  return dispatch(job, options, onThreads(readThreads(options.threads)));
}

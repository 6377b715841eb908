import { checkJobOptions, dispatch, inProcess, type JobOptions } from './dispatch.js';
import type { Job, JobResult } from './job.js';

/**
 * Runs a job on the calling thread, handing the event loop back as it goes. `homotrack/node` and `homotrack/bullmq`
 * run the same job elsewhere, with the same result.
 * @example
 * const { results } = await runJob({ version: 1, kind: 'paths', equations: 'x^2 = 4 - 3t', starts: [[1], [-1]] });
 * results.map(({ x }) => x[0]); // [2, -2]
 */
export async function runJob<Given extends Job>(job: Given, options: JobOptions = {}): Promise<JobResult<Given>> {
  checkJobOptions('runJob', options);
  return dispatch(job, options, inProcess);
}

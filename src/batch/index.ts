export type { JobOptions, JobProgress } from './dispatch.js';
export type {
  Job,
  JobEquations,
  JobPath,
  JobResult,
  JobStart,
  JobStartRange,
  PathsJob,
  PathsJobResult,
  RootsJob,
  RootsJobResult,
} from './job.js';
export type { MethodDescription } from './method-description.js';
export type { GlobalHomotopy, JobEvent, JobNumber, JobPathOptions } from './path-options.js';
export { runJob } from './run-job.js';

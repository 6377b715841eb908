export type { QueueAddress, QueueOptions, QueueWorker, QueueWorkerOptions } from './queue/options.js';
export { runOnQueue } from './queue/run-on-queue.js';
export { startWorker } from './queue/worker.js';

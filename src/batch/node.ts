export { runOnThreads, type ThreadOptions } from './threads/run-on-threads.js';

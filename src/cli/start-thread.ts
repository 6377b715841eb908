import { createRequire } from 'node:module';
import type { Workplace } from './shared/messages.js';

/** Until it is given work, the thread does not keep the process alive. */
export function startThread(): Workplace {
  const { Worker } = process.getBuiltinModule('node:worker_threads');
  const worker = new Worker(createRequire(import.meta.url).resolve('#command-thread'));
  worker.unref();
  let failure: Error | undefined;
  worker.on('error', (error) => {
    failure = error;
  });
  const ended = new Promise<Error | undefined>((resolve) => worker.once('exit', () => resolve(failure)));
  return (order, hear) => {
    worker.ref();
    worker.postMessage(order);
    worker.on('message', (message) => {
      hear(message);
      if (message.type === 'end') void worker.terminate();
    });
    return ended;
  };
}

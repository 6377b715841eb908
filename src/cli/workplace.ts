import { Worker } from 'node:worker_threads';
import { carryOut } from './carry-out.js';
import type { Order, Send } from './shared/messages.js';
import type { Request } from './shared/request.js';

/** Carries out an order. Resolves when the work has ended, with the error that ended it, if any. */
export type Workplace = (order: Order, hear: Send) => Promise<Error | undefined>;

/** Parsing cannot pause, but this many characters are parsed in a moment. */
const SHORT_TEXT: number = 100_000;

/** Until it is given work, the thread does not keep the process alive. */
function startThread(): Workplace {
  const worker = new Worker(new URL(import.meta.resolve('#command-thread')));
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

/** The supervisor cannot write while this thread waits for the reader, so it does not wait. */
const onThisThread: Workplace = async (order, hear) => {
  await carryOut({ ...order, unwritten: undefined }, hear);
  return undefined;
};

/** Whether `roots` is asked for nothing that could fill the memory, wait for a server, or go long without a pause. */
function isModest({ flags, input }: Request): boolean {
  const extras = [flags.maxPaths, flags.redis, flags.queue, flags.report];
  return extras.every((flag) => flag === undefined) && (input?.text.length ?? 0) <= SHORT_TEXT;
}

/**
 * A solve or a factorization never returns to the event loop, so work needs a thread of its own if Ctrl-C is to be
 * heard. The thread starts while the request is read. Only `roots` pauses often, after each path, and can do without.
 */
export function prepareWorkplace(subcommand: string | undefined): (request: Request) => Workplace {
  if (subcommand === 'roots') return (request) => (isModest(request) ? onThisThread : startThread());
  const thread = startThread();
  return () => thread;
}

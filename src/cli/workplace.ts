import { carryOut } from './carry-out.js';
import type { Workplace } from './shared/messages.js';
import type { Request } from './shared/request.js';
import { startThread } from './start-thread.js';

/** Parsing cannot pause, but this many characters are parsed in a moment. */
const SHORT_TEXT: number = 100_000;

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
 * heard. Only `roots` pauses often, after each path.
 */
export function workplaceFor(request: Request): Workplace {
  return request.command === 'roots' && isModest(request) ? onThisThread : startThread();
}

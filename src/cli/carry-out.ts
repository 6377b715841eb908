import { loadCompiled } from './compile-cache.js';
import type { Order, Send } from './shared/messages.js';
import type * as Work from './work.js';

/** Loads the library on the calling thread, and has it carry out an order. The last message is `end`. */
export async function carryOut(order: Order, send: Send): Promise<void> {
  const library = loadCompiled<typeof Work>('#command-work', order.request.command);
  const verdict = await library.exports.work(order, send);
  // A run that failed early has compiled little that the next will need.
  if (verdict === 'success') library.keepCode();
  send({ type: 'end', verdict });
}

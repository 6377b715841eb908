import { SharedSignal } from '../batch/threads/shared-signal.js';
import { execute } from './execute.js';
import type { Order, Send } from './shared/messages.js';
import type { Verdict } from './shared/request.js';
import type { Progress, Terminal } from './shared/terminal.js';

/** Output is sent in pieces of this many characters, or after this many milliseconds. */
const PIECE: number = 1 << 16;
const LATENCY: number = 50;
/** A slow reader holds the work up once this many pieces are waiting, so that memory stays bounded. */
const MAX_UNWRITTEN: number = 4;

function waitForReader(unwritten: Int32Array): void {
  while (Atomics.load(unwritten, 0) >= MAX_UNWRITTEN) Atomics.wait(unwritten, 0, MAX_UNWRITTEN);
  Atomics.add(unwritten, 0, 1);
}

function openTerminal({ signal, unwritten, showsProgress }: Order, send: Send): Terminal {
  let pending = '';
  let timer: NodeJS.Timeout | undefined;
  let sentAt = 0;
  let shownAt = 0;
  function flush(): void {
    clearTimeout(timer);
    timer = undefined;
    if (pending === '') return;
    if (unwritten) waitForReader(unwritten);
    send({ type: 'output', text: pending });
    pending = '';
    sentAt = performance.now();
  }
  return {
    signal: new SharedSignal(signal),
    write(text: string): void {
      pending += text;
      if (pending.length >= PIECE || performance.now() - sentAt >= LATENCY) flush();
      else timer ??= setTimeout(flush, LATENCY);
    },
    note(line: string): void {
      flush();
      send({ type: 'note', line });
    },
    progress(describe: () => Progress): void {
      if (!showsProgress || performance.now() - shownAt < LATENCY) return;
      shownAt = performance.now();
      send({ type: 'progress', progress: describe() });
    },
    settle(): void {
      send({ type: 'settle' });
      flush();
    },
  };
}

/** Carries out an order, and sends all of its output. */
export async function work(order: Order, send: Send): Promise<Verdict> {
  const terminal = openTerminal(order, send);
  const verdict = await execute(order.request, terminal);
  terminal.settle();
  return verdict;
}

import { parentPort } from 'node:worker_threads';
import { SharedSignal } from '../batch/threads/shared-signal.js';
import { execute } from './execute.js';
import type { Request, Verdict } from './shared/request.js';
import type { Progress, Terminal } from './shared/terminal.js';

/** What the supervisor gives this thread. */
export interface ThreadData {
  readonly request: Request;
  readonly signal: SharedArrayBuffer;
  /** Counts the pieces of output that have been sent and not yet written. */
  readonly unwritten: Int32Array;
  readonly showsProgress: boolean;
}

/** What this thread tells the supervisor. */
export type Message =
  | { readonly type: 'output'; readonly text: string }
  | { readonly type: 'note'; readonly line: string }
  | { readonly type: 'progress'; readonly progress: Progress }
  | { readonly type: 'settle' }
  | { readonly type: 'end'; readonly verdict: Verdict };

/** Output is sent in pieces of this many characters, or after this many milliseconds. */
const PIECE: number = 1 << 16;
const LATENCY: number = 50;
/** A slow reader holds the work up once this many pieces are waiting, so that memory stays bounded. */
const MAX_UNWRITTEN: number = 4;

function send(message: Message): void {
  parentPort?.postMessage(message);
}

function openTerminal({ signal, unwritten, showsProgress }: ThreadData): Terminal {
  let pending = '';
  let timer: NodeJS.Timeout | undefined;
  let sentAt = 0;
  let shownAt = 0;
  function flush(): void {
    clearTimeout(timer);
    timer = undefined;
    if (pending === '') return;
    while (Atomics.load(unwritten, 0) >= MAX_UNWRITTEN) Atomics.wait(unwritten, 0, MAX_UNWRITTEN);
    Atomics.add(unwritten, 0, 1);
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

parentPort?.once('message', async (data: ThreadData) => {
  const terminal = openTerminal(data);
  const verdict = await execute(data.request, terminal);
  terminal.settle();
  send({ type: 'end', verdict });
});
